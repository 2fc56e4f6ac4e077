"""What the reader and the parsers return and raise."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta, tzinfo
from decimal import Decimal
from typing import Generic, NamedTuple, TypeVar

from django.utils.translation import gettext as _

from .text import fold

# An empty cell is "". Text has no surrounding spaces.
Cell = str | bool | int | float | Decimal | datetime | date | time | timedelta
Value = TypeVar("Value")

MEGABYTE = 1_000_000
# The document property in which our own workbooks name the zone of their date-time cells.
ZONE_PROPERTY = "Adaptive CMMS time zone"


class TableError(ValueError):
    """A file is refused. The text names the cause."""


class Question(Exception):
    """A column can be read in several ways: pass one of `choices` as the parser's argument `option`."""

    def __init__(
        self, message: str, option: str, choices: Sequence[str], column: str, line: int, example: str
    ) -> None:
        super().__init__(message, option, choices, column, line, example)
        self.message = message
        self.option = option
        self.choices = tuple(choices)
        self.column = column
        self.line = line
        self.example = example

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Limits:
    file_bytes: int = 500 * MEGABYTE
    unpacked_bytes: int = 2000 * MEGABYTE
    parts: int = 10_000  # files inside a workbook
    rows: int = 2_000_000
    columns: int = 500
    cells: int = 50_000_000

    def check_size(self, rows: int, columns: int) -> None:
        for size, limit, message in (
            (rows, self.rows, _("The table has more than %(limit)s rows. Split the file.")),
            (columns, self.columns, _("The table has more than %(limit)s columns. Delete the unused ones.")),
            (rows * columns, self.cells, _("The table has more than %(limit)s cells. Split the file.")),
        ):
            if size > limit:
                raise TableError(message % {"limit": limit})


class Row(NamedTuple):
    line: int
    cells: Sequence[Cell]


class BadRow(NamedTuple):
    """A row whose cells cannot be matched to the headings."""

    line: int
    cells: Sequence[Cell]
    message: str


class Remark(NamedTuple):
    """A problem or a note. The message leaves out the line and the column."""

    line: int | None
    message: str
    column: str = ""
    value: str = ""


@dataclass(frozen=True)
class Column:
    heading: str
    lines: Sequence[int]
    cells: Sequence[Cell]
    usual_decimal_mark: str | None = None
    zone: tzinfo | None = None

    @classmethod
    def of(cls, heading: str, cells: Sequence[Cell]) -> "Column":
        """A column of values that come from no file, numbered from 1."""
        trimmed = [cell.strip() if isinstance(cell, str) else cell for cell in cells]
        return cls(heading, range(1, len(cells) + 1), trimmed, usual_decimal_mark=".")


@dataclass
class Parsed(Generic[Value]):
    """One value for each cell: None where the cell is empty or has a problem."""

    values: list[Value | None] = field(default_factory=list)
    problems: list[Remark] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)


@dataclass
class Table:
    """Every row has one cell for each heading, and no two rows have the same line."""

    headings: list[str]
    rows: list[Row]
    bad_rows: list[BadRow] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)
    header_line: int | None = None
    format: str = "csv"
    sheet: str | None = None
    other_sheets: list[str] = field(default_factory=list)
    encoding: str | None = None
    encoding_guessed: bool = False
    delimiter: str | None = None
    zone: tzinfo | None = None

    def column(self, heading: str) -> Column:
        """The column with this heading; letter case, accents and punctuation may differ."""
        matches = [name for name in self.headings if name == heading] or [
            name for name in self.headings if fold(name) == fold(heading)
        ]
        if len(matches) != 1:
            raise TableError(
                _("There is no column “%(heading)s”. The columns are: %(headings)s.")
                % {"heading": heading, "headings": ", ".join(self.headings)}
            )
        index = self.headings.index(matches[0])
        mark = "." if self.format == "json" else {",": ".", ";": ","}.get(self.delimiter or "")
        lines = [row.line for row in self.rows]
        return Column(matches[0], lines, [row.cells[index] for row in self.rows], mark, self.zone)
