import datetime as dt
from typing import Any

from django.utils import timezone

from calculations.resources.models import Crew, CrewTask, GroupRules, Window, WorkingWeek
from directories.models import Group, Location


def populate() -> None:
    groups, today = Group.objects.in_bulk(field_name="code"), timezone.localdate()
    WorkingWeek.objects.create(pk=1, saturday=False, sunday=False)
    fitters = Crew.objects.create(code="MECH", name="Fitters", weekly_hours=32)
    electricians = Crew.objects.create(code="ELEC", name="Electricians", weekly_hours=24)
    CrewTask.objects.create(crew=fitters)
    for code in ("MOTOR", "BRK", "TRAFO"):
        CrewTask.objects.create(crew=electricians, group=groups[code])
    GroupRules.objects.create(group=groups["PUMP"], setup_cost=120)
    GroupRules.objects.create(group=groups["MOTOR"], setup_cost=400, needs_approval=True)
    GroupRules.objects.create(group=groups["COMP"], setup_cost=250, downtime_cost=150, nest_cycles=True)
    GroupRules.objects.create(group=groups["BRK"], setup_cost=200)

    def add(title: str, kind: str, first: int, days: int, **fields: Any) -> None:
        monday = today + dt.timedelta(first - today.weekday())
        last = monday + dt.timedelta(days - 1)
        Window.objects.create(title=title, kind=kind, starts_on=monday, ends_on=last, **fields)

    add("Paper shop shutdown", "shutdown", 140, 14, location=Location.objects.get(code="PAPER"))
    add("Contractors for the shutdown", "crew_hours", 140, 14, crew=fitters, weekly_hours=64)
    add("Peak load on the grid", "blackout", 56, 21, location=Location.objects.get(code="SUB"))
