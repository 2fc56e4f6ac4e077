"""Streams and their revisions, in the browser and the API."""

import datetime as dt
from typing import Any

import django_tables2 as tables
from django.core.paginator import Paginator
from django.db.models import QuerySet, Sum
from django.urls import reverse
from django.utils.html import format_html
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.models import Revision, Source, Stream
from calculations.models.streams import Decision
from calculations.streams import wording
from calculations.streams.charts import cost_chart, probability_plot
from calculations.streams.lives import case_of, life_rows
from cmms.api.serializers import RecordSerializer
from cmms.records.tables import NUMERIC, RecordTable
from cmms.records.types import RecordType
from cmms.web.display import money
from directories.models import Equipment, Strategy

LIVES_PER_PAGE = 15
_BADGES = {Decision.INTERVAL: "info", Decision.RUN_TO_FAILURE: "", Decision.INSUFFICIENT_DATA: "warning"}
_OF_STREAM = {"group": "group", "element": "element__code", "work": "work", "decision": "decision"}


class StreamTable(RecordTable):
    element = tables.Column(_("Element"), empty_values=(), order_by=("element__code", "pk"))
    applied_interval = tables.Column(
        _("In the schedule"), empty_values=(), order_by=("applied_interval", "pk"), attrs=NUMERIC
    )

    def render_element(self, record: Stream) -> str:
        name = record.element or _("Whole unit")
        return format_html('<a class="row-link" href="{}">{}</a>', record.get_absolute_url(), name)

    def render_decision(self, record: Stream) -> str:
        badge = _BADGES[Decision(record.decision)]
        return format_html('<span class="badge {}">{}</span>', badge, record.get_decision_display())

    def render_applied_interval(self, record: Stream) -> str:
        return record.applied_text if record.applied_interval else ""

    def render_current_interval(self, record: Stream) -> str:
        return record.group.span(record.current_interval)

    def render_interval(self, record: Stream) -> str:
        return record.group.span(record.interval)

    def render_saving_per_year(self, value: float) -> str:
        return money(value, 0) if round(value) else ""


class WeibullFit(serializers.Serializer):
    shape = serializers.FloatField()
    scale = serializers.FloatField()
    loglik = serializers.FloatField()


class StreamSerializer(RecordSerializer):
    weibull = WeibullFit(read_only=True, allow_null=True)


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
    )
    columns = (
        *("element", "group", "work", "decision", "failures"),
        *("current_interval", "applied_interval", "interval", "saving_per_year"),
    )
    labels = {"interval": _("Best"), "current_interval": _("Current")}
    search = ("group__code", "group__name", "element__code", "element__name")
    filters = _OF_STREAM
    write = remove = None
    table = StreamTable
    serializer = StreamSerializer
    list_template = "calculations/streams/list.html"
    detail_template = "calculations/streams/detail.html"

    def list_context(self, request: Any, records: QuerySet) -> dict[str, Any]:
        return {"total_saving": records.aggregate(total=Sum("saving_per_year"))["total"]}

    def detail_context(self, request: Any, record: Stream) -> dict[str, Any]:
        case = case_of(record)
        used, left_out = life_rows(case, request.user)
        shows_left_out = request.GET.get("lives") == "left-out"
        moved = record.group.revisions.filter(element=record.element, work=record.work, interval_moved=True)
        revisions = described(moved[:6])
        was = revisions[0][0].old_interval if revisions else None
        return {
            "case": case,
            "headline": wording.headline(record),
            "confidence": wording.confidence(record),
            "explanation": wording.explanation(record),
            "caveats": wording.caveats(record),
            "fit_note": wording.plain_fit_note(record),
            "inputs": _inputs(record, case.prices.hours),
            "mean_time_between": record.failure_rate and record.group.span(1 / record.failure_rate),
            "scale": record.group.span(record.scale),
            "cost_chart": cost_chart(record, case),
            "probability_plot": probability_plot(record, case.history.lives),
            "shows_left_out": shows_left_out,
            "lives": Paginator(left_out if shows_left_out else used, LIVES_PER_PAGE).get_page(
                request.GET.get("page")
            ),
            "revisions": revisions,
            "was": was and record.group.span(was),
            "cost_row_url": _cost_row_url(record, case.row.pk),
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
    return rows


def _cost_row_url(stream: Stream, row_id: int | None) -> str:
    if row_id:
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
    filters = _OF_STREAM | {"interval_moved": "interval_moved"}
    date_field = "as_of"
    write = remove = None
    table = RevisionTable
    detail_template = "calculations/streams/revision.html"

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
