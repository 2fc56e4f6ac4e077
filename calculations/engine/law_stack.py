"""Many elements, each with its own law, evaluated as one."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real as Scalar
from typing import ClassVar

import numpy as np

from calculations.engine.arrays import Floats, Ints, Real
from calculations.engine.laws import Law


@dataclass(frozen=True)
class LawStack(Law):
    """The last axis of every argument and result runs over the elements."""

    name: ClassVar[str] = "stack"
    families: tuple[tuple[Law, Ints], ...]
    size: int

    def _each(self, method: str, values: Real) -> Floats:
        values = np.broadcast_to(values, np.broadcast_shapes(np.shape(values), (self.size,)))
        result = np.empty(values.shape)
        for law, members in self.families:
            result[..., members] = getattr(law, method)(values[..., members])
        return result

    def cumulative_hazard(self, age: Real) -> Floats:
        return self._each("cumulative_hazard", age)

    def age_at_hazard(self, hazard: Real) -> Floats:
        return self._each("age_at_hazard", hazard)

    def log_density(self, age: Real) -> Floats:
        return self._each("log_density", age)

    def mean_uptime(self, age: Real) -> Floats:
        return self._each("mean_uptime", age)

    def final_hazard_rate(self) -> Floats:
        result = np.empty(self.size)
        for law, members in self.families:
            result[members] = law.final_hazard_rate()
        return result


def stack(laws: Sequence[Law]) -> Law:
    """One law with a parameter per element, so that the work does not grow with the number of laws."""
    members: dict[object, list[int]] = defaultdict(list)
    for index, law in enumerate(laws):
        plain = all(isinstance(value, float | Scalar) for value in vars(law).values())
        members[type(law) if plain else id(law)].append(index)
    families = []
    for key, indices in members.items():
        law = laws[indices[0]]
        if isinstance(key, type):
            law = key(
                **{name: np.array([getattr(laws[i], name) for i in indices], float) for name in vars(law)}
            )
        families.append((law, np.array(indices)))
    if len(families) == 1 and isinstance(next(iter(members)), type):
        return families[0][0]
    return LawStack(tuple(families), len(laws))
