"""A system of units, of which some are spare. Each unit is a series of elements."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

import numpy as np

from calculations.engine.arrays import Bools, Floats, Ints
from calculations.engine.law_stack import stack
from calculations.engine.laws import Law


class Reserve(StrEnum):
    HOT = "hot"  # spares run, and wear, beside the rest
    COLD = "cold"  # spares wait without wear, and step in by their order in the system


@dataclass(frozen=True)
class Element:
    law: Law
    age: float = 0.0
    cost: float = 1.0  # of replacing it beforehand
    pace: float = 1.0  # age gained per unit of mission time, such as km a day
    renewed_age: float = 0.0  # at the mission's start, if replaced; equal to `age` where it may not be
    includes: tuple[int, ...] = ()  # the others in its unit that are renewed with it, by position
    patched: bool = False  # in a simulation, a failure leaves its age as it was


@dataclass(frozen=True)
class System:
    """The units after the first `needed` are the spares. Arrays run over all elements, unit by unit."""

    units: Sequence[Sequence[Element]]
    needed: int
    reserve: Reserve = Reserve.HOT

    def __post_init__(self) -> None:
        if not 1 <= self.needed <= len(self.units):
            raise ValueError("A system needs at least one unit, and no more than it has.")
        if not all(self.units):
            raise ValueError("Every unit needs at least one element.")

    @property
    def spares(self) -> int:
        return len(self.units) - self.needed

    @cached_property
    def law(self) -> Law:
        return stack([element.law for unit in self.units for element in unit])

    @cached_property
    def ages(self) -> Floats:
        return np.array([element.age for unit in self.units for element in unit], float)

    @cached_property
    def costs(self) -> Floats:
        return np.array([element.cost for unit in self.units for element in unit], float)

    @cached_property
    def paces(self) -> Floats:
        return np.array([element.pace for unit in self.units for element in unit], float)

    @cached_property
    def renewed_ages(self) -> Floats:
        return np.array([element.renewed_age for unit in self.units for element in unit], float)

    @cached_property
    def patched(self) -> Bools:
        return np.array([element.patched for unit in self.units for element in unit], bool)

    @cached_property
    def inclusions(self) -> Ints:
        """Two rows: an element, and one that is renewed with it."""
        pairs = [
            (start + position, start + other)
            for start, unit in zip(self.starts, self.units, strict=True)
            for position, element in enumerate(unit)
            for other in element.includes
        ]
        return np.array(pairs, np.int64).reshape(-1, 2).T

    @cached_property
    def unit_of(self) -> Ints:
        return np.repeat(np.arange(len(self.units)), [len(unit) for unit in self.units])

    @cached_property
    def starts(self) -> Ints:
        """The position of each unit's first element."""
        return np.searchsorted(self.unit_of, np.arange(len(self.units)))

    def sum_by_unit(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.starts, axis=-1)

    def included_in(self, replaced: Bools) -> Bools:
        """The elements that are renewed because others are."""
        included, (wider, narrower) = np.zeros_like(replaced), self.inclusions
        np.logical_or.at(included.T, narrower, replaced.T[wider])
        return included

    def after(self, renewed: Bools) -> "System":
        flags = iter(renewed)
        units = [
            [replace(each, age=each.renewed_age) if next(flags) else each for each in unit]
            for unit in self.units
        ]
        return replace(self, units=units)

    def with_spare(self) -> "System":
        """The same with one more spare: a new unit, built like the last."""
        new = [replace(element, age=0.0, renewed_age=0.0) for element in self.units[-1]]
        return replace(self, units=[*self.units, new])
