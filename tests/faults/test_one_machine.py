"""`cmms serve` on SQLite, with its own worker."""

import os
import signal
import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from tests.faults.servers import SmallDisk
from tests.faults.site import LEASES_LAPSE, Fleet, Site
from tests.processes import Program, wait_until

pytestmark = pytest.mark.process

ENDLESS = "SELECT count(*) FROM (WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT i FROM n)"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with SmallDisk(tmp_path_factory.mktemp("disk"), megabytes=32) as disk:
        site = Site(Program(disk.folder / "data"))
        site.disk = disk
        try:
            site.web.start()
            site.sign_in()
            yield site
        finally:
            site.web.kill()


def sql(site, statement, seconds=30):
    file = site.program.folder / "cmms.sqlite3"
    with closing(sqlite3.connect(file, timeout=seconds, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


@contextmanager
def stuck_at(site, event):
    """The transaction that gets there never ends. Yields a function that waits until one has."""

    def is_stuck():
        try:
            sql(site, "BEGIN IMMEDIATE", seconds=1)
        except sqlite3.OperationalError:
            return True

    sql(site, f"CREATE TRIGGER stuck {event} BEGIN {ENDLESS}; END")
    yield lambda: wait_until(is_stuck)
    sql(site, "DROP TRIGGER stuck")


def worker_of(site):
    (pid,) = (
        each
        for each in site.web.children()
        if b"embedded_worker" in Path(f"/proc/{each}/cmdline").read_bytes()
    )
    return pid


def test_the_worker_is_killed_halfway_through_writing_a_plan_and_is_replaced(site):
    fleet = Fleet(site)
    before = fleet.plan()
    with stuck_at(site, "BEFORE INSERT ON calculations_revision") as wait:
        fleet.overhaul(fleet.units[0])
        wait()
        assert fleet.plan() == before
        os.kill(worker_of(site), signal.SIGKILL)
    assert fleet.plan() == before
    assert sql(site, f"{LEASES_LAPSE} RETURNING 1")
    fleet.catches_up()
    assert site.checks()["worker"]["level"] == "ok"


def test_the_web_server_is_killed_halfway_through_an_import(site):
    fleet = Fleet(site)
    with stuck_at(site, "BEFORE UPDATE ON cmms_import WHEN NEW.state = 'done'") as wait:
        number = fleet.upload_overhauls(copies=20)
        wait()
        assert site.api(f"imports/{number}/").json()["percent_done"] > 0
        assert fleet.cards() == []
        # It alone. Leaving this block needs the database, so its worker must end by itself.
        site.web.process.kill()
    assert sql(site, f"SELECT state FROM cmms_import WHERE id = {number}") == [("importing",)]
    site.web.kill()
    sql(site, LEASES_LAPSE)
    site.web.start()
    fleet.catches_up()
    assert site.import_state(number) == "done"


def test_the_disk_fills(site):
    site.disk.require()
    fleet = Fleet(site)
    with site.disk.full():
        answers = (fleet.overhaul(fleet.units[0], description=os.urandom(900).hex()) for _ in range(300))
        refusal = next(answer for answer in answers if answer.status != 201)
        assert refusal.status == 503
        assert "disk is full. An admin must free some space. Nothing was saved" in refusal.text
        assert {site.page(path).status for path in ("/", "/schedule/", "/status/")} == {200}
        checks = site.checks()
        assert (checks["disk"]["figures"]["free_bytes"], checks["worker"]["level"]) == (0, "ok")
    sql(site, LEASES_LAPSE)
    assert fleet.overhaul(fleet.units[1]).status == 201
    fleet.catches_up()
    assert sql(site, "PRAGMA integrity_check") == [("ok",)]
