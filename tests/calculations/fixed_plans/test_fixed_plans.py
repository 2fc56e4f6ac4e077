import datetime as dt

import pytest

from calculations.fixed_plans.models import FixedPlan
from calculations.models import Job
from calculations.schedule.actions import complete_job
from cmms.days import start_of
from repaircards.meters.models import Meter, Reading
from repaircards.models import WorkOrder
from repaircards.orders.states import move
from tests import plant
from tests.calendar_time import Days

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]
day = dt.date.fromisoformat


@pytest.fixture
def days(monkeypatch, db):
    days = Days(monkeypatch)
    days.go_to("2024-01-01")
    plant.unit()
    return days


def plan(starts_on="2024-01-08", **fields):
    weekly = {} if "every_usage" in fields else {"every": 1, "period": "weeks"}
    fields = {"title": "Round", "lead_days": 2, "in_force_from": plant.days_ago(0), **weekly, **fields}
    return FixedPlan.objects.create(group=plant.group(), starts_on=day(starts_on), **fields)


def listed(count=3):
    return [job.due_on.isoformat() for job in Job.objects.all()[:count]]


def read(on, value, **fields):
    Reading.objects.create(equipment=plant.unit(), read_at=start_of(day(on)), value=value, **fields)


def statuses():
    return list(WorkOrder.objects.order_by("pk").values_list("status", flat=True))


@pytest.mark.parametrize(("counts_from", "following"), [("due", "2024-03-31"), ("completion", "2024-04-05")])
def test_late_work_moves_what_follows_only_from_completion(days, counts_from, following):
    plan("2024-01-31", every=1, period="months", counts_from=counts_from)
    for due, done in (("2024-01-31", "2024-01-31"), ("2024-02-29", "2024-03-05")):
        assert days.work(due) == [due]
        assert days.work(done) == []
        complete_job(Job.objects.first())
    days.work()
    assert listed(1) == [following]


def test_a_job_done_without_an_order_moves_the_plan_on_until_its_card_is_deleted(days):
    plan()
    days.work()
    card = complete_job(Job.objects.first())
    assert (days.work("2024-01-08"), listed(1)) == ([], ["2024-01-15"])
    card.delete()
    assert days.work() == ["2024-01-08"]


@pytest.mark.parametrize(
    ("if_open", "issued", "states"),
    [
        ("skip", [], ["open"]),
        ("supersede", ["2024-01-29"], ["cancelled", "open"]),
        ("stack", ["2024-01-15", "2024-01-22", "2024-01-29"], ["open"] * 4),
    ],
)
def test_missed_runs_catch_up_by_the_choice_about_open_orders(days, if_open, issued, states):
    plan(if_open=if_open)
    assert (days.work("2024-01-05"), days.work("2024-01-06")) == ([], ["2024-01-08"])
    assert (days.work("2024-01-30"), days.work(), statuses()) == (issued, [], states)


def test_skipped_dates_stay_skipped_when_the_order_ends(days):
    plan()
    days.work("2024-01-08")
    days.go_to("2024-01-23")
    move(WorkOrder.objects.get(), "cancelled")
    assert (days.work(), listed(1), days.work("2024-01-27")) == ([], ["2024-01-29"], ["2024-01-29"])


def test_work_is_not_superseded_early_or_once_started(days):
    plan(if_open="supersede", lead_days=7)
    assert (days.work(), days.work("2024-01-14")) == (["2024-01-08"], [])
    move(WorkOrder.objects.get(), "in_progress")
    assert (days.work("2024-01-16"), statuses()) == ([], ["in_progress"])


def test_an_old_start_or_a_long_pause_owes_no_backlog(days):
    rounds = plan("2020-01-06", if_open="stack")
    assert days.work() == ["2023-12-18", "2023-12-25", "2024-01-01"]
    rounds.paused = True
    rounds.save()
    assert days.work("2024-06-04") == []
    rounds.paused = False
    rounds.save()
    assert days.work() == ["2024-05-27", "2024-06-03"]


@pytest.mark.parametrize(("counts_from", "following"), [("due", "2024-04-10"), ("completion", "2024-04-20")])
def test_usage_counts_from_the_mark_or_from_completion(days, counts_from, following):
    meter = Meter.objects.create(equipment=plant.unit(), name="Starts", kind="usage", unit="starts")
    plant.unit("P-2")  # has no such meter
    read("2023-12-01", 690, meter=meter)
    read("2024-01-01", 1000, meter=meter)
    plan("2024-01-01", every_usage=500, meter="starts", counts_from=counts_from)
    assert days.work("2024-02-19") == ["2024-02-20"]
    days.work("2024-03-01")
    complete_job(Job.objects.first())
    days.work()
    assert listed(1) == [following]


@pytest.mark.parametrize(
    ("per_day", "expected"),
    [(1, ["2024-02-29", "2024-03-31", "2024-04-30"]), (25, ["2024-02-20", "2024-03-11", "2024-03-31"])],
)
def test_whichever_comes_first(days, per_day, expected):
    days.go_to("2024-01-31")
    read("2024-01-21", 0)
    read("2024-01-31", 10 * per_day)
    plan("2024-01-31", every_usage=501, every=1, period="months")
    days.work()
    assert listed() == expected


def test_a_tiny_usage_gives_one_job_a_day_and_the_end_stops_them(days):
    read("2023-12-01", 0)
    read("2024-01-01", 310)
    plan("2024-01-02", every_usage=1e-9, ends_on=day("2024-01-04"))
    days.work()
    assert len(listed(9)) == len(set(listed(9))) >= 3
    assert listed(9)[-1] == "2024-01-04"


def test_plans_and_intervals_share_the_schedule_and_keep_their_own_orders(days, browse, api):
    plant.cost(current_interval=100, min_interval=100, max_interval=100)
    plant.card("repair", start_of(day("2023-10-12")))
    rounds = plan(title="Guard <b>check")
    assert days.work("2024-01-14") == ["2024-01-08", "2024-01-20"]
    assert Job.objects.exclude(order=None).count() == 2
    for url in (
        "/schedule/",
        "/schedule/calendar/",
        rounds.get_absolute_url(),
        plant.unit().get_absolute_url(),
    ):
        assert "Guard &lt;b&gt;check" in browse("viewer").get(url).text
    jobs = api("viewer").get("/api/v1/schedule/", {"plan": rounds.pk}).json()["results"]
    assert {job["title"] for job in jobs} == {"Guard <b>check"}


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({}, "every"),
        ({"every": 2}, "period"),
        ({"every": 101, "period": "years"}, "every"),
        ({"every": 1, "period": "weeks", "month_day": "last"}, "month_day"),
        ({"every": 1, "period": "months", "month_day": "second"}, "weekday"),
        ({"every_usage": 5, "meter": "Starts"}, "meter"),
        ({"every_usage": 5, "ends_on": "2023-01-01"}, "ends_on"),
        ({"every_usage": 5, "counts_from": "completion", "if_open": "stack"}, "if_open"),
    ],
)
def test_a_rule_that_makes_no_sense_is_refused_by_field(days, api, fields, field):
    body = {"title": "Round", "group": "PUMP", "starts_on": "2024-01-08", **fields}
    assert list(api("planner").post("/api/v1/fixed-plans/", body).json()) == [field]
