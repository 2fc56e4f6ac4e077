import datetime as dt
import threading

import pytest
from django.core.exceptions import ValidationError
from django.db import connection

from calculations.issuing.duty import issue_due_jobs
from calculations.models import Job
from calculations.refit.runs import recalculate
from calculations.schedule import forecast
from calculations.schedule.actions import complete_job, issue_job
from calculations.schedule.series import on_clock
from cmms.days import start_of
from repaircards.models import WorkOrder
from repaircards.orders.models import ChecklistItem, JobTemplate
from repaircards.orders.states import move
from repaircards.orders.templates import template_fields
from tests import plant
from tests.calendar_time import Days

pytestmark = pytest.mark.django_db


@pytest.fixture
def days(monkeypatch, db):
    """P-1's seal is due on 2020-03-01, 60 days after commissioning."""
    days = Days(monkeypatch)
    days.go_to("2020-01-02")
    plant.unit()
    plant.cost(current_interval=60, min_interval=60, max_interval=60)
    return days


def held(api):
    return [each["reason"] for each in api("planner").get("/api/v1/issuing/held/").json()]


def test_a_job_is_issued_a_lead_time_ahead_with_all_of_its_template(days, person):
    template = JobTemplate.objects.create(
        **{"name": "Seal", "group": plant.group(), "element": plant.element(), "kind": "repair"},
        **{"title": "Renew the seal", "instructions": "Drain first.", "checklist": "Drain\nFit"},
        **{"priority": "high", "assignee": person("technician"), "planned_hours": 3, "planned_cost": 77},
    )
    assert (days.work("2020-02-22"), days.work("2020-02-23"), days.work()) == ([], ["2020-03-01"], [])
    order, expected = WorkOrder.objects.get(), template_fields(template)
    assert {name: getattr(order, name) for name in expected} == expected
    assert ChecklistItem.objects.filter(order=order).count() == 2


def test_a_cancelled_job_returns_only_by_hand_or_after_the_work_is_done(days, browse):
    renewal = plant.card("repair", 0.5)
    days.work("2020-02-25")
    move(WorkOrder.objects.get(), "cancelled")
    assert days.work() == []
    renewal.started_at = plant.day(2)
    renewal.save()
    assert days.work("2020-03-01") == []
    assert "was cancelled" in browse("planner").get(Job.objects.first().get_absolute_url()).text
    issue_job(Job.objects.first())
    days.work("2020-03-02")
    complete_job(Job.objects.first())
    assert days.work("2020-04-28") == ["2020-05-01"]


@pytest.mark.parametrize(("failed", "due"), [("2020-02-26", "2020-04-26"), ("2020-02-20", "2020-04-20")])
def test_an_order_that_a_failure_overtakes_warns_and_once_cancelled_holds_nothing_back(
    days, browse, failed, due
):
    """The second failure is entered late: it happened before the order was issued."""
    days.work("2020-02-25")
    order = WorkOrder.objects.get()

    def warnings():
        client = browse("planner")
        on_order = "may be a waste" in client.get(order.get_absolute_url()).text
        return on_order, "may no longer be needed" in client.get("/").text

    assert warnings() == (False, False)
    plant.card("failure", start_of(dt.date.fromisoformat(failed)))
    assert (days.work("2020-02-27"), warnings()) == ([], (True, True))
    move(order, "cancelled")
    assert (days.work(), warnings()) == ([], (False, False))
    assert "was cancelled" not in browse("planner").get(Job.objects.first().get_absolute_url()).text
    assert days.work("2020-04-19") == [due]


def test_correcting_the_last_renewals_time_overtakes_no_order(days, browse):
    renewal = plant.card("repair", 0.5)
    days.work("2020-02-25")
    renewal.started_at = plant.day(3)
    renewal.save()
    days.work()
    assert "may be a waste" not in browse("planner").get(WorkOrder.objects.get().get_absolute_url()).text


