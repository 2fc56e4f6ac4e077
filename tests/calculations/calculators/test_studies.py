from dataclasses import asdict

import pytest
from rest_framework.serializers import ValidationError

from calculations.calculators.registry import catalogue
from calculations.engine.studies.capacitors.default_rules import DEFAULT_RULE_BASE


def run(name, **changes):
    """The calculator's example with some fields changed, or left out where the change is None."""
    data = {**catalogue()[name].example, **changes}
    return catalogue()[name].run({key: value for key, value in data.items() if value is not None})


@pytest.mark.parametrize(
    ("name", "changes", "field", "words"),
    [
        ("stoppage", {"feeds": [["bus", "fan"]]}, "feeds", "fan"),
        ("stoppage", {"feeds": [["bus"]]}, "feeds", "2"),
        ("stoppage", {"targets": []}, "targets", "empty"),
        ("stoppage", {"losses": {"fan": 1}}, "losses", "fan"),
        ("stoppage", {"rates": {"bus": -1}}, "rates", "0"),
        ("stoppage", {"rates": dict.fromkeys(range(20_001), 1)}, "rates", "20000"),
        ("load-sharing", {"total_load": 1201}, "total_load", "360 to 1200 MW"),
        ("load-sharing", {"total_load": None, "profile": [400, 10]}, "profile", "Period 2"),
        ("load-sharing", {"profile": [400]}, "total_load", "either"),
        ("load-sharing", {"min_load": 301}, "min_load", "rated"),
        ("load-sharing", {"in_service": [0, 0, 0, 0]}, "in_service", "one unit"),
        ("load-sharing", {"fuel_rates": [1]}, "fuel_rates", "4 units"),
        ("step-stress-fit", {"removals": [1]}, "removals", "15"),
        ("step-stress-fit", {"events": [0] * 15}, "removals", "Row 2"),
        ("step-stress-fit", {"change_time": 0}, "change_time", "zero"),
        ("step-stress-plan", {"failures": 41}, "failures", "exceed"),
        ("step-stress-plan", {"units": 10**9}, "units", "10000"),
        ("step-stress-plan", {"removals": "binomial"}, "removal_probability", "binomial"),
        ("capacitor-switching", {"voltage": [1, 1]}, "voltage", "288"),
        ("capacitor-switching", {"voltage": [400] * 288}, "voltage", "2"),
        ("capacitor-switching", {"band": 1}, "delay_minutes", "both"),
        ("capacitor-switching", {"rules": []}, "rules", "one rule"),
        ("capacitor-switching", {"rules": [{"trend": "odd", "delay": "long"}]}, "rules", 'no term "odd"'),
    ],
)
def test_bad_input_is_refused_by_field(name, changes, field, words):
    with pytest.raises(ValidationError) as refusal:
        run(name, **changes)
    assert list(refusal.value.detail) == [field]
    assert words in str(refusal.value.detail[field])


def test_stoppage_answers_by_name():
    result = run("stoppage")
    assert (result["single_points"], result["downstream"]) == (["bus"], ["drive A", "pump A"])
    assert [unit["downstream_loss"] for unit in result["units"]] == [600, 300, 300, 300, 300]


def test_a_profile_is_shared_from_indicators_among_the_units_in_service():
    result = run(
        "load-sharing",
        scores=None,
        total_load=None,
        names=list("ABCD"),
        indicators=[{"values": [1, 3, None, 99], "higher_is_better": False}],
        in_service=[1, 1, 1, 0],
        profile=[300, 750],
    )
    assert (result["scores"], result["repair_first"]) == ([1, -1, 0, None], "B")
    assert result["loads"] == [[110, 90, 100, 0], [300, 200, 250, 0]]
    assert result["money_saved"] == pytest.approx(60 * (0.345 - 0.321) * 230)
    assert result["others_carry_load"] is False


def test_a_test_that_cannot_be_fitted_gives_its_status_and_no_estimate():
    result = run("step-stress-fit", change_time=5000)
    assert result["status"] == "no_failures_after_change"
    assert "mean_life" not in result


def test_the_default_rules_go_through_as_plain_data():
    tables = {"terms": [asdict(term) for term in DEFAULT_RULE_BASE.terms], "rules": DEFAULT_RULE_BASE.rules}
    assert run("capacitor-switching", **tables) == run("capacitor-switching")
