"""A JSON list of objects, as a table."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from ..table import BadRow, Cell, Limits, Remark, Row, Table, TableError

_SPACE = re.compile(r"\s*")
_DECODER = json.JSONDecoder(parse_float=Decimal, parse_constant=str)


def read_json(text: str, limits: Limits) -> Table:
    items: list[tuple[int, Any]] = []
    keys: dict[str, None] = {}
    try:
        for line, item in _items(text):
            items.append((line, item))
            known = len(keys)
            if isinstance(item, dict):
                keys.update(dict.fromkeys(item))
            if len(keys) > known or len(items) % 10_000 == 0:
                limits.check_size(len(items), len(keys))
        limits.check_size(len(items), len(keys))
        return _table(items, list(keys))
    except TableError:
        raise
    except json.JSONDecodeError as error:
        raise TableError(
            _("The JSON is not valid at line %(line)s, column %(column)s.")
            % {"line": error.lineno, "column": error.colno}
        ) from error
    except UnicodeError as error:
        raise TableError(_("The JSON holds half of a Unicode character.")) from error
    except (RecursionError, ValueError, ArithmeticError) as error:
        raise TableError(_("The JSON is nested too deeply or holds too long a number.")) from error


def _table(items: list[tuple[int, Any]], keys: list[str]) -> Table:
    table = Table([_checked(key) for key in keys], [], format="json")
    if len({line for line, _item in items}) < len(items):
        items = [(number, item) for number, (_line, item) in enumerate(items, 1)]
        table.notes.append(Remark(None, _("Records share lines, so they are numbered by their position.")))
    for line, item in items:
        if isinstance(item, dict):
            table.rows.append(Row(line, [_cell(item.get(key)) for key in keys]))
        else:
            table.bad_rows.append(BadRow(line, [_cell(item)], _("The item is not a JSON object.")))
    return table


def _items(text: str) -> Iterator[tuple[int, Any]]:
    """Each item of the list with the line on which it starts."""
    position = _skip_space(text, 0)
    if not text.startswith("[", position):
        raise TableError(_("The JSON must be a list of objects, one for each row."))
    position = _skip_space(text, position + 1)
    line, counted = 1, 0
    while not text.startswith("]", position):
        line, counted = line + text.count("\n", counted, position), position
        item, position = _DECODER.raw_decode(text, position)
        yield line, item
        position = _skip_space(text, position)
        if text.startswith(",", position):
            position = _skip_space(text, position + 1)
        elif not text.startswith("]", position):
            raise json.JSONDecodeError("no comma", text, position)
    if (end := _skip_space(text, position + 1)) < len(text):
        raise json.JSONDecodeError("text after the list", text, end)


def _skip_space(text: str, position: int) -> int:
    space = _SPACE.match(text, position)
    return space.end() if space else position


def _cell(value: Any) -> Cell:
    if isinstance(value, dict | list):
        value = json.dumps(value, default=float, ensure_ascii=False)
    if isinstance(value, str):
        return _checked(value).strip()
    return "" if value is None else value


def _checked(text: str) -> str:
    """Escapes can spell lone surrogates and zero bytes, which no database stores."""
    text.encode()
    if "\0" in text:
        raise TableError(_("The JSON holds a zero character."))
    return text
