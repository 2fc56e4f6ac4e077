"""The lowest point of a curve that may have several dips."""

from collections.abc import Callable

import numpy as np
from scipy import optimize

from calculations.engine.arrays import Floats

_DIPS = 3


def lowest_point(cost: Callable[[float], float], candidates: Floats) -> float:
    """Scan the positive `candidates`, then refine the deepest dips between their neighbours."""
    points = np.unique(candidates[(candidates > 0) & np.isfinite(candidates)])
    values = np.array([cost(float(point)) for point in points])
    padded = np.pad(values, 1, constant_values=np.inf)
    dips = np.flatnonzero((values <= padded[:-2]) & (values <= padded[2:]))
    found = [(values[dip], points[dip]) for dip in dips]
    for dip in dips[np.argsort(values[dips])][:_DIPS]:
        centre = float(points[dip])
        refined = optimize.minimize_scalar(
            lambda factor, centre=centre: cost(centre * factor),
            bounds=(points[max(dip - 1, 0)] / centre, points[min(dip + 1, len(points) - 1)] / centre),
            method="bounded",
            options={"xatol": 1e-6},
        )
        found.append((refined.fun, centre * refined.x))
    return float(min(found)[1])
