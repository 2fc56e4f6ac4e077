from typing import Any

from django.core.exceptions import ValidationError
from django.dispatch import receiver
from django.utils.translation import gettext as _

from cmms.models import cleaning
from directories.models import Equipment


@receiver(cleaning, sender=Equipment)
def keep_unit_in_its_plans_group(record: Equipment, **_signal: Any) -> None:
    """A plan dates only units of its own group, so this unit's work would vanish unnoticed."""
    if record.pk and record.group_id and (plan := record.fixed_plans.exclude(group=record.group_id).first()):
        message = _("The fixed plan “%(plan)s” is for this unit in its present group. Delete it first.")
        raise ValidationError({"group": message % {"plan": plan}})
