import datetime as dt

from django.utils import timezone

from calculations.missions.models import Mission, System
from directories.models import Equipment

ORDER = 60  # after the forklifts


def populate() -> None:
    today = timezone.localdate()
    pumps = System.objects.create(
        name="White water pumps", units="P-108\nP-109\nP-110", needed=2, reserve="cold"
    )
    Mission.objects.create(
        name="Run to the next shutdown",
        system=pumps,
        starts_on=today + dt.timedelta(21),
        days=120,
        risk=0.05,
        every=6,
        period="months",
    )
    serials = Equipment.objects.filter(group__code="FORK").values_list("serial", flat=True)
    fleet = System.objects.create(name="Forklift fleet", units="\n".join(serials), needed=len(serials) - 1)
    Mission.objects.create(
        name="Peak shipping season",
        system=fleet,
        starts_on=today + dt.timedelta(14),
        days=45,
        risk=0.1,
        usage_per_day=16,
        every=1,
        period="years",
    )
