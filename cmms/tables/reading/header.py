"""Find the row of headings, and give every column a name of its own."""

from collections.abc import Sequence, Set

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from ..table import Cell, Row
from ..text import cell_text, fold
from .shapes import DATE, NUMBER, filled, shape

SEARCHED_ROWS = 50


def count_known(cells: Sequence[Cell], known: Set[str]) -> int:
    return len({fold(cell) for cell in cells if isinstance(cell, str) and cell} & known)


def find_header(rows: Sequence[Row], known: Set[str]) -> int | None:
    """The index of the headings among rows that are not blank, or None if data comes first."""
    sample = [row.cells for row in rows[:SEARCHED_ROWS]]
    widths = [filled(cells) for cells in sample]
    hits = [count_known(cells, known) for cells in sample]
    has_values = [any(map(_is_value, cells)) for cells in sample]
    candidates: list[int] = []
    widest_data = 0
    widest_values = max((width for width, found in zip(widths, has_values, strict=True) if found), default=0)
    for index, width in enumerate(widths):
        if not has_values[index] or hits[index] > width / 2:
            # Headings are wider than any row of values above them, or that row would be data.
            if width > widest_data or hits[index] > max(1, width / 2):
                candidates.append(index)
        else:
            widest_data = max(widest_data, width)
            if candidates and widths[candidates[-1]] >= widest_values:
                break
    candidates = [index for index in candidates if widths[index] > 1 or _is_one_column(widths)]
    if not candidates:
        return None
    widest = max(widths[index] for index in candidates)
    best = next(index for index in candidates if widths[index] > widest / 2)
    last = candidates[-1]
    if widths[last] > widths[best] and any(has_values[last + 1 : last + 2]):
        best = next(index for index in candidates if widths[index] >= widths[last])
    hinted = max(candidates, key=lambda index: hits[index])
    is_convincing = hits[hinted] > hits[best] and (hits[hinted] > 1 or widths[hinted] == 1)
    return hinted if is_convincing and hits[best] <= widths[best] / 2 + 1 else best


def _is_one_column(widths: list[int]) -> bool:
    return widths.count(1) > 0.8 * len(widths)


def _is_value(cell: Cell) -> bool:
    # Years head the columns of budgets and pivot tables.
    text = cell_text(cell)
    is_year = len(text) == 4 and text.startswith(("19", "20")) and text.isdecimal()
    return shape(cell) in (NUMBER, DATE) and not is_year


def name_columns(header: Sequence[Cell], positions: Sequence[int]) -> list[str]:
    """A blank heading becomes "Column C"; the second "Date" becomes "Date (2)"."""
    names: list[str] = []
    taken: set[str] = set()
    for position in positions:
        text = " ".join(cell_text(header[position]).split()) if position < len(header) else ""
        name = base = text or _("Column %(letter)s") % {"letter": xl_col_to_name(position)}
        copy = 1
        while name.casefold() in taken:
            copy += 1
            name = f"{base} ({copy})"
        taken.add(name.casefold())
        names.append(name)
    return names
