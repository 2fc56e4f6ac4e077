import itertools

import numpy as np
import pytest

from calculations.engine.planning import levelling
from calculations.engine.planning.jobs import Link
from calculations.engine.planning.levelling import LEFT_OUT, Problem, level


def random_problem(seed):
    random = np.random.default_rng(seed)
    costs = np.where(random.random((5, 6)) < 0.8, random.uniform(-5, 30, (5, 6)), np.inf)
    hours = random.integers(0, 6, (5, 2)).astype(float)
    capacity = random.integers(3, 9, (2, 3)).astype(float)
    links = [Link(0, 1, 1, 3), Link(1, 2, 2, np.inf)]
    return Problem(costs, random.uniform(100, 200, 5), hours, capacity, np.arange(6) // 2, links)


def values(problem, days):
    """Of each row of days; infinite if it breaks a rule."""
    placed = days != LEFT_OUT
    total = np.where(placed, problem.costs[np.arange(5), days], problem.penalties).sum(axis=1)
    for week in range(3):
        total[((days // 2 == week) @ problem.hours > problem.capacity[:, week]).any(axis=1)] = np.inf
    for link in problem.links:
        gaps = days[:, link.after] - days[:, link.before]
        broken = (gaps < link.shortest) | (gaps > link.longest)
        total[broken & placed[:, link.before] & placed[:, link.after]] = np.inf
    return total


EVERY_PLAN = np.array(list(itertools.product(range(-1, 6), repeat=5)))


@pytest.mark.parametrize("seed", range(25))
def test_matches_brute_force_and_bounds_it_when_stopped_early(seed, monkeypatch):
    monkeypatch.setattr(levelling, "_FIRST_WIDTH", 2)
    problem = random_problem(seed)
    best = values(problem, EVERY_PLAN).min()
    assert level(problem, 60, 0).value == pytest.approx(best)
    for seconds, gap in ((60, 0.3), (0, 0)):
        found = level(problem, seconds, gap)
        assert values(problem, found.days[None])[0] == pytest.approx(found.value)
        assert found.bound - 1e-6 <= best <= found.value + 1e-6
