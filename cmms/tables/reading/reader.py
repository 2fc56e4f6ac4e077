"""Read any table file, whatever its name claims it to be."""

import re
from collections.abc import Iterable, Set
from os import PathLike
from typing import IO

from django.utils.translation import gettext as _

from ..guard import unguard
from ..table import MEGABYTE, Limits, Remark, Row, Table, TableError
from ..text import GUARD, cell_text, fold
from .delimited import split_records
from .encodings import decode
from .header import SEARCHED_ROWS, count_known, find_header, name_columns
from .json_list import read_json
from .layout import lay_out
from .shapes import filled
from .workbooks import XLS_START, ZIP_START, Sheet, read_workbook

Source = str | PathLike[str] | IO[bytes]
LIMITS = Limits()
_JSON_START = re.compile(r'\s*(?:\[\s*(?:\{|\]\s*$)|\{\s*["}])')
_MARKUP_START = re.compile(r"\s*(?:<(?:\?xml|!doctype|html|table|head|meta)|mime-version:)", re.IGNORECASE)
_OTHER_FILES = (b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b", b"Rar!", b"7z\xbc\xaf", b"{\\rtf")
_PIVOT = re.compile(
    r"\b(?:pivot\w*|(?:row|column) labels|(?:sum|count) of|etiquetas de fila|rotulos de linha|"
    r"zeilenbeschriftungen|etiquettes de lignes|etykiety wierszy|названия строк)\b"
)


def read_table(
    source: Source,
    name: str = "",
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    known_headings: Iterable[str] = (),
    limits: Limits = LIMITS,
) -> Table:
    """Read a path or a binary file. `name` is what the user calls it, and opens any TableError.

    `known_headings` help to find the sheet and the header row; they are compared through fold().
    """
    known = {fold(heading) for heading in known_headings}
    try:
        content = _read_bytes(source, limits)
        if content.startswith((ZIP_START, XLS_START)):
            table = _from_workbook(content, sheet, known, limits)
        else:
            table = _from_text(content, encoding, known, limits)
    except TableError as error:
        raise TableError(f"{name}: {error}" if name else str(error)) from error
    table.bad_rows.sort(key=lambda row: row.line)
    table.notes.sort(key=lambda note: note.line or 0)
    return table


def _read_bytes(source: Source, limits: Limits) -> bytes:
    if isinstance(source, str | PathLike):
        try:
            with open(source, "rb") as file:
                return _read_bytes(file, limits)
        except OSError as error:
            raise TableError(
                _("The file cannot be opened: %(cause)s.") % {"cause": error.strerror}
            ) from error
    chunks, size = [], 0
    while chunk := source.read(MEGABYTE):
        chunks.append(chunk)
        size += len(chunk)
        if size > limits.file_bytes:
            raise TableError(
                _("The file is larger than %(limit)s MB. Split it.")
                % {"limit": limits.file_bytes // MEGABYTE}
            )
    return b"".join(chunks)


def _from_text(content: bytes, encoding: str | None, known: Set[str], limits: Limits) -> Table:
    if content.startswith(_OTHER_FILES):
        raise TableError(_("The file is a document, picture or archive. Save the table as CSV or XLSX."))
    decoded = decode(content, encoding)
    if _MARKUP_START.match(decoded.text):
        raise TableError(_("The file is a web page or XML. Open it in a spreadsheet and save it as XLSX."))
    if _JSON_START.match(decoded.text):
        table = read_json(decoded.text, limits)
    else:
        table = _from_delimited(decoded.text, known, limits)
    table.encoding, table.encoding_guessed = decoded.encoding, decoded.guessed
    if decoded.guessed:
        message = _("The encoding was guessed as %(encoding)s. If letters look wrong, name the right one.")
        table.notes.append(Remark(None, message % {"encoding": decoded.encoding}))
    return table


def _from_delimited(text: str, known: Set[str], limits: Limits) -> Table:
    records = split_records(text, limits)
    rows = [row for row in records.rows if any(row.cells)]
    if not rows:
        if records.bad_rows:
            line, _cells, message = records.bad_rows[0]
            raise TableError(_("Line %(line)s: %(problem)s") % {"line": line, "problem": message})
        raise TableError(_("The file is empty."))
    limits.check_size(len(rows) - 1, max(len(row.cells) for row in rows))
    table = lay_out(rows, known, delimited=True)
    table.delimiter = records.delimiter
    table.bad_rows += records.bad_rows
    table.notes += records.notes
    if GUARD in text or '="' in text:
        table.headings = name_columns(list(map(unguard, table.headings)), range(len(table.headings)))
        for index, row in enumerate(table.rows):
            texts = tuple(map(str, row.cells))
            if any(text.startswith((GUARD, '="')) for text in texts):
                table.rows[index] = Row(row.line, tuple(map(unguard, texts)))
    _note_blank_rows(table, len(records.rows) - len(rows))
    return table


def _from_workbook(content: bytes, name: str | None, known: Set[str], limits: Limits) -> Table:
    workbook = read_workbook(content, name, limits)
    for sheet in workbook.sheets.values():
        sheet.rows = [row for row in sheet.rows if filled(row.cells)]
    sheets = [sheet for sheet in workbook.sheets.values() if sheet.rows]
    if not sheets:
        raise TableError(_("The sheet is empty.") if name else _("The workbook is empty."))
    sheet = max(sheets, key=lambda sheet: _rank(sheet, known))
    table = lay_out(sheet.rows, known, delimited=False, only_data=workbook.written_by_us)
    table.format, table.sheet, table.zone = workbook.format, sheet.name, workbook.zone
    table.other_sheets = [other for other in workbook.names if other != sheet.name]
    if len(sheets) > 1:
        message = _("Sheet “%(sheet)s” was read. Not read: %(others)s.")
        table.notes.append(
            Remark(None, message % {"sheet": sheet.name, "others": ", ".join(table.other_sheets)})
        )
    _note_blank_rows(table, sheet.rows[-1].line - sheet.rows[0].line + 1 - len(sheet.rows))
    return table


def _rank(sheet: Sheet, known: Set[str]) -> tuple[bool, bool, bool, int, int]:
    """Prefer a visible sheet that is no pivot table and has data, then known headings, then size."""
    index = find_header(sheet.rows, known)
    top = sheet.rows[: min((index or 0) + 1, SEARCHED_ROWS)]
    labels = [sheet.name, *(cell_text(cell) for row in top for cell in row.cells)]
    is_pivot = any(_PIVOT.search(fold(label)) for label in labels)
    hits = 0 if index is None else count_known(sheet.rows[index].cells, known)
    size = len(sheet.rows) * filled(top[-1].cells)
    return sheet.visible, not is_pivot, len(sheet.rows) > len(top), hits, size


def _note_blank_rows(table: Table, count: int) -> None:
    if count:
        table.notes.append(Remark(None, _("Blank rows left out: %(count)s.") % {"count": count}))
