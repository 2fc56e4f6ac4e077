import pytest

from calculations.engine.limits import MAX_STEP
from calculations.models import Job, Revision, Stream
from calculations.refit.runs import recalculate
from tests import plant
from tests.plant import card, day

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]


def refit(on_day=820):
    recalculate(day(on_day))
    return Stream.objects.get()


def test_with_too_little_data_the_current_interval_stays():
    plant.cost(current_interval=90)
    card("failure", 40)
    stream = refit(60)
    assert (stream.decision, stream.interval, stream.applied_interval) == ("insufficient_data", None, 90)


def test_an_interval_moves_one_step_for_each_piece_of_evidence_and_not_for_a_repeat():
    plant.cost(current_interval=300)
    last = plant.wearing_out()
    first = refit()
    assert first.interval < 100
    assert first.applied_interval == 300 / MAX_STEP
    rows = [list(model.objects.values()) for model in (Stream, Job, Revision)]
    refit()
    assert [list(model.objects.values()) for model in (Stream, Job, Revision)] == rows
    assert refit(821).applied_interval == first.applied_interval

    card("failure", last + 100)
    assert refit(last + 101).applied_interval == 300 / MAX_STEP**2
    revision = Revision.objects.first()
    assert (revision.old_interval, revision.new_interval) == (240, 192)
    assert revision.reason.startswith("1 new failure")
    assert revision.moves == [
        [plant.unit().pk, day(last + 240).date().isoformat(), day(last + 292).date().isoformat()]
    ]


def test_a_card_that_changes_no_life_takes_no_step():
    plant.cost(current_interval=300)
    plant.wearing_out()
    before = refit().applied_interval
    plant.edit(plant.unit().cards.first(), description="Reworded")
    card("inspection", 815)
    assert refit().applied_interval == before


def test_statutory_limits_win_at_once_even_over_running_to_failure():
    row = plant.cost(current_interval=300, max_interval=50)
    plant.wearing_out()
    assert refit().applied_interval == 50
    plant.edit(row, max_interval=None, min_interval=400)
    assert refit().applied_interval == 400
    plant.edit(row, min_interval=None, max_interval=500, planned_cost=2000)
    stream = refit()
    assert (stream.decision, stream.limit) == ("run_to_failure", "maximum")
    assert stream.applied_interval == 500
    plant.edit(row, max_interval=None)
    assert refit().applied_interval is None
    assert not Job.objects.exists()


def test_an_interval_that_only_a_limit_imposed_lapses_with_it():
    row = plant.cost(max_interval=50)
    plant.unit()
    assert refit(10).applied_interval == 50
    assert refit(45).applied_interval == 50
    plant.edit(row, max_interval=None)
    assert refit(45).applied_interval is None


def test_a_newly_entered_current_interval_starts_afresh():
    row = plant.cost(current_interval=300)
    plant.wearing_out()
    refit()
    plant.edit(row, current_interval=1000)
    assert refit().applied_interval == 1000 / MAX_STEP


def test_costs_come_from_the_row_then_the_cards_then_a_ratio_shown_as_assumed():
    def prices():
        stream = refit()
        return (
            stream.planned_cost,
            stream.planned_cost_source,
            stream.failure_cost,
            stream.failure_cost_source,
        )

    plant.wearing_out()
    assert prices() == (1, "assumed", 5, "assumed")
    assert refit().saving_per_year is None
    assert {job.cost for job in Job.objects.all()} == {None}
    for failure, amount in zip(plant.unit().cards.all(), (400, 800, 0, -50), strict=False):
        plant.edit(failure, cost=amount)
    assert prices() == (120, "assumed", 600, "cards")
    plant.cost(planned_cost=70, failure_cost=None)
    assert prices() == (70, "cost_row", 600, "cards")


@pytest.mark.parametrize("strategy", ["age", "readiness", "block"])
def test_each_renewing_strategy_plans_before_the_usual_age_of_failure(strategy):
    plant.cost(strategy=strategy, planned_hours=2, failure_hours=20)
    plant.wearing_out()
    stream = refit()
    assert 40 < stream.applied_interval < 88
    # Nearly every cycle ends in planned work at 100, against a failure at 1,000 every 101.5 days.
    assert stream.cost_rate == pytest.approx(100 / stream.interval, rel=0.35)
    assert stream.saving_per_year == pytest.approx(365 * (1000 / 101.5 - stream.cost_rate), rel=0.1)


def test_the_saving_is_for_all_units_and_against_the_current_interval():
    plant.cost(current_interval=10)
    for serial in ("P-1", "P-2"):
        plant.wearing_out(on=plant.unit(serial))
    # Failures before 12.5 days are negligible, so only the number of jobs changes.
    assert refit().saving_per_year == pytest.approx(2 * 365.25 * (100 / 10 - 100 / 12.5), rel=0.01)


def test_no_interval_outlives_its_clock(api):
    row = plant.cost(current_interval=300)
    plant.wearing_out()
    refit()
    client, url = api("planner"), f"/api/v1/groups/{plant.group().pk}/"
    assert "cannot be converted" in client.patch(url, {"clock": "hours"}).json()["clock"][0]
    plant.edit(row, current_interval=None)
    assert client.patch(url, {"clock": "hours"}).status_code == 200
    assert refit().applied_interval is None
