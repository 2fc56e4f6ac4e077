"""A figure declared once, for pages, print, spreadsheets and the API."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from django.db.models import Choices, Model
from rest_framework import serializers

from cmms.text import Text
from cmms.web.display import NO_DATA, as_text, money, number, percent


class Shown(Enum):
    TEXT = auto()  # also a record or a choice
    COUNT = auto()
    NUMBER = auto()
    POINTS = auto()
    MONEY = auto()
    SHARE = auto()
    DAY = auto()
    MOMENT = auto()
    FLAG = auto()

    def write(self, value: Any) -> str:
        return str(value.label) if isinstance(value, Choices) else _WRITERS.get(self, as_text)(value)


_WRITERS: dict[Shown, Callable[[Any], str]] = {
    Shown.COUNT: number,
    Shown.NUMBER: number,
    Shown.POINTS: lambda points: number(points, 4),
    Shown.MONEY: money,
    # Availabilities differ in their last figures.
    Shown.SHARE: lambda share: percent(share, 4 if share > 0.98 else 2),
}
_API_FIELDS: dict[Shown, Any] = {
    Shown.TEXT: serializers.CharField,
    Shown.COUNT: serializers.IntegerField,
    Shown.DAY: serializers.DateField,
    Shown.MOMENT: serializers.DateTimeField,
    Shown.FLAG: serializers.BooleanField,
}


@dataclass(frozen=True)
class Remark:
    """Words beside a figure, in the tone of a badge."""

    text: Text
    tone: str = ""


@dataclass(frozen=True)
class Cell:
    column: "Column"
    text: str
    url: str | None
    remark: Remark | None

    def __str__(self) -> str:
        return f"{self.text} ({self.remark.text})" if self.remark else self.text


@dataclass(frozen=True)
class Column:
    name: str  # in the API, and the attribute of a row unless `read` says otherwise
    heading: Text
    shown: Shown = Shown.TEXT
    read: str | Callable[[Any], Any] = ""  # a dotted path, or a function of the row
    link: Callable[[Any], str | None] | None = None  # by default, a record leads to its page
    remark: Callable[[Any], Remark | None] | None = None
    on_page: bool = True  # otherwise only in spreadsheets and the API

    @property
    def is_number(self) -> bool:
        return self.shown in _WRITERS

    def value(self, row: Any) -> Any:
        if callable(self.read):
            return self.read(row)
        for step in (self.read or self.name).split("."):
            row = None if row is None else getattr(row, step)
        return row

    def data(self, row: Any) -> Any:
        value = self.value(row)
        if isinstance(value, Model):
            return value.key  # type: ignore[attr-defined]
        if isinstance(value, Choices):
            return value.value
        return str(value) if self.shown is Shown.TEXT and value is not None else value

    def in_sheet(self, row: Any) -> Any:
        value = self.value(row)
        if value is not None and self.shown is Shown.MONEY:
            return round(float(value), 2)
        return str(value.label) if isinstance(value, Choices) else self.data(row)

    def cell(self, row: Any, linked: bool = True) -> Cell:
        value = self.value(row)
        if value is None:
            return Cell(self, NO_DATA, None, None)
        url = self._url(row, value) if linked else None
        return Cell(self, self.shown.write(value), url, self.remark(row) if self.remark else None)

    def _url(self, row: Any, value: Any) -> str | None:
        if self.link:
            return self.link(row)
        return value.get_absolute_url() if hasattr(value, "get_absolute_url") else None


def serializer_of(name: str, columns: Sequence[Column]) -> type[serializers.Serializer]:
    """Describes the rows in the OpenAPI schema."""
    fields = {
        column.name: _API_FIELDS.get(column.shown, serializers.FloatField)(allow_null=True)
        for column in columns
    }
    return type(name, (serializers.Serializer,), fields)


def row_data(columns: Sequence[Column], row: Any) -> dict[str, Any]:
    return {column.name: column.data(row) for column in columns}
