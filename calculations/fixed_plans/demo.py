import datetime as dt
from typing import Any

from django.utils import timezone

from calculations.fixed_plans.models import FixedPlan
from directories.models import Equipment, Group


def populate() -> None:
    def add(title: str, group: str, starts_in: int, **fields: Any) -> None:
        starts_on = timezone.localdate() + dt.timedelta(starts_in)
        FixedPlan.objects.create(
            title=title, group=Group.objects.get(code=group), starts_on=starts_on, **fields
        )

    compressor, fan = (Equipment.objects.get(serial=serial) for serial in ("C-101", "F-107"))
    monthly = {"every": 1, "period": "months"}
    add("Safety valve test", "COMP", 0, equipment=compressor, month_day="first", weekday="monday", **monthly)
    add("Damper check", "FAN", 0, equipment=fan, month_day="last", if_open="supersede", **monthly)
    add("Oil sample", "TRAFO", 4, every=6, period="months", planned_cost=180, planned_hours=1, lead_days=14)
    service = {"work": "maintenance", "planned_cost": 260, "planned_hours": 2, "counts_from": "completion"}
    add("Engine service", "FORK", -30, every_usage=1000, every=6, period="months", **service)
