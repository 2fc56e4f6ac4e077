"""Find rows whose cells slid sideways, as when a comma in the text was not quoted."""

from collections import Counter
from collections.abc import Sequence, Set

from django.utils.translation import gettext as _

from ..table import BadRow, Cell, Table
from ..text import cell_text, shortened
from .shapes import EMPTY, WORDS, shape

_SAMPLE_ROWS = 300


def column_shapes(table: Table) -> dict[int, str]:
    """The columns that hold numbers or dates in nearly all rows."""
    sample = table.rows[:: len(table.rows) // _SAMPLE_ROWS + 1]
    shapes = {}
    for index in range(len(table.headings)):
        counts = Counter(shape(row.cells[index]) for row in sample)
        del counts[EMPTY]
        for kind, count in counts.items():
            if kind != WORDS and count >= max(2, 0.9 * counts.total() - 1) and count > counts.total() / 2:
                shapes[index] = kind
    return shapes


def set_aside_shifted(table: Table, short_lines: Set[int]) -> None:
    """Move rows to bad_rows if their misfits would fit one or two columns further along.

    One misfit in a row of full length is more likely a typing error, which its column's parser reports.
    """
    shapes = column_shapes(table)
    if len(shapes) < 2 and not short_lines:
        return
    misfits: dict[int, list[int]] = {}
    for index in shapes:
        column = [row.cells[index] for row in table.rows]
        wrong = {cell for cell in set(column) if _is_words(cell)}
        for number, cell in enumerate(column if wrong else ()):
            if cell in wrong:
                misfits.setdefault(number, []).append(index)
    for number, row in enumerate(table.rows if short_lines else ()):
        if row.line in short_lines:
            misfits[number] = [
                index for index in shapes if shape(row.cells[index]) not in (shapes[index], EMPTY)
            ]
    shifted = set()
    for number, indexes in misfits.items():
        row = table.rows[number]
        if len(indexes) >= (1 if row.line in short_lines else 2) and _fits_shifted(
            row.cells, indexes, shapes
        ):
            shifted.add(number)
            message = _(
                "The cells are shifted: “%(value)s” stands under “%(column)s”. "
                "Look for a missing or extra separator before it."
            ) % {"value": shortened(cell_text(row.cells[indexes[0]])), "column": table.headings[indexes[0]]}
            table.bad_rows.append(BadRow(row.line, row.cells, message))
    if shifted:
        table.rows = [row for number, row in enumerate(table.rows) if number not in shifted]


def _is_words(cell: Cell) -> bool:
    # A cell that starts with a digit is left to the parsers; this keeps the check cheap.
    return isinstance(cell, str) and not cell[:1].isdigit() and shape(cell) == WORDS


def _fits_shifted(cells: Sequence[Cell], misfits: list[int], shapes: dict[int, str]) -> bool:
    return any(
        all(
            0 <= index + step < len(cells) and shape(cells[index + step]) == shapes[index]
            for index in misfits
        )
        for step in (1, -1, 2, -2)
    )
