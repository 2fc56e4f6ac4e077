from calculations.issuing.duty import issue_due_jobs
from calculations.levelling.duty import unlevelled_groups
from calculations.levelling.models import LevellingRun
from calculations.models import StaleMark
from repaircards.models import WorkOrder


def issue_once_levelled() -> list[WorkOrder]:
    """An order never moves, so a job must first get its day: its best one may lie in a blackout."""
    if StaleMark.run_is_under_way():  # or a flood would get through, a few groups at a time
        return []
    run = LevellingRun.objects.first()
    return issue_due_jobs(except_for=set() if run and run.failed else unlevelled_groups(run))
