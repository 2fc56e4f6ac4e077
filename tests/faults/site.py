"""An installation as its people see it, and what must be true of it after any fault."""

import datetime as dt
import json
import uuid
from contextlib import suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from urllib.parse import urlencode

from django.core.files.base import ContentFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.faults.servers import product
from tests.processes import free_port, wait_until

INTERVAL = 60
DUE_SOON = 57  # days since an overhaul; the next is then near enough to be issued as a work order
TODAY = dt.datetime.now(dt.UTC).date()
CSRF = "c" * 32
# A refit writes its revisions last, so this stops it with its new fits and jobs written and not committed.
MID_PUBLICATION = "LOCK calculations_revision IN EXCLUSIVE MODE"
# In place of waiting for a minute.
LEASES_LAPSE = "UPDATE calculations_groupplan SET leased_until = '2000-01-01' WHERE lease IS NOT NULL"
SIGN_IN = """
from django.test import Client
from cmms.accounts.models import Token, User
user, client = User.objects.create(username="admin", role="admin"), Client()
client.force_login(user)
print(Token.issue(user), client.cookies.output(attrs=["none"], header="", sep=";").strip())
"""


def days_ago(days):
    return (TODAY - dt.timedelta(days)).isoformat()


@dataclass
class Answer:
    status: int
    text: str

    def json(self):
        assert self.status < 300, self.text
        return json.loads(self.text)


class Site:
    def __init__(self, program):
        self.program, self.port = program, free_port()
        self.web = product(program, "web", "--port", str(self.port))
        self.web.is_ready = self.is_healthy

    def is_healthy(self):
        with suppress(ConnectionError):
            return self.send("/healthz").status == 200

    def sign_in(self):
        self.token, cookie = self.program("shell", "-v0", "-c", SIGN_IN).strip().split(" ", 1)
        self.cookies = f"{cookie}; csrftoken={CSRF}"

    def send(self, path, body=None, **headers):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=30)
        try:
            named = {name.replace("_", "-"): value for name, value in headers.items()}
            connection.request("GET" if body is None else "POST", path, body, named)
            response = connection.getresponse()
            return Answer(response.status, response.read().decode())
        finally:
            connection.close()

    def page(self, path, **form):
        body = urlencode(form | {"csrfmiddlewaretoken": CSRF}) if form else None
        return self.send(path, body, Cookie=self.cookies, Content_Type="application/x-www-form-urlencoded")

    def api(self, path, body=None, **headers):
        return self.send(f"/api/v1/{path}", body, Authorization=f"Token {self.token}", **headers)

    def post(self, name, key="", **fields):
        return self.api(f"{name}/", json.dumps(fields), Content_Type="application/json", Idempotency_Key=key)

    def listed(self, name, **filters):
        rows, path = [], f"{name}/?{urlencode(filters)}"
        while path:
            answer = self.api(path).json()
            rows += answer["results"]
            path = answer["next"] and answer["next"].partition("/api/v1/")[2]
        return rows

    def checks(self):
        return {check["name"]: check for check in self.api("status/").json()["checks"]}

    def upload(self, rows):
        text = "\n".join(["equipment,kind,started_at,reference", *map(",".join, rows)])
        body = encode_multipart(BOUNDARY, {"what": "cards", "file": ContentFile(text.encode(), "cards.csv")})
        return self.api("imports/", body, Content_Type=MULTIPART_CONTENT).json()["id"]

    def import_state(self, number):
        return self.api(f"imports/{number}/").json()["state"]

    def is_settled(self):
        return not self.checks()["refits"]["figures"]["waiting"]


class Fleet:
    """A new group whose units are overhauled at a fixed interval, so that its plan is known beforehand."""

    def __init__(self, site, size=2):
        self.site, self.code = site, uuid.uuid4().hex[:8]
        self.units = [f"{self.code}-{number}" for number in range(size)]
        self.acknowledged = {}  # by reference: the unit, and the days since
        site.post("groups", code=self.code).json()
        for unit in self.units:
            site.post("equipment", serial=unit, group=self.code, commissioned_on=days_ago(150)).json()
        fixed = dict.fromkeys(("current_interval", "min_interval", "max_interval"), INTERVAL)
        site.post("costs", group=self.code, work="overhaul", **fixed).json()
        wait_until(lambda: len(self.next_dates()) == size and site.is_settled(), pause=0.2)

    def overhaul(self, unit, days=DUE_SOON, reference=None, **fields):
        reference = reference or uuid.uuid4().hex
        card = {"equipment": unit, "kind": "overhaul", "started_at": f"{days_ago(days)}T00:00Z", **fields}
        answer = self.site.post("cards", reference, **card, completed=True, reference=reference)
        if answer.status == 201:
            self.acknowledged[reference] = unit, days
        return answer

    def upload_overhauls(self, copies=1):
        """They count as acknowledged, as the file is."""
        cards = {uuid.uuid4().hex: (unit, DUE_SOON + copy) for unit in self.units for copy in range(copies)}
        self.acknowledged |= cards
        return self.site.upload(
            [unit, "overhaul", days_ago(days), name] for name, (unit, days) in cards.items()
        )

    def cards(self):
        return sorted(card["reference"] for card in self.site.listed("cards", group=self.code))

    def plan(self):
        return [self.site.listed(name, group=self.code) for name in ("fits", "schedule")]

    def next_dates(self):
        jobs = sorted(
            self.site.listed("schedule", group=self.code), key=lambda job: job["due_on"], reverse=True
        )
        return {job["equipment"]: job["due_on"] for job in jobs}

    def ordered_units(self):
        return sorted(order["equipment"] for order in self.site.listed("work-orders", group=self.code))

    def _days_since(self):
        return dict(sorted(self.acknowledged.values(), key=lambda card: -card[1]))

    def follows_its_cards(self):
        dates = self.next_dates()
        return all(dates.get(unit) == days_ago(days - INTERVAL) for unit, days in self._days_since().items())

    def catches_up(self):
        """Only reads, so that nothing nudges the worker."""
        due = sorted(unit for unit, days in self._days_since().items() if days == DUE_SOON)
        wait_until(lambda: self.follows_its_cards() and set(self.ordered_units()) >= set(due), pause=0.2)
        wait_until(self.site.is_settled, pause=0.2)
        assert self.follows_its_cards()
        assert self.cards() == sorted(self.acknowledged)
        assert self.ordered_units() == due
