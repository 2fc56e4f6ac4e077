import pytest

from calculations.models import Stream
from calculations.refit.runs import recalculate
from tests import plant

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]

WORN = (95, 110, 102, 88, 120, 99, 105, 93)


@pytest.fixture
def page(browse):
    def after(lives, **row):
        plant.cost(**row)
        plant.unit()
        recalculate(plant.day(plant.wearing_out(lives) + 8))
        return browse("viewer").get(Stream.objects.get().get_absolute_url()).text

    return after


@pytest.mark.parametrize(
    ("lives", "row", "words"),
    [
        ((), {"current_interval": 365, "max_failure_probability": 0.01}, "is not applied"),
        (WORN, {"min_interval": 100, "max_failure_probability": 0.01}, "breaks your cap"),
        ((1, 1, 700), {"law": "frechet"}, "no finite mean life"),
        (WORN, {"strategy": "readiness"}, "assumed downtimes"),
        ((), {"current_interval": 365, "failure_cost": 50}, "Check both costs"),
        ((20, 150, 90, 60), {}, "not yet certain"),
        ((300, 1, 1, 40, 700, 15, 120), {}, "can hide wear-out"),
        (WORN, {"strategy": "minimal", "planned_cost": 50_000, "law": "exponential"}, "do not rise enough"),
    ],
)
def test_the_page_says_what_the_decision_cannot_promise(lives, row, words, page):
    assert words in page(lives, **row)


def test_a_cap_that_is_met_raises_no_notice(page):
    assert 'notice warning">Your cap' not in page(WORN, max_failure_probability=0.01)
    assert Stream.objects.get().failure_probability <= 0.01


def test_a_burst_of_failures_keeps_the_planned_work_and_is_named(page, api):
    assert "2 failures came too soon" in page((*WORN[:4], 1, 1, *WORN[4:]), current_interval=60)
    stream = Stream.objects.get()
    assert (stream.failures, stream.decision) == (10, "interval")
    assert 50 < stream.applied_interval < 80
    assert api("viewer").get("/api/v1/residual-life/").json()["results"][0]["caveats"] == ["early_failures"]
