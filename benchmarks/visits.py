"""The people of the synthetic plant in benchmarks/large_plant.py, and the pages that they usually open."""

import random
import sys
from collections.abc import Callable
from typing import Any

# Role, number of people, and how many of them are limited to one shop.
STAFF = [("technician", 28, 8), ("planner", 8, 2), ("requester", 6, 0), ("manager", 4, 1), ("viewer", 4, 0)]
WORDS = ["leak", "bearing noise", "pump", "seal", "crusher 15", "gearbox"]  # the last matches nothing

Visit = Callable[["Visitor"], str]
# Name: path, and how often each role opens it, in the order of STAFF. Viewers stand for scripts too.
PAGES: dict[str, tuple[Visit, tuple[int, ...]]] = {
    "Home": (lambda who: "/", (10, 10, 10, 15, 5)),
    "My work": (lambda who: "/my-work/", (10, 0, 0, 0, 0)),
    "Scanned label": (lambda who: f"/scan/{who.unit().pk}/", (8, 0, 0, 0, 0)),
    "Unit": (lambda who: f"/equipment/{who.unit().pk}/", (14, 10, 0, 10, 5)),
    "Group": (lambda who: f"/groups/{who.unit().group_id}/", (1, 4, 0, 3, 1)),
    "Interval, with its chart": (lambda who: f"/fits/{who.any(who.streams)}/", (0, 7, 0, 5, 2)),
    "Work order": (lambda who: f"/work-orders/{who.any(who.orders)}/", (10, 6, 0, 2, 1)),
    "Equipment": (lambda who: f"/equipment/?{who.narrowing('sort=name')}", (4, 5, 0, 4, 2)),
    "Cards": (lambda who: f"/cards/?{who.narrowing('kind=failure')}", (5, 8, 0, 6, 3)),
    "Work orders": (lambda who: f"/work-orders/?{who.narrowing('show=overdue')}", (6, 10, 0, 5, 2)),
    "Requests": (lambda who: "/requests/", (1, 4, 10, 1, 0)),
    "Intervals": (lambda who: f"/fits/?{who.any(['', 'sort=-saving_per_year', 'q=pump'])}", (0, 5, 0, 5, 1)),
    "What changed": (lambda who: "/revisions/", (0, 3, 0, 2, 0)),
    "Schedule": (lambda who: f"/schedule/?{who.narrowing('state=overdue')}", (3, 10, 0, 6, 2)),
    "Calendar": (lambda who: "/schedule/calendar/", (1, 4, 0, 2, 1)),
    "Search": (lambda who: f"/search/?q={who.any([who.unit().serial, who.word()])}", (5, 5, 0, 4, 1)),
    "Picker": (lambda who: f"/requests/units/?q={who.unit().serial[:-1]}", (6, 4, 8, 1, 0)),
    "Notifications": (lambda who: "/notifications/", (2, 2, 2, 2, 0)),
    "API: cards": (lambda who: f"/api/v1/cards/?{who.narrowing('kind=failure')}", (0, 0, 0, 0, 10)),
    "API: equipment": (lambda who: f"/api/v1/equipment/?{who.narrowing('ordering=name')}", (0, 0, 0, 0, 8)),
    "API: work orders": (lambda who: f"/api/v1/work-orders/?{who.narrowing('status=open')}", (0, 0, 0, 0, 8)),
    "API: schedule": (lambda who: f"/api/v1/schedule/?{who.narrowing('state=overdue')}", (0, 0, 0, 0, 8)),
    "API: intervals": (lambda who: "/api/v1/fits/", (0, 0, 0, 0, 5)),
}


class Visitor:
    """A person with a sample of the records that they may see."""

    def __init__(self, role: str, number: int, shop: Any) -> None:
        from django.test import Client

        from calculations.models import Stream
        from cmms.accounts.models import User
        from directories.models import Equipment
        from repaircards.models import WorkOrder

        self.user = User.objects.get_or_create(username=f"{role}-{number}", role=role)[0]
        self.user.locations.set([shop] if shop else [])
        self.role, self.is_limited, self.draw = role, bool(shop), random.Random(f"{role}{number}")
        units = Equipment.visible_to(self.user).select_related("group", "location")
        self.units = list(units.filter(pk__in=self._sample(units)))
        self.orders = self._sample(WorkOrder.visible_to(self.user).filter(status="open"))
        self.streams = self._sample(Stream.objects.all())
        self.client = Client(headers={"host": "localhost"})
        self.client.force_login(self.user)
        self.session = "; ".join(f"{name}={each.value}" for name, each in self.client.cookies.items())

    def _sample(self, records: Any) -> list[int]:
        ids = list(records.order_by("pk").values_list("pk", flat=True))
        return self.draw.sample(ids, min(len(ids), 30))

    def any(self, things: list[Any]) -> Any:
        return self.draw.choice(things)

    def unit(self) -> Any:
        return self.any(self.units)

    def word(self) -> str:
        return self.any(WORDS).replace(" ", "+")

    def narrowings(self, own: str) -> list[str]:
        unit = self.unit()
        searches = [f"q={unit.serial}", f"q={self.word()}"]
        return ["", own, f"group={unit.group.code}", f"location={unit.location.code}", *searches]

    def narrowing(self, own: str) -> str:
        return self.any(self.narrowings(own))

    def next_page(self) -> tuple[str, str]:
        column = [role for role, *_ in STAFF].index(self.role)
        [name] = self.draw.choices(list(PAGES), [weights[column] for _visit, weights in PAGES.values()])
        return name, PAGES[name][0](self)


def shops() -> list[Any]:
    from directories.models import Location

    if not Location.objects.filter(name="Synthetic works").exists():
        sys.exit("This writes to the plant, so it runs only on one from benchmarks.large_plant.")
    return list(Location.objects.filter(kind="shop"))


def staff() -> list[Visitor]:
    places = shops()
    return [
        Visitor(role, number, places[number % len(places)] if number < limited else None)
        for role, count, limited in STAFF
        for number in range(count)
    ]
