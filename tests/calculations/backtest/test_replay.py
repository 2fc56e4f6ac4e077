import numpy as np
import pytest

from calculations.backtest.replay import replay
from calculations.models import Stream
from calculations.refit.runs import recalculate
from tests import plant

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]


def test_the_prediction_is_the_hazard_of_the_law_that_a_refit_reached_on_that_day(api):
    plant.cost()
    plant.wearing_out((95, 110, 102, 88, 120, 99, 105, 93))
    for part in ("belt", "hose"):  # enough streams for a shared prior, which later failures would move
        plant.wearing_out((80, 200, 150, 140, 5, 3, 9, 200), part=part)
    recalculate(plant.day(550))
    stream = Stream.objects.get(element__code="seal")
    hazard = stream.advice.law.cumulative_hazard
    recalculate(plant.day(850))
    expected = hazard(np.array([99, 105, 93, 38.0])).sum() - hazard(550.0 - 515)

    answer = api("viewer").get("/api/v1/backtest/", {"date": plant.day(550).date(), "fit": stream.pk}).json()
    assert answer["total"]["predicted"] == pytest.approx(expected, rel=5e-3)
    assert (answer["total"]["actual"], answer["tested"][0]["fitted_failures"]) == (3, 5)
    assert sum(stage["actual"] for stage in answer["stages"]) == 3
    whole = api("viewer").get("/api/v1/backtest/", {"date": plant.day(550).date(), "group": "PUMP"}).json()
    assert answer["tested"][0] in whole["tested"]
    assert whole["total"]["actual"] == 3 + 5 + 5


def test_a_failure_dated_on_the_day_itself_counts_as_a_later_one():
    plant.wearing_out((95, 110, 102))
    recalculate(plant.day(320))
    (tested,) = replay(list(Stream.objects.all()), plant.day(307).date()).tested
    assert (tested.fitted_failures, tested.result.total.actual) == (2, 1)


def test_a_plant_that_got_worse_is_told_so_and_a_stream_without_a_law_is_left_out(browse):
    plant.cost(part="belt", current_interval=5)
    plant.wearing_out((95, 110, 102, 88, 120, 99, *[20] * 10))
    recalculate(plant.day(820))
    client = browse("viewer")
    assert client.get("/fits/backtest/").context["form"].initial["date"] == plant.day(714).date()
    text = client.get("/fits/backtest/", {"date": plant.day(615).date()}).text
    assert "More failures came than predicted" in text
    assert "1 more had no law" in text
    stream = Stream.objects.get(element__code="seal")
    assert "Nothing can be tested" in client.get(f"/fits/{stream.pk}/backtest/", {"date": "2019-01-01"}).text


@pytest.mark.parametrize("date", ["2030-01-01", "0001-01-01", "soon"])
def test_a_day_outside_the_log_is_refused(date, browse, api):
    recalculate(plant.day(plant.wearing_out()))
    assert "date" in browse("viewer").get("/fits/backtest/", {"date": date}).context["form"].errors
    refusal = api("viewer").get("/api/v1/backtest/", {"date": date})
    assert (refusal.status_code, list(refusal.json())) == (400, ["date"])
