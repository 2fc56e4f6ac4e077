import datetime as dt

from django.db.models import Sum
from django.utils import timezone

from calculations.budget.models import Budget
from calculations.models import Job
from cmms.days import add_months


def after_plan() -> None:
    first = add_months(timezone.localdate().replace(day=1), 1)
    jobs = Job.objects.filter(due_on__range=(first, add_months(first, 12) - dt.timedelta(1)))
    needed = jobs.aggregate(cost=Sum("cost"))["cost"]
    Budget.objects.create(
        name="A quarter less than the plan", starts_on=first, limit=round(needed * 3 / 4, -3)
    )
