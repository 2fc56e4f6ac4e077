"""What next year will cost, and what to do when there is less money than that."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from calculations.engine.arrays import Bools, Floats, Ints
from calculations.engine.planning.checks import require_amounts, require_positive, require_probability

_YEARS_SIMULATED = 20_000


@dataclass(frozen=True)
class Exposure:
    """The failures of one stream, over all its units, since they share the error of one fit."""

    failures: float  # expected in the period
    cost: float  # mean, of one
    observed: float | None = None  # failures behind the fit; None takes the rate as known
    cost_variation: float = 0.0  # standard deviation of one failure's cost over its mean

    def __post_init__(self) -> None:
        require_amounts(**{name: value for name, value in vars(self).items() if value is not None})


@dataclass(frozen=True)
class Forecast:
    planned: float
    failures: float
    low: float
    high: float

    @property
    def expected(self) -> float:
        return self.planned + self.failures


@dataclass(frozen=True)
class Selection:
    chosen: Bools  # the rest is deferred
    cost: float
    risk_removed: float
    risk_left: float  # what the deferred work would have removed
    shortfall: float  # by which mandatory work alone exceeds the budget
    gap: float  # 0 unless the time ran out


@dataclass(frozen=True)
class RiskCurve:
    """Point 0 is mandatory and free work; point k adds the jobs order[:k]. Each is the best for its money."""

    budgets: Floats
    risk_left: Floats
    order: Ints


def forecast_cost(planned: float, exposures: Iterable[Exposure], coverage: float = 0.8) -> Forecast:
    """The expected cost, and the central range that holds the share `coverage` of simulated years."""
    require_amounts(planned=planned)
    require_probability(coverage=coverage)
    random = np.random.default_rng(0)
    totals, expected = np.full(_YEARS_SIMULATED, float(planned)), 0.0
    for exposure in exposures:
        expected += exposure.failures * exposure.cost
        rates = np.full(_YEARS_SIMULATED, float(exposure.failures))
        if exposure.observed is not None:
            # The shape of the rate's posterior under Jeffreys' prior, which exists with no failure seen.
            evidence = exposure.observed + 0.5
            rates *= random.gamma(evidence, 1 / evidence, _YEARS_SIMULATED)
        counts, variance = random.poisson(rates), exposure.cost_variation**2
        totals += exposure.cost * (random.gamma(counts / variance, variance) if variance else counts)
    low, high = np.quantile(totals, [(1 - coverage) / 2, (1 + coverage) / 2])
    return Forecast(planned, expected, float(low), float(high))


def choose_work(
    costs: ArrayLike, risks: ArrayLike, mandatory: ArrayLike, budget: float, seconds: float = 10.0
) -> Selection:
    """Mandatory work, then whatever removes most risk with the money left; each job removes its `risks`."""
    cost, risk, required = _checked(costs, risks, mandatory)
    require_amounts(budget=budget)
    require_positive(seconds=seconds)
    left = budget - cost[required].sum()
    # Sums of money carry rounding, which must not shut out a job that fits exactly.
    money = max(left, 0) + 1e-12 * budget
    order = _by_merit(cost, risk, ~required & (cost <= money))
    picked, bound = _knapsack(cost[order], risk[order], money, seconds)
    chosen = required.copy()
    chosen[order[picked]] = True
    return Selection(
        chosen=chosen,
        cost=float(cost[chosen].sum()),
        risk_removed=float(risk[chosen].sum()),
        risk_left=float(risk[~chosen & (risk > 0)].sum()),
        shortfall=float(max(-left, 0)),
        gap=max(1 - float(risk[order[picked]].sum()) / bound, 0) if bound else 0.0,
    )


def risk_curve(costs: ArrayLike, risks: ArrayLike, mandatory: ArrayLike) -> RiskCurve:
    cost, risk, required = _checked(costs, risks, mandatory)
    order = _by_merit(cost, risk, ~required & (cost > 0))
    budgets = cost[required].sum() + np.append(0, np.cumsum(cost[order]))
    return RiskCurve(budgets, np.append(np.cumsum(risk[order][::-1])[::-1], 0), order)


def _checked(costs: ArrayLike, risks: ArrayLike, mandatory: ArrayLike) -> tuple[Floats, Floats, Bools]:
    cost, risk, required = np.asarray(costs, float), np.asarray(risks, float), np.asarray(mandatory, bool)
    if cost.ndim != 1 or not cost.shape == risk.shape == required.shape:
        raise ValueError("costs, risks and mandatory must be lists of one length")
    require_amounts(costs=cost)
    if not np.isfinite(risk).all():
        raise ValueError("risks must be finite")
    return cost, risk, required


def _by_merit(cost: Floats, risk: Floats, open_to_choice: Bools) -> Ints:
    useful = np.flatnonzero(open_to_choice & (risk > 0))
    return useful[np.argsort(cost[useful] / risk[useful], kind="stable")]


def _knapsack(cost: Floats, risk: Floats, money: float, seconds: float) -> tuple[Bools, float]:
    """The jobs picked from those given in order of merit, and a bound on the risk that any pick removes."""
    picked, left = np.zeros(len(cost), dtype=bool), money
    for index, price in enumerate(cost):
        if price <= left:
            picked[index], left = True, left - price
    if picked.all():
        return picked, float(risk.sum())
    # Dantzig's bound. A job whose surplus at the marginal rate exceeds its distance from the greedy pick
    # is settled, which leaves HiGHS only the few near the margin.
    marginal = int(picked.argmin())
    surplus = risk - cost * risk[marginal] / cost[marginal]
    bound = float(surplus[:marginal].sum() + money * risk[marginal] / cost[marginal])
    unsettled = abs(surplus) <= bound - risk[picked].sum() + 1e-9 * bound
    best = ~unsettled & (surplus > 0)
    found = optimize.milp(
        -risk[unsettled] / risk[marginal],
        integrality=1,
        bounds=(0, 1),
        constraints=(cost[None, unsettled], -np.inf, money - cost[best].sum()),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    if found.x is None:
        return picked, bound
    bound = float(risk[best].sum() - found.mip_dual_bound * risk[marginal])
    best[unsettled] = found.x > 0.5
    return (best if cost[best].sum() <= money and risk[best].sum() > risk[picked].sum() else picked), bound
