"""The loop that all parsers share."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from ..table import Cell, Column, Parsed, Remark, Value
from ..text import cell_text, is_null, shortened

Item = TypeVar("Item")


class Unreadable(Exception):
    """One cell has a problem. The text may hold %(value)s."""


def remark(column: Column, index: int, message: str) -> Remark:
    value = cell_text(column.cells[index])
    return Remark(column.lines[index], message % {"value": shortened(value)}, column.heading, value)


def parse_cells(column: Column, convert: Callable[[Cell], Value | None]) -> Parsed[Value]:
    return parse_items(column, (None if is_null(cell) else cell for cell in column.cells), convert)


def parse_items(
    column: Column, items: Iterable[Item | None], convert: Callable[[Item], Value | None]
) -> Parsed[Value]:
    """Convert what stands for each cell of the column, collecting the problems."""
    parsed: Parsed[Value] = Parsed()
    for index, item in enumerate(items):
        try:
            parsed.values.append(None if item is None else convert(item))
        except Unreadable as error:
            parsed.values.append(None)
            parsed.problems.append(remark(column, index, str(error)))
    return parsed
