from calculations.indicators.models import Indicator, Norm
from directories.models import Group, Location


def after_plan() -> None:
    pumps, forklifts = (Group.objects.get(code=code) for code in ("PUMP", "FORK"))
    Norm.objects.create(indicator=Indicator.AVAILABILITY, target=99.5)
    Norm.objects.create(indicator=Indicator.REACTIVE, target=35)
    Norm.objects.create(indicator=Indicator.COMPLIANCE, target=90)
    Norm.objects.create(indicator=Indicator.MTBF, target=6000, group=pumps)
    Norm.objects.create(indicator=Indicator.MTBF_USAGE, target=2000, group=forklifts)
    Norm.objects.create(indicator=Indicator.MTTR, target=6, location=Location.objects.get(code="SUB"))
