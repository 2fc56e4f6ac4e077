"""Plants whose laws, ages and jobs are given, so that a forecast can be worked out on paper."""

import datetime as dt

from django.utils import timezone

from calculations.models import Job, Stream
from calculations.refit.runs import recalculate
from cmms.days import start_of
from tests.plant import unit


def in_days(days):
    return timezone.localdate() + dt.timedelta(days)


def aged(serial, days, **fields):
    return unit(serial, commissioned_on=in_days(-days), **fields)


def fitted(scale, shape=2, basis="data"):
    """Every stream gets this Weibull law, and the schedule is emptied."""
    recalculate(start_of(in_days(0)))
    Job.objects.all().delete()
    for stream in Stream.objects.all():
        law = {"family": "weibull", "law_parameters": {"shape": shape, "scale": scale}, "basis": basis}
        stream.stored_advice |= law
        stream.save()


def job(on, day, cost=100, part="seal", work="repair", **fields):
    stream = Stream.objects.get(group=on.group, element__code=part, work=work)
    given = {"element": stream.element, "stream": stream, "is_next": True, "age_known": True, **fields}
    return Job.objects.create(
        group=on.group, equipment=on, work=work, due_on=in_days(day), cost=cost, **given
    )
