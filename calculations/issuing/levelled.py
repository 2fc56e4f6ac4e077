from calculations.issuing.duty import issue_due_jobs
from calculations.levelling.models import LevellingRun
from calculations.levelling.workload import levelling_warnings
from repaircards.models import WorkOrder


def issue_once_levelled() -> list[WorkOrder]:
    """An order never moves, so a job must first get its day: its best one may lie in a blackout."""
    is_pending = levelling_warnings() and not LevellingRun.objects.filter(failed=True).exists()
    return [] if is_pending else issue_due_jobs()
