from calculations.models import Job
from calculations.schedule.actions import issue_job


def after_plan() -> None:
    for job in Job.objects.filter(is_next=True, order=None)[:3]:
        issue_job(job)
