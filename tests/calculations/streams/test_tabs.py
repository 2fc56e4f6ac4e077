import json

import pytest

from calculations.models import Stream
from calculations.refit.runs import recalculate
from calculations.streams.tabs import TABS
from directories.models import Location
from tests import plant

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]


def refit(on_day=820):
    recalculate(plant.day(on_day))
    return Stream.objects.get()


@pytest.mark.parametrize(
    ("lives", "row"),
    [
        ((), {"strategy": "imperfect", "prior_wear_out": "clear", "current_interval": 30}),
        (
            (30,),
            {"correction": "published", "prior_mean_life": 2, "prior_life_unit": "months", "law": "normal"},
        ),
        ((100,) * 8, {"law": "lognormal"}),
    ],
)
def test_every_tab_and_the_api_cope_with_logs_that_cannot_tell(lives, row, browse, api):
    plant.cost(**row)
    plant.unit()
    plant.wearing_out(lives)
    stream, client = refit(), browse("viewer")
    for url in (stream.get_absolute_url(), *(f"/fits/{stream.pk}/{name}/" for name in TABS)):
        response = client.get(url)
        assert response.status_code == 200
        assert not {"nan", "None", "inf"} & set(response.text.replace("<", " ").replace(">", " ").split())
    assert api("viewer").get(f"/api/v1/fits/{stream.pk}/evidence/").json()["worse_units"] == []


def test_the_ranges_reach_the_page_the_api_and_the_export(browse, api):
    plant.cost(current_interval=300, prior_mean_life=3, prior_life_unit="months")
    plant.wearing_out()
    stream, client = refit(), browse("viewer")
    fit = api("viewer").get(f"/api/v1/fits/{stream.pk}/").json()
    assert fit["estimates"]["mean_life"]["low"] < 101.5 < fit["estimates"]["mean_life"]["high"]
    assert fit["near_best_low"] < fit["interval"] < fit["near_best_high"]
    assert json.loads(client.get("/fits/export/?format=json").content)[0]["estimates"] == fit["estimates"]
    assert b"best_interval" in client.get("/fits/export/?format=csv").content
    first = client.get(stream.get_absolute_url())
    assert f"{fit['near_best_low']:.0f} days to {fit['near_best_high']:.0f} days" in first.text
    assert "Within 2% of the best" in first.context["cost_chart"].svg
    text = client.get(f"/fits/{stream.pk}/certainty/").text
    for words in (
        f"{fit['estimates']['b10']['low']:.0f} days",
        "3 months (91 days)",
        "still weighs",
        "The log alone",
    ):
        assert words in text


def test_a_lower_bound_is_not_called_expected(browse):
    plant.cost(current_interval=10)
    for number in range(1, 81):
        plant.card("repair", 10 * number)
    stream, client = refit(801), browse("planner")
    response = client.get(stream.get_absolute_url())
    assert "No saving is claimed" in response.text
    assert "Expected" not in response.context["cost_chart"].svg
    assert not [
        url for url in (stream.get_absolute_url(), "/fits/", "/") if "Expected saving" in client.get(url).text
    ]


def test_a_pinned_law_that_never_calls_for_renewal_is_warned_of(browse):
    plant.cost(strategy="minimal", law="frechet")
    plant.wearing_out()
    assert "Pin Weibull or gamma instead" in browse("viewer").get(refit().get_absolute_url()).text


def test_a_failure_found_at_an_inspection_is_shown_as_a_gap(browse):
    plant.card("inspection", 60)
    plant.card("failure", 90, found_at_inspection=True)
    stream = refit(120)
    assert "between 60 and 90" in browse("viewer").get(stream.get_absolute_url()).text
    response = browse("viewer").get(f"/fits/{stream.pk}/law/")
    assert "1 failure was found at an inspection" in response.text
    assert "Kaplan-Meier" in response.context["survival_chart"].svg


def test_a_far_worse_unit_is_named_only_to_those_who_may_see_it(browse, api, person):
    here, there = (Location.objects.create(code=code, kind="site") for code in ("HERE", "THERE"))
    for number in range(4):
        plant.wearing_out((300 + 90 * number,), on=plant.unit(f"P-{number}", location=here))
    bad = plant.unit("BAD-1", location=there)
    plant.wearing_out((20, 90, 45, 130, 60, 15, 75, 110, 35, 80, 50, 65), on=bad)
    stream = refit()
    person("planner").locations.add(here)
    for role, sees in (("manager", True), ("planner", False)):
        client = browse(role)
        for url in (stream.get_absolute_url(), f"/fits/{stream.pk}/trend/"):
            assert ("has failed 12 times" in client.get(url).text) is sees
        for url in ("/fits/", bad.group.get_absolute_url()):
            assert ("A unit stands out" in client.get(url).text) is sees
        named = api(role).get(f"/api/v1/fits/{stream.pk}/evidence/").json()["worse_units"]
        assert [each["equipment"] for each in named] == ["BAD-1"] * sees
    assert "far more often" in browse("manager").get(bad.get_absolute_url()).text
    assert "far more often" not in browse("manager").get(plant.unit("P-1").get_absolute_url()).text


def test_the_study_shows_both_histograms_and_refuses_a_size_without_a_design(browse):
    response = browse("viewer").get("/fits/correction-study/", {"size": 8, "samples": 500})
    assert len(response.context["charts"]) == 2
    assert response.context["result"]["variance_after"] < response.context["result"]["variance_before"]
    assert "F statistic" in response.text
    assert "size" in browse("viewer").get("/fits/correction-study/", {"size": 2}).context["form"].errors
