"""An old log, years with no record, then new cards: the usual way to adopt the product."""

import datetime as dt
from types import SimpleNamespace

import pytest
from django.utils import timezone

from calculations.health.checks.silences import Watch
from calculations.indicators.ledger import Ledger
from calculations.models import Job, Stream
from calculations.refit.log import GroupLog
from calculations.refit.runs import refit_stale_groups
from cmms.days import start_of
from directories.models import Equipment, Group
from repaircards.cards.actions import complete_work, report_failure
from tests import plant
from tests.cmms.importing.test_wizard import submit, upload
from tests.fleets import in_days

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]
FIRST, END = dt.date(2016, 1, 1), dt.date(2016, 10, 27)


def imported(client, failures):
    rows = "".join(f"{unit},failure,seal,{day}\n" for unit, day in failures)
    url = upload(client, "equipment,kind,element,started_at\n" + rows)
    submit(client, url, "import")
    return url


def edges():
    return Group.objects.values_list("record_ends_on", "record_resumes_on").get()


def fit():
    refit_stale_groups()
    return Stream.objects.get()


@pytest.fixture
def client(browse):
    """Two units, new on FIRST, whose seals failed six times in 300 days."""
    client, days = browse("planner"), {"A": (95, 205, 300), "B": (88, 190, 290)}
    url = imported(client, [(unit, FIRST + dt.timedelta(day)) for unit in days for day in days[unit]])
    assert client.get(url + "log-end/").context["form"]["observed_from"].value() == FIRST + dt.timedelta(88)
    answers = {"answer": "ended", "were_new": "on"}
    assert "has a card from before" in client.post(url + "log-end/", answers | {"observed_from": END}).text
    assert client.post(url + "log-end/", answers | {"observed_from": FIRST}).url == "/plan/working/"
    return client


def test_new_cards_move_the_fit_and_the_silent_years_do_not(client, api):
    assert "Working out the plan" in client.get("/plan/working/").text
    plant.cost(of=Group.objects.get().code, current_interval=80)
    old, unit = fit(), Equipment.objects.get(serial="A")
    assert client.get("/plan/working/").url == "/fits/"
    assert (old.failures, old.left_out, old.exposure) == (6, 0, pytest.approx(602, abs=0.01))
    assert set(Job.objects.filter(is_next=True).values_list("age_known", flat=True)) == {False}
    assert [row["age"] for row in api("viewer").get("/api/v1/residual-life/").json()["results"]] == [None] * 2
    assert "lies in a gap of the log" in client.get("/indicators/").text

    for days in (20, 5):
        report_failure(unit, plant.days_ago(days), element=old.element)
    new = fit()
    assert edges() == (END, in_days(-20))
    assert (new.failures, new.left_out, new.exposure) == (7, 2, pytest.approx(622, abs=0.01))
    assert new.shape < old.shape
    rows = api("viewer").get("/api/v1/residual-life/").json()["results"]
    assert {row["equipment"]: row["age"] for row in rows} == {"A": pytest.approx(5, abs=0.1), "B": None}
    assert client.get(unit.group.get_absolute_url()).text.count("has a gap from") == 1

    tally = Ledger(Equipment.objects.all(), FIRST, in_days(0)).tally()
    since = (timezone.now() - start_of(in_days(-20))) / dt.timedelta(1)
    assert (tally.failures, tally.hours / 24) == (8, pytest.approx(602 + 2 * since, abs=0.01))
    group = Group.objects.get()
    assert not GroupLog(group, timezone.now()).looks_ended
    assert GroupLog(group, plant.days_ago(-400)).looks_ended


def test_a_replacement_entered_years_late_fixes_the_age_and_resumes_nothing(client, api):
    complete_work(Equipment.objects.get(serial="A"), "repair", plant.days_ago(400), element=fit().element)
    assert (fit().exposure, edges()) == (pytest.approx(602, abs=0.01), (END, None))
    assert api("viewer").get("/api/v1/residual-life/").json()["results"][0]["age"] == pytest.approx(
        400, abs=0.1
    )


def test_a_log_resumes_only_after_its_end(api):
    for ends_on in (None, "2020-01-02"):
        fields = {"code": "G", "record_ends_on": ends_on, "record_resumes_on": "2020-01-02"}
        refusal = api("planner").post("/api/v1/groups/", fields, format="json")
        assert (refusal.status_code, "record_resumes_on" in refusal.text) == (400, True)


def test_an_import_that_follows_the_gap_closes_it_if_asked_and_undo_opens_it_again(client):
    url = imported(client, [("A", dt.date(2020, 5, 5)), ("A", in_days(-100)), ("B", in_days(-40))])
    assert edges() == (END, None)
    client.post(url + "log-end/", {"gap": "narrow"})
    assert edges() == (END, in_days(-100))
    client.post(url + "undo/")
    assert edges() == (END, None)


@pytest.mark.parametrize(
    ("days", "left"),
    [((60,), (60, 400)), ((350,), (0, 350)), ((200,), (0, 400)), ((80, 160, 240, 320), None)],
)
def test_an_import_narrows_a_closed_gap_from_the_edge_that_it_touches(client, days, left):
    Group.objects.update(record_resumes_on=END + dt.timedelta(400))
    url = imported(client, [("A", END + dt.timedelta(day)) for day in days])
    client.post(url + "log-end/", {"gap": "narrow"})
    assert edges() == (tuple(END + dt.timedelta(day) for day in left) if left else (None, None))


def test_an_older_file_is_told_that_its_cards_precede_observation(client):
    Equipment.objects.update(commissioned_on=None)
    url = imported(client, [("A", FIRST - dt.timedelta(1)), ("B", FIRST)])
    assert "only fix ages: 1." in client.get(url).text


def test_data_health_watches_a_unit_on_both_sides_of_the_gap_only(client):
    report_failure(unit := Equipment.objects.get(serial="A"), plant.days_ago(10))
    survey = SimpleNamespace(now=timezone.now(), cards_of=lambda unit: unit.cards.all())
    watch = Watch.of(Equipment.objects.get(pk=unit.pk), survey)
    assert (watch.ends - watch.starts).sum() / 86400 == pytest.approx(311.5, abs=0.51)
