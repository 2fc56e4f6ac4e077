"""Read tables as people save them, and write tables that read back unchanged.

    table = read_table(upload, "log.xlsx", known_headings=["date", "asset", "cost"])
    table.rows, table.bad_rows, table.notes      # each row and note has the line the user sees
    try:
        started = parse_datetimes(table.column("Date"), zone, order=None, time=table.column("Time"))
        costs = parse_numbers(table.column("Cost"), decimal_mark=None)
    except Question as question:                 # ask, then pass one of question.choices
        ...                                      # as the argument named by question.option
    costs.values                                 # one per table.rows; None if empty or unreadable
    costs.problems, costs.notes                  # Remark(line, message, column, value)

    write_table(["serial", "cost"], [["007", Decimal("1.234")]], "xlsx", zone=zone)

A file that cannot be read or written raises TableError, whose text names the cause.
"""

from .parsers.dates import DateOrder, join_date_parts, parse_dates, parse_datetimes
from .parsers.durations import parse_hours
from .parsers.numbers import parse_numbers
from .parsers.words import parse_booleans, parse_text
from .reading.reader import read_table
from .table import BadRow, Cell, Column, Limits, Parsed, Question, Remark, Row, Table, TableError
from .text import cell_text, fold
from .writing.formats import CONTENT_TYPES, write_table
from .writing.workbook import ReportSheet, write_report

__all__ = [
    "CONTENT_TYPES",
    "BadRow",
    "Cell",
    "Column",
    "DateOrder",
    "Limits",
    "Parsed",
    "Question",
    "Remark",
    "ReportSheet",
    "Row",
    "Table",
    "TableError",
    "cell_text",
    "fold",
    "join_date_parts",
    "parse_booleans",
    "parse_dates",
    "parse_datetimes",
    "parse_hours",
    "parse_numbers",
    "parse_text",
    "read_table",
    "write_report",
    "write_table",
]
