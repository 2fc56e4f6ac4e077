import datetime as dt

from calculations.models import GroupPlan
from cmms.days import add_months


def period_of(first: dt.date | None, last: dt.date | None) -> tuple[dt.date, dt.date]:
    """Inclusive days; by default 12 months from the date of calculation."""
    first = first or GroupPlan.day()
    return first, last or add_months(first, 12) - dt.timedelta(days=1)
