"""What a large plant works out in another process is what a small one answers at once."""

import http.client
import json
import re
import signal
import socket
import threading
from contextlib import suppress
from dataclasses import replace
from urllib.parse import urlsplit

import pytest
from django.test import Client
from django.urls import reverse

from calculations.feed import calendars
from calculations.feed.models import FeedKey
from calculations.refit.runs import recalculate
from cmms.aside import asking, tasks
from cmms.aside.working import work_out
from cmms.records import exports
from directories.assets import size
from directories.models import Location
from tests import plant
from tests.processes import free_port, wait_until

LARGE_PLANT = f"""
from cmms.accounts.models import Token, User
from cmms.management.database import prepare_database
from directories.models import Equipment, Group
prepare_database()
group = Group.objects.create(code="PUMP")
Equipment.objects.bulk_create(Equipment(serial=n, group=group) for n in range({size.MANY_TO_FIT + 1}))
print(Token.issue(User.objects.create(username="ana", role="planner")))
"""


@pytest.fixture
def grow(db, monkeypatch, settings, tmp_path):
    """`grow()` makes the plant count as large, and returns the orders given from then on."""
    settings.DATA_DIR, orders = tmp_path, []
    plant.cost(planned_cost=100, failure_cost=900, max_interval=90)
    plant.wearing_out()
    recalculate()

    def start(task, *_places, **_options):
        # In this thread, whose transaction holds the plant.
        orders.append(task.order)
        answer = replace(work_out(json.loads(json.dumps(task.order))), seconds=3)
        tasks.folder().mkdir(exist_ok=True)
        (tasks.folder() / f"{task.name}.answer").write_bytes(answer.packed())

    def grown():
        for name in ("MANY_UNITS", "MANY_TO_FIT", "MANY_TO_LIST"):
            monkeypatch.setattr(size, name, 0)
        monkeypatch.setattr(exports, "MANY_ROWS", 0)
        monkeypatch.setattr(tasks.Task, "start", start)
        return orders

    return grown


def test_the_api_answers_the_same(grow, api):
    names = ("reports/budget/", "issuing/held/", "residual-life/", "data-health/", "cards/export/")
    paths = [f"/api/v1/{name}" for name in (*names, "cards/export/?format=doc")]
    client = api("planner")
    at_once = [client.get(path) for path in paths]
    assert [each.status_code for each in at_once] == [200] * 5 + [400]
    orders = grow()
    for path, expected in zip(paths, at_once, strict=True):
        answer = client.get(path)
        assert (answer.status_code, answer.json()) == (expected.status_code, expected.json())
    client.get(paths[0])
    assert len(orders) == len(paths) + 1


def test_a_report_is_awaited_then_kept_for_its_reader_alone(grow, browse, person):
    orders, viewer = grow(), Client(enforce_csrf_checks=True)
    viewer.force_login(person("viewer"))
    waiting = viewer.get("/annual-plan/")
    assert (waiting.status_code, waiting["Refresh"]) == (202, "3")
    page = viewer.get("/annual-plan/").text
    assert "P-1" in page
    assert "These figures are as of" in page
    assert "P-1" in viewer.get("/annual-plan/").text
    assert len(orders) == 1
    assert browse("planner").get("/annual-plan/").status_code == 202
    assert viewer.get("/annual-plan/?again=1", follow=True).status_code == 202
    person("viewer").locations.add(Location.objects.create(code="ELSEWHERE"))
    assert "P-1" not in viewer.get("/annual-plan/").text
    token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)', page)[1]
    assert viewer.post("/logout/", {"csrfmiddlewaretoken": token}).status_code == 302


def test_a_refused_export_still_says_why(grow, browse):
    grow()
    viewer = browse("viewer")
    assert viewer.get("/cards/export/?format=doc").status_code == 202
    assert "not as “doc”" in viewer.get(viewer.get("/cards/export/?format=doc")["Location"]).text


def test_home_shows_its_figures_once_they_are_worked_out_and_renews_old_ones(grow, browse, monkeypatch):
    def figures(page):
        return re.findall(r'<dl class="facts figures">.*?</dl>', page.text, re.DOTALL)

    manager = browse("manager")
    at_once = figures(manager.get("/"))
    orders = grow()
    assert "on a later visit" in manager.get("/").text
    asked = len(orders)
    assert at_once
    assert (figures(manager.get("/")), len(orders)) == (at_once, asked)
    monkeypatch.setattr(asking, "PANEL_LIFE", 0)
    assert (figures(manager.get("/")), len(orders)) == (at_once, 2 * asked)


def test_a_calendar_gets_only_the_nearest_days_of_a_long_schedule(grow, person, client, monkeypatch):
    path = reverse("feed-schedule", args=[FeedKey.issue(person("viewer"))])
    assert client.get(path).text.count("BEGIN:VEVENT") > 2
    monkeypatch.setattr(calendars, "MANY_ROWS", 2)
    assert client.get(path).text.count("BEGIN:VEVENT") == 2


def test_tasks_share_the_places_and_a_failure_is_told(browse, settings, tmp_path, monkeypatch):
    settings.DATA_DIR, started, release = tmp_path, [], threading.Event()

    def fail(order):
        started.append(order["environ"]["PATH_INFO"])
        release.wait(30)
        return tasks.Answer(status=tasks.FAILED)

    plant.unit()
    monkeypatch.setattr(size, "MANY_UNITS", 0)
    monkeypatch.setattr(tasks, "_from_child", fail)
    viewer, paths = browse("viewer"), ["/indicators/", "/indicators/", "/annual-plan/", "/indicators/causes/"]
    assert [viewer.get(path).status_code for path in paths] == [202] * 4
    release.set()
    wait_until(lambda: len(list(tasks.folder().glob("*.answer"))) == 2)
    assert sorted(started) == ["/annual-plan/", "/indicators/"]
    told = viewer.get("/indicators/")
    assert (told.status_code, "could not be worked out" in told.text) == (503, True)


@pytest.mark.process
def test_a_further_web_process_answers_from_aside_and_ends_with_the_first(program):
    headers = {"Authorization": f"Token {program('shell', '-v0', '-c', LARGE_PLANT).strip()}"}
    # With a broker named, no worker starts. Nothing here sends it a message.
    program.env["CMMS_REDIS_URL"] = f"redis://127.0.0.1:{free_port()}/0"
    with program.started("serve", "--port", 0, "--processes", 2) as first:
        address = urlsplit(re.search(r"http://[^/]+", first.stdout.readline())[0])
        connection = http.client.HTTPConnection(address.netloc, timeout=90)
        try:
            first.send_signal(signal.SIGSTOP)

            def answer():
                connection.request("GET", "/api/v1/data-health/", headers=headers)
                body = json.load(connection.getresponse())
                return isinstance(body, list) and body

            assert "duplicates" in [check["name"] for check in wait_until(answer)]
            assert list((program.folder / "aside").glob("*.place"))
        finally:
            first.kill()

    def is_closed():
        with suppress(ConnectionRefusedError), socket.create_connection((address.hostname, address.port)):
            return False
        return True

    wait_until(is_closed)
