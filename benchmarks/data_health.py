"""Seconds for the data health pages and fixes, on synthetic free-text logs of two sizes, in SQLite."""

import datetime as dt
import random
import time
from collections.abc import Callable
from typing import Any

from benchmarks.installations import empty_installation
from benchmarks.markdown import heading, row

SIZES = (10_000, 100_000)
CARDS_PER_UNIT = 200
THINGS = [f"thing{number}" for number in range(20)]


def load(size: int) -> None:
    from calculations.health.models import KeywordRule
    from directories.models import Equipment, Group
    from repaircards.models import Card

    draw, group = random.Random(1), Group.objects.create(code="G")
    start = dt.datetime.now(dt.UTC) - dt.timedelta(days=3650)
    for thing in THINGS:
        KeywordRule.objects.create(name=thing, words=f"{thing}, spare* {thing}s", element=thing)
    for number in range(size // CARDS_PER_UNIT):
        unit = Equipment.objects.create(serial=f"U{number}", group=group, commissioned_on=start.date())
        events = [
            (
                start + dt.timedelta(days=draw.uniform(1, 3649)),
                f"{draw.choice(THINGS)} broke, job {draw.random()}",
            )
            for _card in range(CARDS_PER_UNIT * 19 // 20)
        ]
        Card.objects.bulk_create(
            Card(equipment=unit, kind="failure", completed=True, started_at=moment, description=text)
            for moment, text in events + events[: CARDS_PER_UNIT // 20]
        )


def measure(size: int) -> dict[str, float]:
    from django.db import transaction
    from django.test import Client

    from cmms.accounts.models import User

    seconds = {}

    def timed(label: str, request: Callable[..., Any], *arguments: Any) -> Any:
        started = time.process_time()
        response = request(*arguments)
        seconds[label] = time.process_time() - started
        assert response.status_code == (200 if request == client.get else 302), label
        return response

    with transaction.atomic():
        load(size)
        # In this process, as if it were the one that the server starts for a large plant.
        client = Client(headers={"host": "localhost"}, **{"cmms.aside": True})
        client.force_login(User.objects.create(username="planner", role="planner"))
        client.get("/healthz")  # loads the routes
        timed("All checks", client.get, "/data-health/")
        timed("All checks, nothing changed since", client.get, "/data-health/")
        timed("One page of findings", client.get, "/data-health/no-element/?page=100")
        for label, url in (
            ("merging the 5% that are copies", "/data-health/duplicates/fix/"),
            ("classifying every card", "/data-health/keywords/fix/?create_elements=on"),
        ):
            page = timed(f"Preview of {label}", client.get, url).text
            digest = page.partition('name="digest" value="')[2][:64]
            timed(label.capitalize(), client.post, url, {"digest": digest})
        transaction.set_rollback(True)
    return seconds


def main() -> None:
    with empty_installation():
        small, large = map(measure, SIZES)
    heading("Processor time, s", f"{SIZES[0]:,} cards", f"{SIZES[1]:,} cards", "Ratio")
    for label in small:
        row(label, f"{small[label]:.2f}", f"{large[label]:.2f}", f"{large[label] / small[label]:.1f}")


if __name__ == "__main__":
    main()
