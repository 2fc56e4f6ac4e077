from typing import Any

from django.urls import path
from django.utils.translation import gettext_lazy as _

from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.web.layout import HOME, Link, Module, Panel
from directories.assets.size import plant_is_large
from directories.models import Equipment, Group
from repaircards.meters.latest import latest_readings
from repaircards.meters.models import Meter, Reading
from repaircards.meters.pages import latest_page
from repaircards.meters.records import Meters, Readings

RECORDS = [Meters, Readings]
urlpatterns = [path("readings/latest/", latest_page, name="readings-latest")]
LINKS = [Link(Module.CARDS, 60, _("Meters"), "readings-latest")]


def _of_unit(request: SignedInRequest, unit: Equipment) -> dict[str, Any] | None:
    if unit.group.on_calendar and not any(
        model.objects.filter(equipment=unit).exists() for model in (Meter, Reading)
    ):
        return None
    meters = latest_readings(Equipment.objects.filter(pk=unit.pk))
    return {"meters": meters} if meters else None


def _stale(request: SignedInRequest, record: Any) -> dict[str, Any] | None:
    units = Equipment.visible_to(request.user)
    meters = latest_readings(units.filter(group=record) if isinstance(record, Group) else units)
    stale = [meter for meter in meters if meter.stale]
    return {"stale": stale} if stale else None


PANELS = [
    Panel(Equipment, 30, "repaircards/meters/of_unit.html", _of_unit),
    *(
        Panel(page, 20, "repaircards/meters/stale.html", _stale, Ability.PLAN, "notices", plant_is_large)
        for page in (HOME, "schedule")
    ),
    Panel(Group, 20, "repaircards/meters/stale.html", _stale, Ability.PLAN, "notices"),
]
