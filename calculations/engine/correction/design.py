"""The paper's experiment: [N, U, Z] samples, and the ten features that describe one."""

from dataclasses import dataclass

import numpy as np

from calculations.engine.arrays import Bools, Floats

SIZES = range(5, 51)
# The paper gives no censoring law beyond its form. This one reproduces its Table 2.
_CENSORING_MEAN, _CENSORING_DEVIATION, _CENSORING_END = 0.45, 0.15, 0.9
_BATCH = 4096


@dataclass(frozen=True)
class Samples:
    """One sample per row: N items, none replaced, each watched until it fails or is withdrawn."""

    times: Floats
    failed: Bools

    @property
    def mle_rate(self) -> Floats:
        return self.failed.sum(axis=1) / self.times.sum(axis=1)


def least_failure_share(size: int) -> float:
    """Equation 16."""
    return 0.5 if size < 10 else 0.3 if size < 20 else 0.2


def simulate(
    size: int, count: int, rng: np.random.Generator, rate_factor: float = 1.0
) -> tuple[Samples, Floats]:
    """Samples that meet equation 16 and have a censored life, with their true rates.

    A `rate_factor` other than 1 leaves the paper's design: lives get shorter, and observation does not.
    """
    batches: list[tuple[Floats, Bools, Floats]] = []
    while sum(len(batch[2]) for batch in batches) < count:
        rates = rate_factor * rng.uniform(0.6, 1.0, _BATCH)
        lives = rng.exponential(size=(_BATCH, size)) / rates[:, None]
        withdrawn = np.zeros_like(lives)
        while (outside := (withdrawn <= 0) | (withdrawn >= _CENSORING_END)).any():
            withdrawn[outside] = rng.normal(_CENSORING_MEAN, _CENSORING_DEVIATION, outside.sum())
        failed = lives < withdrawn
        share = failed.sum(axis=1) / size
        kept = (share >= least_failure_share(size)) & (share < 1)
        batches.append((np.minimum(lives, withdrawn)[kept], failed[kept], rates[kept]))
    times, failed, rates = (np.concatenate(parts)[:count] for parts in zip(*batches, strict=True))
    return Samples(times, failed), rates


def features(samples: Samples) -> Floats:
    """Equations 19 to 28 as ten columns; NaN where a sample is too plain to have one."""
    times = samples.times / samples.times.mean(axis=1, keepdims=True)
    failed, size = samples.failed, times.shape[1]
    failures = failed.sum(axis=1)
    second, third, fourth = (((times - 1) ** power).mean(axis=1) for power in (2, 3, 4))
    median = np.median(times, axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        variance = second * size / np.float64(size - 1)
        failure_mean = (times * failed).sum(axis=1) / failures
        failure_variance = ((times - failure_mean[:, None]) ** 2 * failed).sum(axis=1) / (failures - 1)
        return np.column_stack(
            [
                failures / size,
                np.sqrt(variance),
                np.sqrt(failure_variance),
                third / second**1.5,
                fourth / variance**2 - 3,
                failure_mean,
                (times * ~failed).sum(axis=1) / (size - failures),
                np.ptp(times, axis=1) / 2 - 1,
                median,
                3 * median - 2,  # Pearson's estimate of the mode, which the paper leaves undefined
            ]
        )
