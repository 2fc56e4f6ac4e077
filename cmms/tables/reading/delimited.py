"""CSV and its relatives, split into rows."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from io import StringIO
from itertools import islice
from typing import NamedTuple

from django.utils.translation import gettext as _

from ..table import BadRow, Limits, Remark, Row, TableError

DELIMITERS = "\t;,|"
_SAMPLE_LINES = 200
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)


class Records(NamedTuple):
    rows: list[Row]
    bad_rows: list[BadRow]
    delimiter: str | None
    notes: list[Remark]
    misquoted_lines: list[int]


def split_records(text: str, limits: Limits) -> Records:
    lines = list(islice(StringIO(text, newline=""), 2 * limits.rows + 1))
    if len(lines) > 2 * limits.rows:
        limits.check_size(len(lines), 1)
    declared = _SEP_LINE.fullmatch(lines[0]) if lines else None
    if declared and declared[1] not in '"\r\n\\':
        lines[0] = ""
        delimiter: str | None = declared[1]
    else:
        delimiter = _find_delimiter(lines[:_SAMPLE_LINES])
    records = _split(lines, delimiter, limits)
    if '\\"' in text:
        # Only these three characters are ever escaped; any other backslash is text.
        lone = re.compile(rf'(\\["\\{re.escape(delimiter or ",")}])|\\')
        doubled = [lone.sub(lambda found: found[1] or "\\\\", line) for line in lines]
        escaped = _split(doubled, delimiter, limits, escape="\\")
        faults, escaped_faults = _count_faults(records), _count_faults(escaped)
        if escaped_faults < faults or (escaped_faults == faults and _shows_escapes(lines, records)):
            return escaped
    return records


def _shows_escapes(lines: list[str], records: Records) -> bool:
    """Whether the standard reading leaves an escaped quote that a standard writer would have doubled."""
    return not any('\\""' in line for line in lines) and any(
        '\\"' in str(cell) for row in records.rows for cell in row.cells
    )


def _count_faults(records: Records) -> int:
    widths = Counter(len(row.cells) for row in records.rows)
    return len(records.misquoted_lines) + len(records.rows) - max(widths.values(), default=0)


def _find_delimiter(lines: list[str]) -> str | None:
    """The character that splits most rows into as many cells as a row of words; None for one column."""
    best, best_score = None, (0.0, 0)
    for delimiter in DELIMITERS:
        try:
            rows = [row for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True) if row]
        except csv.Error:
            rows = [line.split(delimiter) for line in lines]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        # Decimal commas split every row alike, but not the row of headings.
        headed = {len(row) for row in rows[:50] if not any(cell[:1].isdigit() for cell in row)}
        for width, count in widths.items():
            if count == 1 and len(rows) > 2 and len(rows[0]) == 1 and widths.total() < len(rows) / 2:
                continue
            if width in headed:
                score = (float(widths.total() + count), width)
            elif len(rows[0]) > 1 or delimiter != ",":
                score = (count / 2, width)
            else:
                continue
            if score > best_score:
                best, best_score = delimiter, score
    return best


def _split(lines: list[str], delimiter: str | None, limits: Limits, escape: str | None = None) -> Records:
    records = Records([], [], delimiter, [], [])
    separator = delimiter or "\0"
    # After a stray quote the following lines are read again; the budget keeps that linear.
    budget = 5 * len(lines) + 100_000
    start = cells_read = widest = 0
    while start < len(lines):
        reader = csv.reader(
            _from(lines, start), delimiter=separator, escapechar=escape, skipinitialspace=True, strict=True
        )
        offset = start
        try:
            for cells in reader:
                if cells:
                    records.rows.append(Row(start + 1, tuple(map(str.strip, cells))))
                    cells_read += len(cells)
                    if len(cells) > widest or cells_read > limits.cells:
                        widest = max(widest, len(cells))
                        limits.check_size(1 if cells_read <= limits.cells else len(records.rows), widest)
                end = offset + reader.line_num
                if end > start + 1:
                    _note_swallowed_rows(records, lines[start:end], separator)
                start = end
        except csv.Error as error:
            budget -= offset + reader.line_num - start
            if budget < 0:
                raise TableError(
                    _("Quotation marks are left open on many lines, such as line %(line)s.")
                    % {"line": start + 1}
                ) from error
            _add_misquoted(records, start + 1, lines[start], separator)
            start += 1
    return records


def _note_swallowed_rows(records: Records, lines: list[str], separator: str) -> None:
    """Two stray quotes make one valid cell of all the rows between them."""
    number, cells = records.rows[-1]
    if all(line.count(separator) >= len(cells) - 1 > 0 for line in lines):
        message = _(
            "Quotation marks join this line and the next %(count)s into one row. Check that they should."
        )
        records.notes.append(Remark(number, message % {"count": len(lines) - 1}))


def _from(lines: list[str], start: int) -> Iterator[str]:
    return map(lines.__getitem__, range(start, len(lines)))


def _add_misquoted(records: Records, number: int, line: str, separator: str) -> None:
    """Keep a line such as `1,"A" line leaks,2`, where the quotes are part of the text."""
    records.misquoted_lines.append(number)
    cells = [cell.strip() for cell in line.split(separator)]
    if max(map(len, cells)) > csv.field_size_limit():
        message = _("A cell is longer than %(limit)s characters.") % {"limit": csv.field_size_limit()}
    elif line.count('"') % 2 or len(line) > csv.field_size_limit():
        message = _("A quotation mark is not closed.")
    else:
        if any(cell.count('"') % 2 for cell in cells):
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        unquoted = [cell[1:-1].replace('""', '"') if cell[:1] == '"' == cell[-1:] else cell for cell in cells]
        records.rows.append(Row(number, tuple(map(str.strip, unquoted))))
        return
    records.bad_rows.append(BadRow(number, cells, message))
