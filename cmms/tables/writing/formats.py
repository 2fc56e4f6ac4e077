"""Write one table as CSV, XLSX or JSON."""

import re
from collections.abc import Iterable, Sequence
from datetime import tzinfo
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from ..guard import guard
from ..table import TableError
from .values import as_json, as_text, plain
from .workbook import ReportSheet, write_report

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
}
_THREE_DECIMALS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
# Where the list separator is one of these, a spreadsheet splits unquoted text at it.
_NEEDS_QUOTES = re.compile(r'[,;|\t"\r\n]')


def write_table(
    headings: Sequence[Any],
    rows: Iterable[Sequence[Any]],
    format: str,
    *,
    zone: tzinfo | None = None,
    delimiter: str = ",",
) -> bytes:
    """`zone` is the plant's. Without it, XLSX holds aware date-times as text with their offset."""
    names = [str(heading) for heading in headings]
    if format == "xlsx":
        return write_report([ReportSheet(_("Table"), names, rows)], zone=zone)
    values = ([plain(value, zone) for value in row] for row in rows)
    if format == "json":
        objects = ",\n".join(as_json(dict(zip(names, row, strict=True))) for row in values)
        return (f"[\n{objects}\n]\n" if objects else "[]\n").encode()
    if format == "csv":
        lines = [_csv_line(names, delimiter), *(_csv_line(row, delimiter) for row in values)]
        # Excel takes a file without the mark for the local code page.
        return "".join(lines).encode("utf-8-sig")
    raise TableError(_("“%(format)s” is not a table format. Use csv, xlsx or json.") % {"format": format})


def _csv_line(values: Sequence[Any], delimiter: str) -> str:
    cells = []
    texts = [as_text(value) for value in values]
    for value, text in zip(values, texts, strict=True):
        if not isinstance(value, int | float | Decimal):
            text = guard(text, texts)
        elif len(values) == 1 and _THREE_DECIMALS.fullmatch(text):
            # One column has no delimiter to show that 1.234 is not a thousand.
            text += "0"
        cells.append('"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text)
    return delimiter.join(cells) + "\r\n"
