from django.utils import timezone
from django.utils.dateparse import parse_datetime

from calculations.issuing.duty import issue_due_jobs
from calculations.issuing.models import IssuingPolicy, IssuingRun
from calculations.levelling.duty import unlevelled_groups
from calculations.levelling.models import LevellingRun
from calculations.models import StaleMark
from repaircards.models import WorkOrder


def issue_once_levelled() -> list[WorkOrder]:
    """An order never moves, so a job must first get its day: its best one may lie in a blackout."""
    if StaleMark.run_is_under_way():  # or a flood would get through, a few groups at a time
        return []
    run = LevellingRun.objects.first()
    if run and run.failed:
        return issue_due_jobs()
    waiting = unlevelled_groups(run)
    _start_counting_days(waiting)
    return issue_due_jobs(except_for=waiting - (_owed_todays_orders(run) if run else set()))


def _start_counting_days(groups: set[int]) -> None:
    """Or a group that has never had its turn would never be owed one."""
    if groups and IssuingPolicy.load().enabled:
        new = groups - set(IssuingRun.objects.values_list("group", flat=True))
        runs = [IssuingRun(group_id=group, day=timezone.localdate()) for group in new]
        IssuingRun.objects.bulk_create(runs, ignore_conflicts=True)


def _owed_todays_orders(run: LevellingRun) -> set[int]:
    """A meter feed can keep a group ahead of levelling for ever, so once a day any refit of today will do."""
    today = timezone.localdate()
    waiting = IssuingRun.objects.filter(day__lt=today).values_list("group", flat=True)
    levelled = {group: parse_datetime(run.refits.get(str(group), "")) for group in waiting}
    return {group for group, moment in levelled.items() if moment and timezone.localdate(moment) == today}
