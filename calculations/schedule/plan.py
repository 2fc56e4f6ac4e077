"""The repair plan as a file: PDF to sign, XLSX to work with, and ICS for a calendar."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from itertools import compress, groupby

import icalendar
from django import forms
from django.db.models import QuerySet
from django.utils import formats, timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.models import GroupPlan, Job
from calculations.models.jobs import Basis
from calculations.refit.freshness import staleness
from calculations.schedule.period import period_of
from calculations.schedule.series import horizon
from calculations.schedule.totals import Totals
from cmms.printing.document import Block, Column, Facts, Paragraph, Row, Signatures, Table, render_pdf
from cmms.records.exports import ExportRequest
from cmms.records.search import same_text
from cmms.tables import ReportSheet, write_report
from cmms.web.display import NO_DATA, as_text, money, number
from directories.models import Equipment, Group, Location, Work
from directories.models.locations import locations_open_to

_MARKS: dict[str, str] = {Basis.METER: "~", Basis.STALE: "~?", Basis.ESTIMATED: "~?"}


@dataclass(frozen=True)
class Plan:
    first: dt.date
    last: dt.date
    scope: str
    jobs: Sequence[Job]
    notes: Sequence[str]

    @property
    def subtitle(self) -> str:
        return f"{as_text(self.first)} – {as_text(self.last)} · {self.scope}"


def plan_file(jobs: QuerySet[Job], request: ExportRequest) -> bytes | None:
    first, last = period_of(
        *(forms.DateField(required=False).clean(request.filters.get(end)) for end in ("from", "to"))
    )
    notes = staleness()
    if last > (computed_to := horizon(GroupPlan.day())):
        notes.append(_("The schedule is complete only up to %(date)s.") % {"date": as_text(computed_to)})
    for note in notes:
        request.warn(note)
    writer = {"pdf": _pdf, "xlsx": _xlsx, "ics": _ics}.get(request.format)
    if writer is None:
        return None
    return writer(Plan(first, last, _scope(request), list(jobs.select_related("equipment__location")), notes))


def _scope(request: ExportRequest) -> str:
    filters = request.filters
    named = [
        str(model.visible_to(request.user).filter(same_text(model.key_field, key)).first() or key)
        for name, model in (("location", Location), ("group", Group), ("equipment", Equipment))
        if (key := filters.get(name))
    ]
    if filters.get("work"):
        named.append(str(Work(filters["work"]).label))
    if any(map(filters.get, ("q", "state", "plan"))) or locations_open_to(request.user) is not None:
        named.append(_("Selected jobs"))
    return ", ".join(named) or _("Whole plant")


def _total_row(label: str, jobs: Sequence[Job]) -> Row:
    totals = Totals.of(jobs)
    count = ngettext("%(count)s job", "%(count)s jobs", len(jobs)) % {"count": number(len(jobs))}
    return Row([label, count, "", "", "", _hours(totals.hours), money(totals.cost, 2)], "total")


def _hours(hours: float | None) -> str:
    return NO_DATA if hours is None else formats.number_format(round(hours, 1), 1, force_grouping=True)


def _pdf(plan: Plan) -> bytes:
    def section(job: Job) -> str:
        return (
            _("Overdue, carried over") if job.due_on < plan.first else formats.date_format(job.due_on, "F Y")
        )

    rows = []
    for title, listed in groupby(plan.jobs, section):
        jobs = list(listed)
        rows += [Row([title], "band"), *map(_job_row, jobs), _total_row(_("Subtotal"), jobs)]
    columns = [
        *(Column(_("Due"), 1.8), Column(_("Unit"), 2.8), Column(_("Location"), 1.8)),
        *(Column(_("Element"), 2), Column(_("Work"), 2.3)),
        *(Column(_("Hours"), 1, "right"), Column(_("Cost"), 1.9, "right")),
    ]
    blocks: list[Block] = [_summary(plan), *map(Paragraph, [*plan.notes, *_caveats(plan.jobs)])]
    if rows:
        blocks.append(_without_empty_columns(columns, [*rows, _total_row(_("Total"), plan.jobs)]))
    else:
        blocks.append(Paragraph(_("No work is due in this period.")))
    blocks.append(Signatures([_("Prepared by"), _("Approved by")]))
    return render_pdf(_("Repair plan"), plan.subtitle, blocks)


def _without_empty_columns(columns: Sequence[Column], rows: Sequence[Row]) -> Table:
    jobs = [row.cells for row in rows if row.style == "plain"]
    filled = [any(cell not in ("", NO_DATA) for cell in column) for column in zip(*jobs, strict=True)]
    kept = [Row(list(compress(row.cells, filled)), row.style) for row in rows]
    return Table(list(compress(columns, filled)), kept, font_size=7.5)


def _summary(plan: Plan) -> Facts:
    pairs = [(_("Calculated as of"), as_text(GroupPlan.day()))]
    for work in Work:
        if jobs := [job for job in plan.jobs if job.work == work]:
            total = _total_row("", jobs).cells
            pairs.append(
                (str(work.label), " · ".join(str(cell) for cell in (total[1], total[-1]) if cell != NO_DATA))
            )
    return Facts(pairs)


def _caveats(jobs: Sequence[Job]) -> list[str]:
    caveats = []
    if unpriced := sum(job.cost is None for job in jobs):
        message = ngettext(
            "%(count)s job has no known cost and is not in the cost totals.",
            "%(count)s jobs have no known cost and are not in the cost totals.",
            unpriced,
        )
        caveats.append(message % {"count": number(unpriced)})
    if not all(job.age_known for job in jobs):
        caveats.append(
            _(
                "* The last renewal is not known, so the date counts from an earlier one or from the start "
                "of observation."
            )
        )
    if any(job.basis for job in jobs):
        caveats.append(_("~ Projected from meter readings, so the date moves with usage."))
    if any(job.basis in (Basis.STALE, Basis.ESTIMATED) for job in jobs):
        caveats.append(_("~? Readings are old or missing, so the date is uncertain."))
    return caveats


def _job_row(job: Job) -> Row:
    unit = job.equipment
    due = as_text(job.due_on) + ("" if job.age_known else "*") + _MARKS.get(job.basis, "")
    where, element = str(unit.location or ""), str(job.element or _("Whole unit"))
    return Row(
        [
            due,
            str(unit),
            where,
            element,
            job.title or job.get_work_display(),
            _hours(job.hours),
            money(job.cost, 2),
        ]
    )


def _xlsx(plan: Plan) -> bytes:
    headings = ["equipment", "element", "work", "due_on", "cost", "hours", "name", "location", "title"]
    rows = [
        [
            *(
                job.equipment.serial,
                job.element and job.element.code,
                job.work,
                job.due_on,
                job.cost,
                job.hours,
            ),
            *(job.equipment.name, job.equipment.location and str(job.equipment.location), job.title or None),
        ]
        for job in plan.jobs
    ]
    months = []
    for month, listed in groupby(plan.jobs, lambda job: max(job.due_on, plan.first).replace(day=1)):
        jobs = list(listed)
        months.append([formats.date_format(month, "F Y"), *astuple(Totals.of(jobs))])
    totals = ReportSheet(
        _("Totals"),
        [_("Month"), _("Jobs"), _("Hours"), _("Cost")],
        months,
        title=_("Repair plan"),
        subtitle=" ".join([plan.subtitle, *plan.notes]),
        total=[_("Total"), *astuple(Totals.of(plan.jobs))],
    )
    return write_report(
        [ReportSheet(_("Jobs"), headings, rows), totals], zone=timezone.get_default_timezone()
    )


def _ics(plan: Plan) -> bytes:
    calendar = icalendar.Calendar({"prodid": "-//Adaptive CMMS//Repair plan//EN", "version": "2.0"})
    calendar.add("x-wr-calname", _("Repair plan"))
    for job in plan.jobs:
        event = icalendar.Event()
        event.add(
            "uid",
            f"job-{job.equipment_id}-{job.series}-{job.due_on}-{job.order_id or 0}@cmms",
        )
        event.add("dtstamp", timezone.now())
        event.add("dtstart", job.due_on)
        event.add("summary", f"{job.equipment.serial}: {job.task}")
        event.add("location", str(job.equipment.location or ""))
        calendar.add_component(event)
    return calendar.to_ical()
