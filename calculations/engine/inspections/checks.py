"""A schedule of checks, by the age of the unit."""

from dataclasses import dataclass

import numpy as np

from calculations.engine.arrays import Floats, Ints

MAX_CHECKS = 20_000
# One life in 70 billion outlasts this cumulative hazard.
LAST_HAZARD = 25.0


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

    def next_after(self, age: float) -> float:
        return float(self.upcoming(age, np.inf, limit=1)[0])

    def stretched(self, factor: float) -> "Checks":
        return Checks(self.ages * factor, self.repeating)
