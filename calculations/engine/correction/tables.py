"""The coefficients for each sample size, and the range of samples that they were fitted on."""

import json
from enum import StrEnum
from functools import cache
from pathlib import Path

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.correction.design import features, simulate
from calculations.engine.correction.regression import regress

# Written by `python -m benchmarks.correction --write`, from `refit`.
REFITTED_FILE = Path(__file__).with_name("refitted.json")
_REFIT_SAMPLES = 50_000

PUBLISHED_SIZES = (5, 10, 15, 20, 25)
# Table 1, b0 to b10. It prints b0 = 0.1 for N = 5, which makes every corrected rate negative.
_PUBLISHED = (
    (1.0, 1.079, 0.952, 1.09, 1.22),
    (-0.8, -1.483, -1.551, -2.898, -2.795),
    (0.036, -0.036, -0.183, -0.185, -0.086),
    (0.017, -0.008, 0.023, -0.073, -0.147),
    (-0.054, -0.077, -0.102, -0.113, -0.092),
    (0.019, 0.019, -0.002, 0.017, 0.028),
    (-0.076, 0.033, 0.124, 0.211, 0.108),
    (0.021, 0.101, 0.216, 0.565, 0.434),
    (-0.354, -0.38, -0.219, -0.222, -0.224),
    (0.006, -0.008, 0.004, 0.035, 0.074),
    (0.01, -0.008, -0.002, -0.045, -0.04),
)


class Coefficients(StrEnum):
    PUBLISHED = "published"
    REFITTED = "refitted"


def coefficients_for(size: int, source: Coefficients) -> Floats | None:
    """Published ones are interpolated between the tabulated sizes; every size to 50 has refitted ones."""
    if source is Coefficients.REFITTED:
        return np.array(refitted()[size]["coefficients"]) if size in refitted() else None
    if not PUBLISHED_SIZES[0] <= size <= PUBLISHED_SIZES[-1]:
        return None
    return np.array([np.interp(size, PUBLISHED_SIZES, row) for row in _PUBLISHED])


@cache
def refitted() -> dict[int, dict[str, list[float]]]:
    return {int(size): entry for size, entry in json.loads(REFITTED_FILE.read_text()).items()}


def refit(size: int) -> dict[str, list[float]]:
    """One size's entry in the shipped file. The seed is the size."""
    samples, rates = simulate(size, _REFIT_SAMPLES, np.random.default_rng(size))
    described, true_factors = features(samples), rates / samples.mle_rate
    entry = {
        "coefficients": regress(described, true_factors).coefficients,
        "most_failures": np.quantile(samples.failed.sum(axis=1), [0.99], method="higher"),
        "factors": np.quantile(true_factors, [0.005, 0.995]),
        "lowest_features": described.min(axis=0),
        "highest_features": described.max(axis=0),
    }
    return {name: values.round(4).tolist() for name, values in entry.items()}
