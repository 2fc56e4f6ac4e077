from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.engine.studies.stoppage.chance import Method, Reserve, stoppage
from calculations.engine.studies.stoppage.layout import layered_layout
from calculations.engine.studies.stoppage.network import Network

SIZE = 9
units = st.integers(0, SIZE - 1)
feed_lists = st.lists(st.tuples(units, units), max_size=14)


def reaches(feeds):
    step = np.eye(SIZE)
    for feeder, fed in feeds:
        step[feeder, fed] = 1
    return np.linalg.matrix_power(step, SIZE) > 0


def ring_of_shared_feeders(count):
    """Each feeder serves two neighbouring targets, so the targets form one island."""
    feeds = [(feeder, count + (feeder + side) % count) for feeder in range(count) for side in (0, 1)]
    return Network.of(2 * count, feeds), list(range(count, 2 * count))


@given(feed_lists, st.lists(units, min_size=1, max_size=6), st.integers(0, 99))
def test_chance_and_single_points_match_enumeration(feeds, targets, seed):
    rates = np.random.default_rng(seed).choice([0, 0.1, 0.7, 3], SIZE)
    stops = reaches(feeds)[:, targets]
    states = np.array(list(product([False, True], repeat=SIZE)))
    chances = np.where(states, -np.expm1(-rates / 2), np.exp(-rates / 2)).prod(axis=1)
    found = stoppage(Network.of(SIZE, feeds), rates, targets, 0.5)
    assert found.method is Method.EXACT
    assert found.probability == pytest.approx(chances[(states @ stops).all(axis=1)].sum())
    assert set(found.single_points) == set(np.flatnonzero(stops.all(axis=1)))
    assert found.first_order == pytest.approx(rates[stops.all(axis=1)].sum() / 2)


@given(feed_lists)
def test_downstream_sets_and_totals_match_the_closure(feeds):
    network, closure, losses = Network.of(SIZE, feeds), reaches(feeds), 3.0 ** np.arange(SIZE)
    assert network.downstream_total(losses) == pytest.approx(closure @ losses)
    for unit in range(SIZE):
        assert network.downstream(unit).tolist() == np.flatnonzero(closure[unit]).tolist()


@given(feed_lists)
def test_layout_runs_forward_except_where_a_cycle_closes(feeds):
    layout, closure = layered_layout(Network.of(SIZE, feeds)), reaches(feeds)
    assert len(set(zip(layout.layer, layout.position, strict=True))) == SIZE
    for (feeder, fed), backward in zip(feeds, layout.backward, strict=True):
        assert closure[fed, feeder] if backward else layout.layer[feeder] < layout.layer[fed]


def test_a_long_cycle_needs_no_recursion():
    network = Network.of(3000, [(unit, (unit + 1) % 3000) for unit in range(3000)])
    assert layered_layout(network).backward.sum() == 1
    assert (network.downstream_total(np.ones(3000)) == 3000).all()


def test_a_tiny_chance_keeps_its_digits_among_many_independent_targets():
    found = stoppage(Network.of(30, []), np.full(30, 1e-6), range(30), 1)
    assert found.method is Method.EXACT
    assert found.probability == pytest.approx((-np.expm1(-1e-6)) ** 30, rel=1e-12, abs=0)


def test_simulation_brackets_the_exact_chance():
    network, targets = ring_of_shared_feeders(8)
    exact = stoppage(network, np.full(16, 0.5), targets, 1)
    simulated = stoppage(network, np.full(16, 0.5), targets, 1, exact_work=0)
    assert (exact.method, simulated.method) == (Method.EXACT, Method.SIMULATED)
    assert simulated.low < exact.probability < simulated.high < 1.02 * exact.probability


def test_too_rare_to_simulate_falls_back_to_first_order_with_a_bound():
    ring, targets = ring_of_shared_feeders(25)
    feeds = [*zip(ring.feeders, ring.fed, strict=True), *((50, unit) for unit in range(25))]
    found = stoppage(Network.of(51, feeds), np.full(51, 1e-3), targets, 1)
    assert found.method is Method.FIRST_ORDER
    assert found.low == found.probability == pytest.approx(1e-3, rel=1e-3)
    assert found.probability < found.high < 1.1e-3


@pytest.mark.parametrize(
    ("feeds", "targets", "reserve", "shared"),
    [
        ([(0, 1)], [1, 1], Reserve.NONE, []),
        ([(0, 1)], [1, 2], Reserve.INDEPENDENT, []),
        ([(0, 1), (0, 2)], [1, 2, 3], Reserve.PARTLY_SHARED, [0]),
        ([(0, 1), (0, 2)], [1, 2], Reserve.SINGLE_POINT, []),
        ([(1, 2)], [1, 2], Reserve.SINGLE_POINT, []),
    ],
)
def test_whether_a_reserve_is_independent(feeds, targets, reserve, shared):
    found = stoppage(Network.of(4, feeds), np.ones(4), targets, 1)
    assert (found.reserve, found.shared.tolist()) == (reserve, shared)
