import pytest

from calculations.models import Revision, Stream
from calculations.refit.runs import recalculate
from tests import plant
from tests.planned import limit_to

pytestmark = pytest.mark.django_db


def page(browse, on_day=820, **query):
    recalculate(plant.day(on_day))
    return browse("viewer").get(Stream.objects.get().get_absolute_url(), query)


def test_a_stream_page_says_what_to_do_and_shows_why(browse):
    plant.cost(current_interval=300)
    plant.wearing_out()
    response = page(browse)
    for text in ("Every 240 days", "Was 300 days", "first calculation, on 8 failures", "8 failed, 1 did not"):
        assert text in response.text
    best = f"Best: {Stream.objects.get().interval:.0f} days"
    for mark in ("Current: 300 days", best, "In the schedule: 240 days"):
        assert mark in response.context["cost_chart"].svg
    law = browse("viewer").get(f"{Stream.objects.get().get_absolute_url()}law/")
    assert "Plain Weibull fit" in law.context["probability_plot"].svg


def test_assumed_costs_and_lives_left_out_are_shown(browse):
    plant.unit(commissioned_on=None)
    plant.wearing_out()
    response = page(browse, lives="left-out")
    assert "A failure is assumed to cost 5 times" in response.text
    assert [(life.closed, life.failed) for life in response.context["lives"]] == [
        (plant.day(95).date(), True)
    ]


@pytest.mark.parametrize(
    ("lives", "row", "text"),
    [
        ((), {}, "Not enough data"),
        ((30,), {}, "1 failure is on record"),
        ((90, 100, 110), {"planned_cost": 1000}, "cannot pay"),
    ],
)
def test_having_no_interval_is_an_explicit_answer(lives, row, text, browse):
    plant.cost(**row)
    plant.unit()
    assert text in page(browse, on_day=plant.wearing_out(lives) + 1).text


def test_failures_of_unknown_age_are_owned_up_to(browse):
    for serial in ("P-1", "P-2"):
        plant.card("failure", 30, on=plant.unit(serial, commissioned_on=None))
    assert "2 more failures are on record" in page(browse).text


def test_a_saving_that_rests_on_an_assumed_cost_is_called_uncertain(browse):
    row = plant.cost(failure_cost=None)
    plant.wearing_out()
    recalculate(plant.day(820))
    assert "all of it still uncertain" in browse("planner").get("/").text
    row.failure_cost = 500
    row.save()
    recalculate(plant.day(820))
    listed = browse("planner").get("/fits/").text
    assert "Expected saving" in listed
    assert "uncertain" not in listed


def test_someone_limited_sees_the_fits_of_their_groups_and_nothing_of_a_unit_elsewhere(browse, person):
    limit_to(person("planner"), plant.unit())
    plant.card("failure", 100, cost=1000)
    elsewhere = plant.card("failure", 120, on=plant.unit("FAR-1"), cost=776)
    plant.card("failure", 90, on=plant.unit("FAR-2", of="FAN"), cost=776)
    for group in ("PUMP", "FAN"):
        plant.cost(of=group, failure_cost=None, current_interval=300)
    recalculate(plant.day(200))
    client, (foreign, shared) = browse("planner"), Stream.objects.all()
    [fit] = client.get("/api/v1/fits/").json()["results"]
    assert (fit["id"], fit["failures"], fit["failure_cost"]) == (shared.pk, 2, 888)
    assert {each["group"] for each in client.get("/api/v1/revisions/").json()["results"]} == {"PUMP"}
    for hidden in (foreign, Revision.objects.get(group=foreign.group)):
        assert client.get(hidden.get_absolute_url()).status_code == 404
    page = client.get(shared.get_absolute_url())
    assert {life.unit.serial for life in page.context["lives"]} == {"P-1"}
    assert not any(text in page.text for text in ("FAR-", ">776", elsewhere.get_absolute_url()))
