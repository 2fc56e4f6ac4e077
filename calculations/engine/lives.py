"""The sample that every fit takes: the observed lives of many streams, in flat arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from calculations.engine.arrays import Bools, Floats, Ints

_ROW_FIELDS = ("entry", "exit", "failed", "last_working", "weight")


@dataclass(frozen=True)
class Lives:
    """Observed lives of many streams; stream i owns rows starts[i]:starts[i + 1], which may be none."""

    entry: Floats  # age when observation began
    exit: Floats  # greater than entry
    failed: Bools
    last_working: Floats  # below exit only for a failure found at an inspection; never below entry
    weight: Floats  # how many identical lives the row stands for
    starts: Ints

    @classmethod
    def of(
        cls,
        exit: ArrayLike,
        failed: ArrayLike,
        entry: ArrayLike | None = None,
        weight: ArrayLike | None = None,
        last_working: ArrayLike | None = None,
    ) -> Self:
        """One stream."""
        exits = np.asarray(exit, dtype=float)
        return cls(
            entry=np.zeros_like(exits) if entry is None else np.asarray(entry, dtype=float),
            exit=exits,
            failed=np.asarray(failed, dtype=bool),
            last_working=exits if last_working is None else np.asarray(last_working, dtype=float),
            weight=np.ones_like(exits) if weight is None else np.asarray(weight, dtype=float),
            starts=np.array([0, len(exits)]),
        )

    @classmethod
    def joined(cls, samples: Sequence[Self]) -> Self:
        """The streams of all samples, in order."""
        typed = [cls.of([], []), *samples]
        rows = {name: np.concatenate([getattr(part, name) for part in typed]) for name in _ROW_FIELDS}
        sizes = np.concatenate([[0], *(part.sizes for part in samples)])
        return cls(**rows, starts=np.cumsum(sizes))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def stream(self, index: int) -> Self:
        first, end = self.starts[index : index + 2]
        rows = {name: getattr(self, name)[first:end] for name in _ROW_FIELDS}
        return type(self)(**rows, starts=np.array([0, end - first]))

    def select(self, chosen: Bools) -> Self:
        """The streams marked in `chosen`."""
        kept = self.spread(chosen)
        rows = {name: getattr(self, name)[kept] for name in _ROW_FIELDS}
        return type(self)(**rows, starts=np.concatenate([[0], np.cumsum(self.sizes[chosen])]))

    @cached_property
    def sizes(self) -> Ints:
        return np.diff(self.starts)

    def spread(self, per_stream: np.ndarray) -> np.ndarray:
        """Repeat each stream's value over its rows."""
        return np.repeat(per_stream, self.sizes, axis=0)

    def reduce(self, operation: np.ufunc, per_row: np.ndarray, empty: float = 0.0) -> Floats:
        """Fold each stream's rows (axis 0); a stream with none gives `empty`."""
        result = np.full((len(self), *per_row.shape[1:]), empty)
        filled = self.sizes > 0
        result[filled] = operation.reduceat(per_row, self.starts[:-1][filled], axis=0)
        return result

    def total(self, per_row: np.ndarray) -> Floats:
        """Each stream's sum of a value per life, with the weights applied."""
        return self.reduce(np.add, self.weight * per_row)

    @cached_property
    def failures(self) -> Floats:
        return self.total(self.failed)

    @cached_property
    def censored(self) -> Floats:
        return self.total(~self.failed)

    @cached_property
    def exposure(self) -> Floats:
        return self.total(self.exit - self.entry)

    @cached_property
    def longest(self) -> Floats:
        return self.reduce(np.maximum, self.exit, empty=1.0)
