from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Self


@dataclass(frozen=True)
class Totals:
    """Of jobs, or of an approved plan's lines. Hours and cost are None where none has any."""

    jobs: int
    hours: float | None
    cost: Decimal | None

    @classmethod
    def of(cls, jobs: Sequence[Any]) -> Self:
        hours, costs = [job.hours for job in jobs if job.hours], [job.cost for job in jobs if job.cost]
        return cls(len(jobs), sum(hours) if hours else None, sum(costs, Decimal(0)) if costs else None)
