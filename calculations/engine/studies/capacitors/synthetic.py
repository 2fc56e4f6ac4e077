"""A synthetic workshop's reactive load, for examples and benchmarks."""

from itertools import accumulate

import numpy as np

from calculations.engine.studies.capacitors.replay import MINUTES_PER_DAY, Profile


def synthetic_profile(days: int, sample_minutes: float, noise_kvar: float, seed: int = 0) -> Profile:
    """60 kvar at night and 260 from 06:00 to 18:00, with swings that last about ten minutes."""
    hours = np.arange(0, days * MINUTES_PER_DAY, sample_minutes) / 60 % 24
    shift = np.interp(hours, [5.5, 6.5, 11.5, 12, 12.5, 13, 17.5, 18.5], [0, 1, 1, 0.6, 0.6, 1, 1, 0])
    memory = np.exp(-sample_minutes / 10)
    shocks = np.random.default_rng(seed).normal(size=len(hours))
    # Not scipy.signal, which would add a second to every start of the program.
    swings = np.array([*accumulate(np.sqrt(1 - memory**2) * shocks, lambda last, new: memory * last + new)])
    load = np.maximum(60 + 200 * shift + noise_kvar * swings * (0.3 + 0.7 * shift), 0)
    return Profile(load, 1.04 - load / 4000, sample_minutes)
