"""When work can be done, and by how many hands."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from calculations.engine.arrays import Bools, Floats, Ints
from calculations.engine.planning.checks import require_amounts, require_positive

Period = tuple[int, int]  # first and last day, both included


@dataclass(frozen=True)
class Unit:
    setup_cost: float = 0.0  # of stopping it once, however many jobs are done
    shutdowns: Sequence[Period] = ()  # set-up is free, and days off are worked
    blackouts: Sequence[Period] = ()

    def __post_init__(self) -> None:
        require_amounts(setup_cost=self.setup_cost)
        for first, last in (*self.shutdowns, *self.blackouts):
            if last < first:
                raise ValueError(f"the period from day {first} to day {last} ends before it starts")


_PLAIN_UNIT = Unit()


@dataclass(frozen=True)
class Plant:
    days: int = 364
    first_weekday: int = 0  # of day 0; Monday is 0, and weeks start on it
    working_weekdays: Collection[int] = range(7)
    holidays: Collection[int] = ()
    # Hours by trade: one figure for every week, or one for each. A trade that is not listed has no limit.
    crew_hours: Mapping[Hashable, float | Sequence[float]] = field(default_factory=dict)
    units: Mapping[Hashable, Unit] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require_positive(days=self.days)
        if not {self.first_weekday, *self.working_weekdays} <= set(range(7)):
            raise ValueError("weekdays run from 0 (Monday) to 6 (Sunday)")
        for trade, hours in self.crew_hours.items():
            require_amounts(crew_hours=hours)
            if np.shape(hours) not in ((), (self.weeks,)):
                raise ValueError(f"crew_hours of {trade!r} must be one figure or {self.weeks}, one a week")

    @property
    def weeks(self) -> int:
        return (self.days - 1 + self.first_weekday) // 7 + 1

    def week_of_day(self) -> Ints:
        return (np.arange(self.days) + self.first_weekday) // 7

    def working(self) -> Bools:
        days = np.arange(self.days)
        usual = np.isin((days + self.first_weekday) % 7, list(self.working_weekdays))
        return usual & ~np.isin(days, list(self.holidays))

    def unit(self, key: Hashable) -> Unit:
        return self.units.get(key, _PLAIN_UNIT)

    def during(self, periods: Sequence[Period]) -> Bools:
        inside = np.zeros(self.days, dtype=bool)
        for first, last in periods:
            inside[max(first, 0) : max(last + 1, 0)] = True
        return inside

    def setup_costs(self, key: Hashable) -> Floats:
        """What it costs to stop the unit on each day."""
        unit = self.unit(key)
        return np.where(self.during(unit.shutdowns), 0.0, unit.setup_cost)

    def capacity(self) -> Floats:
        """Hours by listed trade and week. One figure is shared out over a full week's working days."""
        worked = np.bincount(self.week_of_day(), self.working())
        share = worked / max(len(set(self.working_weekdays)), 1)
        rows = [np.multiply(hours, 1 if np.ndim(hours) else share) for hours in self.crew_hours.values()]
        return np.array(rows, dtype=float).reshape(-1, self.weeks)
