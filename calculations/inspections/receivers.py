from typing import Any

from django.core.exceptions import ValidationError
from django.dispatch import receiver
from django.utils.translation import gettext as _

from calculations.inspections.models import Inspection, InspectionAnswers
from calculations.inspections.series import decided
from calculations.refit.log import GroupLog
from calculations.refit.publishing import plan_published
from cmms.models import cleaning
from directories.models import Cost, Work


@receiver(plan_published)
def store_decisions(log: GroupLog, **_signal: Any) -> None:
    new = {pk: decision for pk, decision in decided.pop(log, {}).items() if decision.is_new}
    # A row may have been deleted while the refit ran.
    for pk in Cost.objects.filter(pk__in=new).order_by().values_list("pk", flat=True):
        Inspection.objects.get_or_create(id=pk, cost_id=pk)
        new[pk].inspection.save(force_update=True)
        if change := new[pk].change:
            change.save()


@receiver(cleaning, sender=Cost)
def keep_answers_meaningful(record: Cost, **_signal: Any) -> None:
    if (
        record.pk
        and record.work != Work.INSPECTION
        and InspectionAnswers.objects.filter(cost=record).exists()
    ):
        raise ValidationError({"work": _("This row has answers about its inspection. Delete those first.")})
