import pytest
from scipy import stats

from calculations.engine.laws import Exponential, Weibull
from calculations.engine.missions.outlook import Order, mission_risk
from calculations.engine.missions.simulation import Campaign, simulate
from calculations.engine.missions.system import Element, Reserve, System

AGED = [[Element(Weibull(2.5, 100), age), Element(Weibull(1.5, 900), pace=3)] for age in (70, 10, 45, 90, 30)]


def assert_within_error(estimate, expected):
    assert abs(estimate.mean - expected) < 4 * estimate.error < 0.1 * expected


@pytest.mark.parametrize("repair_time", [0, 7])
@pytest.mark.parametrize(("needed", "reserve"), [(5, "hot"), (3, "hot"), (4, "cold"), (3, "cold")])
def test_one_mission_is_lost_as_often_as_the_formulas_say(needed, reserve, repair_time):
    system = System(AGED, needed, Reserve(reserve))
    outcome = simulate(system, Campaign(45, 45, None, repair_time=repair_time), 8000, seed=1)
    assert_within_error(outcome.unavailability, mission_risk(system, 45)[0])


@pytest.mark.parametrize(
    ("reserve", "short"),
    [("hot", stats.binom.sf(1, 3, 1 / 3)), ("cold", (1 / 2 + 1 / 12) / (1 + 1 + 1 / 2 + 1 / 12))],
)
def test_downtime_agrees_with_the_birth_and_death_process(reserve, short):
    system = System([[Element(Exponential(0.1))]] * 3, 2, Reserve(reserve))
    outcome = simulate(system, Campaign(30, 2000, None, repair_time=5), 30, seed=1)
    assert_within_error(outcome.downtime_share, short)


def test_failures_are_counted_to_the_horizon_and_progress_reaches_it():
    shares = []
    outcome = simulate(
        System([[Element(Exponential(0.1))]], 1), Campaign(40, 100, None), 1000, 1, shares.append
    )
    assert_within_error(outcome.failures, 10)
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_ordering_by_risk_needs_a_fifth_fewer_replacements_at_the_same_risk():
    fleet = System([[Element(Weibull(2.5, scale)) for scale in (65, 80, 100)]] * 50, 50)
    paper, ours = (simulate(fleet, Campaign(2.5, 1000, 0.346, order), 3, 1) for order in reversed(Order))
    assert paper.replacements.mean == pytest.approx(14_638, rel=0.02)
    assert ours.replacements.mean < 0.8 * paper.replacements.mean
    assert ours.unavailability.mean == pytest.approx(0.346, abs=0.04)


def test_missions_beyond_reach_are_counted_and_the_seed_fixes_the_result():
    system, campaign = System(AGED, 5), Campaign(50, 200, 0.01)
    outcome = simulate(system, campaign, 5, seed=1)
    assert (outcome.unreachable.mean, outcome.replacements.mean) == (4, 35)
    assert outcome == simulate(system, campaign, 5, seed=1)
