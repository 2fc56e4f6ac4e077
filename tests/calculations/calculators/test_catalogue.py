import json

import pytest
from rest_framework.serializers import ValidationError

from calculations.calculators.registry import catalogue
from tests.shared import reference_cases

LIFE = {"law": "weibull", "shape": 2, "scale": 100}


def assert_agrees(result, expected):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_agrees(result[key], value)
    elif isinstance(expected, list):
        assert result[: len(expected)] == pytest.approx(expected, rel=1e-3)
    elif expected is None or isinstance(expected, str):
        assert result == expected
    else:
        assert result == pytest.approx(expected, rel=1e-3)


def keys_of(result):
    if isinstance(result, dict):
        return set(result).union(*map(keys_of, result.values()))
    return set().union(*map(keys_of, result)) if isinstance(result, list) else set()


@pytest.mark.parametrize("name", catalogue())
def test_answers_its_reference_cases_and_labels_its_example(name):
    calculator = catalogue()[name]
    result = calculator.run(calculator.example)
    assert json.loads(json.dumps(result, allow_nan=False)) == result
    assert keys_of(result) <= set(calculator.outputs)
    for case in reference_cases(name):
        assert_agrees(calculator.run(case["input"]), case["expect"])


def test_a_list_in_gives_a_list_out():
    calculator = catalogue()["age-replacement"]
    cheap, dear = calculator.run([{"life": LIFE, "planned_cost": 1, "failure_cost": c} for c in (3, 30)])
    assert dear["interval"] < cheap["interval"]


@pytest.mark.parametrize(
    ("name", "data", "field"),
    [
        ("fit", {"times": [1, 2], "events": [1]}, "events"),
        ("fit", {"times": [1, -2], "events": [1, 1]}, "times"),
        ("fit", {"times": [1, "nan"], "events": [1, 1]}, "times"),
        ("fit", {"times": [1, 2], "events": [1, 2]}, "events"),
        ("fit", {"times": [1, 2], "events": [1, 1], "entries": [0, 2]}, "entries"),
        ("fit", {"times": [1, 2], "events": [1, 1], "entrys": [0, 1]}, "entrys"),
        ("age-replacement", {"life": LIFE, "planned_cost": 0, "failure_cost": 5}, "planned_cost"),
        ("age-replacement", {"life": {"shape": 2}, "planned_cost": 1, "failure_cost": 5}, "life"),
        ("readiness", {"life": LIFE, "planned_time": 1}, "failure_time"),
    ],
)
def test_bad_input_is_refused_by_field(name, data, field):
    with pytest.raises(ValidationError) as refusal:
        catalogue()[name].run(data)
    assert list(refusal.value.detail) == [field]
