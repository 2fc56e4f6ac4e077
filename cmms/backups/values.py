"""Each type of column as a backup holds it, which is the same from either database.

Moments are UTC text, decimals and JSON are text, UUIDs are hex, bytes are Base64, durations are microseconds.
"""

import base64
import datetime as dt
import json
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Context, Decimal
from typing import Any

from django.utils.translation import gettext as _

Convert = Callable[[Any], Any]

_MICROSECOND = dt.timedelta(microseconds=1)
_SQLITE_DIGITS = Context(prec=15)
_ANY_DIGITS = Context(prec=1000)
# Each escape in JSON text. The group is one that PostgreSQL refuses: NUL, or half of a surrogate pair.
_JSON_ESCAPE = re.compile(r"\\(?:ud[89ab]..\\ud[c-f]..|(u0000|ud[89a-f]..)|.)", re.IGNORECASE)


def _base64(value: bytes) -> str:
    return base64.b64encode(value).decode()


_READERS: dict[str, dict[str, Convert]] = {
    "sqlite": {"BinaryField": _base64, "BooleanField": bool},
    "postgresql": {
        "BinaryField": _base64,
        "DateField": str,
        "DateTimeField": lambda moment: str(moment).removesuffix("+00:00"),
        "DecimalField": "{:f}".format,
        "DurationField": lambda duration: duration // _MICROSECOND,
        # SQLite finds a key only if it is escaped as Django writes it.
        "JSONField": lambda text: text if text.isascii() else json.dumps(json.loads(text)),
        "TimeField": str,
        "UUIDField": lambda value: value.hex,
    },
}
_WRITERS: dict[str, dict[str, Convert]] = {
    "sqlite": {"BinaryField": base64.b64decode},
    "postgresql": {"BinaryField": base64.b64decode, "DurationField": _MICROSECOND.__mul__},
}


def _kind(field: Any) -> str:
    return _kind(field.target_field) if field.is_relation else field.get_internal_type()


def reader(field: Any, vendor: str) -> Convert | None:
    """From what the database's driver gives; None if that needs no change."""
    if (vendor, _kind(field)) == ("sqlite", "DecimalField"):
        # Stored as a float, and rounded as Django rounds it on reading.
        step = Decimal(1).scaleb(-field.decimal_places)
        return lambda value: f"{_ANY_DIGITS.quantize(_SQLITE_DIGITS.create_decimal(value), step):f}"
    return _READERS[vendor].get(_kind(field))


def writer(field: Any, vendor: str) -> Convert | None:
    return _WRITERS[vendor].get(_kind(field))


@dataclass(frozen=True)
class Limit:
    """Something that one database holds and the other does not."""

    nearest: Convert  # gives back an equal value if it is within the limit
    cause: str


def limits(field: Any, vendor: str) -> list[Limit]:
    kind = _kind(field)
    if vendor == "sqlite":
        if kind == "FloatField":
            return [Limit(lambda value: None if math.isnan(value) else value, _("SQLite cannot hold NaN"))]
        if kind == "DecimalField":
            return [Limit(_within_sqlite_digits, _("SQLite holds only numbers of up to 15 digits"))]
        return []
    no_nul = _("PostgreSQL cannot hold a NUL or a broken character")
    if kind == "JSONField":
        return [Limit(_json_without_nul, no_nul)]
    if kind not in ("CharField", "FileField", "SlugField", "TextField"):
        return []
    found = [Limit(lambda text: text.replace("\0", "\N{REPLACEMENT CHARACTER}"), no_nul)]
    if kind != "TextField" and (most := field.max_length):
        cause = _("PostgreSQL holds only %(most)d characters there") % {"most": most}
        found.append(Limit(lambda text: text[:most], cause))
    return found


def _within_sqlite_digits(text: str) -> str | None:
    if text == "NaN":
        return None
    rounded = _SQLITE_DIGITS.create_decimal(text)
    return text if rounded == Decimal(text) else f"{rounded:f}"


def _json_without_nul(text: str) -> str:
    if "\\u" not in text:
        return text
    return _JSON_ESCAPE.sub(lambda escape: "\\ufffd" if escape[1] else escape[0], text)
