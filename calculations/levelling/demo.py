import datetime as dt

from django.utils import timezone

from calculations.levelling.duty import level_work
from calculations.levelling.pins import pin_job
from calculations.models import Job
from cmms.accounts.models import User

ORDER = 5  # before work is issued
SOLVER_SECONDS = 3


def after_plan() -> None:
    ahead = Job.objects.filter(due_on__gt=timezone.localdate() + dt.timedelta(30), is_next=True, plan=None)
    if job := ahead.filter(group__code="COMP", interval_days__isnull=False).first():
        monday = job.due_on - dt.timedelta(job.due_on.weekday() + 7)
        pin_job(job, monday, User.objects.get(username="planner"), "The maker's engineer is on site")
    level_work(SOLVER_SECONDS)
