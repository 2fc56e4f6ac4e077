import pytest
from scipy import integrate

from calculations.models import Stream
from cmms.days import start_of
from directories.models import Group
from repaircards.meters.models import Reading
from tests import plant
from tests.fleets import chance, confine, in_days, pumps, refit, seal_law

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]


@pytest.fixture
def ranked(api):
    return lambda **query: api("viewer").get("/api/v1/residual-life/", query).json()["results"]


@pytest.mark.parametrize("per_day", [None, 10])
def test_figures_agree_with_scipy_on_either_clock(per_day, ranked):
    pumps(20, 90, 50, per_day=per_day)
    rows, pace, law = ranked(days=15, quantile=0.25), per_day or 1, seal_law()
    assert [row["equipment"] for row in rows] == ["P-2", "P-3", "P-1"]
    for row, days in zip(rows, (90, 50, 20), strict=True):
        age = days * pace
        assert row["age"] == pytest.approx(age, rel=1e-3)
        assert row["chance"] == pytest.approx(chance(age, 15 * pace), rel=5e-3)
        assert row["quantile_life"] == pytest.approx(law.isf(0.75 * law.sf(age)) - age, rel=5e-3)
        assert row["mean_life"] == pytest.approx(
            integrate.quad(law.sf, age, 9 * age)[0] / law.sf(age), rel=5e-3
        )


def test_a_renewal_after_the_last_reading_or_the_end_of_the_log_counts(ranked):
    [unit] = pumps(90, per_day=10)
    plant.card("repair", start_of(in_days(-2)), on=unit)
    refit()
    assert ranked()[0]["age"] == pytest.approx(20, abs=0.5)
    Group.objects.update(clock="calendar", record_ends_on=in_days(-30))
    refit()
    assert ranked()[0]["age"] == pytest.approx(2, abs=0.05)


def test_what_is_unknown_comes_last_and_is_never_a_zero(ranked):
    _busy, idle = pumps(30, 200, per_day=10)
    Reading.objects.filter(equipment=idle).update(value=0)
    plant.element("shaft")
    plant.unit("P-9", commissioned_on=None)
    refit()
    first, *others = ranked()
    assert (first["equipment"], first["element"]) == ("P-1", "seal")
    assert {row["chance"] for row in others} == {None}
    assert sorted(row["caveats"][0] for row in others) == ["no_age", "no_law", "no_law", "no_law", "no_usage"]
    assert ranked(unknown="true") == others


def test_a_lower_bound_is_called_pessimistic(ranked):
    plant.cost(current_interval=100)
    for number in range(12):
        unit = plant.unit(f"P-{number}", commissioned_on=in_days(-1250))
        for renewed in range(-1150, 0, 100):
            plant.card("repair", start_of(in_days(renewed)), on=unit)
    refit()
    assert Stream.objects.get().advice.basis == "lower_bound"
    assert ranked()[0]["caveats"] == ["pessimistic"]
    assert ranked()[0]["next_work_on"] is not None


def test_people_see_their_own_locations_and_technicians_no_panel(person, browse, ranked):
    near, _far = pumps(20, 90)
    confine(person("viewer"), near)
    assert [row["equipment"] for row in ranked()] == ["P-1"]
    assert "P-2" not in browse("viewer").get("/residual-life/").text
    assert "Fails within 7 days" in browse("viewer").get(near.get_absolute_url(), {"days": 7}).text
    assert "Residual life" not in browse("technician").get(near.get_absolute_url()).text


@pytest.mark.parametrize("query", [{"days": "0"}, {"days": "x"}, {"quantile": "nan"}, {"group": "nope"}])
def test_bad_questions_are_refused_by_field(query, api, browse):
    [unit] = pumps(20)
    response = api("viewer").get("/api/v1/residual-life/", query)
    assert (response.status_code, set(response.json())) == (400, set(query))
    assert "errorlist" in browse("viewer").get("/residual-life/", query).text
    assert browse("viewer").get(unit.get_absolute_url(), query).status_code == 200


def test_under_imperfect_repair_the_age_is_the_virtual_one(ranked):
    plant.cost(strategy="imperfect")
    for number in range(6):
        unit, moment = plant.unit(f"P-{number}", commissioned_on=in_days(-700)), -700
        for life in (100, 88, 75, 71, 60, 57, 48, 45, 38):
            moment += life + (7 * number + life) % 13 - 6
            plant.card("failure", start_of(in_days(moment)), on=unit)
    refit()
    assert Stream.objects.get().imperfect_repair
    assert all(100 < row["age"] < 600 for row in ranked())
