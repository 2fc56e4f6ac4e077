"""The loss of every action under every law of a posterior, and the action with the least expected regret."""

import numpy as np
from scipy import optimize

from calculations.engine.arrays import Floats
from calculations.engine.decision.posterior import Posterior
from calculations.engine.decision.tables import TabulatedWeibull
from calculations.engine.laws import Weibull
from calculations.engine.strategies import Policy, Strategy, loss, run_to_failure_loss

NEAR_BEST = 0.02

# Candidate intervals, in logs of cumulative hazard from a first guess: dense near it, and reaching far.
_OFFSETS = 1.5 * np.sinh(np.linspace(-2.8, 2.8, 37))
_FINE = np.linspace(0, 1, 7)
# Under minimal repair, "never" is judged over this many times the longest age that matters.
_HORIZON = 10.0
# A law under which upkeep is almost free would make every relative regret huge, however unlikely it is.
_LEAST_SHARE_OF_USUAL_LOSS = 0.2
# A law that gains less than this from its own best interval counts as one to run to failure.
_ROUNDING = 1e-3


class Actions:
    """Intervals on a grid, and running to failure. None stands for the latter."""

    def __init__(self, posterior: Posterior, policy: Policy, longest_age: float) -> None:
        laws, self.policy = posterior.laws, policy
        self.laws = TabulatedWeibull(laws.shape, laws.scale) if isinstance(laws, Weibull) else laws
        ratio = policy.planned / (policy.failure + policy.mission_time)
        minimal = policy.strategy is Strategy.MINIMAL
        guess = float(posterior.typical.age_at_hazard(np.clip(ratio, 1e-9, 20 if minimal else 0.7)))
        self.log_intervals = np.log(guess) + _OFFSETS / max(posterior.typical_shape, 0.7)
        if minimal:
            horizon = _HORIZON * max(guess, longest_age)
            self.log_intervals = self.log_intervals[self.log_intervals <= np.log(horizon)]
            self.never = policy.failure * self.laws.cumulative_hazard(horizon)[:, 0] / horizon
        else:
            self.never = run_to_failure_loss(self.laws, policy)[:, 0]
        self.losses = loss(self.laws, np.exp(self.log_intervals), policy)
        log_best, least = _lowest(self.log_intervals, self.losses)
        pays = least < self.never * (1 - _ROUNDING)
        self.best_intervals = np.where(pays, np.exp(log_best), np.inf)
        self.least = np.minimum(least, self.never)
        usual = np.sort(self.least)[len(least) // 2]
        self.weights = 1 / np.maximum(self.least, _LEAST_SHARE_OF_USUAL_LOSS * usual) / len(least)

    def losses_at(self, interval: float | None) -> Floats:
        """One for each law."""
        return self.never if interval is None else loss(self.laws, np.array([interval]), self.policy)[:, 0]

    def regret(self, losses: Floats) -> float:
        return max(float(self.weights @ (losses - self.least)), 0.0)

    def best_interval(self) -> float | None:
        """None if regret is still falling at the longest interval."""
        lowest = int(np.argmin(self.weights @ self.losses))
        if lowest == len(self.log_intervals) - 1:
            return None
        low, high = self.log_intervals[[max(lowest - 1, 0), lowest + 1]]
        fine = low + (high - low) * _FINE
        regrets = self.weights @ loss(self.laws, np.exp(fine), self.policy)
        return float(np.exp(_lowest(fine, regrets[None])[0][0]))

    def gain(self, losses: Floats) -> float:
        """The share saved against running to failure, each law's loss taken relative to its least."""
        return 1 - float(self.weights @ losses) / float(self.weights @ self.never)

    def near_best(self, interval: float | None, expected: float) -> tuple[float | None, float | None]:
        """The stretch round `interval` in which the expected loss is at most 2% above `expected`."""
        ages, excess = self.log_intervals, self.losses.mean(axis=0) / expected - 1
        if interval is None:
            centre, excess_there = np.log(np.finfo(float).max), 0.0
        else:
            centre, excess_there = np.log(interval), 0.0
        shorter, longer = ages < centre, ages > centre
        low = _crossing(
            np.append(centre, ages[shorter][::-1]), np.append(excess_there, excess[shorter][::-1])
        )
        high = _crossing(np.append(centre, ages[longer]), np.append(excess_there, excess[longer]))
        return (None if low is None or low > ages[-1] else float(np.exp(low))), (
            None if high is None else float(np.exp(high))
        )

    def risk(self, interval: float) -> float:
        return float(self.laws.failure_probability(interval).mean())

    def risk_limit(self, cap: float) -> float:
        """The longest interval within which the chance of a failure is at most `cap`."""
        each = np.log(np.maximum(self.laws.quantile(cap), 1e-300))
        root = optimize.brentq(
            lambda x: self.risk(np.exp(x)) - cap, each.min() - 1, each.max() + 1, xtol=1e-10
        )
        return float(np.exp(root - 1e-9))


def _lowest(grid: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Where each row is lowest and its value there, by a parabola through the three nearest points."""
    rows, lowest = np.arange(len(values)), values.argmin(axis=1)
    middle = np.minimum(np.maximum(lowest, 1), len(grid) - 2)
    before, at, after = (values[rows, middle + step] for step in (-1, 0, 1))
    left, right = grid[middle] - grid[middle - 1], grid[middle + 1] - grid[middle]
    curvature = ((after - at) / right - (at - before) / left) / (left + right)
    slope = (at - before) / left + curvature * left
    # Beside a cliff a parabola would dip far below the curve.
    smooth = (lowest == middle) & (curvature > 0) & (np.maximum(before, after) < 2 * at)
    shift = np.where(smooth, -slope / (2 * curvature), 0.0)
    return grid[lowest] + shift, values[rows, lowest] + np.where(smooth, slope * shift / 2, 0.0)


def _crossing(ages: Floats, excess: Floats) -> float | None:
    """Where the excess first passes NEAR_BEST. Its root is close to a straight line."""
    past = int(np.argmax(excess > NEAR_BEST))
    if past == 0:
        return None
    inside, outside = np.sqrt(np.maximum(excess[past - 1 : past + 1], 0))
    return float(
        ages[past - 1] + (ages[past] - ages[past - 1]) * (NEAR_BEST**0.5 - inside) / (outside - inside)
    )
