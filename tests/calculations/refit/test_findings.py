import numpy as np
import pytest
from django.core.exceptions import ValidationError
from scipy import stats

from calculations.calculators.registry import catalogue
from calculations.engine.limits import MAX_STEP
from calculations.models import Stream
from calculations.refit.runs import recalculate
from tests import plant

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]


def refit(on_day):
    recalculate(plant.day(on_day))
    return Stream.objects.get()


def test_a_clearly_better_law_drives_the_decision_unless_another_is_pinned():
    row = plant.cost()
    lives = stats.invweibull(3, scale=30).ppf((np.arange(40) + 0.5) / 40)
    end = plant.wearing_out(np.random.default_rng(0).permutation(lives).tolist()) + 1
    chosen = refit(end)
    assert (chosen.law, chosen.law_source, chosen.advice.family) == ("frechet", "chosen", "frechet")
    plant.edit(row, law="weibull")
    pinned = refit(end)
    assert (pinned.law, pinned.law_source) == ("weibull", "pinned")
    assert pinned.interval != pytest.approx(chosen.interval, rel=0.05)
    plant.edit(row, law="exponential")
    assert refit(end).decision == "run_to_failure"


def test_imperfect_repair_refuses_another_law():
    with pytest.raises(ValidationError, match="Weibull law only"):
        plant.cost(strategy="imperfect", law="gamma").full_clean()


def test_the_saving_has_a_range_at_the_interval_in_the_schedule_against_the_cost_rows():
    plant.cost(current_interval=10)
    plant.wearing_out()
    refit(820)
    stream = refit(860)
    assert stream.applied_interval == 10 * MAX_STEP**2
    # So early there is hardly a failure, so the saving is that of fewer jobs, and nearly certain.
    fewer_jobs = 365.25 * (100 / 10 - 100 / stream.applied_interval)
    assert stream.saving_low < stream.saving_per_year < stream.saving_high <= fewer_jobs
    assert stream.saving_low > 0.8 * fewer_jobs
    assert stream.failure_probability_at_current < stream.failure_probability < 0.02


def test_service_without_failure_lengthens_one_step_beyond_the_ages_seen_and_claims_no_saving():
    plant.cost(current_interval=10)
    for number in range(1, 81):
        plant.card("repair", 10 * number)
    first = refit(801)
    assert (first.basis, first.applied_interval) == ("lower_bound", 10 * MAX_STEP)
    assert (first.saving_per_year, first.saving_low, first.estimates) == (None, None, None)
    plant.card("repair", 805)
    assert refit(806).applied_interval == 10 * MAX_STEP


def test_an_estimate_in_years_is_the_same_as_in_days():
    row = plant.cost(prior_mean_life=3, prior_life_unit="years", prior_wear_out="clear")
    plant.unit()
    in_years = refit(10)
    assert in_years.estimates["mean_life"]["median"] == pytest.approx(3 * 365.25, rel=0.03)
    plant.edit(row, prior_mean_life=3 * 365.25, prior_life_unit="")
    assert refit(10).interval == in_years.interval


def test_an_estimate_in_years_is_not_read_as_hours_on_a_meter_that_never_moved():
    plant.group(clock="hours")
    plant.cost(prior_mean_life=3, prior_life_unit="years", prior_wear_out="clear")
    plant.unit()
    assert refit(10).decision == "insufficient_data"


def test_the_chosen_correction_sets_the_rate_in_range_and_never_the_interval():
    sample = catalogue()["corrected-rate"].example
    row, moment = plant.cost(current_interval=5000), 0
    for life, failed in zip(sample["times"], sample["events"], strict=True):
        plant.card("failure" if failed else "repair", moment := moment + life)
    plain = refit(moment + 1e-6)
    assert plain.failure_rate == plain.plain_failure_rate == pytest.approx(4 / moment)
    plant.edit(row, correction="published")
    corrected = refit(moment + 400)
    expected = catalogue()["corrected-rate"].run(
        {"times": [*sample["times"], 400], "events": [*sample["events"], 0], "coefficients": "published"}
    )
    assert corrected.correction_range == "inside"
    assert (corrected.failure_rate, corrected.plain_failure_rate) == pytest.approx(
        (expected["rate"], 4 / (moment + 400))
    )
    plant.edit(row, correction="refitted")
    again = refit(moment + 400)
    assert again.failure_rate != corrected.failure_rate
    assert again.applied_interval == corrected.applied_interval


def test_out_of_range_the_plain_rate_stays():
    plant.cost(correction="refitted")
    stream = refit(plant.wearing_out() + 50)
    assert stream.correction_range == "many_failures"
    assert stream.failure_rate == stream.plain_failure_rate


@pytest.mark.parametrize(("order", "trend"), [(1, "improving"), (-1, "worsening"), (0, "")])
def test_a_trend_is_stored(order, trend):
    lives = np.geomspace(8, 200, 24)
    lives = lives[::order] if order else np.random.default_rng(1).permutation(lives)
    assert refit(plant.wearing_out(lives.tolist()) + 1).trend == trend
