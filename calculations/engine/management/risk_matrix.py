"""A frequency by consequence matrix with ALARP bands."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from calculations.engine.planning.checks import require_amounts


class Band(IntEnum):
    """The middle two are the ALARP region: reduce the risk as far as is reasonably practicable."""

    NEGLIGIBLE = 0
    TOLERABLE = 1
    UNDESIRABLE = 2
    INTOLERABLE = 3


@dataclass(frozen=True)
class Cell:
    row: int  # frequency class, rarest first
    column: int  # consequence class, mildest first
    band: Band


@dataclass(frozen=True)
class RiskMatrix:
    """Edges part the classes, so there is one class more than edges. A value on an edge goes above it."""

    frequency_edges: Sequence[float]  # failures a year
    consequence_edges: Sequence[float]  # of one failure
    bands: Sequence[Sequence[Band]]  # by row, then column

    def __post_init__(self) -> None:
        _require_rising(frequency_edges=self.frequency_edges, consequence_edges=self.consequence_edges)
        rows, columns = len(self.frequency_edges) + 1, len(self.consequence_edges) + 1
        if [len(row) for row in self.bands] != [columns] * rows:
            raise ValueError(f"bands must have {rows} rows of {columns}")
        if any((np.diff(self.bands, axis=axis) < 0).any() for axis in (0, 1)):
            raise ValueError("bands must not fall as frequency or consequence rises")

    @classmethod
    def from_limits(
        cls, frequency_edges: Sequence[float], consequence_edges: Sequence[float], limits: Sequence[float]
    ) -> "RiskMatrix":
        """Band each cell by the yearly risk at its geometric centre; three `limits` part the four bands."""
        _require_rising(frequency_edges=frequency_edges, consequence_edges=consequence_edges, limits=limits)
        if len(limits) != len(Band) - 1:
            raise ValueError("give three limits")
        risks = np.outer(_centres(frequency_edges), _centres(consequence_edges))
        # Decade edges put centres exactly on decade limits, where rounding must not decide the band.
        bands = [[Band(bisect_right(limits, risk * (1 + 1e-9))) for risk in row] for row in risks]
        return cls(frequency_edges, consequence_edges, bands)

    def place(self, frequency: float, consequence: float) -> Cell:
        require_amounts(frequency=frequency, consequence=consequence)
        row = bisect_right(self.frequency_edges, frequency)
        column = bisect_right(self.consequence_edges, consequence)
        return Cell(row, column, Band(self.bands[row][column]))


def _require_rising(**named: Sequence[float]) -> None:
    for name, edges in named.items():
        if not len(edges) or not (np.diff([0, *edges]) > 0).all() or not np.isfinite(edges).all():
            raise ValueError(f"{name} must be finite, greater than zero and rising")


def _centres(edges: Sequence[float]) -> list[float]:
    """The open classes at either end count as one decade wide."""
    closed = np.array([edges[0] / 10, *edges, edges[-1] * 10])
    return np.sqrt(closed[:-1] * closed[1:]).tolist()
