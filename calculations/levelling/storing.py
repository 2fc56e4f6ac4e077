"""Putting what levelling found on the jobs, which refits and people may have changed meanwhile."""

from collections.abc import Sequence
from operator import attrgetter

from calculations.levelling.arranging import arrange, settle
from calculations.levelling.models import Placement, movable_units
from calculations.models import GroupPlan, Job
from calculations.resources.setting import Setting
from calculations.schedule.writing import stored_rows, write_jobs
from directories.models import Equipment

_UNITS_AT_ONCE = 2000
_FIELDS = (
    "equipment_id",
    "series",
    "cycle",
    "series_cycle",
    "best_on",
    "planned_on",
    "reason",
    "price",
    "misfit",
)


def store(placements: Sequence[Placement], setting: Setting) -> None:
    """Call inside a transaction. Refits wait meanwhile, so units with no news are left alone."""
    list(GroupPlan.objects.select_for_update().order_by("pk").values("pk"))  # keeps out refits and pins
    found = {(each.equipment_id, each.series, each.best_on): each for each in placements}
    units = set()
    for pin in Placement.objects.filter(pinned=True, lapsed=False):
        units.add(pin.equipment_id)
        if twin := found.pop((pin.equipment_id, pin.series, pin.best_on), None):
            Placement.objects.filter(pk=pin.pk, planned_on=twin.planned_on).update(price=twin.price)
    # Work that was missed on its planned day stays overdue on that day.
    replaced = Placement.objects.filter(pinned=False, planned_on__gte=setting.today)
    news = set(replaced.values_list(*_FIELDS)) ^ set(map(attrgetter(*_FIELDS), found.values()))
    # The jobs of a what-if are not those that were pinned or placed.
    what_ifs = Equipment.objects.filter(group__in=GroupPlan.what_ifs().values("group"))
    changed = sorted((units | {unit for unit, *_rest in news}) - set(what_ifs.values_list("pk", flat=True)))
    for first in range(0, len(changed), _UNITS_AT_ONCE):
        some = set(changed[first : first + _UNITS_AT_ONCE])
        replaced.filter(equipment__in=some).delete()
        Placement.objects.bulk_create([each for each in found.values() if each.equipment_id in some], 2000)
        _rearrange(some, setting)


def _rearrange(units: set[int], setting: Setting) -> None:
    stored = Job.with_included.filter(equipment__in=units).order_by("pk")
    jobs = list(stored.select_for_update())
    current = list(Placement.objects.filter(equipment__in=units, lapsed=False).order_by("-pk"))
    arrangement = arrange(jobs, current, movable_units(setting).filter(pk__in=units), setting.today)
    settle(current, arrangement, setting.today)
    write_jobs(stored_rows(stored), arrangement.jobs)
