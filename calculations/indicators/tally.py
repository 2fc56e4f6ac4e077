"""Sums over any set of units, and the indicators that follow from them."""

from dataclasses import dataclass

HOURS_A_YEAR = 365.25 * 24


def ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else None


@dataclass(frozen=True)
class Tally:
    """An indicator is None where the log cannot tell."""

    hours: float  # observed
    hours_down: float
    # Of the units whose downtime is known. Others would pass for never down, and flatter the pool.
    timed_hours: float
    timed_hours_down: float
    priced_hours: float  # likewise, of the units whose cost is known
    failure_count: int
    accident_count: int  # among the failures
    timed_failures: int  # those with a duration
    repair_hours: float  # of the timed failures
    planned_count: int
    untimed: int  # failures and planned work, inspections apart, with no duration
    priced: int  # cards with a cost
    unpriced: int
    spent: float
    priced_failures: int
    spent_on_failures: float
    orders_due: int
    orders_on_time: int
    keeps_orders: int  # 0 in a plant that has never used work orders
    orders_open: int
    open_estimated: int  # open orders with planned hours
    open_hours: float
    # Within the stretch that meter readings cover:
    metered: float
    metered_failures: int
    metered_priced: int
    metered_spent: float
    usage_unit: str | None = None  # None unless all the units are on meters of one kind

    @property
    def observed_hours(self) -> float | None:
        return self.hours or None

    @property
    def failures(self) -> int | None:
        return self.failure_count if self.hours or self.failure_count else None

    @property
    def accidents(self) -> int | None:
        return None if self.failures is None else self.accident_count

    @property
    def mtbf_hours(self) -> float | None:
        return ratio(self.hours - self.hours_down, self.failure_count) if self.hours else None

    @property
    def mttr_hours(self) -> float | None:
        return ratio(self.repair_hours, self.timed_failures)

    @property
    def downtime_hours(self) -> float | None:
        unknown = (self.failure_count and not self.timed_failures) or (self.untimed and not self.hours_down)
        return None if unknown or not self.hours else self.hours_down

    @property
    def availability(self) -> float | None:
        running = self.timed_hours - self.timed_hours_down
        return None if self.downtime_hours is None else ratio(running, self.timed_hours)

    @property
    def reactive_share(self) -> float | None:
        return ratio(self.failure_count, self.failure_count + self.planned_count)

    @property
    def cost(self) -> float | None:
        return round(self.spent, 2) if self.priced else None

    @property
    def failure_cost(self) -> float | None:
        return round(self.spent_on_failures, 2) if self.priced_failures else None

    @property
    def failures_per_year(self) -> float | None:
        """For one unit, as are the other yearly figures."""
        return ratio(self.failure_count * HOURS_A_YEAR, self.hours)

    @property
    def planned_per_year(self) -> float | None:
        return ratio(self.planned_count * HOURS_A_YEAR, self.hours)

    @property
    def cost_per_year(self) -> float | None:
        return ratio(self.spent * HOURS_A_YEAR, self.priced_hours) if self.priced else None

    @property
    def compliance(self) -> float | None:
        return ratio(self.orders_on_time, self.orders_due)

    @property
    def backlog(self) -> int | None:
        return self.orders_open if self.keeps_orders else None

    @property
    def backlog_hours(self) -> float | None:
        return self.open_hours if self.open_estimated or self.backlog == 0 else None

    @property
    def usage(self) -> float | None:
        return self.metered if self.usage_unit and self.metered else None

    @property
    def mtbf_usage(self) -> float | None:
        return ratio(self.metered, self.metered_failures) if self.usage else None

    @property
    def cost_per_usage(self) -> float | None:
        return self.metered_spent / self.metered if self.usage and self.metered_priced else None
