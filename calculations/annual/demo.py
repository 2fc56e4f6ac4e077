from django.utils import timezone

from calculations.annual.approving import freeze
from calculations.annual.models import ApprovedPlan
from calculations.schedule.period import period_of
from cmms.accounts.models import User


def after_plan() -> None:
    first, last = period_of(timezone.localdate().replace(day=1), None)
    manager = User.objects.get(username="manager")
    freeze(
        ApprovedPlan.objects.create(
            number=f"{last.year}/1", starts_on=first, ends_on=last, approved_by=manager
        )
    )
