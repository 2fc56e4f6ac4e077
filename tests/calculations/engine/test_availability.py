from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.engine import availability as markov
from calculations.engine.availability import Rates, Shortfall, Spells, tally_spells

RATES = Rates(0.01, 0.2, 0.05, 0.08, 0.1)
EXITS = np.array([[0, 0.05, 0.01], [0.1, 0, 0.08], [0.2, 0, 0]])


@pytest.fixture(scope="module")
def histories():
    """The states of 4,000 units, and when each spell began and ended."""
    random = np.random.default_rng(1)
    states, edges = [np.zeros(4000, int)], [np.zeros(4000)]
    for _ in range(120):
        with np.errstate(divide="ignore"):
            waits = random.exponential(size=(4000, 3)) / EXITS[states[-1]]
        states.append(waits.argmin(axis=1))
        edges.append(edges[-1] + waits.min(axis=1))
    return np.array(states[:-1]), np.array(edges[:-1]), np.array(edges[1:])


def test_the_model_agrees_with_simulated_units(histories):
    states, began, ended = histories
    for time, expected in ((10, markov.state_probabilities(RATES, 10)), (300, markov.steady_state(RATES))):
        assert np.bincount(states[(began <= time) & (time < ended)]) / 4000 == pytest.approx(
            expected, abs=0.02
        )
    first_failure = np.where(states == 2, began, np.inf).min(axis=0)
    assert markov.mean_time_to_failure(RATES) == pytest.approx(first_failure.mean(), rel=0.04)


def test_rates_are_recovered_from_spells(histories):
    units = []
    for states, began, ended in zip(*(array.T[:500] for array in histories), strict=True):
        spells = np.column_stack([began, ended])
        units.append(Spells(20, 500, down=spells[states == 2], degraded=spells[states == 1]))
    assert astuple(tally_spells(units).rates()) == pytest.approx(astuple(RATES), rel=0.06)


def test_overlapping_open_and_instant_spells_are_counted_once():
    down = [(-5, 2), (20, 25), (23, 30), (25, 25), (60, 60), (60, 60), (95, np.inf), (200, 210)]
    tally = tally_spells([Spells(0, 100, down, degraded=[(10, 35), (12, 14)])])
    assert tally.exposure.tolist() == [68, 15, 17]
    assert tally.transitions.tolist() == [[0, 2, 2], [1, 0, 1], [3, 0, 0]]


@pytest.mark.parametrize(
    ("unit", "shortfall"),
    [
        (Spells(0, 0), Shortfall.NO_RUNNING_TIME),
        (Spells(0, 9, degraded=[(1, 2)]), Shortfall.NO_FAILURES),
        (Spells(0, 9, down=[(1, 1)]), Shortfall.NO_DOWNTIME),
        (Spells(0, 9, down=[(1, np.inf)]), Shortfall.UNFINISHED),
    ],
)
def test_says_when_the_log_cannot_tell(unit, shortfall):
    assert tally_spells([unit]).rates() is shortfall


def test_a_spell_that_runs_backwards_is_refused():
    with pytest.raises(ValueError, match="before it starts"):
        tally_spells([Spells(0, 9, down=[(5, 4)])])


def test_two_states_have_the_closed_form():
    times = np.array([0, 3, 1e15])
    assert markov.state_probabilities(Rates(0.1, 0.4), times)[:, markov.NORMAL] == pytest.approx(
        0.8 + 0.2 * np.exp(-0.5 * times)
    )
    assert markov.mean_time_to_failure(Rates(0.1, 0.4)) == pytest.approx(10)


def test_faster_maintenance_tends_to_a_unit_that_never_degrades():
    availability, life = markov.maintenance_what_if(RATES, [0, 0.1, 1e9])
    assert availability[0] < availability[1] < availability[2] == pytest.approx(0.2 / 0.21)
    assert life[-1] == pytest.approx(100)


@settings(max_examples=80, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([0, 0, 1e-4, 0.3, 50]), min_size=5, max_size=5))
def test_any_rates_settle_on_the_steady_state(values):
    rates = Rates(*values)
    assert markov.state_probabilities(rates, 1e14) == pytest.approx(markov.steady_state(rates), abs=1e-9)
