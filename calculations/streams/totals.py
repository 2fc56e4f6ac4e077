from dataclasses import dataclass

from django.db.models import Q, QuerySet, Sum

from calculations.models import Source, Stream


@dataclass(frozen=True)
class Saving:
    """What some streams are expected to save a year."""

    total: float
    doubtful: float  # the part whose 90% range reaches a loss or is unknown, or that rests on an assumed cost

    @classmethod
    def of(cls, streams: QuerySet[Stream]) -> "Saving":
        assumed = Q(planned_cost_source=Source.ASSUMED) | Q(failure_cost_source=Source.ASSUMED)
        unsure = assumed | Q(saving_low=None) | Q(saving_low__lte=0)
        sums = streams.aggregate(
            total=Sum("saving_per_year", default=0.0),
            doubtful=Sum("saving_per_year", filter=unsure & Q(saving_per_year__gt=0), default=0.0),
        )
        return cls(sums["total"], min(sums["doubtful"], sums["total"]))
