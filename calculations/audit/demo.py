import datetime as dt

from django.utils import timezone

from calculations.audit.models import Audit, AuditAction
from calculations.audit.questions import Area, Dimension
from cmms.accounts.models import User

# A word for each element, a digit for each dimension.
LAST_YEAR = "32211 22221 22110 32221 11000 22111 21111"
THIS_YEAR = "33222 32221 43322 33322 32110 22111 33221"


def _audit(days_ago: int, digits: str, findings: str) -> Audit:
    scores = {
        area: dict(zip(Dimension.values, map(int, word), strict=True))
        for area, word in zip(Area.values, digits.split(), strict=True)
    }
    held_on = timezone.localdate() - dt.timedelta(days_ago)
    return Audit.objects.create(
        held_on=held_on, auditors="Maintenance and production", findings=findings, scores=scores
    )


def after_plan() -> None:
    first = _audit(385, LAST_YEAR, "Most work follows a breakdown, and nobody looks for root causes.")
    second = _audit(20, THIS_YEAR, "Planning has improved. The store has not changed.")
    planner = User.objects.get(username="planner")
    for audit, area, title, days, done in (
        (first, Area.PLANNING, "Agree each week's work with production", 60, True),
        (first, Area.RESOURCES, "Book every part that leaves the store", 300, False),
        (second, Area.RELIABILITY, "Find the root cause of repeated seal leaks", 75, False),
    ):
        due_on = audit.held_on + dt.timedelta(days)
        AuditAction.objects.create(
            audit=audit,
            area=area,
            title=title,
            owner=planner,
            due_on=due_on,
            done_on=due_on if done else None,
        )
