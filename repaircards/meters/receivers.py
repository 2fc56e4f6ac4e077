from typing import Any

from django.core.exceptions import ValidationError
from django.dispatch import receiver
from django.utils.translation import gettext as _

from cmms.models import cleaning
from directories.models import Equipment


@receiver(cleaning, sender=Equipment)
def keep_meters_able_to_order_work(record: Equipment, **_signal: Any) -> None:
    """An order for another group's element is refused, and the reading that asked for it too."""
    if not (record.pk and record.group_id):
        return
    if meter := record.meters.exclude(element=None).exclude(element__group=record.group_id).first():
        message = _("The meter “%(meter)s” names an element of this unit's present group. Clear it first.")
        raise ValidationError({"group": message % {"meter": meter}})
