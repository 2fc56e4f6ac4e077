"""What people are told. tests/faults does the same with servers that really fail."""

import errno
import sqlite3

import psycopg
import pytest
from django.db import OperationalError, transaction
from django.db.models.signals import post_save

from cmms.status.outages import Outage, outage_of
from directories.models import Group


@pytest.mark.parametrize(
    ("state", "outage"),
    [
        ("53100", Outage.DISK_FULL),
        ("53300", Outage.DATABASE_BUSY),
        ("40P01", Outage.DATABASE_BUSY),
        ("57P01", Outage.DATABASE_AWAY),
        ("54000", None),  # a value too long for its index
    ],
)
def test_postgresql_errors(state, outage):
    problem = OperationalError()
    problem.__cause__ = psycopg.errors.lookup(state)()
    assert outage_of(problem) is outage


@pytest.mark.parametrize(
    ("sql", "outage"),
    [("INSERT INTO t VALUES (zeroblob(99999))", Outage.DISK_FULL), ("SELECT * FROM missing", None)],
)
def test_sqlite_errors(sql, outage):
    small = sqlite3.connect(":memory:")
    small.executescript("CREATE TABLE t (x); PRAGMA max_page_count = 3")
    with pytest.raises(sqlite3.OperationalError) as caught:
        small.execute(sql)
    small.close()
    problem = OperationalError()
    problem.__cause__ = caught.value
    assert outage_of(problem) is outage


@pytest.fixture
def on_saving_a_group():
    receivers = []

    def connect(action):
        receivers.append(lambda **signal: action())
        post_save.connect(receivers[-1], Group)

    yield connect
    for each in receivers:
        post_save.disconnect(each, Group)


def raising(problem):
    def action():
        raise problem

    return action


def add_group(client, url="/groups/add/"):
    client.raise_request_exception = False
    return client.post(url, {"code": "PUMP", "clock": "calendar"})


def test_a_full_disk_is_a_503_that_says_nothing_was_saved(browse, on_saving_a_group):
    on_saving_a_group(raising(OSError(errno.ENOSPC, "No space left on device")))
    answer = add_group(browse("planner"))
    assert (answer.status_code, answer["Retry-After"]) == (503, "30")
    assert "disk is full" in answer.text
    assert "Nothing was saved" in answer.text
    assert not Group.objects.exists()


def test_an_error_in_the_program_stays_a_500_and_the_api_gets_it_as_json(api, on_saving_a_group):
    on_saving_a_group(raising(KeyError("secret")))
    answer = add_group(api("planner"), "/api/v1/groups/")
    assert answer.status_code == 500
    assert answer.json() == {"detail": "The server could not finish this request. Its log has the cause."}


@pytest.mark.any_database
@pytest.mark.django_db(transaction=True)
def test_a_failure_after_the_commit_does_not_claim_that_nothing_was_saved(browse, on_saving_a_group):
    on_saving_a_group(lambda: transaction.on_commit(raising(OSError(errno.ENOSPC, "No space"))))
    assert "may have been saved" in add_group(browse("planner")).text
    assert Group.objects.exists()
