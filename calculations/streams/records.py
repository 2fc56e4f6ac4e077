"""Streams and their revisions, in the browser and the API."""

import datetime as dt
from functools import cached_property
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from calculations.models import Revision, Source, Stream
from calculations.models.streams import Decision, Trend
from calculations.streams import certainty, wording
from calculations.streams.api import StreamActions, StreamSerializer
from calculations.streams.charts import cost_chart
from calculations.streams.evidence import PATCHED, Evidence
from calculations.streams.lives import life_rows
from calculations.streams.totals import Saving
from calculations.streams.upkeep import Upkeep, inspection_instead, with_upkeep
from cmms.accounts.models import User
from cmms.records.filters import RecordFilters
from cmms.records.tables import NUMERIC, RecordTable
from cmms.records.types import RecordType
from cmms.web.display import money, number
from directories.models import Cost, Equipment, Strategy
from directories.models.locations import locations_open_to

LIVES_PER_PAGE = 15
_BADGES = {Upkeep.INTERVAL: "info", Upkeep.INSPECTIONS: "info", Upkeep.INSUFFICIENT_DATA: "warning"}
_OF_STREAM = {"group": "group", "element": "element__code", "work": "work"}


def units_open_to(user: User | None) -> set[int] | None:
    """None if the person is not limited to locations."""
    if locations_open_to(user) is None:
        return None
    return set(Equipment.visible_to(user).values_list("pk", flat=True))


def _of_own_groups(records: QuerySet, user: User | None) -> QuerySet:
    """A group with no unit at the person's locations has only the figures of units elsewhere."""
    if locations_open_to(user) is None:
        return records
    return records.filter(group__in=Equipment.visible_to(user).values("group"))


def flags(stream: Stream, units: set[int] | None) -> list[tuple[str, Any]]:
    """The class and the text of a badge for each warning."""
    found: list[tuple[str, Any]] = []
    if stream.trend:
        found.append(("danger" if stream.trend == Trend.WORSENING else "good", stream.get_trend_display()))
    if any(units is None or int(unit) in units for unit in stream.worse_units):
        found.append(("danger", _("A unit stands out")))
    return found


def frame(stream: Stream, tab: str) -> dict[str, Any]:
    """The context that every tab of a stream's page needs."""
    return {
        "type": Streams(),
        "record": stream,
        "tab": tab,
        "is_patched": stream.strategy in PATCHED,
        "cost_row_url": _cost_row_url(stream),
    }


class StreamTable(RecordTable):
    element = tables.Column(_("Element"), empty_values=(), order_by=("element__code", "pk"))
    upkeep = tables.Column(_("Decision"), order_by=("upkeep", "pk"))
    applied_interval = tables.Column(
        _("In the schedule"), empty_values=(), order_by=("applied_interval", "pk"), attrs=NUMERIC
    )

    @cached_property
    def _units(self) -> set[int] | None:
        return units_open_to(self.request.user)

    def render_element(self, record: Stream) -> str:
        name = record.element or _("Whole unit")
        return format_html('<a class="row-link" href="{}">{}</a>', record.get_absolute_url(), name)

    def render_upkeep(self, value: str, record: Stream) -> str:
        upkeep = Upkeep(value)
        badges = [(_BADGES.get(upkeep, ""), upkeep.label), *flags(record, self._units)]
        return format_html_join(" ", '<span class="badge {}">{}</span>', badges)

    def render_applied_interval(self, record: Stream) -> str:
        return record.applied_text if record.applied_interval else ""

    def render_current_interval(self, record: Stream) -> str:
        return record.group.span(record.current_interval)

    def render_interval(self, record: Stream) -> str:
        return record.group.span(record.interval)

    def render_saving_per_year(self, value: float) -> str:
        return money(value, 0) if round(value) else ""


class StreamFilters(RecordFilters):
    upkeep = django_filters.ChoiceFilter(label=_("Decision"), choices=Upkeep.choices, empty_label=_("All"))
    decision = django_filters.ChoiceFilter(choices=Decision.choices, widget=forms.HiddenInput)


