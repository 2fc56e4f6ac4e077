import pytest
from rest_framework.serializers import ValidationError

from calculations.calculators.registry import catalogue


def run(name, **changes):
    return catalogue()[name].run({**catalogue()[name].example, **changes})


@pytest.mark.parametrize(
    ("name", "field", "value"),
    [
        ("inspection-periodic", "downtime_cost", 0),
        ("inspection-sequential", "inspection_cost", 1e-9),
        ("inspection-constant-risk", "life", {"shape": 0.1, "scale": 10}),
        ("inspection-minimax", "detection", 0),
        ("inspection-minimax", "horizon", 1e15),
        ("shock-inspection", "damage_scale", 1e-7),
        ("standby-test", "test_survival", 1.1),
        ("standby-readiness", "test_time", 0),
        ("markov-availability", "failed_to_normal", -1),
        ("residual-life", "order", 1),
        ("residual-life", "age", 1e12),
        ("imperfect-repair", "restoration", 2),
        ("redundancy", "needed", 0),
        ("redundancy", "ages", [1, 2]),
        ("redundancy", "reserve", "warm"),
        ("equivalent-risk", "risk", 0),
        ("mission-plan", "costs", [1]),
        ("mission-plan", "needed", 15_000),
        ("mission-plan", "components", []),
        ("mission-simulation", "horizon", 1),
        ("mission-simulation", "horizon", 1e12),
    ],
)
def test_impossible_input_is_refused_by_field(name, field, value):
    with pytest.raises(ValidationError) as refusal:
        run(name, **{field: value})
    assert list(refusal.value.detail) == [field]


@pytest.mark.parametrize(
    ("rate", "field"),
    [
        ({}, "rate"),
        ({"rate": 0.1, "prior_failures": 2}, "rate"),
        ({"prior_failures": 2}, "prior_exposure"),
        ({"prior_failures": 2, "prior_exposure": 9, "failures": 1}, "exposure"),
    ],
)
def test_a_standby_rate_is_either_known_or_has_a_whole_prior(rate, field):
    prices = {"replacement_time": 5, "replacement_cost": 200, "ownership_rate": 10}
    with pytest.raises(ValidationError) as refusal:
        catalogue()["standby-replacement"].run({**prices, **rate})
    assert list(refusal.value.detail) == [field]


def test_a_list_stops_when_its_time_is_spent():
    calculator = catalogue()["inspection-periodic"]
    with pytest.raises(ValidationError, match=r"the 0\.01 s"):
        calculator.run([calculator.example] * 200, seconds=0.01)


def test_ages_go_by_unit_or_by_component():
    assert run("mission-plan", ages=[700, 700, 1100, 1100, 300, 300, 900, 900]) == run("mission-plan")
    (only,) = run("mission-plan", ages=[0, 0, 0, 3000, 0, 0, 0, 0], risk=0.005)["replacements"]
    assert (only["unit"], only["component"], only["cost"]) == (2, 2, 950)


def test_no_risk_given_replaces_nothing():
    assert (
        run("mission-simulation", risk=None)["replacements"] == 0 < run("mission-simulation")["replacements"]
    )


def test_checks_that_cannot_pay_give_no_interval():
    assert run("shock-inspection", inspection_cost=1e6)["interval"] is None
