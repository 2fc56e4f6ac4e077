from typing import Any

from django.core.management import CommandError

from calculations.levelling.duty import level_work
from calculations.models import Job
from cmms.management import base


class Command(base.Command):
    help = "Fit the schedule to the crews and the calendar, as the worker does after each refit."

    def handle(self, *args: Any, **options: Any) -> None:
        if not level_work():
            raise CommandError("The worker is busy with the schedule, or it is not as of today: recalculate.")
        moved, misfits = Job.with_included.exclude(reason=""), Job.objects.exclude(misfit="")
        self.stdout.write(f"{moved.count()} jobs are moved or pinned; {misfits.count()} do not fit.")
