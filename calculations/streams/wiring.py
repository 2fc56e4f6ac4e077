from typing import Any

from django.db.models import Count
from django.urls import path
from django.utils.translation import gettext_lazy as _

from calculations.models import Job
from calculations.streams import tabs, wording
from calculations.streams.records import Revisions, Streams, described, flags, units_open_to
from calculations.streams.study import correction_study
from calculations.streams.totals import Saving
from calculations.streams.upkeep import Upkeep
from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.web.layout import HOME, Link, Module, Panel
from directories.models import Cost, Element, Equipment, Group
from repaircards.models import Card

RECORDS = [Streams, Revisions]
LINKS = [
    Link(Module.CALCULATIONS, 20, _("Intervals"), "fits-list"),
    Link(Module.CALCULATIONS, 30, _("What changed"), "revisions-list"),
]
urlpatterns = [
    path("fits/correction-study/", correction_study, name="correction-study"),
    *(path(f"fits/<int:pk>/{name}/", tabs.tab, {"name": name}, name=f"fits-{name}") for name in tabs.TABS),
]


def _intervals(request: SignedInRequest, **having: Any) -> dict[str, Any] | None:
    streams = Streams().visible_to(request.user).filter(**having)
    units = units_open_to(request.user)
    rows = [(stream, wording.headline(stream), flags(stream, units)) for stream in streams]
    return {"streams": rows} if rows else None


def _stands_out(request: SignedInRequest, unit: Equipment) -> dict[str, Any] | None:
    streams = (
        Streams().visible_to(request.user).filter(group=unit.group_id, worse_units__has_key=str(unit.pk))
    )
    return (
        {"findings": [(each, each.worse_units[str(unit.pk)]) for each in streams]}
        if streams.exists()
        else None
    )


def _latest_changes(request: SignedInRequest, record: None) -> dict[str, Any] | None:
    revisions = described(Revisions().visible_to(request.user).filter(interval_moved=True)[:6])
    return {"revisions": revisions} if revisions else None


def _overview(request: SignedInRequest, record: None) -> dict[str, Any] | None:
    streams = Streams().visible_to(request.user)
    if not (found := dict(streams.order_by().values_list("upkeep").annotate(Count("pk")))):
        return None
    counts = [(each, found.get(each, 0)) for each in Upkeep if each in found or each != Upkeep.INSPECTIONS]
    return {"decisions": counts, "saving": Saving.of(streams)}


def _first_steps(request: SignedInRequest, record: None) -> dict[str, Any] | None:
    done = {model.__name__.lower(): model.objects.exists() for model in (Group, Equipment, Card, Job)}
    return None if all(done.values()) else {"done": done}


_INTERVALS = "calculations/streams/intervals.html"
PANELS = [
    Panel(HOME, 5, "calculations/streams/first_steps.html", _first_steps, Ability.PLAN),
    Panel(HOME, 15, "calculations/streams/overview.html", _overview, Ability.PLAN),
    Panel(HOME, 40, "calculations/streams/latest_changes.html", _latest_changes, Ability.PLAN),
    Panel(Equipment, 20, "calculations/streams/stands_out.html", _stands_out, slot="notices"),
    Panel(Group, 30, _INTERVALS, lambda request, group: _intervals(request, group=group)),
    Panel(Element, 30, _INTERVALS, lambda request, element: _intervals(request, element=element)),
    Panel(
        Cost,
        30,
        _INTERVALS,
        lambda request, row: _intervals(request, group=row.group, element=row.element, work=row.work),
    ),
]
