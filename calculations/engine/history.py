"""From one group's cards to the lives of its streams. docs/methods/lives.md states the rules."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from calculations.engine.arrays import Bools, Floats, Ints
from calculations.engine.clocks import DAY, Clock, on_one_axis
from calculations.engine.lives import Lives

WHOLE_UNIT = -1
NO_EVENT = -1


class Depth(IntEnum):
    NONE = 0  # an inspection, unfinished work, or a failure that no work prevents
    MAINTENANCE = 1
    REPAIR = 2
    OVERHAUL = 3


class Remedy(IntEnum):
    UNSTATED = 0
    REPLACED = 1
    REPAIRED = 2


class StreamKey(NamedTuple):
    element: int
    depth: int


@dataclass(frozen=True)
class Rule:
    """What a stream's cost row says about its lives."""

    failure_renews: bool
    first_life_from_commissioning: bool = False
    fixed_dates: bool = False  # block replacement: a failure does not restart the interval


class Gap(NamedTuple):
    """No record was kept between these moments. A gap that is still open closes now."""

    opens: float
    closes: float


@dataclass(frozen=True)
class Units:
    """Moments, NaN where not stated."""

    commissioned: Floats
    observed_from: Floats
    observed_until: Floats
    # On a meter clock, the stretch that readings cover. Lives that reach outside it cannot be measured.
    clocked_from: Floats | None = None
    clocked_until: Floats | None = None
    gap: Gap | None = None


@dataclass(frozen=True)
class Events:
    unit: Ints
    moment: Floats
    element: Ints
    depth: Ints  # of the work, or of the work that prevents the failure
    failed: Bools
    remedy: Ints
    inspected: Bools  # a completed inspection
    hidden: Bools  # a failure that an inspection found


@dataclass(frozen=True)
class Spells:
    """Stretches of one unit's time between two events, in order of unit and time."""

    unit: Ints
    opened: Floats  # moments
    closed: Floats
    closing_event: Ints  # NO_EVENT if observation ended first
    failed: Bools


@dataclass(frozen=True)
class StreamHistory:
    lives: Lives
    used: Spells  # row for row with `lives`
    left_out: Spells  # their age is unknown, or no reading follows their failure yet
    age_assumed: bool  # some unit's age counts from the start of observation
    # One value per unit:
    age: Floats  # when observation, or the readings, end; NaN if unknown
    interval_from: Floats  # the moment from which the next interval counts; NaN if nothing is on record
    interval_known: Bools  # False where that is merely the start of observation, or `before_gap`
    before_gap: Bools  # a later renewal may have gone unrecorded
    age_lost: Bools  # and so the present age is unknown, whatever `age` was


def default_rule(element: int) -> Rule:
    return Rule(failure_renews=element != WHOLE_UNIT)


