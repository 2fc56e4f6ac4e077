"""One group's records, read as the arrays that the engine takes."""

import datetime as dt
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import zip_longest
from typing import Any

import numpy as np
from django.db.models import FloatField
from django.db.models.functions import Cast
from django.utils import timezone

from calculations.engine.arrays import Floats
from calculations.engine.clocks import DAY, NEVER_READ, CalendarClock, Clock, Counter, MeterClock
from calculations.engine.history import (
    WHOLE_UNIT,
    Depth,
    Events,
    Gap,
    History,
    Remedy,
    Rule,
    StreamKey,
    Units,
)
from cmms.days import Seconds, start_of
from directories.models import Cost, FailureType, Group, Strategy, Work
from directories.models.costs import FirstLife
from repaircards.meters.usage import usage_of
from repaircards.models import Card, Kind
from repaircards.models.cards import CLOCK_SKEW

DEPTHS: dict[str, Depth] = {
    Work.MAINTENANCE: Depth.MAINTENANCE,
    Work.REPAIR: Depth.REPAIR,
    Work.OVERHAUL: Depth.OVERHAUL,
}
WORKS: dict[int, str] = {depth: str(work) for work, depth in DEPTHS.items()}
_REMEDIES = {
    "": Remedy.UNSTATED,
    Card.Remedy.REPLACED: Remedy.REPLACED,
    Card.Remedy.REPAIRED: Remedy.REPAIRED,
}
_CARD_COLUMNS = (
    *("id", "equipment", "kind", "start", "finish", "completed", "element", "failure_type"),
    *("remedy", "found_at_inspection", "amount"),
)
_EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)
SHORTEST_SUSPECT_SILENCE = 90 * DAY


def stream_key(element_id: int | None, work: str) -> StreamKey:
    return StreamKey(element_id or WHOLE_UNIT, DEPTHS[work])


def element_id_of(key: StreamKey) -> int | None:
    return None if key.element == WHOLE_UNIT else key.element


def strategy_of(key: StreamKey, row: Cost | None) -> Strategy:
    if row and row.strategy:
        return Strategy(row.strategy)
    return Strategy.MINIMAL if key.element == WHOLE_UNIT else Strategy.AGE


def moments(values: Iterable[dt.datetime | None]) -> Floats:
    return np.floor([value.timestamp() if value else np.nan for value in values])


def moment_to_datetime(moment: float) -> dt.datetime:
    return _EPOCH + dt.timedelta(0, float(moment))


def moment_to_date(moment: float) -> dt.date:
    return timezone.localdate(moment_to_datetime(moment))


def _day_starts(days: Iterable[dt.date | None]) -> Floats:
    return moments(start_of(day) if day else None for day in days)


def gap_of(group: Group, as_of: dt.datetime) -> Gap | None:
    """The part of the gap in a group's log that lies before `as_of`."""
    if (days := group.unrecorded_days(dt.date.min, timezone.localdate(as_of))) is None:
        return None
    first, after = moments([start_of(days[0]), min(start_of(days[1] + dt.timedelta(days=1)), as_of)]).tolist()
    return Gap(first - 1, after) if after > first else None


def silence_is_suspect(cards: Floats, now: float, gap: Gap | None) -> bool:
    """It is more than twice as long as any wait between the cards. The gap counts in neither."""
    marks = np.append(np.sort(cards), now)
    waits = np.diff(marks - np.clip(marks, *gap) if gap else marks)
    return bool(waits[-1] > max(SHORTEST_SUSPECT_SILENCE, 2 * waits[:-1].max(initial=0)))


def prevention_by_type() -> dict[int, Depth]:
    types = FailureType.objects.select_related("failure_group")
    return {each.pk: DEPTHS.get(each.counts_towards, Depth.NONE) for each in types}


