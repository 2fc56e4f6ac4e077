"""One day for each stop at the least cost, within the crews' hours: an integer programme for HiGHS."""

import time
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize, sparse
from scipy.sparse import csgraph

from calculations.engine.arrays import Bools, Floats, Ints
from calculations.engine.planning.jobs import Link

LEFT_OUT = -1
# How many choices beyond the linear programme's the first integer programme may use.
_FIRST_WIDTH = 300
_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Problem:
    costs: Floats  # by stop and day; infinite where impossible
    penalties: Floats  # of leaving each stop out
    hours: Floats  # by stop and trade
    capacity: Floats  # by trade and week
    week_of_day: Ints
    links: list[Link]  # between stops

    def gap(self, days: Ints, bound: float) -> float:
        """The distance to `bound` over the cost of the stops placed, so that penalties cannot dilute it."""
        distance = self.value(days) - bound
        if distance <= _TOLERANCE + 1e-12 * abs(bound):
            return 0.0
        return distance / max(self.placed_cost(days), distance)

    def placed_cost(self, days: Ints) -> float:
        placed = np.flatnonzero(days != LEFT_OUT)
        return float(np.maximum(self.costs[placed, days[placed]], 0).sum())

    def value(self, days: Ints) -> float:
        return float(np.where(days == LEFT_OUT, self.penalties, self.costs[np.arange(len(days)), days]).sum())


@dataclass(frozen=True)
class Levelled:
    days: Ints  # LEFT_OUT where a stop does not fit
    value: float
    bound: float  # no arrangement of these stops has a lower value
    gap: float


def level(problem: Problem, seconds: float, gap: float) -> Levelled:
    """Stops when proved within the share `gap` of the best, or out of time; the answer is always feasible.

    The linear programme is whole for most stops. Integer programmes settle the others, helped by the choices
    of least reduced cost, and take in more of those for as long as the gap is too wide.
    """
    deadline = time.monotonic() + seconds
    nothing = np.full(len(problem.costs), LEFT_OUT)
    best = improve(problem, nothing)
    bound = float(np.minimum(problem.costs.min(axis=1), problem.penalties).sum())
    if problem.gap(best, bound) == 0 or seconds <= 0:
        return Levelled(best, problem.value(best), bound, problem.gap(best, bound))
    model = _Model(problem)
    relaxed = model.relax(deadline)
    width = _FIRST_WIDTH
    if relaxed.success:
        bound = max(bound, relaxed.fun)
        best = min(best, _rounded(problem, model, relaxed.x), key=problem.value)
    while relaxed.success and time.monotonic() < deadline:
        # However small the gap, no stop should be said not to fit while all of them might.
        all_might_fit = relaxed.x[model.day == LEFT_OUT].sum() < _TOLERANCE
        if problem.gap(best, bound) <= gap and not (all_might_fit and LEFT_OUT in best):
            break
        reduced = relaxed.lower.marginals
        used = relaxed.x > _TOLERANCE
        unsettled = _with_linked(np.bincount(model.stop, used) > 1, problem.links)
        unused = np.flatnonzero(~used & ~unsettled[model.stop])
        dropped = unused[np.argsort(reduced[unused], kind="stable")[width:]]
        kept = np.ones(len(reduced), dtype=bool)
        kept[dropped] = False
        # HiGHS measures its gap against the whole objective, penalties included.
        slack = gap / 2 * problem.placed_cost(best)
        days, kept_bound = model.solve(kept, deadline, slack / max(abs(relaxed.fun), slack, _TOLERANCE))
        # Any plan that uses a dropped choice costs at least its reduced cost more than the relaxation.
        bound = max(bound, min(kept_bound, relaxed.fun + reduced[dropped].min(initial=np.inf)))
        if days is not None:
            best = min(best, improve(problem, days), key=problem.value)
        if not len(dropped):
            break
        width *= 3
    return Levelled(best, problem.value(best), min(bound, problem.value(best)), problem.gap(best, bound))


def improve(problem: Problem, start: Ints) -> Ints:
    """Move each stop in turn, weightiest first, to the cheapest day with room; `start` must be feasible."""
    days, weeks = start.copy(), problem.week_of_day
    room = problem.capacity.copy()
    placed = days != LEFT_OUT
    np.subtract.at(room.T, weeks[days[placed]], problem.hours[placed])
    links = defaultdict(list)
    for link in problem.links:
        links[link.before].append(link)
        links[link.after].append(link)
    calendar = np.arange(len(weeks))
    order = np.argsort(-problem.penalties, kind="stable")
    # Linked stops go in order of time, lest one be caught between two neighbours already placed.
    linked = np.isin(order, list(links))
    order[linked] = order[linked][np.argsort(problem.costs[order[linked]].argmin(axis=1), kind="stable")]
    for stop in order:
        hours = problem.hours[stop]
        if days[stop] != LEFT_OUT:
            room[:, weeks[days[stop]]] += hours
        possible = (hours[:, None] <= room + _TOLERANCE).all(axis=0)[weeks]
        for link in links.get(stop, ()):
            other, sign = (link.after, -1) if link.before == stop else (link.before, 1)
            if days[other] != LEFT_OUT:
                gaps = sign * (calendar - days[other])
                possible &= (gaps >= link.shortest) & (gaps <= link.longest)
        costs = np.where(possible, problem.costs[stop], np.inf)
        if np.isfinite(costs.min()):
            days[stop] = costs.argmin()
        if days[stop] != LEFT_OUT:
            room[:, weeks[days[stop]]] -= hours
    return days


