"""Which units feed which, and how far a failure reaches."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from calculations.engine.arrays import Bools, Floats, Ints

_BITS_OF_BYTE = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1, bitorder="little")


@dataclass(frozen=True)
class Network:
    """Units are numbered from 0, and feeders[i] feeds fed[i]. Cycles are allowed."""

    size: int
    feeders: Ints
    fed: Ints

    @classmethod
    def of(cls, size: int, feeds: Iterable[Sequence[int]]) -> "Network":
        pairs = np.array(list(feeds), dtype=np.int64).reshape(-1, 2)
        if ((pairs < 0) | (pairs >= size)).any():
            raise ValueError("A feed names a unit outside the network.")
        return cls(size, pairs[:, 0], pairs[:, 1])

    @cached_property
    def links(self) -> sparse.csr_array:
        return sparse.csr_array((np.ones(len(self.fed)), (self.feeders, self.fed)), (self.size, self.size))

    @cached_property
    def loop(self) -> Ints:
        """A label per unit. Units on a common cycle share one, and always stop together."""
        return csgraph.connected_components(self.links, connection="strong")[1].astype(np.int64)

    @cached_property
    def _loop_links(self) -> list[tuple[int, int]]:
        """Links between loops, every link into a loop listed before any link out of it."""
        feeders: dict[int, set[int]] = {}
        for feeder, fed in zip(self.loop[self.feeders].tolist(), self.loop[self.fed].tolist(), strict=True):
            if feeder != fed:
                feeders.setdefault(fed, set()).add(feeder)
        order = TopologicalSorter(feeders).static_order()
        return [(feeder, fed) for fed in order for feeder in feeders.get(fed, ())]

    def spread(self, marks: Iterable[tuple[int, int]], *, upstream: bool) -> list[int]:
        """Carry (unit, bits) marks along the feeds, and give the bits that reach each unit.

        Python's integers serve as sets, so one pass answers thousands of questions at once.
        """
        loop = self.loop.tolist()
        reached = [0] * self.size
        for unit, bits in marks:
            reached[loop[unit]] |= bits
        if upstream:
            for feeder, fed in reversed(self._loop_links):
                reached[feeder] |= reached[fed]
        else:
            for feeder, fed in self._loop_links:
                reached[fed] |= reached[feeder]
        return [reached[label] for label in loop]

    def stopped_among(self, targets: Iterable[int]) -> list[int]:
        """For each unit, the targets its failure stops: bit k stands for the k-th target."""
        return self.spread(((unit, 1 << bit) for bit, unit in enumerate(targets)), upstream=True)

    def downstream(self, unit: int) -> Ints:
        """Every unit that stops when this one fails, itself included."""
        return np.sort(csgraph.breadth_first_order(self.links, unit, return_predecessors=False))

    def downstream_total(self, values: Floats) -> Floats:
        """For each unit, the sum of `values` over its downstream set, each member counted once."""
        padded = np.pad(values, (0, -self.size % 8)).reshape(-1, 8)
        total = np.zeros(self.size)
        for column, eight_values in zip(self._downstream_bytes, padded, strict=True):
            total += (_BITS_OF_BYTE @ eight_values)[column]
        return total

    @cached_property
    def _downstream_bytes(self) -> NDArray[np.uint8]:
        width = (self.size + 7) // 8
        packed = b"".join(bits.to_bytes(width, "little") for bits in self.stopped_among(range(self.size)))
        return np.frombuffer(packed, dtype=np.uint8).reshape(self.size, width).T

    def islands(self, kept: Bools) -> Ints:
        """A label per kept unit, shared by those that are linked through kept units only."""
        units = np.flatnonzero(kept)
        labels = np.full(self.size, -1)
        labels[units] = csgraph.connected_components(self.links[units][:, units], directed=False)[1]
        return labels
