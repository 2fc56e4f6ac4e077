"""Redis and PostgreSQL stop, hang and run out of disk under a running installation."""

import os
import uuid
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import pytest

from cmms import celery
from cmms.background.redis import QUEUE, Cache, breaker, client
from tests.faults.servers import Redis, SmallDisk
from tests.faults.site import LEASES_LAPSE, MID_PUBLICATION, Fleet
from tests.processes import wait_until

pytestmark = pytest.mark.services


def test_redis_hangs_and_then_loses_all_that_it_held(composed):
    fleet = Fleet(composed)

    def people_carry_on(unit):
        # The client gives up on a request that waits for Redis.
        assert fleet.overhaul(unit).status == 201
        assert {composed.page(path).status for path in ("/", "/schedule/", "/status/", "/healthz")} == {200}
        assert composed.checks()["redis"]["level"] == "problem"

    composed.redis.freeze()
    people_carry_on(fleet.units[0])
    with composed.redis.down():
        people_carry_on(fleet.units[1])
        assert not fleet.follows_its_cards()
    fleet.catches_up()
    assert composed.checks()["redis"]["level"] == "ok"


def test_the_queue_is_bounded_and_the_cache_carries_on_in_memory(settings, monkeypatch):
    server, send = Redis(), Mock()
    monkeypatch.setattr(celery.run_duty, "apply_async", send)
    monkeypatch.setattr(breaker, "_failed_at", None)
    settings.REDIS_URL, cache = server.url, Cache(server.url, {})
    try:
        server.start()
        assert [celery.nudge(name) for name in ("refit", "refit", "import")] == [True] * 3
        assert send.call_count == 2
        client().rpush(QUEUE, *["unread"] * celery.LONGEST_QUEUE)
        assert not celery.nudge("send-mail")
        cache.set("count", 1)
        assert client().get(cache.make_key("count")) == b"1"
    finally:
        server.kill()
    assert cache.get_or_set("count", 5) == 5
    assert cache.incr("count") == 6


def test_postgresql_crashes_while_cards_arrive_and_a_plan_is_being_written(composed):
    fleet = Fleet(composed, size=3)

    def keep_sending(unit):
        """Returns the card that was not acknowledged."""
        while (answer := fleet.overhaul(unit, reference=(reference := uuid.uuid4().hex))).status == 201:
            pass
        assert answer.status == 503
        return unit, reference

    with composed.postgres.holding(MID_PUBLICATION) as held_up, ThreadPoolExecutor(3) as people:
        try:
            fleet.overhaul(fleet.units[0])
            held_up()
            unanswered = people.map(keep_sending, fleet.units)
            wait_until(lambda: len(fleet.acknowledged) > 10)
        finally:
            composed.postgres.kill()

    assert composed.send("/healthz").status == 503
    page, form = composed.page("/schedule/"), composed.page("/groups/add/", code="LOST", clock="calendar")
    assert (page.status, form.status) == (503, 503)
    assert "cannot use its database" in page.text
    assert "Nothing was saved" not in page.text
    assert "Nothing was saved" in form.text

    composed.postgres.start()
    composed.postgres.sql(LEASES_LAPSE)
    assert set(fleet.acknowledged) <= set(fleet.cards())
    # Whether or not the first try was committed, its key makes one card of it.
    for unit, reference in unanswered:
        assert fleet.overhaul(unit, reference=reference).status == 201
    fleet.catches_up()


def test_the_disk_under_postgresql_fills(composed):
    postgres = composed.postgres
    with SmallDisk(postgres.folder / "small", megabytes=2) as disk:
        disk.require()
        fleet = Fleet(composed)
        (disk.folder / "tables").mkdir()
        postgres.sql(f"CREATE TABLESPACE small LOCATION '{postgres.own(disk.folder / 'tables')}'")
        postgres.sql("ALTER TABLE repaircards_card SET TABLESPACE small")
        with disk.full():
            answers = (fleet.overhaul(fleet.units[0], description=os.urandom(900).hex()) for _ in range(100))
            refusal = next(answer for answer in answers if answer.status != 201)
            assert refusal.status == 503
            assert "disk is full. An admin must free some space. Nothing was saved" in refusal.text
            assert composed.page("/schedule/").status == 200
        assert fleet.overhaul(fleet.units[1]).status == 201
        fleet.catches_up()
        postgres.sql("ALTER TABLE repaircards_card SET TABLESPACE pg_default")