class History:
    """`rules` has an entry for each cost row."""

    def __init__(self, units: Units, events: Events, rules: Mapping[StreamKey, Rule], clock: Clock) -> None:
        self.units, self.events, self.rules, self.clock = units, events, rules, clock
        self._everyone = np.arange(len(units.commissioned))
        first_card = np.full(len(self._everyone), np.nan)
        np.fmin.at(first_card, events.unit, events.moment)
        stated = np.fmax(units.commissioned, units.observed_from)
        self.observed_from = np.where(np.isnan(stated), first_card, stated)
        self._time = clock(events.unit, events.moment)
        self._scope = self._scopes()
        self._renews = self._renewals()

    def rule(self, key: StreamKey) -> Rule:
        return self.rules.get(key) or default_rule(key.element)

    def streams(self) -> list[StreamKey]:
        """Those with a cost row, a failure or completed work."""
        counted = self.events.depth != Depth.NONE
        seen = zip(self._scope[counted].tolist(), self.events.depth[counted].tolist(), strict=True)
        return sorted({*self.rules, *(StreamKey(*key) for key in set(seen))})

    def events_of(self, key: StreamKey) -> Bools:
        """The stream's own failures, and planned work of exactly its element and depth."""
        return (self._scope == key.element) & (self.events.depth == key.depth)

    def _scopes(self) -> Ints:
        """The element of the stream that each event belongs to."""
        events = self.events
        has_own_row = np.zeros(len(events.unit), dtype=bool)
        for key in self.rules:
            has_own_row |= (events.element == key.element) & (events.depth == key.depth)
        whole_unit_rows = [key.depth for key in self.rules if key.element == WHOLE_UNIT]
        to_whole_unit = events.failed & ~has_own_row & np.isin(events.depth, whole_unit_rows)
        return np.where(to_whole_unit, WHOLE_UNIT, events.element)

    def _renewals(self) -> Bools:
        """Which events count as completed work, on their scope and at their depth."""
        events = self.events
        by_strategy = self._scope != WHOLE_UNIT
        for key, rule in self.rules.items():
            by_strategy[self.events_of(key)] = rule.failure_renews
        # Replacing one element does not renew the whole unit in whose stream its failure counts.
        replaced = (events.remedy == Remedy.REPLACED) & (self._scope == events.element)
        return ~events.failed | replaced | (by_strategy & (events.remedy != Remedy.REPAIRED))

    def stream(self, key: StreamKey) -> StreamHistory:
        events, rule = self.events, self.rule(key)
        failure = self.events_of(key) & events.failed
        covers = (events.depth >= key.depth) & np.isin(self._scope, (key.element, WHOLE_UNIT))
        renewal = self._renews & covers
        born, age_assumed = self._first_origins(key)

        restarted = np.full(len(born), np.nan)
        restarts = renewal & ~(failure & rule.fixed_dates)
        np.fmax.at(restarted, events.unit[restarts], events.moment[restarts])
        interval_from = np.fmax(born, restarted)
        known = ~np.isnan(interval_from) & ~(age_assumed & (interval_from == born))
        interval_from = np.where(np.isnan(interval_from), self.observed_from, interval_from)

        observed = events.moment <= self.units.observed_until[events.unit]
        rows, renews = self._one_per_instant((failure | renewal) & observed, failure, key)
        line = self._timeline(rows, failure, renews, born, key)
        lives, used, left_out = self._cut_into_lives(line, key)
        age = np.full(len(born), np.nan)
        age[line.unit[line.is_end]] = (line.time - line.origin)[line.is_end]
        if self.units.clocked_until is not None:
            renewed_since = renewal & observed & (events.moment > self.units.clocked_until[events.unit])
            age[events.unit[renewed_since]] = np.nan
        before_gap = age_lost = np.zeros(len(born), dtype=bool)
        if gap := self.units.gap:
            forgotten = (interval_from < gap.closes) & ~(restarted > gap.opens) & self._renewed_unseen(key)
            before_gap = forgotten | (interval_from <= gap.opens)
            # Under block replacement a failure since the gap gives the age, though not the interval.
            age_lost = forgotten.copy()
            age_lost[line.unit[line.is_end & (line.moment > gap.opens) & ~np.isnan(line.origin)]] = False
        return StreamHistory(
            lives=lives,
            used=used,
            left_out=left_out,
            age_assumed=bool(age_assumed[used.unit].any()),
            age=age,
            interval_from=interval_from,
            interval_known=known & ~before_gap,
            before_gap=before_gap,
            age_lost=age_lost,
        )

    def _renewed_unseen(self, key: StreamKey) -> bool:
        """Whether a renewal is to be expected in time of which there is no record."""
        return self.rule(key).failure_renews and key.depth != Depth.OVERHAUL

    def _first_origins(self, key: StreamKey) -> tuple[Floats, Bools]:
        """The moment of age 0 for a life with no renewal on record, and where that is an assumption."""
        rule, commissioned = self.rule(key), self.units.commissioned
        never_renewed = not self._renewed_unseen(key)
        counts = (commissioned == self.observed_from) | never_renewed | rule.first_life_from_commissioning
        assumed = np.isnan(commissioned) & (not rule.failure_renews)
        return np.where(assumed, self.observed_from, np.where(counts, commissioned, np.nan)), assumed

    def _one_per_instant(self, chosen: Bools, failure: Bools, key: StreamKey) -> tuple[Ints, Bools]:
        """Of one unit's events at one time on its clock, a failure wins, and then one that renews.

        Returns the winners, and for every event whether age restarts there.
        """
        rows = np.flatnonzero(chosen)
        unit, time = self.events.unit[rows], self._time[rows]
        order = np.lexsort((~self._renews[rows], ~failure[rows], time, unit))
        unit, time = unit[order], time[order]
        first = np.ones(len(rows), dtype=bool)
        first[1:] = (unit[1:] != unit[:-1]) | (time[1:] != time[:-1])
        rows, events = rows[order], self.events
        winner = rows[first][np.cumsum(first) - 1]
        # The clock stands while a failed unit is down, but deep work begun meanwhile is no mere patch.
        is_deep = (events.depth[rows] > key.depth) | (events.depth[rows] == Depth.OVERHAUL)
        renews = self._renews.copy()
        renews[winner[is_deep & ~failure[rows] & (events.moment[rows] != events.moment[winner])]] = True
        return rows[first], renews

    def _timeline(
        self, rows: Ints, failure: Bools, renews: Bools, born: Floats, key: StreamKey
    ) -> "_Timeline":
        """Each observed unit's events, with marks for its birth and the edges of observation."""
        start, end = self.observed_from, self.units.observed_until
        watched = self._everyone[start <= end]
        if self.units.clocked_until is not None:
            end = np.fmax(start, np.fmin(end, self.units.clocked_until))
        rows = rows[np.isin(self.events.unit[rows], watched)]
        marks = [born[watched], start[watched], end[watched]]
        gap = self.units.gap
        marks += [np.full(len(watched), edge) for edge in gap or ()]
        birth, *edges = (self.clock(watched, moment) for moment in marks)

        owners = [watched, self.events.unit[rows], *[watched] * len(edges)]
        role = np.repeat(list(_Role)[: len(owners)], [len(each) for each in owners])
        unit = np.concatenate(owners)
        time = np.concatenate([birth, self._time[rows], *edges])
        moment = np.concatenate([marks[0], self.events.moment[rows], *marks[1:]])
        event = np.full(len(role), NO_EVENT)
        event[role == _Role.EVENT] = rows
        # A clock that stands still must not carry a card of the gap back into observed time.
        after_pause = moment > (gap.opens if gap else np.inf)
        order = np.lexsort((role, after_pause, np.where(role == _Role.BIRTH, -np.inf, time), unit))
        role, unit, time, moment, event = role[order], unit[order], time[order], moment[order], event[order]

        # The appended value is what NO_EVENT indexes.
        sets_origin = (role == _Role.BIRTH) | np.append(renews, False)[event]
        if gap and self._renewed_unseen(key):
            sets_origin |= (role == _Role.PAUSE) & ~(born[unit] >= gap.closes)
        origin_row = np.maximum.accumulate(np.where(sets_origin, np.arange(len(role)), 0))
        origin = np.where(role == _Role.PAUSE, np.nan, time)[origin_row]
        if self.units.clocked_from is not None:
            origin[moment[origin_row] < self.units.clocked_from[unit]] = np.nan
        is_end = role == _Role.END
        watching = np.cumsum(role == _Role.START) > np.cumsum(is_end)
        watching &= np.cumsum(role == _Role.PAUSE) == np.cumsum(role == _Role.RESUME)
        return _Timeline(
            unit, time, moment, event, np.append(failure, False)[event], origin, watching, is_end
        )

    def _cut_into_lives(self, line: "_Timeline", key: StreamKey) -> tuple[Lives, Spells, Spells]:
        opens = np.flatnonzero(line.watching)
        opens = opens[line.time[opens + 1] > line.time[opens]]
        aged = ~np.isnan(line.origin[opens])
        first, unaged = opens[aged], opens[~aged]
        used = line.spells(first, first + 1)
        entry, exit = line.time[first] - line.origin[first], line.time[first + 1] - line.origin[first]
        last_working = np.fmax(self._last_seen_working(used, key) - line.origin[first], entry)
        is_hidden = used.failed & np.append(self.events.hidden, False)[used.closing_event]
        last_working = np.where(is_hidden, np.minimum(last_working, exit), exit)

        # A failure at the very start, or after the last reading, closes a life that was not measured.
        on_record = line.moment >= self.observed_from[line.unit]
        if gap := self.units.gap:
            on_record &= (line.moment <= gap.opens) | (line.moment >= gap.closes)
        unseen = np.flatnonzero(line.failed & ~line.watching & on_record)
        left_out = line.spells(np.append(unaged, unseen), np.append(unaged + 1, unseen))
        return Lives.of(exit, used.failed, entry, last_working=last_working), used, left_out

    def _last_seen_working(self, spells: Spells, key: StreamKey) -> Floats:
        """The clock at the last inspection before each spell closed, or NaN."""
        events = self.events
        rows = np.flatnonzero(events.inspected & np.isin(events.element, (key.element, WHOLE_UNIT)))
        points = on_one_axis(events.unit[rows], events.moment[rows])
        order = np.argsort(points)
        # One within a day of the failure is the inspection that found it.
        before = np.searchsorted(points[order], on_one_axis(spells.unit, spells.closed - DAY), side="right")
        found = np.append(NO_EVENT, rows[order])[before]
        same_unit = np.append(events.unit, -1)[found] == spells.unit
        return np.where(same_unit, np.append(self._time, np.nan)[found], np.nan)


class _Role(IntEnum):
    """In the order that they take at one instant."""

    BIRTH = 0
    EVENT = 1
    START = 2
    END = 3
    PAUSE = 4
    RESUME = 5


@dataclass(frozen=True)
class _Timeline:
    unit: Ints
    time: Floats  # on the clock
    moment: Floats
    event: Ints
    failed: Bools
    origin: Floats  # the clock at age 0, as it stands after this row
    watching: Bools  # the unit is under observation after this row
    is_end: Bools

    def spells(self, opens: Ints, closes: Ints) -> Spells:
        return Spells(
            self.unit[opens], self.moment[opens], self.moment[closes], self.event[closes], self.failed[closes]
        )