class Streams(RecordType):
    name = "fits"
    model = Stream
    empty = _(
        "Intervals appear here once there are cards or repair costs. Import your log, or report a failure."
    )
    computed = (
        *("group", "element", "work", "failures", "censored", "left_out", "weibull", "decision", "interval"),
        *(
            "applied_interval",
            "cost_rate",
            "strategy",
            "confidence",
            "limit",
            "current_interval",
            "saving_per_year",
        ),
        *(
            "planned_cost",
            "planned_cost_source",
            "failure_cost",
            "failure_cost_source",
            "failure_rate",
            "age_assumed",
        ),
        *(
            "basis",
            "law",
            "law_source",
            "estimates",
            "near_best_low",
            "near_best_high",
            "saving_low",
            "saving_high",
        ),
        *(
            "failure_probability",
            "failure_probability_at_current",
            "plain_failure_rate",
            "correction_range",
            "trend",
        ),
        *("repair_verdict", "repair_model", "restoration", "restoration_low", "restoration_high"),
        "upkeep",
    )
    columns = (
        *("element", "group", "work", "upkeep", "failures"),
        *("current_interval", "applied_interval", "interval", "saving_per_year"),
    )
    labels = {"upkeep": _("Decision"), "interval": _("Best"), "current_interval": _("Current")}
    search = ("group__code", "group__name", "element__code", "element__name")
    filters = _OF_STREAM | {"trend": "trend"}
    write = remove = None
    table = StreamTable
    filterset = StreamFilters
    serializer = StreamSerializer
    api_actions = StreamActions
    list_template = "calculations/streams/list.html"
    detail_template = "calculations/streams/detail.html"

    def visible_to(self, user: User | None) -> QuerySet:
        return with_upkeep(_of_own_groups(super().visible_to(user), user))

    def list_context(self, request: Any, records: QuerySet) -> dict[str, Any]:
        return {"saving": Saving.of(records)}

    def detail_context(self, request: Any, record: Stream) -> dict[str, Any]:
        evidence = Evidence(record, request.user)
        case = evidence.case
        used, left_out = life_rows(case, request.user)
        shows_left_out = request.GET.get("lives") == "left-out"
        moved = record.group.revisions.filter(element=record.element, work=record.work, interval_moved=True)
        revisions = described(moved[:6])
        was = revisions[0][0].old_interval if revisions else None
        return frame(record, "decision") | {
            "figures": certainty.key_figures(record),
            "trend": wording.trend(record),
            "worse_units": evidence.worse_units,
            "headline": wording.headline(record),
            "inspection": inspection_instead(record),
            "confidence": wording.confidence(record),
            "explanation": wording.explanation(record),
            "caveats": wording.caveats(record, case),
            "inputs": _inputs(record, case.prices.hours),
            "cost_chart": cost_chart(evidence),
            "shows_left_out": shows_left_out,
            "lives": Paginator(left_out if shows_left_out else used, LIVES_PER_PAGE).get_page(
                request.GET.get("page")
            ),
            "revisions": revisions,
            "was": was and record.group.span(was),
        }


def _inputs(stream: Stream, hours: Any) -> list[tuple[Any, Any, Any]]:
    """What the decision weighed: label, value, and where the value came from."""
    rows: list[tuple[Any, Any, Any]] = [(_("Strategy"), Strategy(stream.strategy).label, "")]
    for label, name in ((_("Planned work"), "planned_cost"), (_("A failure"), "failure_cost")):
        amount = getattr(stream, name)
        text = money(amount) if stream.has_money else f"{amount:g}×"
        rows.append((label, text, Source(getattr(stream, f"{name}_source")).label))
    if stream.strategy == Strategy.READINESS:
        for label, figure in (
            (_("Down for planned work"), hours.planned),
            (_("Down after a failure"), hours.failure),
        ):
            rows.append((label, _("%(hours).3g h") % {"hours": figure.value}, figure.source.label))
    rows.append((_("Law of life"), stream.get_law_display(), stream.get_law_source_display()))
    return [*rows, (_("Units in service"), number(stream.units), "")]


def _cost_row_url(stream: Stream) -> str:
    rows = Cost.objects.filter(group=stream.group_id, element=stream.element_id, work=stream.work)
    if row_id := rows.values_list("pk", flat=True).first():
        return reverse("costs-edit", args=[row_id])
    given = {
        "group": stream.group.code,
        "element": stream.element.code if stream.element else "",
        "work": stream.work,
    }
    return f"{reverse('costs-add')}?{urlencode(given)}"


def described(revisions: QuerySet[Revision]) -> list[tuple[Revision, str]]:
    return [(revision, wording.change(revision)) for revision in revisions.select_related("group", "element")]


class RevisionTable(RecordTable):
    change = tables.Column(_("Change"), empty_values=(), orderable=False)

    def render_change(self, record: Revision) -> str:
        return wording.change(record)

    def render_reason(self, value: str) -> str:
        return value[:1].upper() + value[1:]


class Revisions(RecordType):
    name = "revisions"
    model = Revision
    title = _("What changed")
    empty = _("Each time a refit moves an interval or a date, it is listed here with the reason.")
    computed = (
        *("as_of", "group", "element", "work", "decision", "old_interval", "new_interval"),
        *("interval_moved", "limit", "reason"),
    )
    columns = ("as_of", "group", "element", "work", "change", "reason")
    labels = {"reason": _("Why")}
    search = Streams.search
    filters = _OF_STREAM | {"decision": "decision", "interval_moved": "interval_moved"}
    date_field = "as_of"
    write = remove = None
    table = RevisionTable
    detail_template = "calculations/streams/revision.html"

    def visible_to(self, user: User | None) -> QuerySet:
        return _of_own_groups(super().visible_to(user), user)

    def detail_context(self, request: Any, record: Revision) -> dict[str, Any]:
        units = Equipment.visible_to(request.user).filter(group=record.group).in_bulk()
        moves = [
            (units[unit], *(day and dt.date.fromisoformat(day) for day in days))
            for unit, *days in record.moves
            if unit in units
        ]
        return {
            "change": wording.change(record),
            "stream": record.group.streams.filter(element=record.element, work=record.work).first(),
            "moves": Paginator(moves, 50).get_page(request.GET.get("page")),
        }
