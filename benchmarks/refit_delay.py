"""From a saved failure to its new date: `python -m benchmarks.refit_delay UNITS`, as benchmarks.people.

Failures are posted to the API, and the schedule is asked every 50 ms until the unit's date has moved. Then
four connections post 1,000 failures, spread over ten groups, as fast as the server takes them.
"""

import datetime as dt
import json
import os
import random
import statistics
import sys
import time
import urllib.request
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import django

from benchmarks.large_plant import UNITS_PER_GROUP
from benchmarks.markdown import heading, row
from benchmarks.serving import prepared, running
from tests.processes import wait_until

SINGLES, BURST, BURST_GROUPS = 20, 1000, 10
ELEMENTS = ("Seal", "Filter")


class Api:
    def __init__(self, url: str) -> None:
        from cmms.accounts.models import Token, User

        person = User.objects.get_or_create(username="benchmark-feed", defaults={"role": "planner"})[0]
        self.url = url
        self.headers = {"Authorization": f"Token {Token.issue(person)}", "Content-Type": "application/json"}

    def call(self, path: str, **fields: Any) -> Any:
        body = json.dumps(fields).encode() if fields else None
        with urllib.request.urlopen(
            urllib.request.Request(f"{self.url}/api/v1/{path}", body, self.headers)
        ) as answer:
            return json.load(answer)

    def fail(self, serial: str, element: str) -> None:
        now = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
        self.call(
            "cards/", equipment=serial, element=element, kind="failure", started_at=now, finished_at=now
        )

    def delay(self, serial: str, element: str) -> tuple[float, float]:
        """Seconds to save, and in all."""

        def dates() -> list[str]:
            jobs = self.call(f"schedule/?equipment={serial}")["results"]
            return [job["due_on"] for job in jobs if job["element"] == element]

        before, started = dates(), time.perf_counter()
        self.fail(serial, element)
        saved = time.perf_counter()
        wait_until(lambda: dates() != before)
        return saved - started, time.perf_counter() - started


def singles(api: Api, label: str, jobs: list[tuple[str, str]]) -> None:
    from calculations.models import StaleMark

    during_a_run, times = StaleMark.run_is_under_way(), []
    for serial, element in jobs:
        times.append(api.delay(serial, element))
        time.sleep(0.5)
        if during_a_run and not StaleMark.run_is_under_way():
            break
    saves, totals = zip(*times, strict=True)
    median = statistics.median(totals)
    row(label, len(times), f"{median:.2f}", f"{max(totals):.2f}", f"{median / statistics.median(saves):.0f}")


def burst(api: Api) -> None:
    from django.utils import timezone

    from calculations.models import Revision, StaleMark

    cards = [
        (f"U{unit:06}", element) for unit in range(BURST_GROUPS * UNITS_PER_GROUP) for element in ELEMENTS
    ]
    random.Random(1).shuffle(cards)
    since, started = timezone.now(), time.perf_counter()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda card: api.fail(*card), cards[:BURST]))
    posted = time.perf_counter()
    wait_until(lambda: not StaleMark.objects.exists())
    caught_up = time.perf_counter() - posted
    # The groups of one run share the moment as of which it looked.
    refits = set(Revision.objects.filter(created_at__gte=since).values_list("as_of", "group"))
    runs, most = len(dict(refits)), max(Counter(group for _as_of, group in refits).values())
    heading("Cards", "Seconds to post them", "Runs", "Most refits of a group", "Seconds to the finished plan")
    row(f"{BURST:,}", f"{posted - started:.0f}", runs, most, f"{caught_up:.1f}")


def main(units: int) -> None:
    from django.utils import timezone

    from calculations.models import Job, StaleMark

    print(prepared(units))
    # Jobs that a renewal is sure to move: neither issued nor included, and not those of an earlier trial.
    soon = Job.objects.filter(is_next=True, order=None, element__code__in=ELEMENTS, group__clock="calendar")
    soon = soon.filter(due_on__range=[timezone.localdate() + dt.timedelta(days) for days in (20, 50)])
    jobs = random.Random(1).sample(
        list(soon.values_list("equipment__serial", "element__code")), 2 * SINGLES + 1
    )
    with running() as url:
        api = Api(url)
        api.delay(*jobs.pop())  # waits for the workers to start
        time.sleep(15)  # and for the first turn of every duty
        heading("The worker is", "Failures", "Median, s", "Slowest, s", "Median over saving alone")
        singles(api, "idle", jobs[:SINGLES])
        StaleMark.objects.create(group=None, is_bulk=True)
        wait_until(lambda: StaleMark.objects.filter(is_bulk=True, group__isnull=False).exists())
        singles(api, "in a full run", jobs[SINGLES:])
        wait_until(lambda: not StaleMark.objects.exists(), seconds=900)
        burst(api)


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "cmms.settings"
    django.setup()
    main(int(sys.argv[1]))
