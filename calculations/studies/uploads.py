"""A study's table, from a file to rows of plain values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calculations.calculators.inputs import LARGEST
from calculations.calculators.registry import Data
from cmms import tables
from cmms.accounts.models import User
from cmms.records.keys import find
from cmms.text import Text
from directories.models import Equipment

LIMITS = tables.Limits(file_bytes=10_000_000, unpacked_bytes=100_000_000, rows=25_000, columns=120)
PROBLEMS_SHOWN = 10


@dataclass(frozen=True)
class Layout:
    help: Text
    columns: Mapping[str, Callable[[tables.Column], tables.Parsed]]
    required: tuple[str, ...]  # in every row
    prefixes: tuple[str, ...] = ()  # of further columns of numbers, which the user names


def read_rows(file: IO[bytes], layout: Layout) -> tuple[list[Data], list[str]]:
    """The rows, each with its `line`, and remarks on the reading. Any doubtful cell refuses the whole."""
    try:
        table = tables.read_table(file, known_headings=layout.columns, limits=LIMITS)
        for name in layout.required:
            table.column(name)
        names, ignored = _names(table, layout)
        parsed = {
            name: layout.columns.get(name, tables.parse_numbers)(table.column(heading))
            for name, heading in names.items()
        }
    except (tables.TableError, tables.Question) as refusal:
        raise ValidationError({"table": str(refusal)}) from refusal
    problems: list[tuple[Any, str]] = [(row.line, row.message) for row in table.bad_rows]
    rows: list[Data] = [{"line": row.line} for row in table.rows]
    for name, column in parsed.items():
        unreadable = {each.line: each.message for each in column.problems}
        for row, value in zip(rows, column.values, strict=True):
            row[name] = float(value) if isinstance(value, Decimal) else value
            if row["line"] in unreadable:
                problems.append((row["line"], f"{name}: {unreadable[row['line']]}"))
            elif name in layout.required and value in (None, ""):
                problems.append((row["line"], _("“%(column)s” is empty.") % {"column": name}))
            elif isinstance(value, Decimal) and abs(value) > LARGEST:
                problems.append((row["line"], _("“%(column)s” is too large.") % {"column": name}))
    if problems:
        raise ValidationError({"table": [at_line(*each) for each in sorted(problems)[:PROBLEMS_SHOWN]]})
    if not rows:
        raise ValidationError({"table": _("The table has no rows.")})
    notes = [*table.notes, *(note for column in parsed.values() for note in column.notes)]
    remarks = [at_line(note.line, note.message) if note.line else note.message for note in notes]
    if ignored:
        remarks.insert(0, _("Columns that were not used: %(names)s.") % {"names": ", ".join(ignored)})
    return rows, remarks[:PROBLEMS_SHOWN]


def _names(table: tables.Table, layout: Layout) -> tuple[dict[str, str], list[str]]:
    known = {tables.fold(name): name for name in layout.columns}
    names, ignored = {}, []
    for heading in table.headings:
        name = known.get(tables.fold(heading), heading if heading.lower().startswith(layout.prefixes) else "")
        if name and name not in names:
            names[name] = heading
        elif heading != "line":
            ignored.append(heading)
    return names, ignored


def at_line(line: int, problem: Text) -> str:
    return _("Line %(line)s: %(problem)s") % {"line": line, "problem": problem}


def rows_by_unit(rows: list[Data], user: User | None) -> dict[Equipment, Data]:
    exact = Equipment.visible_to(user).in_bulk([row["unit"] for row in rows], field_name="serial")
    by_unit = {}
    for row in rows:
        try:
            unit = exact.get(row["unit"]) or find(Equipment, row["unit"], user)
            if unit in by_unit:
                raise ValidationError(_("%(unit)s has a row already.") % {"unit": unit.serial})
        except ValidationError as refusal:
            raise ValidationError({"table": at_line(row["line"], refusal.messages[0])}) from refusal
        by_unit[unit] = row
    return by_unit
