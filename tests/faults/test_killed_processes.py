"""The web server and Celery workers are killed, frozen and doubled, on PostgreSQL and Redis."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from cmms.celery import WAITING_SECONDS, app
from tests.faults.servers import SERVICES, product
from tests.faults.site import LEASES_LAPSE, MID_PUBLICATION, Fleet
from tests.processes import wait_until

pytestmark = pytest.mark.services

PAUSE_IMPORTS = """
CREATE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql
    AS 'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN NEW; END';
CREATE TRIGGER pause BEFORE UPDATE ON cmms_import FOR EACH ROW WHEN (NEW.state = 'done')
    EXECUTE FUNCTION pause()
"""


def has_written(site, backend, table):
    held = f"pid = {backend} AND relation = '{table}'::regclass AND mode = 'RowExclusiveLock' AND granted"
    return bool(site.postgres.sql(f"SELECT 1 FROM pg_locks WHERE {held}"))


def test_the_commands_of_the_compose_file_make_a_healthy_installation(composed):
    fleet = Fleet(composed)
    fleet.overhaul(fleet.units[0])
    fleet.catches_up()

    _form, _python, *arguments = SERVICES["web"]["healthcheck"]["test"]
    own = [word.replace("8000", str(composed.port)) for word in arguments]
    subprocess.run([sys.executable, *own], check=True)
    wait_until(
        lambda: all(duty["finished_at"] for duty in composed.api("status/").json()["duties"]), pause=0.5
    )
    checks = composed.checks()
    assert {checks[name]["level"] for name in ("worker", "beat", "duties", "redis", "plan", "refits")} == {
        "ok"
    }
    assert "a power cut can lose saved cards" in checks["database"]["summary"]  # as this server has no fsync
    assert not (composed.program.folder / "cmms.sqlite3").exists()


def test_a_worker_is_killed_halfway_through_writing_a_plan(composed):
    fleet = Fleet(composed)
    before = fleet.plan()
    with composed.postgres.holding(MID_PUBLICATION) as held_up:
        fleet.overhaul(fleet.units[0])
        assert has_written(composed, held_up(), "calculations_job")
        assert fleet.plan() == before
        composed.worker.kill()

    began = time.monotonic()
    assert {fleet.overhaul(fleet.units[1], 60 + days).status for days in range(20)} == {201}
    fleet.overhaul(fleet.units[1])
    assert composed.redis.messages_for("refit") <= 2 + (time.monotonic() - began) / WAITING_SECONDS
    assert fleet.plan() == before

    composed.postgres.sql(LEASES_LAPSE)
    composed.worker.start()
    fleet.catches_up()


def test_imports_starve_no_refit_and_survive_the_death_of_web_server_and_worker(composed):
    imported, other = Fleet(composed), Fleet(composed)
    composed.postgres.sql(PAUSE_IMPORTS)
    with composed.postgres.holding("SELECT pg_advisory_lock(1)") as held_up:
        number = imported.upload_overhauls(copies=10)
        assert has_written(composed, held_up(), "repaircards_card")
        for _ in range(app.conf.worker_concurrency):
            wait_until(lambda: not composed.redis.is_nudged("import"))
            composed.upload([["NO-SUCH-UNIT", "inspection", "2020-01-13", ""]])
        other.overhaul(other.units[0])
        other.catches_up()
        composed.web.kill()
        composed.worker.kill()

    composed.web.start()
    assert imported.cards() == []
    composed.postgres.sql(LEASES_LAPSE)
    composed.worker.start()
    wait_until(lambda: composed.import_state(number) == "done", pause=0.2)
    imported.catches_up()


def test_two_workers_on_one_group(composed):
    fleet, second = Fleet(composed, size=8), product(composed.program, "worker", "--hostname", "second")
    first, *others = fleet.units
    try:
        # The first has read a card that calls for a work order, and freezes for longer than its lease.
        with composed.postgres.holding("LOCK calculations_stream IN ACCESS EXCLUSIVE MODE") as held_up:
            fleet.overhaul(first)
            backend = held_up()
            composed.worker.freeze()
        composed.postgres.sql(LEASES_LAPSE)
        fleet.overhaul(first, days=10)
        second.start()
        wait_until(fleet.follows_its_cards, pause=0.2)
        composed.worker.thaw()
        wait_until(lambda: not composed.postgres.sql(f"SELECT 1 FROM pg_stat_activity WHERE pid = {backend}"))
        assert fleet.follows_its_cards()

        with ThreadPoolExecutor(4) as people:
            assert {answer.status for answer in people.map(fleet.overhaul, others)} == {201}
        fleet.catches_up()
    finally:
        second.kill()
