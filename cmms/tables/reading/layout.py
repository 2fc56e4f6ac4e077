"""Make a table of the rows of a file, leaving out what is not data and saying so."""

from collections import Counter
from collections.abc import Sequence, Set

from django.utils.translation import gettext as _

from ..parsers.numbers import read_amount
from ..table import BadRow, Cell, Remark, Row, Table
from ..text import cell_text, shortened
from .header import find_header, name_columns
from .shapes import filled, first_filled, looks_like_footer, looks_like_total, repeats
from .shifts import column_shapes, set_aside_shifted


def lay_out(rows: list[Row], known: Set[str], *, delimited: bool, only_data: bool = False) -> Table:
    """`rows` are not blank. With `only_data`, no row below the headings is taken for a total or a footer."""
    index = find_header(rows, known)
    table = Table([], [])
    header: Sequence[Cell] = ()
    if index is None:
        table.notes.append(Remark(None, _("No headings were found, so the columns are named by letter.")))
    else:
        table.header_line, header = rows[index]
        table.notes += [_left_out(row, _("Left out above the headings: %(row)s")) for row in rows[:index]]
        rows = rows[index + 1 :]
    if not only_data:
        rows = _without_page_furniture(rows, header, table.notes)
    short_lines = _fit_to_columns(table, rows, header)
    if not only_data:
        _drop_totals(table)
    if delimited:
        set_aside_shifted(table, short_lines)
    return table


def _left_out(row: Row, message: str) -> Remark:
    text = " | ".join(cell_text(cell) for cell in row.cells if cell != "")
    return Remark(row.line, message % {"row": shortened(text, 100)}, value=text)


def _without_page_furniture(rows: list[Row], header: Sequence[Cell], notes: list[Remark]) -> list[Row]:
    if filled(header) < 2:
        return rows
    kept = []
    first = str(header[0]).lower()
    for row in rows:
        if str(row.cells[0]).lower() == first and repeats(row.cells, header):
            notes.append(_left_out(row, _("Left out as repeated headings: %(row)s")))
        elif looks_like_footer(row.cells):
            notes.append(_left_out(row, _("Left out as a footer: %(row)s")))
        else:
            kept.append(row)
    return kept


def _fit_to_columns(table: Table, rows: list[Row], header: Sequence[Cell]) -> set[int]:
    """Set the headings and rows of the table. Returns the lines that were filled up with empty cells."""
    lengths = Counter(len(row.cells) for row in rows)
    usual = max(lengths, key=lambda length: (lengths[length], -length), default=0)
    width = len(header) or usual
    # Where other rows spell out their empty last cell, a short row has lost one.
    spells_out = usual >= width and any(len(row.cells) == width and row.cells[-1] == "" for row in rows)
    named = max((index + 1 for index, cell in enumerate(header) if cell != ""), default=width)
    short_lines = set()
    for row in rows:
        length = len(row.cells)
        if length == width:
            table.rows.append(row)
        elif length > width and length <= usual and not filled(row.cells[width:]):
            table.rows.append(Row(row.line, row.cells[:width]))
        elif length > width or (length < named and spells_out and not looks_like_total(row.cells)):
            message = _(
                "The row has %(found)s cells, but the table has %(expected)s columns. "
                "Look for a missing or extra separator."
            ) % {"found": length, "expected": width}
            table.bad_rows.append(BadRow(row.line, row.cells, message))
        else:
            table.rows.append(Row(row.line, (*row.cells, *[""] * (width - length))))
            if length < named:
                short_lines.add(row.line)
    if short_lines:
        message = _("Rows that end early are read with their last cells empty: %(count)s, the first here.")
        table.notes.append(Remark(min(short_lines), message % {"count": len(short_lines)}))
    used = [
        index
        for index in range(width)
        if (header and header[index] != "") or any(row.cells[index] != "" for row in table.rows)
    ]
    if len(used) < width:
        table.rows = [Row(row.line, [row.cells[index] for index in used]) for row in table.rows]
    table.headings = name_columns(header, used)
    return short_lines


def _drop_totals(table: Table) -> None:
    """The word Total may be a supplier or a name, so the row must also differ from the data or add it up."""
    suspects = [row for row in table.rows if looks_like_total(row.cells)]
    if not suspects or len(table.headings) < 2:
        return
    lines = {row.line for row in suspects}
    data = Table(table.headings, [row for row in table.rows if row.line not in lines])
    shapes = column_shapes(data)
    columns = range(len(table.headings))
    always_filled = [index for index in columns if all(row.cells[index] != "" for row in data.rows)]
    dropped = set()
    for row in suspects if data.rows else ():
        gaps = [index for index in columns if row.cells[index] == ""]
        if (
            first_filled(row.cells) in shapes
            or (filled(row.cells) > 1 and any(index in always_filled for index in gaps))
            or (row is suspects[-1] and _adds_up(row, data.rows))
        ):
            dropped.add(row.line)
            table.notes.append(_left_out(row, _("Left out as a total: %(row)s")))
        else:
            table.notes.append(_left_out(row, _("Kept as data, though it may be a total: %(row)s")))
    table.rows = [row for row in table.rows if row.line not in dropped]


def _adds_up(total: Row, rows: list[Row]) -> bool:
    for index, cell in enumerate(total.cells):
        if claimed := read_amount(cell):
            amounts = [amount for row in rows if (amount := read_amount(row.cells[index]))]
            with_point = sum(float(amount.with_point or 0) for amount in amounts)
            with_comma = sum(float(amount.with_comma or 0) for amount in amounts)
            for stated, summed in ((claimed.with_point, with_point), (claimed.with_comma, with_comma)):
                if stated and len(amounts) > 1 and abs(float(stated) - summed) < 0.01:
                    return True
    return False
