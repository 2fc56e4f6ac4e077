"""Values as they go into any format."""

import json
from datetime import datetime, tzinfo
from decimal import Decimal
from typing import Any

from ..text import cell_text


def plain(value: Any, zone: tzinfo | None) -> Any:
    """A value in the plant's zone. A number that is not finite is written as an empty cell."""
    if isinstance(value, float | Decimal) and not Decimal(value).is_finite():
        return None
    if isinstance(value, datetime) and value.tzinfo and zone:
        return value.astimezone(zone)
    return value


def as_text(value: Any) -> str:
    return as_json(value) if isinstance(value, dict | list | tuple) else cell_text(value)


def as_json(value: Any) -> str:
    """Unlike json.dumps, writes a Decimal as a number with all its digits."""
    value = plain(value, None)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{as_json(str(key))}: {as_json(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(as_json, value)) + "]"
    if isinstance(value, Decimal):
        return cell_text(value)
    if value is None or isinstance(value, int | float):
        return json.dumps(value)
    return json.dumps(cell_text(value), ensure_ascii=False)
