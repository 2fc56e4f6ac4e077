import pytest
from rest_framework.serializers import ValidationError

from calculations.calculators.registry import catalogue

COSTS = {"planned_cost": 1, "failure_cost": 6}
VAGUE = {"times": [100, 700, 300], "events": [1, 1, 0], **COSTS}


def recommend(*streams):
    return catalogue()["recommend"].run({"streams": list(streams)})["streams"]


def test_streams_are_taken_as_one_plant():
    wearing = {"times": [60, 80, 90, 100, 110, 130], "events": [1] * 6, **COSTS}
    random = {"times": [2, 15, 40, 80, 150, 400], "events": [1] * 6, **COSTS}
    assert recommend(VAGUE, *[wearing] * 20)[0]["decision"] == "interval"
    assert recommend(VAGUE, *[random] * 20)[0]["decision"] == "run_to_failure"


def test_each_stream_says_what_it_rests_on():
    bare = {"times": [90] * 40, "events": [0] * 40, **COSTS}
    answers = recommend(
        bare, {**bare, "current_interval": 90}, {**bare, "mean_life": 900, "wear_out": "clear"}
    )
    assert [each["basis"] for each in answers] == ["too_little_data", "lower_bound", "engineer"]
    assert (answers[0]["decision"], answers[0]["interval"]) == ("insufficient_data", None)


def test_an_empty_plant_has_no_advice():
    assert recommend() == []


@pytest.mark.parametrize(("field", "value"), [("strategy", "weekly"), ("risk_cap", 1), ("entries", [0])])
def test_bad_input_names_its_stream_and_field(field, value):
    with pytest.raises(ValidationError) as refusal:
        recommend(VAGUE, {**VAGUE, field: value})
    assert list(refusal.value.detail["streams"][1]) == [field]


def test_null_entries_are_no_entries():
    assert recommend({**VAGUE, "entries": None}) == recommend(VAGUE)
