"""Levelling the large plant: `python -m benchmarks.large_levelling UNITS`, as benchmarks.people.

The plant gets a five-day week, a set-up cost for every stop, and one crew whose hours the next four weeks'
jobs fill to 80%. They stay, so run the other benchmarks first.
"""

import datetime as dt
import os
import sys

import django

from benchmarks import markdown
from benchmarks.installations import cost_of
from benchmarks.serving import prepared
from benchmarks.visits import shops

LOAD, WEEKS, SETUP_COST = 0.8, 4, 100


def add_resources() -> None:
    from django.db.models import Sum
    from django.utils import timezone

    from calculations.models import Job
    from calculations.resources.models import Crew, CrewTask, GroupRules, WorkingWeek
    from directories.models import Group

    week, today = WorkingWeek.load(), timezone.localdate()
    week.saturday = week.sunday = False
    week.save()
    soon = Job.objects.filter(due_on__gte=today, due_on__lt=today + dt.timedelta(weeks=WEEKS))
    hours = soon.aggregate(hours=Sum("hours"))["hours"] / WEEKS / LOAD
    crew = Crew.objects.get_or_create(code="FITTERS", defaults={"weekly_hours": round(hours)})[0]
    CrewTask.objects.get_or_create(crew=crew)
    rules = (GroupRules(group=group, setup_cost=SETUP_COST) for group in Group.objects.all())
    GroupRules.objects.bulk_create(rules, ignore_conflicts=True)


def main(units: int) -> None:
    from django.conf import settings

    from calculations.levelling.models import LevellingRun, Placement

    print(prepared(units))
    shops()  # refuses a plant that is not the synthetic one
    add_resources()
    markdown.heading("Command", "Elapsed, s", "Processor, s", "Memory, MB")
    for command in ("recalculate", "level"):
        cost = cost_of(settings.DATA_DIR, "cmms", command, database_url=os.getenv("CMMS_DATABASE_URL", ""))
        markdown.row(command, *map(round, cost))
    run = LevellingRun.objects.get()
    misfits = Placement.objects.exclude(misfit="").count()
    print(
        f"{Placement.objects.count():,} jobs up to {run.stops_on}; {misfits} do not fit; gap {run.gap:.2%}."
    )


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "cmms.settings"
    django.setup()
    main(int(sys.argv[1]))
