"""Clocks turn a moment (whole seconds since 1970) into how far a unit has run."""

from typing import Protocol

import numpy as np

from calculations.engine.arrays import Floats, Ints

DAY = 86_400
# Each unit gets its own stretch of one long time axis, so that a single search serves them all.
_STRETCH = 2**36


class Clock(Protocol):
    def __call__(self, unit: Ints, moment: Floats) -> Floats:
        """Never decreasing for one unit, and NaN for a NaN moment. Only differences mean anything."""


def on_one_axis(unit: Ints, moment: Floats) -> Ints:
    return unit * _STRETCH + np.nan_to_num(moment).astype(np.int64)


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
