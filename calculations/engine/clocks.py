"""Clocks turn a moment (whole seconds since 1970) into how far a unit has run."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from calculations.engine.arrays import Floats, Ints

DAY = 86_400
RECENT = 90 * DAY
# Cards and readings often carry a date alone, so the first and last readings stand for a day around them.
READING_HOLDS = DAY
# Each unit gets its own stretch of one long time axis, so that a single search serves them all.
_STRETCH = 2**36


class Clock(Protocol):
    def __call__(self, unit: Ints, moment: Floats) -> Floats:
        """Never decreasing for one unit, and NaN for a NaN moment. Only differences mean anything."""


def on_one_axis(unit: Ints, moment: Floats) -> Ints:
    return unit * _STRETCH + np.where(np.isnan(moment), 0, moment).astype(np.int64)


class CalendarClock:
    """Days, less the time that the unit was recorded as down. Overlapping stops count once."""

    def __init__(self, unit: Ints, down_from: Floats, down_to: Floats) -> None:
        # An empty stop before all others saves a special case.
        starts = np.append(-_STRETCH, on_one_axis(unit, down_from))
        order = np.argsort(starts)
        ends = np.maximum.accumulate(np.append(-_STRETCH, on_one_axis(unit, down_to))[order])
        starts = starts[order]
        opens = np.append(True, starts[1:] > ends[:-1])
        self._starts = starts[opens]
        self._lengths = ends[np.append(opens[1:], True)] - self._starts
        self._before = np.cumsum(self._lengths) - self._lengths

    def __call__(self, unit: Ints, moment: Floats) -> Floats:
        point = on_one_axis(unit, moment)
        stop = np.searchsorted(self._starts, point, side="right") - 1
        down = self._before[stop] + np.minimum(point - self._starts[stop], self._lengths[stop])
        return (moment - down) / DAY

    def seconds_down(self, unit: int, moment: int) -> int:
        """For a single moment, where arrays are many times slower. Only differences mean anything."""
        starts, lengths, before = self._stops
        point = unit * _STRETCH + moment
        stop = bisect_right(starts, point) - 1
        return before[stop] + min(point - starts[stop], lengths[stop])

    @cached_property
    def _stops(self) -> tuple[list[int], list[int], list[int]]:
        return self._starts.tolist(), self._lengths.tolist(), self._before.tolist()


@dataclass(frozen=True)
class Counter:
    """One meter's readings: rising moments, and the usage up to each, across rollovers and replacements."""

    moments: Floats
    totals: Floats

    def per_day(self, window: float = RECENT) -> float | None:
        """Usage a day over the `window` before the last reading; None unless readings span a day."""
        if not len(self.moments) or (span := min(window, self.moments[-1] - self.moments[0])) < DAY:
            return None
        before = np.interp(self.moments[-1] - span, self.moments, self.totals)
        return float((self.totals[-1] - before) / span * DAY)

    def projected(self, moment: float, per_day: float) -> float:
        """Interpolated between readings, and carried on at `per_day` outside them."""
        if not len(self.moments):
            return per_day * moment / DAY
        outside = moment - min(max(moment, self.moments[0]), self.moments[-1])
        return max(0.0, float(np.interp(moment, self.moments, self.totals) + per_day * outside / DAY))

    def reaches(self, total: float, per_day: float) -> float:
        """The first moment at which `projected` is `total`; infinite for a meter that stands still."""
        if not len(self.moments):
            return total / per_day * DAY if per_day else np.inf
        after = int(np.searchsorted(self.totals, total))
        if 0 < after < len(self.totals):
            pair = slice(after - 1, after + 1)
            return float(np.interp(total, self.totals[pair], self.moments[pair]))
        edge = -1 if after else 0
        if not per_day:
            return np.inf if after else float(self.moments[0])
        return float(self.moments[edge] + (total - self.totals[edge]) / per_day * DAY)


NEVER_READ = Counter(np.empty(0), np.empty(0))


class MeterClock:
    """Usage, interpolated between each unit's readings.

    It measures only from `known_from` to `known_until`. Outside, it merely keeps moments in order.
    """

    def __init__(self, counters: Sequence[Counter]) -> None:
        self._first = np.array([each.moments[0] if len(each.moments) else np.nan for each in counters])
        self._last = np.array([each.moments[-1] if len(each.moments) else np.nan for each in counters])
        self.known_from = np.where(np.isnan(self._first), np.inf, self._first - READING_HOLDS)
        self.known_until = self._last + READING_HOLDS
        units = np.repeat(np.arange(len(counters)), [len(each.moments) for each in counters])
        moments = np.concatenate([[], *(each.moments for each in counters)])
        # A point before all others saves a special case for a group with no readings.
        self._points = np.append(-_STRETCH, on_one_axis(units, moments))
        self._totals = np.concatenate([[0.0], *(each.totals for each in counters)])

    def __call__(self, unit: Ints, moment: Floats) -> Floats:
        within = np.clip(moment, self._first[unit], self._last[unit])
        total = np.interp(on_one_axis(unit, within), self._points, self._totals)
        outside = moment - np.clip(moment, self.known_from[unit], self.known_until[unit])
        return np.where(np.isnan(self._first[unit]), moment / DAY, total + outside / DAY)
