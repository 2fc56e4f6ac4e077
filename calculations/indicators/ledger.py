"""The cards and orders of some units in a period, read once as arrays."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from django.db.models import FloatField, Min, Q, QuerySet
from django.db.models.functions import Cast
from django.utils import timezone

from calculations.engine.arrays import Bools, Floats, Ints
from calculations.engine.clocks import DAY, CalendarClock, Clock, MeterClock
from calculations.indicators.orders import order_sums
from calculations.indicators.tally import Tally
from calculations.refit.log import GroupLog, moments
from cmms.days import start_of
from directories.models import Equipment, FailureType, PreventedBy
from repaircards.models import Card, Kind

ONE_DAY = dt.timedelta(days=1)
_COLUMNS = ("equipment", "kind", "started_at", "finished_at", "element", "failure_type", "amount")


class Ledger:
    """`first` and `last` are inclusive days. Units and cards go by position in the arrays."""

    def __init__(self, units: QuerySet[Equipment], first: dt.date, last: dt.date) -> None:
        self.first, self.last = first, last
        self._chosen = units.order_by().values("pk")
        self.units = list(units.select_related("group", "location"))
        self._positions = {unit.pk: position for position, unit in enumerate(self.units)}
        self._start, self._end = start_of(first), start_of(last + ONE_DAY)
        self._read_cards()
        self._observe()
        self._count_once()

    def tally(self, positions: Sequence[int] | None = None) -> Tally:
        """Of those units together; by default, of all."""
        chosen = list(range(len(self.units)) if positions is None else positions)
        names, sums, whole = self._sums
        totals = sums[chosen].sum(axis=0).tolist()
        figures: dict[str, Any] = {
            name: int(total) if is_whole else total
            for name, total, is_whole in zip(names, totals, whole, strict=True)
        }
        groups = {self.units[position].group for position in chosen}
        meters = {None if group.on_calendar else group.clock for group in groups}
        return Tally(**figures, usage_unit=meters.pop() if len(meters) == 1 else None)

    def observes(self, start: float, stop: float) -> bool:
        """Whether any unit was observed between those moments."""
        since = np.maximum(self._from, start)
        return bool((self._seconds(since, np.maximum(since, np.minimum(self._until, stop))) > 0).any())

    def _run(self, clock: Clock, units: Ints, since: Floats, until: Floats, ours: Ints) -> Floats:
        """How far the clock's `units` ran outside the gaps of their logs. `ours` are their positions here."""
        opens, closes = (np.clip(edge[ours], since, until) for edge in (self._gap_from, self._gap_until))
        return (clock(units, opens) - clock(units, since)) + (clock(units, until) - clock(units, closes))

    def _seconds(self, since: Floats, until: Floats) -> Floats:
        everyone = np.arange(len(self.units))
        return self._run(lambda unit, moment: moment, everyone, since, until, everyone)

    def _read_cards(self) -> None:
        reaches_in = Q(started_at__gte=self._start) | Q(finished_at__gt=self._start)
        cards = Card.objects.filter(reaches_in, equipment__in=self._chosen, started_at__lt=self._end)
        listed = cards.annotate(amount=Cast("cost", FloatField())).order_by("started_at", "pk")
        rows = [row for row in listed.values_list(*_COLUMNS) if row[0] in self._positions]
        unit, kind, started, finished, element, cause, cost = ([row[at] for row in rows] for at in range(7))
        self.unit = np.array([self._positions[pk] for pk in unit], dtype=np.int64)
        self.kind = np.array(kind, dtype=str)
        self.started, self.finished = moments(started), moments(finished)
        self.element = np.array([pk or 0 for pk in element], dtype=np.int64)
        self.failure_type = np.array([pk or 0 for pk in cause], dtype=np.int64)
        self.is_failure_card = self.kind == Kind.FAILURE.value
        self.in_period = self.started >= self._start.timestamp()
        self.cost = np.where(self.in_period, np.array(cost, dtype=float), np.nan)
        # A log of dates alone finishes work at the moment it starts, which is no duration.
        self.hours = np.where(self.finished > self.started, (self.finished - self.started) / 3600, np.nan)

    def _observe(self) -> None:
        """Each unit's observed time within the period, by the rules that the fits follow."""

        def days(values: Any, later: dt.timedelta = dt.timedelta()) -> Floats:
            return moments(day and start_of(day + later) for day in values)

        undated = Card.objects.filter(
            equipment__in=self._chosen, equipment__commissioned_on=None, equipment__observed_from=None
        )
        first_cards = dict(undated.order_by().values_list("equipment").annotate(Min("started_at")))
        began = np.fmax.reduce(
            [
                days(unit.commissioned_on for unit in self.units),
                days(unit.observed_from for unit in self.units),
                moments(first_cards.get(unit.pk) for unit in self.units),
            ]
        )
        retired = days(unit.retired_on for unit in self.units)
        last_day = self.started < (retired + DAY)[self.unit]
        np.fmax.at(retired, self.unit[last_day], self.started[last_day])
        log_ends = days((unit.group.record_ends_on for unit in self.units), ONE_DAY)
        resumes = days(unit.group.record_resumes_on for unit in self.units)
        self._gap_from, self._gap_until = np.fmin(log_ends, np.inf), np.fmin(resumes, np.inf)
        self._in_gap = (self.started >= log_ends[self.unit]) & (self.started < self._gap_until[self.unit])
        ended = np.fmin(retired, self._end.timestamp())
        began = np.maximum(np.nan_to_num(began, nan=np.inf), self._start.timestamp())
        within = (self.started >= began[self.unit]) & (self.started <= ended[self.unit])
        self._observed = within & ~self._in_gap
        self._until = np.minimum(ended, np.floor(timezone.now().timestamp()))
        self._from = np.minimum(began, self._until)

    def _count_once(self) -> None:
        """Cards of one unit and instant are one failure, unless they name different elements."""
        instants = defaultdict(list)
        for row in np.flatnonzero(self.is_failure_card & self.in_period).tolist():
            instants[self.unit[row], self.started[row]].append(row)
        self.failed: Bools = np.zeros(len(self.unit), dtype=bool)
        failed_elements = set()
        for instant, rows in instants.items():
            named = max(self.element[row] for row in rows)
            alike = defaultdict(list)
            for row in sorted(rows, key=lambda row: (not self.element[row], not self.failure_type[row])):
                alike[self.element[row] or named].append(row)
            for element, (kept, *repeats) in alike.items():
                self.failed[kept] = self._observed[kept]
                failed_elements.add((*instant, element))
                for row in repeats:
                    self.hours[kept] = np.fmax(self.hours[kept], self.hours[row])
                    if self.cost[row] == self.cost[kept]:
                        self.cost[row] = 0
        # Many logs add a repair card for the mending of a failure, which is no planned work.
        keys = zip(self.unit.tolist(), self.started.tolist(), self.element.tolist(), strict=True)
        mends = np.array([key in failed_elements for key in keys], dtype=bool)
        self.planned: Bools = self._observed & ~self.is_failure_card & ~mends

    def _per_unit(self, chosen: Bools, weights: Floats | None = None) -> Any:
        if weights is None:
            return np.bincount(self.unit[chosen], minlength=len(self.units))
        sums = np.bincount(self.unit[chosen], np.nan_to_num(weights[chosen]), minlength=len(self.units))
        return sums.astype(float)

    @cached_property
    def _sums(self) -> tuple[list[str], Floats, list[bool]]:
        everyone, count = np.arange(len(self.units)), self._per_unit
        down = self.finished > self.started
        clock = CalendarClock(self.unit[down], self.started[down], self.finished[down])
        running = np.round(self._run(clock, everyone, self._from, self._until, everyone) * DAY)
        observed = self._seconds(self._from, self._until)
        types = FailureType.objects.select_related("failure_group")
        accidents = [each.pk for each in types if each.counts_towards == PreventedBy.NONE]
        timed, priced = ~np.isnan(self.hours), ~np.isnan(self.cost)
        stops = self.failed | (self.planned & (self.kind != Kind.INSPECTION.value))
        usage, metered = self._usage()
        sums: dict[str, Any] = {
            "hours": observed / 3600,
            "hours_down": (observed - running) / 3600,
            "failure_count": count(self.failed),
            "accident_count": count(self.failed & np.isin(self.failure_type, accidents)),
            "timed_failures": count(self.failed & timed),
            "repair_hours": count(self.failed, self.hours),
            "planned_count": count(self.planned),
            "untimed": count(stops & ~timed),
            "priced": count(priced),
            "unpriced": count((self.failed | self.planned) & ~priced),
            "spent": count(priced, self.cost),
            "priced_failures": count(priced & self.is_failure_card),
            "spent_on_failures": count(self.is_failure_card, self.cost),
            "metered": usage,
            "metered_failures": count(metered & self.failed),
            "metered_priced": count(metered & priced),
            "metered_spent": count(metered, self.cost),
            **order_sums(self._chosen, self._positions, self.first, self.last),
        }
        some_failure_timed = (sums["failure_count"] == 0) | (sums["timed_failures"] > 0)
        down_known = some_failure_timed & ((sums["untimed"] == 0) | (sums["hours_down"] > 0))
        sums["timed_hours"] = sums["hours"] * down_known
        sums["timed_hours_down"] = sums["hours_down"] * down_known
        sums["priced_hours"] = sums["hours"] * ((sums["priced"] > 0) | (sums["unpriced"] == 0))
        whole = [column.dtype.kind == "i" for column in sums.values()]
        return list(sums), np.column_stack(list(sums.values())), whole

    def _usage(self) -> tuple[Floats, Bools]:
        """What each unit's meter ran in the period, and the cards that fall within its readings."""
        usage = np.zeros(len(self.units))
        since, until = np.full(len(usage), np.inf), np.full(len(usage), -np.inf)
        for group in {unit.group for unit in self.units if not unit.group.on_calendar}:
            log = GroupLog(group, timezone.now())
            assert isinstance(log.clock, MeterClock)
            shared = [
                (at, self._positions[u.pk]) for at, u in enumerate(log.units) if u.pk in self._positions
            ]
            theirs, ours = np.array(shared, dtype=np.int64).reshape(-1, 2).T
            since[ours] = np.maximum(self._from[ours], log.clock.known_from[theirs])
            until[ours] = np.minimum(self._until[ours], log.clock.known_until[theirs])
            read = since[ours] < until[ours]
            theirs, ours = theirs[read], ours[read]
            usage[ours] = self._run(log.clock, theirs, since[ours], until[ours], ours)
        return usage, (self.started >= since[self.unit]) & (self.started <= until[self.unit]) & ~self._in_gap


def unit_indicators(units: QuerySet[Equipment], first: dt.date, last: dt.date) -> dict[Equipment, Tally]:
    """The indicators of each unit over those inclusive days."""
    ledger = Ledger(units, first, last)
    return {unit: ledger.tally([position]) for position, unit in enumerate(ledger.units)}