class GroupLog:
    """Everything known about a group before `as_of`. Units and cards go by position in the arrays."""

    def __init__(
        self, group: Group, as_of: dt.datetime, prevention: Mapping[int, Depth] | None = None
    ) -> None:
        self.group, self.as_of = group, as_of
        self.gap = gap_of(group, as_of)
        self.units = sorted(group.equipment.all(), key=lambda unit: unit.pk)
        self.cost_rows = list(group.costs.all())
        self.costs = {
            stream_key(row.element_id, row.work): row for row in self.cost_rows if row.work in DEPTHS
        }
        self._counters: dict[str, list[Counter]] = {}
        self._typical: dict[str, float | None] = {}
        self._read_cards(prevention_by_type() if prevention is None else prevention)
        self.clock: Clock = self._clock()
        rules = {key: self._rule(key, row) for key, row in self.costs.items()}
        self.history = History(self._observation(), self.events, rules, self.clock)

    def _read_cards(self, prevention: Mapping[int, Depth]) -> None:
        positions = {unit.pk: position for position, unit in enumerate(self.units)}
        cards = Card.objects.filter(equipment__group=self.group, started_at__lt=self.as_of).order_by("pk")
        rows = cards.annotate(
            start=Seconds("started_at"), finish=Seconds("finished_at"), amount=Cast("cost", FloatField())
        ).values_list(*_CARD_COLUMNS)
        # A unit that joined the group a moment ago has marked it, so the next refit takes it in.
        kept = [row for row in rows if row[1] in positions]
        column: dict[Any, tuple[Any, ...]] = dict(
            zip_longest(_CARD_COLUMNS, zip(*kept, strict=True), fillvalue=())
        )
        failure = Kind.FAILURE.value
        depths = [
            prevention.get(failure_type, Depth.REPAIR) if kind == failure else completed * DEPTHS.get(kind, 0)
            for kind, completed, failure_type in zip(
                column["kind"], column["completed"], column["failure_type"], strict=True
            )
        ]
        kinds = np.array(column["kind"], dtype=str)
        self.events = Events(
            unit=np.array([positions[pk] for pk in column["equipment"]], dtype=np.int64),
            moment=np.array(column["start"], dtype=float),
            element=np.array([pk or WHOLE_UNIT for pk in column["element"]], dtype=np.int64),
            depth=np.array(depths, dtype=np.int64),
            failed=kinds == Kind.FAILURE.value,
            remedy=np.array([_REMEDIES[remedy] for remedy in column["remedy"]], dtype=np.int64),
            inspected=(kinds == Kind.INSPECTION.value) & np.array(column["completed"], dtype=bool),
            hidden=np.array(column["found_at_inspection"], dtype=bool),
        )
        self.card_ids = np.array(column["id"], dtype=np.int64)
        self.card_finishes = np.array(column["finish"], dtype=float)
        self.card_costs = np.array(column["amount"], dtype=float)

    def counters(self, meter: str = "") -> list[Counter]:
        """Each unit's usage meter of that name; with no name, its main meter."""
        if meter not in self._counters:
            # A reading from a phone whose clock is ahead still counts in the refit that it triggered.
            usage = usage_of(self.group, meter, self.as_of + CLOCK_SKEW)
            self._counters[meter] = [
                Counter(*np.array(list(usage[unit.pk].items()), dtype=float).T.copy())
                if unit.pk in usage
                else NEVER_READ
                for unit in self.units
            ]
        return self._counters[meter]

    def typical_usage(self, meter: str = "") -> float | None:
        """The mean recent usage a day of the units in service; failing that, of all units at any time."""
        if meter not in self._typical:
            counters = self.counters(meter)
            recent = [counters[position].per_day() for position in self.in_service]
            rates = recent if any(recent) else [counter.per_day(np.inf) for counter in counters]
            known = [rate for rate in rates if rate is not None]
            self._typical[meter] = sum(known) / len(known) if any(known) else None
        return self._typical[meter]

    def _clock(self) -> Clock:
        if not self.group.on_calendar:
            return MeterClock(self.counters())
        down = self.card_finishes > self.events.moment
        return CalendarClock(self.events.unit[down], self.events.moment[down], self.card_finishes[down])

    @staticmethod
    def _rule(key: StreamKey, row: Cost) -> Rule:
        strategy = strategy_of(key, row)
        return Rule(
            failure_renews=strategy in (Strategy.AGE, Strategy.READINESS, Strategy.BLOCK),
            first_life_from_commissioning=row.first_life == FirstLife.COMMISSIONING,
            fixed_dates=strategy == Strategy.BLOCK,
        )

    def _observation(self) -> Units:
        retired = _day_starts(unit.retired_on for unit in self.units)
        # A unit is often retired because it failed that very day.
        last_day = self.events.moment < (retired + DAY)[self.events.unit]
        np.fmax.at(retired, self.events.unit[last_day], self.events.moment[last_day])
        meter = self.clock if isinstance(self.clock, MeterClock) else None
        return Units(
            commissioned=_day_starts(unit.commissioned_on for unit in self.units),
            observed_from=_day_starts(unit.observed_from for unit in self.units),
            observed_until=np.fmin(retired, np.floor(self.observed_until.timestamp())),
            clocked_from=meter.known_from if meter else None,
            clocked_until=meter.known_until if meter else None,
            gap=self.gap,
        )

    @cached_property
    def today(self) -> dt.date:
        return timezone.localdate(self.as_of)

    @property
    def observed_until(self) -> dt.datetime:
        if self.gap and self.group.is_unrecorded_on(self.today):
            return moment_to_datetime(self.gap.opens)
        return self.as_of

    @cached_property
    def in_service(self) -> list[int]:
        units = enumerate(self.units)
        return [position for position, unit in units if not unit.retired_on or unit.retired_on > self.today]

    @property
    def clock_per_day(self) -> float:
        """How far a typical unit in service runs in a day. Until a meter moves, no life needs it."""
        return 1.0 if self.group.on_calendar else self.typical_usage() or 1.0

    @property
    def last_card_at(self) -> dt.datetime | None:
        return moment_to_datetime(self.events.moment.max()) if len(self.card_ids) else None

    @property
    def looks_ended(self) -> bool:
        if not len(self.card_ids) or not self.in_service or self.group.log_has_ended:
            return False
        return silence_is_suspect(self.events.moment, self.as_of.timestamp(), self.gap)
