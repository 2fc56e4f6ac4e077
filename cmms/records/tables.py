"""The table of a list page."""

from collections.abc import Callable
from functools import cache
from inspect import signature
from typing import Any

import django_tables2 as tables
from django.db import models
from django.utils.html import conditional_escape, format_html
from django.utils.safestring import mark_safe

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
        """In half the time of a template, which would inspect each column again for every cell."""
        writers = [self._cell_writer(column) for column in self.columns]
        return mark_safe(
            "\n".join(f"<tr>{''.join(write(row) for write in writers)}</tr>" for row in self.paginated_rows)
        )

    def _cell_writer(self, column: Any) -> Callable[[Any], str]:
        opening = format_html('<td data-label="{}" {}>', column.header, column.attrs["td"].as_html())
        wanted = signature(column.render).parameters.keys()
        field = column.accessor.get_field(self._meta.model)
        words = dict(getattr(field, "flatchoices", ()))

        def content(row: Any) -> Any:
            if not wanted <= {"value", "record"}:
                return row.get_cell(column.name)
            value = column.accessor.resolve(row.record, quiet=True)
            if words and value in words:
                value = str(words[value])
            if value in column.column.empty_values:
                return ""
            given = {"value": value, "record": row.record}
            return column.render(**{name: given[name] for name in wanted})

        return lambda row: f"{opening}{conditional_escape(content(row))}</td>"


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
