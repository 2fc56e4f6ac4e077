"""The table of a list page."""

from functools import cache
from typing import Any

import django_tables2 as tables
from django.db import models
from django.utils.html import format_html, format_html_join

from cmms.records.types import RecordType
from cmms.web.display import display

NUMERIC = {"th": {"class": "number"}, "td": {"class": "number"}}
_NUMBER_FIELDS = (models.DecimalField, models.FloatField, models.IntegerField)


class Column(tables.Column):
    """Shows a value as every other page does, optionally as the link to its row."""

    def __init__(self, *args: Any, links_to_row: bool = False, **options: Any) -> None:
        super().__init__(*args, **options)
        self.links_to_row = links_to_row

    def render(self, value: Any, record: Any) -> str:
        if self.links_to_row:
            text = display(value, linked=False)
            return format_html('<a class="row-link" href="{}">{}</a>', record.get_absolute_url(), text)
        return display(value)


class RecordTable(tables.Table):
    class Meta:
        default = ""

    def rows_as_html(self) -> str:
        """A template would work out each column's heading again for every cell."""
        openings = {
            column.name: format_html('<td data-label="{}" {}>', column.header, column.attrs["td"].as_html())
            for column in self.columns
        }

        def cells(row: Any) -> str:
            pairs = ((opening, row.get_cell(name)) for name, opening in openings.items())
            return format_html_join("", "{}{}</td>", pairs)

        return format_html_join("\n", "<tr>{}</tr>", ([cells(row)] for row in self.paginated_rows))


def _column(record_type: RecordType, path: str) -> Column:
    field = record_type.model_field(path)
    is_number = isinstance(field, _NUMBER_FIELDS) and not field.choices
    order = f"{path}__{field.related_model.key_field}" if field and field.is_relation else path
    return Column(
        record_type.label(path),
        accessor=path,
        links_to_row=path == record_type.columns[0],
        orderable=field is not None,
        order_by=(order, "pk"),  # without a unique last key, pages of equal values overlap
        attrs=NUMERIC if is_number else None,
    )


@cache
def table_for(record_type: RecordType) -> type[RecordTable]:
    base = record_type.table or RecordTable
    columns = {
        path: _column(record_type, path) for path in record_type.columns if path not in base.base_columns
    }
    return record_type.subclass(base, columns, fields=(), sequence=record_type.columns)
