"""The renewal function: expected failures by a given time, when each one is repaired as good as new."""

import numpy as np
from scipy import fft

from calculations.engine.arrays import Floats, Ints, Real
from calculations.engine.laws import Law

_STEPS = 256
# Each time is read from the shortest grid that holds it. Grids span the median life times a power of this.
_GROWTH = 4.0
_FINEST_LEVEL = -1
# After this many mean lives, failures are taken to arrive at their long-run rate.
_SETTLED = 32


def renewal_function(law: Law, time: Real) -> Floats:
    """Parameters broadcast against times. The work grows with the laws, and hardly with the times.

    So to tabulate, pass a column of shapes and a row or table of times.
    """
    columns = np.broadcast_arrays(*law.parameters().values())
    owner, times = np.broadcast_arrays(np.arange(columns[0].size).reshape(columns[0].shape), time)
    parameters = np.stack([column.ravel() for column in columns])
    each = type(law)(*parameters)
    median, mean = each.quantile(0.5), each.mean()
    solved = np.minimum(times, np.minimum(_SETTLED * mean, 1e30 * median)[owner])  # the mean may be infinite
    relative = np.maximum(solved / median[owner], _GROWTH**_FINEST_LEVEL)
    levels = np.ceil(np.log(relative) / np.log(_GROWTH))
    repeats = np.full(times.shape, np.nan)
    for level in np.unique(levels[np.isfinite(levels)]):
        here = levels == level
        needed, row = np.unique(owner[here], return_inverse=True)
        step = median[needed] * _GROWTH**level / _STEPS
        table = _repeat_failures(type(law)(*parameters[:, needed, None]), step[:, None])
        repeats[here] = _interpolate(table, row, np.asarray(solved)[here] / (2 * step[row]))
    first = law.failure_probability(solved)
    # No more than F^2 / (1 - F) failures can follow the first, which pins the count at low ages.
    most = first**2 / np.maximum(1 - first, 1e-300)
    return first + np.clip(repeats, 0, most) + (times - solved) / mean[owner]


def _repeat_failures(law: Law, step: Floats) -> Floats:
    """Expected failures after the first, at every second grid point, by Richardson extrapolation."""
    ages = step * np.arange(_STEPS + 1)
    failed, uptime = law.failure_probability(ages), law.mean_uptime(ages) / step
    fine, coarse = _solve(failed, uptime)[:, ::2], _solve(failed[:, ::2], uptime[:, ::2] / 2)
    return fine + (fine - coarse) / 3 - failed[:, ::2]


def _solve(failed: Floats, uptime_in_steps: Floats) -> Floats:
    """Solves F(t) = integral of R(t - x) dm(x) for a piecewise linear m, as a quotient of power series."""
    steps = failed.shape[1] - 1
    # Damping keeps the end of the series from wrapping round onto its start.
    damping = 1e-3 ** (np.arange(steps) / steps)
    numerator = fft.rfft(failed[:, 1:] * damping, 4 * steps)
    denominator = fft.rfft(np.diff(uptime_in_steps) * damping, 4 * steps)
    increments = fft.irfft(numerator / denominator)[:, :steps] / damping
    return np.cumulative_sum(increments, axis=1, include_initial=True)


def _interpolate(table: Floats, row: Ints, position: Floats) -> Floats:
    """The cubic through four neighbours; straight lines would put kinks near the best interval."""
    first = np.clip(position.astype(int) - 1, 0, table.shape[1] - 4)
    past = position - first
    a, b, c, d = (table[row, first + offset] for offset in range(4))
    return a + past * (b - a + (past - 1) / 2 * (c - 2 * b + a + (past - 2) / 3 * (d - 3 * (c - b) - a)))
