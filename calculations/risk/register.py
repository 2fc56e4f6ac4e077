"""Each element of each unit, placed on the matrix by its failures in the coming year."""

import datetime as dt
from dataclasses import dataclass

from calculations.engine.management.risk_matrix import Cell
from calculations.models import GroupPlan
from calculations.reports.scope import Scope
from calculations.risk.models import Band, RiskPolicy
from calculations.risk.outlook import Exposed, Outlook

YEAR = 365


@dataclass(frozen=True)
class Risk:
    exposed: Exposed
    frequency: float  # failures in the coming year, with the scheduled work done
    consequence: float
    cell: Cell
    unattended: Cell  # with none of it done

    @property
    def yearly(self) -> float:
        return self.frequency * self.consequence

    @property
    def band(self) -> Band:
        return band_of(self.cell.band)


def band_of(level: int) -> Band:
    return list(Band)[level]


def coming_year(scope: Scope) -> Outlook:
    return Outlook(scope, GroupPlan.day() + dt.timedelta(YEAR - 1))


def register(outlook: Outlook, policy: RiskPolicy) -> tuple[list[Risk], list[Exposed]]:
    """The risks, worst first, and the items whose consequence is not known."""
    matrix, risks, unknown = policy.matrix(), [], []
    for each in outlook.everything:
        if policy.consequence == RiskPolicy.Consequence.HOURS:
            consequence = each.case.prices.hours.failure.known
        else:
            consequence = each.stream.failure_cost if each.stream.has_money else None
        if consequence is None:
            unknown.append(each)
            continue
        alone = outlook.unattended(each)
        planned, unplanned = (
            float(outlook.failures(each, alone, jobs)[:YEAR].sum())
            for jobs in (outlook.jobs[each.unit.pk], [])
        )
        cells = matrix.place(planned, consequence), matrix.place(unplanned, consequence)
        risks.append(Risk(each, planned, consequence, *cells))
    return sorted(risks, key=lambda risk: (-risk.cell.band, -risk.yearly)), unknown
