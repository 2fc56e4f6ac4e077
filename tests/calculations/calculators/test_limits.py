import pytest
from rest_framework.serializers import ValidationError

from calculations.calculators import registry
from calculations.calculators.registry import catalogue
from calculations.calculators.subjects import recommend


def refusal(name, inputs, **options):
    with pytest.raises(ValidationError) as refused:
        catalogue()[name].run(inputs, **options)
    return refused.value.detail


def test_a_list_that_is_too_long_is_refused_before_its_items_are_read():
    assert "20000" in refusal("recommend", {"streams": [{}] * 20_001})["streams"][0]


def test_only_the_first_few_faults_are_listed():
    assert len(refusal("recommend", {"streams": [{}] * 20_000})["streams"]) == 10
    assert len(refusal("fit", dict.fromkeys(map(str, range(1000))))) == 10


def test_a_slow_law_takes_fewer_lives():
    stream = {"times": [5] * 5001, "events": [1] * 5001, "planned_cost": 1, "failure_cost": 9, "law": "gamma"}
    assert "5000 rows" in str(refusal("recommend", {"streams": [stream]}))


def test_streams_stop_when_the_time_is_spent():
    assert "the 0 s" in str(refusal("recommend", catalogue()["recommend"].example, seconds=0))


def test_looking_at_the_clock_between_streams_changes_no_answer(monkeypatch):
    calculator = catalogue()["recommend"]
    stream = calculator.example["streams"][0]
    plant = {"streams": [stream | {"failure_cost": cost} for cost in (2000, 5000, 9000)]}
    together = [each["interval"] for each in calculator.run(plant)["streams"]]
    monkeypatch.setattr(recommend, "STREAMS_AT_ONCE", 2)
    assert [each["interval"] for each in calculator.run(plant)["streams"]] == pytest.approx(together)


def test_the_answer_to_a_list_is_bounded_only_on_a_server(monkeypatch):
    monkeypatch.setattr(registry, "MOST_VALUES", 20)
    calculator = catalogue()["markov-availability"]
    assert "20 values" in str(refusal(calculator.name, [calculator.example] * 3, seconds=10))
    assert len(calculator.run([calculator.example] * 3)) == 3
