from calculations.issuing.duty import issue_due_jobs
from calculations.models import Job
from calculations.schedule.actions import issue_job

ORDER = 10  # before other subjects' records mark the groups for another refit


def after_plan() -> None:
    issue_due_jobs()
    for job in Job.objects.filter(is_next=True, order=None, plan=None)[:3]:
        issue_job(job)
