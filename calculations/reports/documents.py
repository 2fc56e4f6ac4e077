"""What a report consists of, and its forms as data, PDF and XLSX."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.reports.columns import Cell, Column, Shown, row_data
from cmms.printing import document as printed
from cmms.tables import ReportSheet, write_report
from cmms.text import Text
from cmms.web.charts import Chart

WRAPS_AFTER = 48  # characters in a printed cell


@dataclass(frozen=True)
class Layout:
    key: str  # in the API
    title: Text
    columns: Sequence[Column]
    empty: Text = ""  # said when there are no rows; without it, the table is left out
    single: bool = False  # one row, shown as headline figures

    @property
    def shown(self) -> list[Column]:
        return [column for column in self.columns if column.on_page]


@dataclass(frozen=True)
class Listing:
    layout: Layout
    rows: Sequence[Any]
    lead: Text = ""

    @property
    def is_shown(self) -> bool:
        return bool(self.layout.shown and (self.rows or self.layout.empty))

    def cells(self, row: Any) -> list[Cell]:
        return [column.cell(row) for column in self.layout.shown]

    @property
    def figures(self) -> list[Cell]:
        return self.cells(self.rows[0])


@dataclass(frozen=True)
class Plot:
    title: Text
    chart: Callable[[], Chart]  # drawn only for pages and print
    template: str = ""  # stands in for the picture on a page
    context: Mapping[str, Any] = field(default_factory=dict)


Part = Listing | Plot


@dataclass(frozen=True)
class Document:
    title: Text
    subtitle: Text
    parts: Sequence[Part]
    notes: Sequence[Text] = ()  # what the figures rest on, and what they leave out
    warnings: Sequence[Text] = ()
    signed_by: Sequence[Text] = ()

    @property
    def listings(self) -> list[Listing]:
        return [part for part in self.parts if isinstance(part, Listing)]

    def data(self) -> dict[str, Any]:
        tables: dict[str, Any] = {}
        for listing in self.listings:
            rows = [row_data(listing.layout.columns, row) for row in listing.rows]
            tables[listing.layout.key] = next(iter(rows), None) if listing.layout.single else rows
        return {"about": str(self.subtitle), **tables, "notes": list(map(str, [*self.warnings, *self.notes]))}

    def xlsx(self) -> bytes:
        sheets = [self._sheet(listing) for listing in self.listings if listing.rows]
        notes = [[str(note)] for note in (*self.warnings, *self.notes)]
        sheets.append(ReportSheet(_("Notes"), [_("Note")], notes, self.title, self.subtitle))
        return write_report(sheets, zone=timezone.get_default_timezone())

    def _sheet(self, listing: Listing) -> ReportSheet:
        columns = listing.layout.columns
        headings = [f"{c.heading} (0–1)" if c.shown is Shown.SHARE else str(c.heading) for c in columns]
        rows = [[column.in_sheet(row) for column in columns] for row in listing.rows]
        if listing.layout.single:
            headings, rows = [_("Figure"), _("Value")], [*map(list, zip(headings, rows[0], strict=True))]
        return ReportSheet(listing.layout.title, headings, rows, self.title, self.subtitle)

    def pdf(self) -> bytes:
        blocks: list[printed.Block] = [*map(printed.Paragraph, self.warnings)]
        for part in self.parts:
            if isinstance(part, Plot):
                chart = part.chart()
                blocks += [printed.Heading(part.title), printed.Picture(chart.svg, chart.description, 0.7)]
            elif part.is_shown:
                blocks += _printed(part)
        if self.notes:
            blocks += [printed.Heading(_("Notes")), *map(printed.Paragraph, self.notes)]
        if self.signed_by:
            blocks.append(printed.Signatures(self.signed_by))
        return printed.render_pdf(self.title, self.subtitle, blocks)


def _printed(listing: Listing) -> list[printed.Block]:
    layout = listing.layout
    blocks: list[printed.Block] = [printed.Heading(layout.title)]
    if not listing.rows:
        return [*blocks, printed.Paragraph(layout.empty)]
    if listing.lead:
        blocks.append(printed.Paragraph(listing.lead))
    if layout.single:
        return [*blocks, printed.Facts([(cell.column.heading, str(cell)) for cell in listing.figures])]
    shown = layout.shown
    rows = [[str(column.cell(row, linked=False)) for column in shown] for row in listing.rows]
    columns = [
        printed.Column(column.heading, _width(column, cells), "right" if column.is_number else "left")
        for column, cells in zip(shown, zip(*rows, strict=True), strict=True)
    ]
    table = printed.Table(columns, [*map(printed.Row, rows)], font_size=6.5 if len(columns) > 7 else 7.5)
    return [*blocks, table]


def _width(column: Column, cells: Sequence[str]) -> float:
    """In characters. Headings, remarks and long texts wrap; a figure or a date does not."""
    heading = max(map(len, str(column.heading).split()))
    longest = max(map(len, cells))
    if column.shown is Shown.TEXT:
        longest = min(longest, WRAPS_AFTER) * 3 // 4
    elif column.remark:
        longest = max(len(cell.partition(" (")[0]) for cell in cells) + 5
    return max(heading, longest) + 3
