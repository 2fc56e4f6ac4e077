"""A table's columns as values of the fields that they fill."""

import json
import re
from dataclasses import replace
from datetime import UTC
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _

from cmms import tables
from cmms.importing.instructions import Instructions
from cmms.importing.pipeline.headings import columns_named
from cmms.importing.targets import ListOfText, Slot, Target, squeezed
from cmms.tables import Cell, Column, DateOrder, Parsed, Remark, Table, cell_text, fold
from cmms.tables.parsers.cells import Unreadable, parse_cells, parse_items, remark
from cmms.tables.parsers.numbers import read_amount
from cmms.tables.text import is_null

LARGEST_ID = 10**15
_MINUTES = re.compile(r"\b(?:mins?|minutes|minutos|minuten|minuty|мин|минуты)$")
_UTC = re.compile(r"\b(?:utc|gmt)$")
_DAYS = re.compile(r"\b(?:days|dias|tage|jours|dni|дни|дней)$")


def read_field(target: Target, slot: Slot, table: Table, given: Instructions) -> Parsed[Any]:
    """One value for each row, None where there is none. A constant fills the cells that are empty."""
    constant = None
    if text := given.constants.get(slot.name):
        parsed = _parse(target, slot, [Column.of(slot.name, [text])], given)
        if parsed.problems:
            raise ValidationError(f"{slot.name}: {parsed.problems[0].message}")
        constant = parsed.values[0]
    if not (source := given.columns.get(slot.name)):
        return Parsed([constant] * len(table.rows))
    columns = columns_named(table, source)
    if replacements := given.values.get(slot.name):
        columns[0] = _replaced(columns[0], replacements)
    parsed = _parse(target, slot, columns, given)
    parsed.values = [constant if value is None or value == "" else value for value in parsed.values]
    return parsed


def _replaced(column: Column, replacements: dict[str, str]) -> Column:
    wanted = {old.strip().casefold(): new.strip() for old, new in replacements.items()}
    return replace(column, cells=[wanted.get(cell_text(cell).casefold(), cell) for cell in column.cells])


def _parse(target: Target, slot: Slot, columns: list[Column], given: Instructions) -> Parsed[Any]:
    field, column = slot.field, columns[0]
    if isinstance(field, models.DateField):
        return _dates(slot, columns, given)
    if len(columns) > 1:
        raise ValidationError(
            _("Only a date can be split over columns, and %(field)s is none.") % _named(slot)
        )
    if field.choices:
        return _choices(target, slot, column)
    if isinstance(field, models.BooleanField):
        return tables.parse_booleans(column)
    if isinstance(field, models.DecimalField | models.FloatField | models.IntegerField):
        answer = given.answers.get(column.heading)
        return _numbers(slot, column, answer if answer in (".", ",") else given.decimal_mark or None)
    if field.many_to_many or isinstance(field, ListOfText):
        return parse_cells(column, _keys)
    if isinstance(field, models.JSONField):
        return parse_cells(column, _json)
    if slot.name in target.lists:
        return parse_cells(column, _lines)
    return tables.parse_text(column)


def _named(slot: Slot) -> dict[str, str]:
    return {"field": slot.name}


def _dates(slot: Slot, columns: list[Column], given: Instructions) -> Parsed[Any]:
    if len(columns) > 4:
        raise ValidationError(_("%(field)s takes at most year, month, day and time.") % _named(slot))
    days = tables.join_date_parts(*columns[:3]) if len(columns) > 2 else columns[0]
    answer = given.answers.get(days.heading)
    order = answer if answer in list(DateOrder) else given.date_order or None
    zone = timezone.get_default_timezone()
    if not isinstance(slot.field, models.DateTimeField):
        return tables.parse_dates(days, zone, order=order)
    is_utc = any(_UTC.search(fold(column.heading)) for column in columns)
    time = None if len(columns) % 2 else columns[-1]
    parsed = tables.parse_datetimes(days, UTC if is_utc else zone, order=order, time=time)
    if is_utc:
        parsed.notes.append(Remark(None, _("Times are read as UTC, as the heading says."), days.heading))
    return parsed


def _choices(target: Target, slot: Slot, column: Column) -> Parsed[Any]:
    meanings = target.meanings(slot)
    allowed = ", ".join(str(value) for value, _label in slot.field.flatchoices)
    message = _("“%%(value)s” is none of: %(choices)s. Say which it stands for.") % {"choices": allowed}
    texts = [cell_text(cell) for cell in column.cells]
    # Squeezed, -1 and 1 would be the same.
    exact = {str(value): value for value, _label in slot.field.flatchoices}
    meant = {text: exact.get(text, meanings.get(squeezed(text))) for text in set(texts)}

    def convert(text: str) -> Any:
        if meant[text] is None and not is_null(text):
            raise Unreadable(message)
        return meant[text]

    return parse_items(column, texts, convert)


def _numbers(slot: Slot, column: Column, mark: str | None) -> Parsed[Any]:
    field = slot.field
    if slot.name.endswith("hours"):
        parsed: Parsed[Any] = _hours(column, mark)
    else:
        parsed = tables.parse_numbers(column, decimal_mark=mark)
    for index, value in enumerate(parsed.values):
        if value is None:
            continue
        if isinstance(field, models.FloatField):
            parsed.values[index] = float(value)
        elif isinstance(field, models.IntegerField):
            parsed.values[index] = int(value)
            if value != int(value):
                parsed.problems.append(remark(column, index, _("“%(value)s” is not a whole number.")))
            elif slot.name == "id" and not 0 < value <= LARGEST_ID:
                parsed.problems.append(remark(column, index, _("“%(value)s” is not the number of a record.")))
        elif value.as_tuple().exponent < -field.decimal_places and value.adjusted() < field.max_digits:
            parsed.values[index] = value.quantize(Decimal(1).scaleb(-field.decimal_places), ROUND_HALF_UP)
            if parsed.values[index] != value:
                message = _("“%%(value)s” is rounded to %(rounded)s.") % {"rounded": parsed.values[index]}
                parsed.notes.append(remark(column, index, message))
    return parsed


def _hours(column: Column, mark: str | None) -> Parsed[Decimal]:
    """A heading such as "Downtime (min)" gives bare numbers their unit."""
    heading = fold(column.heading)
    unit = "min" if _MINUTES.search(heading) else "d" if _DAYS.search(heading) else ""
    parsed = tables.parse_hours(column, decimal_mark=mark)
    if not unit:
        return parsed
    for index, (cell, value) in enumerate(zip(column.cells, parsed.values, strict=True)):
        if value is not None and read_amount(cell):
            parsed.values[index] = value / 60 if unit == "min" else value * 24
    message = (
        _("Numbers are read as minutes.") if unit == "min" else _("Numbers are read as days of 24 hours.")
    )
    parsed.notes.append(Remark(None, message, column.heading))
    return parsed


def _json(cell: Cell) -> Any:
    try:
        return json.loads(cell_text(cell))
    except (ValueError, RecursionError):
        raise Unreadable(_("“%(value)s” is not valid JSON.")) from None


def _lines(cell: Cell) -> str:
    """Text with an item to a line, which a JSON export writes as a list."""
    text = cell_text(cell)
    return "\n".join(_keys(text)) if text.startswith('["') else text


def _keys(cell: Cell) -> list[str]:
    text = cell_text(cell)
    keys = _json(text) if text.startswith("[") else re.split("[,;]", text)
    return [key for each in keys if (key := str(each).strip())]
