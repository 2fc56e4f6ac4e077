"""From what counters showed to how much units ran."""

import datetime as dt
import math
from collections import defaultdict

from cmms.records.search import same_text
from directories.models import Group
from repaircards.meters.models import Meter, Reading

SUSPECT_SURGE = 4


def usage_of(group: Group, meter: str, until: dt.datetime) -> dict[int, dict[int, float]]:
    """By unit id, the total usage at each moment read (seconds since 1970), in order of time."""
    readings = Reading.objects.filter(equipment__group=group, disregarded=False, read_at__lte=until)
    if meter:
        readings = readings.filter(same_text("meter__name", meter), meter__kind=Meter.Kind.USAGE)
    else:
        readings = readings.filter(meter=None)
    usage: dict[int, dict[int, float]] = defaultdict(dict)
    carried: dict[int, float] = defaultdict(float)  # what the counter no longer shows
    columns = ("equipment", "read_at", "value", "event", "counted_to")
    for unit, read_at, value, event, counted_to in readings.order_by("read_at", "pk").values_list(*columns):
        if counted_to is not None:
            carried[unit] += counted_to - (value if event == Reading.Event.REPLACEMENT else 0)
        usage[unit][math.floor(read_at.timestamp())] = carried[unit] + value
    return dict(usage)


def surge_of(reading: Reading) -> float | None:
    """How many times the usual pace this reading implies, where that suggests a slip of the finger."""
    earlier = list(reading.earlier()[:10]) if reading.is_usage and not reading.disregarded else []
    if len(earlier) < 2 or any(each.event for each in (reading, *earlier)):
        return None

    def per_day(first: Reading, last: Reading) -> float:
        return (last.value - first.value) / max(1, (last.read_at - first.read_at) / dt.timedelta(days=1))

    usual, latest = per_day(earlier[-1], earlier[0]), per_day(earlier[0], reading)
    return latest / usual if latest > SUSPECT_SURGE * usual > 0 else None
