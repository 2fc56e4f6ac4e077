import datetime as dt
import os
import shutil
import time
from collections import namedtuple

import pytest
from django.core.exceptions import ImproperlyConfigured

from calculations.models import GroupPlan, StaleMark
from calculations.refit.runs import recalculate
from cmms import environment
from cmms.background import traces
from cmms.background.duties import RETRY_SECONDS, Duty, duties
from cmms.celery import run_alone
from cmms.webhooks.models import Delivery, Webhook
from tests import plant

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _own_traces(settings, tmp_path):
    settings.DATA_DIR = tmp_path


def age(name, kind, minutes):
    os.utime(traces.trace_file(name, kind), (time.time() - 60 * minutes,) * 2)


def checks(client):
    return {check["name"]: check for check in client.get("/api/v1/status/").json()["checks"]}


def duty_row(client, name):
    return next(row for row in client.get("/api/v1/status/").json()["duties"] if row["name"] == name)


def test_a_silent_worker_is_a_problem_and_planners_are_warned_where_they_work(api, browse):
    monitor, planner = api("planner"), browse("planner")
    assert "never run" in checks(monitor)["worker"]["summary"]
    traces.pulse(traces.WORKER)
    assert checks(monitor)["worker"]["level"] == "ok"
    assert "worker is silent" not in planner.get("/").text

    age(traces.WORKER, "pulse", 3)
    assert monitor.get("/api/v1/status/").json()["level"] == "problem"
    assert "Last heartbeat 3\N{NO-BREAK SPACE}minutes ago" in planner.get("/status/").text
    for page in ("/", "/schedule/", "/fits/"):
        assert "worker is silent" in planner.get(page).text
    assert "worker is silent" not in browse("technician").get("/").text
    assert browse("technician").get("/status/").status_code == 403


def test_a_dead_beat_counts_only_where_there_is_one(settings):
    traces.pulse(traces.WORKER)
    traces.pulse(traces.BEAT)
    age(traces.BEAT, "pulse", 3)
    assert not traces.worker_fell_silent()
    settings.REDIS_URL = "redis://unused"
    assert traces.worker_fell_silent()


def test_a_failing_duty_shows_its_error_to_admins_until_long_after_it_is_mended(api, browse):
    Duty("refit", lambda: {}["<b>pump</b>"], 10).take_turn()
    assert checks(api("planner"))["duties"]["figures"]["failing"] == ["refit"]
    assert duty_row(api("planner"), "refit")["problem"] == ""
    assert "KeyError: &#x27;&lt;b&gt;pump" in browse("admin").get("/status/").text

    duties()["refit"].take_turn()
    row = duty_row(api("admin"), "refit")
    assert (row["state"], row["problem"]) == ("resting", "KeyError: '<b>pump</b>'")


def test_a_worker_that_lives_but_gets_no_messages_shows_in_its_late_duties(api):
    traces.pulse(traces.WORKER)
    duties()["refit"].take_turn()
    age("refit", "started", 6)
    age("refit", "finished", 5)
    assert checks(api("planner"))["duties"]["figures"]["late"] == ["refit"]
    age("refit", "started", 4)
    assert duty_row(api("planner"), "refit")["state"] == "running"
    age("refit", "finished", 90)
    age("refit", "started", 70)
    assert duty_row(api("planner"), "refit")["state"] == "late"


def test_a_daily_duty_that_failed_is_not_left_for_a_day():
    duty, a_while_ago = Duty("tidy", lambda: 1 / 0, 24 * 3600), time.monotonic() - RETRY_SECONDS
    assert duty.is_due(None)
    assert not duty.is_due(a_while_ago)
    duty.take_turn()
    assert duty.is_due(a_while_ago)
    assert not duty.is_due(time.monotonic())


def test_nudges_during_a_long_duty_take_no_second_process_and_make_one_more_turn():
    steps = []

    def work():
        steps.append("start")
        if len(steps) == 1:
            for _ in range(3):
                run_alone(duty)
        steps.append("end")

    run_alone(duty := Duty("long", work, 10))
    assert steps == ["start", "end", "start", "end"]


def test_the_age_of_the_plan_and_waiting_and_failed_groups(api, browse):
    monitor, viewer = api("planner"), browse("viewer")
    for code in ("A", "B", "C"):
        plant.unit(f"{code}-1", of=code)
    recalculate()
    assert [checks(monitor)[name]["level"] for name in ("plan", "refits")] == ["ok", "ok"]
    assert "out of date" not in viewer.get("/schedule/").text

    GroupPlan.objects.filter(group__code="A").update(calculated_at=plant.days_ago(2))
    assert checks(monitor)["plan"]["level"] == "problem"
    assert "has not been worked out in full since" in viewer.get("/schedule/").text
    assert "has not been worked out in full since" in viewer.get("/annual-plan/").text

    StaleMark.objects.bulk_create(StaleMark(group=plant.group(code)) for code in "AABC")
    assert checks(monitor)["refits"]["level"] == "ok"
    GroupPlan.objects.filter(group__code="C").update(failed_at=plant.days_ago(0))
    found = checks(monitor)["refits"]
    assert (found["level"], found["figures"]["waiting"], found["figures"]["failed"]) == ("problem", 2, 1)
    assert "The refit of C failed" in browse("planner").get("/status/").text


@pytest.mark.parametrize(("megabytes", "level"), [(5000, "ok"), (500, "warning"), (50, "problem")])
def test_free_disk(api, monkeypatch, megabytes, level):
    usage = namedtuple("Usage", "total used free")(2**40, 0, megabytes * 2**20)
    monkeypatch.setattr(shutil, "disk_usage", lambda folder: usage)
    assert checks(api("planner"))["disk"]["level"] == level


def test_recent_messages_that_did_not_arrive(api):
    hook = Webhook.objects.create(name="ERP", url="https://erp.example.com/")
    for state, attempts in (("failed", 7), ("failed", 7), ("waiting", 1), ("waiting", 0), ("sent", 2)):
        Delivery.objects.create(webhook=hook, event="test", data={}, state=state, attempts=attempts)
    first = Delivery.objects.earliest("pk")
    Delivery.objects.filter(pk=first.pk).update(created_at=first.created_at - dt.timedelta(days=8))
    found = checks(api("planner"))["webhooks"]
    assert (found["level"], found["figures"]) == ("warning", {"failed": 1, "retrying": 1})


@pytest.mark.parametrize(
    "url", ["localhost:6379", "amqp://host", "redis://", "redis://host:port/0", "redis://h/x"]
)
def test_a_mistyped_address_of_redis_is_refused(monkeypatch, url):
    monkeypatch.setenv("CMMS_REDIS_URL", url)
    with pytest.raises(ImproperlyConfigured, match="CMMS_REDIS_URL must look like"):
        environment.redis_url()
    monkeypatch.setenv(
        "CMMS_REDIS_URL", good := "rediss://:p%40ss@cache.example.com:6380/2?ssl_cert_reqs=required"
    )
    assert environment.redis_url() == good
