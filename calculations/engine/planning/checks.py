"""Refusal of numbers that would otherwise turn into a wrong plan or budget without a word."""

import numpy as np
from numpy.typing import ArrayLike


def require_amounts(**named: ArrayLike) -> None:
    for name, values in named.items():
        numbers = np.asarray(values, dtype=float)
        if not ((numbers >= 0) & (numbers < np.inf)).all():
            raise ValueError(f"{name} must be finite and not negative")


def require_positive(**named: float) -> None:
    for name, value in named.items():
        if not 0 < value < np.inf:
            raise ValueError(f"{name} must be finite and greater than zero")


def require_probability(**named: float) -> None:
    for name, value in named.items():
        if not 0 < value < 1:
            raise ValueError(f"{name} must lie between 0 and 1, both excluded")
