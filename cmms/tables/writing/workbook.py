"""Formatted XLSX workbooks, in which text is always text."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, tzinfo
from decimal import Decimal
from io import BytesIO
from typing import Any

from django.utils.translation import gettext as _
from xlsxwriter import Workbook

from cmms.text import Text

from ..table import ZONE_PROPERTY, TableError
from .values import as_text, plain

LAST_ROW = 1_048_575
LONGEST_TEXT = 32_767
_A4 = 9
_WIDTHS = (8, 60)
_PORTRAIT_WIDTH = 90
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "heading": {"bold": True, "bg_color": "#E8ECF1", "bottom": 1},
    "body": {},
    "total": {"bold": True, "top": 1},
}


@dataclass(frozen=True)
class ReportSheet:
    name: Text
    headings: Sequence[Text]
    rows: Iterable[Sequence[Any]]
    title: Text = ""
    subtitle: Text = ""
    total: Sequence[Any] | None = None


def write_report(sheets: Iterable[ReportSheet], *, zone: tzinfo | None = None) -> bytes:
    """A workbook set up for printing: one page wide, with the headings on every page."""
    output = BytesIO()
    workbook = Workbook(output, {"in_memory": True})
    only_data = True
    for sheet in sheets:
        rows = _SheetWriter(workbook, sheet, zone).write()
        only_data = only_data and rows > 0 and sheet.total is None
    # A blank template says nothing about what will be typed into it.
    if only_data:
        workbook.set_custom_property(
            ZONE_PROPERTY, getattr(zone, "key", "UTC" if str(zone) == "UTC" else "-")
        )
    workbook.close()
    return output.getvalue()


class _SheetWriter:
    def __init__(self, workbook: Workbook, sheet: ReportSheet, zone: tzinfo | None) -> None:
        self.workbook = workbook
        self.sheet = sheet
        self.zone = zone
        self.page = workbook.add_worksheet(_free_name(workbook, str(sheet.name)))
        self.widths = [0] * len(sheet.headings)
        self.formats: dict[tuple[str, str], Any] = {}

    def write(self) -> int:
        """Returns the number of rows of data."""
        sheet, page = self.sheet, self.page
        above = [(text, style) for text, style in ((sheet.title, "title"), (sheet.subtitle, "body")) if text]
        for row, (text, style) in enumerate(above):
            self._write_cell(row, 0, text, style)
        header = last = len(above) + 1 if above else 0
        self._write_row(header, sheet.headings, "heading")
        # Room for the filter buttons.
        self.widths = [width + 2 for width in self.widths]
        for last, values in enumerate(sheet.rows, header + 1):
            self._write_row(last, values, "body")
        if sheet.total is not None:
            self._write_row(last + 1, sheet.total, "total")
        for column, width in enumerate(self.widths):
            page.set_column(column, column, min(max(width + 2, _WIDTHS[0]), _WIDTHS[1]))
        if self.widths:
            page.autofilter(header, 0, last, len(self.widths) - 1)
        page.freeze_panes(header + 1, 0)
        page.repeat_rows(header)
        page.set_paper(_A4)
        page.fit_to_pages(1, 0)
        page.set_footer("&L&A&R&P / &N")
        if sum(self.widths) > _PORTRAIT_WIDTH:
            page.set_landscape()
        return last - header

    def _write_row(self, row: int, values: Sequence[Any], style: str) -> None:
        if row > LAST_ROW:
            raise TableError(_("A sheet holds at most %(limit)s rows. Use CSV.") % {"limit": LAST_ROW})
        for column, value in enumerate(values):
            width = self._write_cell(row, column, plain(value, self.zone), style)
            if column == len(self.widths):
                self.widths.append(0)
            self.widths[column] = max(self.widths[column], width)

    def _write_cell(self, row: int, column: int, value: Any, style: str) -> int:
        """Returns the width of the cell in characters."""
        text = as_text(value)
        if not text:
            if style != "body":
                self.page.write_blank(row, column, None, self._format(style, ""))
        elif isinstance(value, bool):
            self.page.write_boolean(row, column, value, self._format(style, ""))
        elif pattern := _number_pattern(value):
            self.page.write_number(row, column, float(text), self._format(style, pattern))
            return min(len(text) + len(text) // 4, 20)
        elif pattern := self._date_pattern(value):
            local = value.replace(tzinfo=None) if isinstance(value, datetime) else value
            self.page.write_datetime(row, column, local, self._format(style, pattern))
            return len(pattern)
        elif len(text) > LONGEST_TEXT:
            raise TableError(
                _("Row %(row)s has a text of more than %(limit)s characters, too long for XLSX. Use CSV.")
                % {"row": row + 1, "limit": LONGEST_TEXT}
            )
        else:
            self.page.write_string(row, column, text, self._format(style, "@"))
        return len(text)

    def _date_pattern(self, value: Any) -> str:
        """Empty if a date cell, which has no offset and no microseconds, would change the value."""
        if not isinstance(value, date) or value.year <= 1900:
            return ""
        if not isinstance(value, datetime):
            return "yyyy-mm-dd"
        is_repeated = value.replace(fold=0).utcoffset() != value.replace(fold=1).utcoffset()
        if value.microsecond or is_repeated or (value.tzinfo and not self.zone):
            return ""
        return "yyyy-mm-dd hh:mm:ss" if value.second else "yyyy-mm-dd hh:mm"

    def _format(self, style: str, pattern: str) -> Any:
        if (style, pattern) not in self.formats:
            properties = _STYLES[style] | {"num_format": pattern or "General"}
            self.formats[style, pattern] = self.workbook.add_format(properties)
        return self.formats[style, pattern]


def _number_pattern(value: Any) -> str:
    """Empty if the value is no number, or has more digits than a number cell keeps."""
    if isinstance(value, float):
        return "General"
    if not isinstance(value, int | Decimal):
        return ""
    _sign, digits, exponent = Decimal(value).as_tuple()
    if len(digits) > 15:
        return ""
    return "#,##0." + "0" * min(-int(exponent), 15) if int(exponent) < 0 else "0"


def _free_name(workbook: Workbook, wanted: str) -> str:
    base = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", wanted)[:31].strip(" '") or _("Table")
    taken = {sheet.name.lower() for sheet in workbook.worksheets()}
    name, copy = base, 1
    while name.lower() in taken:
        copy += 1
        name = f"{base[:25]} ({copy})"
    return name
