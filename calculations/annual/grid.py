"""The annual plan as a grid of units by months, and the plan of one month."""

import datetime as dt
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NoReturn

from django.core.paginator import Paginator
from django.utils import formats, timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from calculations.annual.sources import Extract, Line, PlanForm, line_url
from calculations.reports.columns import Column, Shown
from calculations.reports.documents import Document, Layout, Listing, Plot
from calculations.reports.report import Report
from calculations.schedule.totals import Totals
from cmms.days import add_months
from cmms.printing import document as printed
from cmms.tables import ReportSheet, write_report
from cmms.web.display import money, number
from directories.models import Equipment, Work

MONTHS = 12
UNITS_PER_PAGE = 100
MOST_MARKS = 3  # in one cell of the page; more are counted by kind
LETTERS = {
    Work.OVERHAUL: pgettext_lazy("overhaul in a grid", "O"),
    Work.REPAIR: pgettext_lazy("current repair in a grid", "R"),
    Work.MAINTENANCE: pgettext_lazy("maintenance in a grid", "M"),
    Work.INSPECTION: pgettext_lazy("inspection in a grid", "I"),
}
SIGNED_BY = (_("Prepared by"), _("Approved by"))
TOTALS = Layout(
    "totals",
    _("Totals"),
    [
        Column("jobs", _("Jobs"), Shown.COUNT),
        Column("hours", _("Hours"), Shown.NUMBER),
        Column("cost", _("Cost"), Shown.MONEY),
    ],
    single=True,
)
JOBS = Layout(
    "jobs",
    _("Jobs"),
    [
        Column("due_on", _("Due"), Shown.DAY),
        Column("equipment", _("Unit")),
        Column("task", _("Work"), link=line_url),
        Column("work", _("Kind"), read=lambda line: Work(line.work), on_page=False),
        *TOTALS.columns[1:],
    ],
    _("No work is due in this period."),
)


@dataclass(frozen=True)
class GridCell:
    month: dt.date
    lines: list[Line] = field(default_factory=list)

    def __str__(self) -> str:
        if not self.lines:
            return ""
        counts = Counter(line.work for line in self.lines)
        marks = ((letter, counts[work]) for work, letter in LETTERS.items())
        return " ".join(f"{count}×{letter}" if count > 1 else str(letter) for letter, count in marks if count)

    @property
    def marks(self) -> list[tuple[Line, Any, str | None]]:
        shown = self.lines if len(self.lines) <= MOST_MARKS else []
        return [(line, LETTERS[Work(line.work)], line_url(line)) for line in shown]

    @property
    def totals(self) -> Totals:
        return Totals.of(self.lines)


@dataclass(frozen=True)
class GridRow:
    unit: Equipment | None  # None for all of them
    cells: list[GridCell]

    @cached_property
    def totals(self) -> Totals:
        return Totals.of([line for cell in self.cells for line in cell.lines])


class Grid:
    def __init__(self, extract: Extract) -> None:
        first = extract.first
        self.months = [add_months(first, step) for step in range(MONTHS)]
        self.all, rows = self._row(None), {}
        for line in extract.lines:
            column = max(12 * (line.due_on.year - first.year) + line.due_on.month - first.month, 0)
            if line.equipment_id not in rows:
                rows[line.equipment_id] = self._row(line.equipment)
            for row in (rows[line.equipment_id], self.all):
                row.cells[column].lines.append(line)
        self.rows = sorted(rows.values(), key=lambda row: str(row.unit))

    def _row(self, unit: Equipment | None) -> GridRow:
        return GridRow(unit, [GridCell(month) for month in self.months])

    @property
    def legend(self) -> str:
        return " · ".join(f"{letter}: {work.label}" for work, letter in LETTERS.items())

    @property
    def headings(self) -> list[Any]:
        return [
            _("Unit"),
            *(formats.date_format(month, "M y") for month in self.months),
            _("Hours"),
            _("Cost"),
        ]

    def sums(self, name: str) -> list[Any]:
        return [getattr(cell.totals, name) for cell in self.all.cells]


@dataclass(frozen=True, kw_only=True)
class GridDocument(Document):
    grid: Grid

    def pdf(self) -> bytes:
        grid, whole = self.grid, self.grid.all.totals
        shapes: list[Any] = [(4.2, "left"), *[(1.15, "center")] * MONTHS, (1.1, "right"), (1.9, "right")]
        columns = [printed.Column(text, *shape) for text, shape in zip(grid.headings, shapes, strict=True)]
        rows = [
            printed.Row(
                [str(row.unit), *map(str, row.cells), number(row.totals.hours), money(row.totals.cost)]
            )
            for row in grid.rows
        ]
        rows += [
            printed.Row([_("Hours"), *map(number, grid.sums("hours")), number(whole.hours), ""], "total"),
            printed.Row([_("Cost"), *map(number, grid.sums("cost")), "", money(whole.cost)], "total"),
        ]
        blocks: list[printed.Block] = [
            *map(printed.Paragraph, [*self.warnings, grid.legend, *self.notes]),
            printed.Table(columns, rows, font_size=6.5, ruled=True)
            if grid.rows
            else printed.Paragraph(JOBS.empty),
            printed.Signatures(SIGNED_BY),
        ]
        return printed.render_pdf(self.title, self.subtitle, blocks, landscape=True)

    def xlsx(self) -> bytes:
        grid, whole = self.grid, self.grid.all.totals
        rows = [
            [str(row.unit), *(str(cell) or None for cell in row.cells), row.totals.hours, row.totals.cost]
            for row in grid.rows
        ]
        rows.append([str(_("Hours")), *grid.sums("hours"), whole.hours, None])
        about = " · ".join(map(str, [self.subtitle, grid.legend, *self.warnings, *self.notes]))
        total = [str(_("Cost")), *grid.sums("cost"), None, whole.cost]
        sheets = [
            ReportSheet(self.title, grid.headings, rows, self.title, about, total),
            self._sheet(self.listings[-1]),
        ]
        return write_report(sheets, zone=timezone.get_default_timezone())


def _no_picture() -> NoReturn:
    raise LookupError("the grid is a table, on the page and in print")


class YearForm(PlanForm):
    month_label = _("First month")


class AnnualPlan(Report):
    name = "annual-plan"
    title = _("Annual plan")
    form = YearForm
    tabs = "calculations/annual/tabs.html"
    layouts = (TOTALS, JOBS)

    def build(self, form: Any) -> Document:
        extract = form.extract(MONTHS)
        grid = Grid(extract)
        unseen = replace(JOBS, columns=[replace(column, on_page=False) for column in JOBS.columns])
        shown = {"grid": grid, "page": Paginator(grid.rows, UNITS_PER_PAGE).get_page(form.data.get("page"))}
        parts: list[Listing | Plot] = [
            Listing(TOTALS, [grid.all.totals]),
            Plot(_("Units by months"), _no_picture, "calculations/annual/grid.html", shown),
            Listing(unseen, extract.lines),
        ]
        return GridDocument(self.title, extract.subtitle, parts, extract.notes, extract.warnings, grid=grid)


class MonthlyPlan(Report):
    name = "monthly-plan"
    title = _("Monthly plan")
    form = PlanForm
    tabs = "calculations/annual/tabs.html"
    layouts = (TOTALS, JOBS)

    def build(self, form: Any) -> Document:
        extract = form.extract(1)
        parts = [Listing(TOTALS, [Totals.of(extract.lines)]), Listing(JOBS, extract.lines)]
        return Document(self.title, extract.subtitle, parts, extract.notes, extract.warnings, SIGNED_BY)
