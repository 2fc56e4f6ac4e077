"""The decision, with the elements that inspections look after told from those that are left to fail."""

from django.db import models
from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Value, When
from django.db.models.fields.json import KT
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from calculations.engine.inspections.policies import InspectionPolicy
from calculations.inspections.models import Inspection
from calculations.models import Stream
from calculations.models.streams import Decision

_REPLACING = [policy.value for policy in InspectionPolicy if policy.replaces]


class Upkeep(models.TextChoices):
    INTERVAL = "interval", _("Planned interval")
    INSPECTIONS = "inspections", _("Kept by inspections")
    RUN_TO_FAILURE = "run_to_failure", _("Run to failure")
    INSUFFICIENT_DATA = "insufficient_data", _("Not enough data")


def _scheduled(group: int | OuterRef, element: int | Coalesce, work: str | OuterRef) -> QuerySet[Inspection]:
    """Element 0 is the whole unit. A policy of replacement stands in only for the work that it does."""
    inspections = Inspection.objects.exclude(ages=[]).alias(
        element_or_0=Coalesce("cost__element", 0, output_field=models.BigIntegerField()),
        renewal_work=Coalesce(
            KT("stored_knowledge__renewal_work"), Value(""), output_field=models.TextField()
        ),
    )
    stands_in = ~Q(policy__in=_REPLACING) | Q(renewal_work=work)
    return inspections.filter(stands_in, Q(cost__group=group, element_or_0=element))


def inspection_instead(stream: Stream) -> Inspection | None:
    """What looks after an element that has no interval, so that it is not simply left to fail."""
    if stream.applied_interval is not None or stream.decision != Decision.RUN_TO_FAILURE:
        return None
    return _scheduled(stream.group_id, stream.element_id or 0, stream.work).first()


def with_upkeep(streams: QuerySet[Stream]) -> QuerySet:
    element = Coalesce(OuterRef("element"), 0, output_field=models.BigIntegerField())
    inspected = When(
        Q(decision=Decision.RUN_TO_FAILURE, applied_interval=None)
        & Exists(_scheduled(OuterRef("group"), element, OuterRef("work"))),
        then=Value(Upkeep.INSPECTIONS.value),
    )
    return streams.annotate(upkeep=Case(inspected, default=F("decision"), output_field=models.CharField()))
