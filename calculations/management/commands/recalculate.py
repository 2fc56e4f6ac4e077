import datetime as dt
from collections import Counter
from typing import Any

from django.core.management import CommandError, CommandParser
from django.utils import timezone

from calculations.models import Job, Revision, Stream
from calculations.refit.runs import recalculate
from calculations.refit.warnings import plans_with_warnings, warnings_about
from calculations.streams.upkeep import with_upkeep
from cmms.days import start_of
from cmms.management import base
from directories.models import Group


class Command(base.Command):
    help = "Refit every stream and rewrite the schedule. Returns when done."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--as-of", type=base.day, metavar="DATE", help="observation ends at 00:00 that day"
        )

    def handle(self, *args: Any, as_of: dt.date | None, **options: Any) -> None:
        if as_of and not 1900 <= as_of.year <= 2199:
            raise CommandError("--as-of must be between 1900 and 2199.")
        if as_of and as_of > timezone.localdate() + dt.timedelta(days=1):
            self.note(
                f"Warning: {as_of} is in the future. The time until then counts as running without failure."
            )
        began = timezone.now()
        recalculate(start_of(as_of) if as_of else None)
        for plan in plans_with_warnings():
            for warning in warnings_about(plan):
                self.note(f"Warning: {warning}")
        decisions = Counter(with_upkeep(Stream.objects.all()).values_list("upkeep", flat=True))
        moved = Revision.objects.filter(created_at__gte=began, interval_moved=True)
        self.stdout.write(
            f"{decisions.total()} streams: {decisions['interval']} with an interval, "
            f"{decisions['inspections']} kept by inspections, "
            f"{decisions['run_to_failure']} run to failure, "
            f"{decisions['insufficient_data']} with too little data. "
            f"{moved.count()} intervals moved. "
            f"{Job.objects.count()} jobs in the schedule."
        )
        if failed := Group.objects.filter(plan__failed_at__gte=began).values_list("code", flat=True):
            raise CommandError(f"These groups keep their old plan: {', '.join(failed)}")
