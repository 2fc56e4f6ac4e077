"""Fifty people at work: `python -m benchmarks.people UNITS`, on the installation that CMMS_* names.

An empty one is first filled by benchmarks.large_plant. The server and its workers run on the loopback
address, and everything ends by itself. Each person waits 10 s on average (exponentially distributed) between
one page and the next. One technician's turn in twelve reports a failure or closes out the last one, and
requesters ask for work, so the worker refits meanwhile. As a browser would, a page that finds a refit
pending polls until it is over and then fetches the plan again. Static files are taken to be cached.
"""

import argparse
import http.client
import os
import re
import threading
import time
import uuid
from collections import defaultdict
from urllib.parse import urlencode, urlsplit

import django
import numpy as np

from benchmarks import markdown
from benchmarks.installations import python_speed
from benchmarks.serving import prepared, running
from benchmarks.visits import PAGES, Visitor, staff

BASELINE, POLL = "Baseline: /healthz", "Polls of the plan's status"
WRITES = {"technician": 1 / 12, "requester": 1 / 6}
CSRF = "benchmark".ljust(32, "0")


class Results:
    def __init__(self, warm_up: float, seconds: float) -> None:
        self.starts = time.monotonic() + warm_up
        self.ends, self.seconds = self.starts + seconds, seconds
        self.times: dict[str, list[float]] = defaultdict(list)
        self.errors: list[tuple[str, str]] = []

    def wait(self, seconds: float) -> bool:
        """False once the run is over."""
        time.sleep(max(0, min(seconds, self.ends - time.monotonic())))
        return time.monotonic() < self.ends

    def print(self) -> None:
        usual = sorted(self.times.keys() - {BASELINE, POLL})
        markdown.heading("Page", "Requests", "Median, ms", "95%, ms", "Longest, ms", "Errors")
        for label, names in [("All pages", usual), *((name, [name]) for name in (*usual, POLL, BASELINE))]:
            if times := [each for name in names for each in self.times[name]]:
                figures = (round(1000 * each) for each in np.percentile(times, [50, 95, 100]))
                markdown.row(label, len(times), *figures, sum(name in names for name, _ in self.errors))
        for name, error in self.errors[:10]:
            print(f"{name}: {error}")


class Browser:
    def __init__(self, address: str, results: Results, session: str = "") -> None:
        self.connection, self.results = http.client.HTTPConnection(address, timeout=30), results
        self.cookies = f"{session}; csrftoken={CSRF}"

    def fetch(self, name: str, path: str, form: dict[str, str] | None = None) -> tuple[str, str]:
        """The page, and where a form leads."""
        headers = {"Cookie": self.cookies, "Content-Type": "application/x-www-form-urlencoded"}
        body = form and urlencode(form | {"csrfmiddlewaretoken": CSRF, "submission": uuid.uuid4().hex})
        started, text, location = time.monotonic(), "", ""
        try:
            response = self._send("POST" if form else "GET", path, body, headers)
            text, location = response.read().decode(), response.getheader("Location", "")
            problem = None if response.status in ((302,) if form else (200, 204)) else response.status
        except (OSError, http.client.HTTPException) as error:
            self.connection.close()
            problem = repr(error)
        if started >= self.results.starts:
            self.results.times[name].append(time.monotonic() - started)
        if problem:
            self.results.errors.append((name, f"{path} gave {problem}"))
        return text, location

    def _send(self, *request: object) -> http.client.HTTPResponse:
        try:
            self.connection.request(*request)
            return self.connection.getresponse()
        except (http.client.RemoteDisconnected, BrokenPipeError):
            self.connection.close()  # the server had closed an idle connection; a browser too tries again
            self.connection.request(*request)
            return self.connection.getresponse()

    def open(self, name: str, path: str) -> None:
        page = self.fetch(name, path)[0]
        if not (poll := re.search(r'hx-get="(/plan/status/[^"&]*)', page)):
            return
        while self.results.wait(0.3) and not self.fetch(POLL, poll[1])[0]:
            pass
        for _piece in range(page.count("plan-changed from:body")):
            self.fetch(name, path)

    def submit(self, name: str, path: str, form: dict[str, str], lands_on: str) -> str:
        self.fetch(f"{name}: form", path)
        if not self.results.wait(5):
            return ""
        if location := self.fetch(f"{name}: save", path, form)[1]:
            self.open(lands_on, location)
        return location


def work(who: Visitor, browser: Browser, think: float) -> None:
    from django.utils import timezone

    repair = ""
    while browser.results.wait(who.draw.expovariate(1 / think)):
        report = {"equipment": who.unit().serial, "description": "It leaks and runs hot."}
        if who.draw.random() > (0.5 if repair else WRITES.get(who.role, 0)):
            browser.open(*who.next_page())
        elif who.role == "requester":
            browser.submit("Ask for work", "/requests/add/", report, "Request")
        elif repair:
            done = {"started_at": f"{timezone.localtime():%Y-%m-%dT%H:%M}", "remedy": "repaired"}
            browser.submit("Close out", f"{repair}close-out/", done, "Work order")
            repair = ""
        else:
            repair = browser.submit("Report a failure", "/report/", report, "Work order")


def probe(browser: Browser) -> None:
    while browser.results.wait(1):
        browser.fetch(BASELINE, "/healthz")


def warm_up(address: str, who: Visitor) -> None:
    """A server that has just started imports code and reads templates on the first visit to each page."""
    for _round in range(2):
        browser = Browser(address, Results(0, 0), who.session)
        for name, (visit, _weights) in PAGES.items():
            browser.fetch(name, visit(who))


def run(address: str, people: list[Visitor], results: Results, think: float) -> None:
    threads = [threading.Thread(target=probe, args=[Browser(address, results)])]
    for who in people:
        browser = Browser(address, results, who.session)
        threads.append(threading.Thread(target=work, args=[who, browser, think]))
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("units", type=int)
    parser.add_argument("--seconds", type=float, default=120, help="measured, after 10 s of warming up")
    parser.add_argument("--think", type=float, default=10, help="mean seconds between a person's pages")
    parser.add_argument("--processes", help="of the web server; by default as `cmms serve` chooses")
    options = parser.parse_args()
    os.environ["DJANGO_SETTINGS_MODULE"] = "cmms.settings"
    django.setup()
    about, people = prepared(options.units), staff()
    with running("--processes", options.processes) if options.processes else running() as url:
        address = urlsplit(url).netloc
        warm_up(address, next(who for who in people if who.role == "planner"))
        results = Results(10, options.seconds)
        run(address, people, results, options.think)
    print(f"{len(people)} people, {options.think:g} s between pages, for {options.seconds:g} s. {about}")
    print(f"Adding up a million squares takes this Python {python_speed():.0f} ms.")
    results.print()


if __name__ == "__main__":
    main()
