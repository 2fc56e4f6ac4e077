"""The model, and the chains of repairs that it is fitted on."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import Self

import numpy as np

from calculations.engine.arrays import Bools, Floats, Ints, Real
from calculations.engine.laws import Weibull
from calculations.engine.lives import Lives


class Kijima(StrEnum):
    ONE = "kijima1"  # a repair undoes part of the ageing since the last repair
    TWO = "kijima2"  # a repair undoes part of all the ageing

    def after_repair(self, restoration: Real, previous: Floats, at_failure: Floats) -> Floats:
        """The virtual age, from that after the previous repair and that at the failure."""
        return at_failure - restoration * (at_failure - previous if self is Kijima.ONE else at_failure)


@dataclass(frozen=True)
class ImperfectRepair:
    kind: Kijima
    law: Weibull  # of a new item
    restoration: float  # 0 is minimal repair, 1 is as good as new


@dataclass(frozen=True)
class VirtualAges:
    """The state of each unit at the end of its record."""

    unit: Ints
    after_repair: Floats  # virtual age after its last repair, or 0 after a renewal
    present: Floats
    since_renewal: Floats  # the real age


@dataclass(frozen=True)
class Chains:
    """One stream's lives under minimal repair, linked from one planned renewal to the next."""

    lives: Lives
    unit: Ints
    continues: Bools  # the row follows on from the one above it

    @classmethod
    def of(cls, lives: Lives, unit: Ints) -> Self:
        """`unit` is the index of each row's unit, whose rows are in order of time."""
        order = np.argsort(unit, stable=True)
        columns = lives.exit, lives.failed, lives.entry, lives.weight, lives.last_working
        lives, unit = Lives.of(*(column[order] for column in columns)), unit[order]
        continues = np.zeros(len(unit), dtype=bool)
        continues[1:] = (unit[1:] == unit[:-1]) & np.isclose(lives.entry[1:], lives.exit[:-1], 1e-9, 0)
        return cls(lives, unit, continues)

    @cached_property
    def _by_position(self) -> list[Ints]:
        """The second rows of all chains, then the third, and so on."""
        row = np.arange(len(self.unit))
        position = row - np.maximum.accumulate(np.where(self.continues, 0, row))
        return np.split(np.argsort(position, stable=True), np.cumsum(np.bincount(position))[:-1])[1:]

    @cached_property
    def known(self) -> Bools:
        """False up to the first failure of a chain first seen part-way, whose earlier repairs are unknown."""
        known = self.lives.entry == 0
        for rows in self._by_position:
            known[rows] = known[rows - 1] | self.lives.failed[rows - 1]
        return known

    @property
    def repairs_followed(self) -> float:
        """How many repairs have running time after them: the only evidence of what a repair restores."""
        return float(self.lives.weight[1:] @ (self.continues[1:] & self.lives.failed[:-1]))

    def virtual_ages(self, kind: Kijima, restorations: Floats) -> tuple[Floats, Floats]:
        """At each row's entry, and after the last repair before it; one line for each restoration.

        A chain first seen part-way is taken to have had no repair until then.
        """
        span = self.lives.exit - self.lives.entry
        entry = np.tile(self.lives.entry, (len(restorations), 1))
        repaired = np.zeros_like(entry)
        for rows in self._by_position:
            above = rows - 1
            reached, failed = entry[:, above] + span[above], self.lives.failed[above]
            restored = kind.after_repair(restorations[:, None], repaired[:, above], reached)
            entry[:, rows] = np.where(failed, restored, reached)
            repaired[:, rows] = np.where(failed, restored, repaired[:, above])
        return entry, repaired

    def in_virtual_age(self, model: ImperfectRepair) -> Lives:
        """Row for row, the lives as the model's law sees them."""
        lives = self.lives
        entry = self.virtual_ages(model.kind, np.array([model.restoration]))[0][0]
        exit, last_working = (entry + (ages - lives.entry) for ages in (lives.exit, lives.last_working))
        return replace(lives, entry=entry, exit=exit, last_working=last_working)

    def known_in_virtual_age(self, model: ImperfectRepair) -> Lives:
        """Those that the model was fitted on."""
        lives = self.in_virtual_age(model)
        columns = lives.exit, lives.failed, lives.entry, lives.weight, lives.last_working
        return Lives.of(*(column[self.known] for column in columns))

    def present(self, model: ImperfectRepair) -> VirtualAges:
        """A record that ends with a failure is taken to end with its repair."""
        last = np.flatnonzero(np.diff(self.unit, append=np.inf))
        entry, repaired = (
            ages[0, last] for ages in self.virtual_ages(model.kind, np.array([model.restoration]))
        )
        reached, failed = entry + (self.lives.exit - self.lives.entry)[last], self.lives.failed[last]
        restored = model.kind.after_repair(model.restoration, repaired, reached)
        after_repair, present = np.where(failed, restored, [repaired, reached])
        return VirtualAges(self.unit[last], after_repair, present, self.lives.exit[last])