def test_a_job_that_an_older_refit_lists_again_is_not_issued_again(days):
    days.work("2020-02-25")
    Job.objects.update(order=None)
    with pytest.raises(ValidationError, match="already issued"):
        issue_job(Job.objects.first())


def test_missed_runs_catch_up(days):
    days.work()
    assert days.work("2020-06-01") == ["2020-03-01"]


def test_an_old_backlog_waits_for_a_planner(days, api, browse):
    assert (days.work("2020-06-01"), days.work("2020-06-02"), held(api)) == ([], [], ["long_overdue"])
    assert "waits for your word" in browse("planner").get("/").text
    browse("planner").post("/schedule/issuing/held/", {"jobs": Job.objects.first().pk})
    assert (WorkOrder.objects.count(), held(api)) == (1, [])


def test_a_group_whose_log_has_ended_issues_nothing(days, api):
    group = plant.group()
    group.record_ends_on = dt.date(2020, 2, 1)
    group.save()
    assert (days.work("2020-02-28"), held(api)) == ([], ["log_ended"])


def test_a_log_that_stops_long_ago_holds_back_even_work_that_is_due_now(days, api):
    plant.cost(part="shaft", current_interval=400, min_interval=400, max_interval=400)
    plant.card("repair", 1)
    assert (days.work("2021-02-01"), held(api)) == ([], ["log_ended"] * 2)


def test_a_burst_waits_for_a_planner(days, api):
    plant.unit("P-2")
    assert api("planner").patch("/api/v1/issuing/", {"most_at_once": 1}).status_code == 200
    assert (days.work("2020-02-28"), held(api)) == ([], ["too_many"] * 2)
    assert len(api("planner").post("/api/v1/issuing/held/", {}).json()["orders"]) == 2


@pytest.mark.parametrize("as_of", [50, 70])
def test_a_plan_as_of_another_day_issues_nothing(days, as_of):
    days.go_to("2020-02-28")
    recalculate(plant.day(as_of))
    assert issue_due_jobs() == []


def test_issuing_is_set_in_the_browser(days, browse, api):
    days.go_to("2020-02-02")
    page, form = browse("planner"), {"lead_days": 30, "most_at_once": 5, "version": 1}
    assert page.post("/schedule/issuing/", form).status_code == 302
    assert days.work("2020-02-02") == []
    assert page.post("/schedule/issuing/", form | {"enabled": "on"}).status_code == 302
    assert days.work() == ["2020-03-01"]
    assert api("technician").patch("/api/v1/issuing/", {"enabled": False}).status_code == 403


def test_done_on_an_issued_job_leads_to_its_order(days, browse):
    days.work("2020-02-28")
    response = browse("technician").get(f"/schedule/{Job.objects.first().pk}/done/")
    assert response.url.startswith(WorkOrder.objects.get().get_absolute_url())


def test_a_declared_series_may_have_waits_that_shrink_with_age(days, monkeypatch):
    def inspections(log, outcomes):
        born = plant.day(0).timestamp()
        yield on_clock(
            log,
            0,
            born,
            lambda age: 40 if age < 30 else 10 if age < 55 else None,
            element_id=None,
            work="inspection",
        )

    monkeypatch.setattr(forecast, "declared", lambda name: [inspections])
    days.work()
    assert [(job.due_on - plant.START).days for job in Job.objects.filter(work="inspection")] == [40, 50, 60]


@pytest.mark.django_db(transaction=True)
def test_workers_at_once_issue_each_job_once(days):
    for number in range(2, 7):
        plant.unit(f"P-{number}")
    days.go_to("2020-02-28")
    recalculate()
    start, counts = threading.Barrier(3), []

    def worker():
        start.wait()
        counts.append(len(issue_due_jobs()))
        connection.close()

    workers = [threading.Thread(target=worker) for _ in range(3)]
    for each in workers:
        each.start()
    for each in workers:
        each.join()
    assert (sorted(counts), WorkOrder.objects.count()) == ([0, 0, 6], 6)
