"""A schedule of checks, by the age of the unit."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calculations.engine.arrays import Floats, Ints

MAX_CHECKS = 20_000
# One life in 70 billion outlasts this cumulative hazard.
LAST_HAZARD = 25.0
_MOST_RESPACED = 1000


@dataclass(frozen=True)
class Checks:
    """Checks at `ages` since the last renewal, after which the last `repeating` gaps recur for ever."""

    ages: Floats
    repeating: int = 1

    @classmethod
    def every(cls, interval: float) -> "Checks":
        return cls(np.array([interval], float))

    @property
    def period(self) -> float:
        """The length of the part that recurs."""
        before = self.ages[-self.repeating - 1] if len(self.ages) > self.repeating else 0.0
        return float(self.ages[-1] - before)

    def at(self, positions: Ints) -> Floats:
        """The ages of the checks at these positions, counted from 0."""
        rounds = np.maximum((positions - len(self.ages)) // self.repeating + 1, 0)
        return self.ages[positions - rounds * self.repeating] + rounds * self.period

    def count_by(self, age: float) -> int:
        """How many checks fall at or before `age`."""
        # An age that was read off this schedule must count as reached, whatever the rounding.
        age *= 1 + 1e-12
        rounds = int(np.clip((age - self.ages[-1]) // self.period + 1, 0, 2**40))
        listed = np.searchsorted(self.ages, age - rounds * self.period, side="right")
        return int(listed) + rounds * self.repeating

    def upcoming(self, age: float, horizon: float, limit: int = 1000) -> Floats:
        """The ages of the checks after `age` and at most `horizon` later: the first `limit` of them."""
        done = self.count_by(age)
        ages = self.at(np.arange(done, done + limit))
        return ages[ages <= (age + horizon) * (1 + 1e-12)]

    @cached_property
    def _starts(self) -> Floats:
        return np.append(0.0, self.ages)

    @cached_property
    def gaps(self) -> Floats:
        """The wait after the renewal, and after each listed check."""
        return np.diff(self._starts, append=self.at(np.array([len(self.ages)])))

    def gap_at(self, age: float) -> float:
        """The wait after a check made at any age. One made a little early is not repeated at once."""
        if age > (last := self.ages[-1]):
            age = last - self.period + (age - last) % self.period
        return float(np.interp(age, self._starts, self.gaps))

    def within(self, shortest: float, longest: float) -> "Checks":
        """The same rule with every gap held between these. The longest wins."""
        if shortest <= self.gaps.min() and self.gaps.max() <= longest:
            return self
        if np.ptp(held := np.clip(self.gaps, shortest, longest)) <= 1e-9 * held[0]:
            return Checks.every(held[0])
        ages = [0.0]
        while ages[-1] < self.ages[-1] and len(ages) <= _MOST_RESPACED:
            ages.append(ages[-1] + min(max(self.gap_at(ages[-1]), shortest), longest))
        recurs_whole = self.repeating == len(self.ages)
        return Checks(np.array(ages[1:]), len(ages) - 1 if recurs_whole else 1)