class _Model:
    """One binary variable for each day that a stop may take, and one for leaving it out."""

    def __init__(self, problem: Problem) -> None:
        self.stops = len(problem.costs)
        self.stop, columns = np.nonzero(np.column_stack([np.ones(self.stops, dtype=bool), _useful(problem)]))
        self.day = columns - 1
        out = self.day == LEFT_OUT
        self.cost = np.where(out, problem.penalties[self.stop], problem.costs[self.stop, self.day])
        size = len(self.cost)
        self.once = sparse.csc_array((np.ones(size), (self.stop, np.arange(size))))
        variable, trade = np.nonzero(problem.hours[self.stop] * ~out[:, None])
        rows = trade * problem.capacity.shape[1] + problem.week_of_day[self.day[variable]]
        hours = problem.hours[self.stop[variable], trade]
        crews = sparse.csc_array((hours, (rows, variable)), shape=(problem.capacity.size, size))
        gaps = self._gap_rows(problem.links)
        self.limited = sparse.vstack([crews, gaps], format="csc")
        self.limits = np.append(problem.capacity.ravel(), np.ones(gaps.shape[0]))

    def _gap_rows(self, links: list[Link]) -> sparse.csc_array:
        """Sets of choices that exclude each other: far tighter when relaxed than a difference of days."""
        starts = np.searchsorted(self.stop, np.arange(self.stops + 1))
        rows = []
        for link in links:
            first = np.arange(starts[link.before] + 1, starts[link.before + 1])
            second = np.arange(starts[link.after] + 1, starts[link.after + 1])
            gaps = self.day[second] - self.day[first, None]
            for position, variable in enumerate(first):
                if len(late := second[gaps[position] > link.longest]):
                    rows.append(np.append(first[first <= variable], late))
                if len(early := second[gaps[position] < link.shortest]):
                    rows.append(np.append(first[first >= variable], early))
        ends = np.cumsum([0, *map(len, rows)])
        columns = np.concatenate([np.zeros(0, dtype=int), *rows])
        return sparse.csr_array((np.ones(ends[-1]), columns, ends), (len(rows), len(self.cost))).tocsc()

    def relax(self, deadline: float) -> optimize.OptimizeResult:
        options = {"time_limit": max(deadline - time.monotonic(), 0)}
        ones = np.ones(self.stops)
        return optimize.linprog(self.cost, self.limited, self.limits, self.once, ones, options=options)

    def solve(self, kept: Bools, deadline: float, gap: float) -> tuple[Ints | None, float]:
        """The best days found among the kept choices, and a bound that holds for those choices."""
        found = optimize.milp(
            self.cost[kept],
            integrality=1,
            bounds=(0, 1),
            constraints=[(self.once[:, kept], 1, 1), (self.limited[:, kept], -np.inf, self.limits)],
            options={"time_limit": max(deadline - time.monotonic(), 0), "mip_rel_gap": gap},
        )
        if found.x is None:
            return None, -np.inf
        chosen = kept.copy()
        chosen[kept] = found.x > 0.5
        return self.days_of(chosen), found.mip_dual_bound

    def days_of(self, chosen: Bools) -> Ints:
        days = np.full(self.stops, LEFT_OUT)
        days[self.stop[chosen]] = self.day[chosen]
        return days


def _rounded(problem: Problem, model: _Model, shares: Floats) -> Ints:
    """Follow the relaxation, weightiest stop first, so that rounding crowds out the lightest."""
    taken = (shares > _TOLERANCE) & (model.day != LEFT_OUT)
    stops = model.stop[taken]
    guide = np.full(problem.costs.shape, np.inf)
    guide[stops] = problem.costs[stops]
    guide[stops, model.day[taken]] -= shares[taken] * problem.penalties[stops]
    return improve(problem, improve(replace(problem, costs=guide), np.full(model.stops, LEFT_OUT)))


def _with_linked(stops: Bools, links: list[Link]) -> Bools:
    """These stops, and all that a chain of links may have to move with them."""
    ends = np.array([(link.before, link.after) for link in links], dtype=int).reshape(-1, 2).T
    graph = sparse.coo_array((np.ones(len(links)), tuple(ends)), shape=(len(stops), len(stops)))
    chain = csgraph.connected_components(graph, directed=False)[1]
    return np.isin(chain, chain[stops])


def _useful(problem: Problem) -> Bools:
    """Hours count by the week, so a stop with no link needs only its cheapest day of each."""
    useful = np.zeros(problem.costs.shape, dtype=bool)
    for week in range(problem.capacity.shape[1]):
        days = np.flatnonzero(problem.week_of_day == week)
        useful[np.arange(len(useful)), days[problem.costs[:, days].argmin(axis=1)]] = True
    useful[[stop for link in problem.links for stop in (link.before, link.after)]] = True
    return useful & np.isfinite(problem.costs)
