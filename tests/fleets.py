"""Units of known ages, with a well-fitted law behind them."""

import datetime as dt

from django.utils import timezone
from scipy import stats

from calculations.models import Stream
from calculations.refit.runs import recalculate
from cmms.days import start_of
from directories.models import Location
from repaircards.meters.models import Reading
from tests import plant

LIVES = (60, 110, 102, 75, 140, 99, 125, 83, 45, 118)


def in_days(number):
    return timezone.localdate() + dt.timedelta(number)


def pumps(*ages, per_day=None, **cost):
    """P-1, P-2... whose seals are so many days old. A retired pump gives the law; nothing is scheduled."""
    plant.group(clock="hours" if per_day else "calendar")
    plant.cost(**{"planned_cost": 100, "failure_cost": 101, **cost})
    veteran = plant.unit("OLD", retired_on=plant.day(sum(LIVES) + 1).date())
    plant.wearing_out(LIVES, on=veteran)
    units = [
        plant.unit(f"P-{number}", commissioned_on=in_days(-age)) for number, age in enumerate(ages, start=1)
    ]
    if per_day:
        for unit, days in (
            (veteran, sum(LIVES) + 1),
            *((unit, age - 5) for unit, age in zip(units, ages, strict=True)),
        ):
            for day in (0, days):
                moment = start_of(unit.commissioned_on + dt.timedelta(day))
                Reading.objects.create(equipment=unit, read_at=moment, value=day * per_day)
    refit()
    return units


def refit():
    """As of midnight, so that ages are whole days."""
    recalculate(start_of(timezone.localdate()))


def seal_law():
    """The fitted law, as SciPy has it."""
    law = Stream.objects.get(element__code="seal", work="repair").advice.law
    return stats.weibull_min(law.shape, scale=law.scale)


def chance(age, run):
    law = seal_law()
    return 1 - law.sf(age + run) / law.sf(age)


def confine(user, *units):
    shop = Location.objects.create(code="SHOP")
    shop.people.add(user)
    for unit in units:
        unit.location = shop
        unit.save()
    refit()
