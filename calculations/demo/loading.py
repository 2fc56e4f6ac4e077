"""Filling an empty database with the demo plant."""

import datetime as dt

import numpy as np
from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.text import slugify

from calculations.demo import plant
from calculations.demo.history import UnitLog
from calculations.refit.runs import recalculate
from cmms.accounts.models import User
from cmms.accounts.roles import Role
from cmms.days import start_of
from cmms.subjects import modules_named
from directories.models import Cost, Element, Equipment, FailureGroup, FailureType, Group, Location
from repaircards.models import Card

SEED = 2019
LOG_DAYS = 8 * 365
# The plan is worked out as of these days ago first, so that the demo has revisions to show.
EARLIER_RUNS = (45,)


def logins() -> list[tuple[str, str]]:
    """One person per role. The password derives from this installation's secret key."""
    password = salted_hmac("demo-password", "", algorithm="sha256").hexdigest()[:10]
    return [(role, password) for role in Role.values]


@transaction.atomic
def load_demo() -> None:
    """A subject's demo.py may add records in `populate()`, and act on the first plan in `after_plan()`."""
    hashed = make_password(logins()[0][1])
    User.objects.bulk_create(User(username=name, role=name, password=hashed) for name, _password in logins())
    _load_mill()
    _call_subjects("populate")
    for days_ago in EARLIER_RUNS:
        recalculate(start_of(timezone.localdate() - dt.timedelta(days_ago)))
    recalculate()
    _call_subjects("after_plan")
    recalculate()


def _call_subjects(step: str) -> None:
    for module in sorted(modules_named("demo"), key=lambda module: getattr(module, "ORDER", 50)):
        if hasattr(module, step):
            getattr(module, step)()


def _load_mill() -> None:
    locations: dict[str | None, Location] = {}
    for code, name, kind, parent in plant.LOCATIONS:
        locations[code] = Location.objects.create(
            code=code, name=name, kind=kind, parent=locations.get(parent)
        )
    groups = {
        name: FailureGroup.objects.create(name=name, prevented_by=work)
        for name, work in plant.FAILURE_GROUPS.items()
    }
    causes = {mode.failure: mode.failure_group for fleet in plant.FLEETS for mode in fleet.modes}
    causes |= dict.fromkeys(plant.ACCIDENTS, "Outside causes")
    types = {
        name: FailureType.objects.create(name=name, failure_group=groups[cause])
        for name, cause in causes.items()
    }
    for number, fleet in enumerate(plant.FLEETS):
        _load_fleet(fleet, locations, types, np.random.default_rng([SEED, number]))


def _load_fleet(
    fleet: plant.Fleet,
    locations: dict[str | None, Location],
    types: dict[str, FailureType],
    random: np.random.Generator,
) -> None:
    today = timezone.localdate()
    group = Group.objects.create(code=fleet.code, name=fleet.name)
    names = dict.fromkeys(mode.element for mode in fleet.modes if mode.element)
    elements: dict[str | None, Element] = {
        name: Element.objects.create(group=group, code=slugify(name), name=name) for name in names
    }
    for mode in fleet.modes:
        if mode.row is not None:
            Cost.objects.create(
                group=group,
                element=elements.get(mode.element),
                work=mode.work,
                planned_cost=mode.planned[0],
                planned_hours=mode.planned[1],
                failure_cost=mode.failed[0],
                failure_hours=mode.failed[1],
                current_interval=mode.interval,
                **mode.row,
            )
    log_starts = today - dt.timedelta(LOG_DAYS)
    placed = [(name, location) for name, location, count in fleet.units for _ in range(count)]
    for number, (name, location) in enumerate(placed, start=101):
        born = today - dt.timedelta(int(365 * random.uniform(*fleet.years)))
        unit = Equipment.objects.create(
            serial=f"{fleet.prefix}-{number}",
            name=name,
            group=group,
            location=locations[location],
            criticality=fleet.criticality,
            commissioned_on=born,
            observed_from=log_starts if born < log_starts else None,
        )
        cards = UnitLog(unit, fleet, elements, types, random).cards(born, today)
        Card.objects.bulk_create(card for card in cards if card.started_at >= start_of(log_starts))
