from typing import Any

from django.db.models.signals import pre_delete
from django.dispatch import receiver
from django.utils.translation import gettext as _

from cmms.records.deletion import InUse
from directories.models import Location


@receiver(pre_delete, sender=Location)
def keep_location_that_limits_people(instance: Location, **_signal: Any) -> None:
    """Someone who lost their only location would see the whole plant."""
    if people := ", ".join(map(str, instance.people.all())):
        message = _("%(location)s cannot be deleted while these people are limited to it: %(people)s.")
        raise InUse(message % {"location": instance, "people": people})
