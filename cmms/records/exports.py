"""A list as a file, for the browser, the API and the command line."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Manager, Model, QuerySet
from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from rest_framework.utils.encoders import JSONEncoder

from cmms import tables
from cmms.accounts.models import User
from cmms.api.serializers import serializer_for
from cmms.bulk import read_in_parts
from cmms.records.filters import filterset_for
from cmms.records.paging import count_of
from cmms.records.types import RecordType, record_types

PERIOD = ("from", "to")
MANY_ROWS = 5000
CONTENT_TYPES = {**tables.CONTENT_TYPES, "ics": "text/calendar; charset=utf-8", "pdf": "application/pdf"}


@dataclass(frozen=True)
class ExportRequest:
    format: str
    filters: Mapping[str, Any] = field(default_factory=dict)  # as in the list's query string
    user: User | None = None
    warn: Callable[[str], None] = lambda message: None


def export(record_type: RecordType, request: ExportRequest) -> bytes:
    if request.format not in record_type.formats:
        names = {
            "what": record_type.name,
            "formats": ", ".join(record_type.formats),
            "format": request.format,
        }
        raise ValidationError(_("%(what)s can be exported as %(formats)s, not as “%(format)s”.") % names)
    filters = filterset_for(record_type)(request.filters, record_type.visible_to(request.user))
    unknown = [name for name in request.filters if name not in filters.filters]
    if set(unknown) & set(PERIOD):
        request.warn(_("%(what)s has no dates, so all of it is exported.") % {"what": record_type.name})
    if unknown := [name for name in unknown if name not in PERIOD]:
        names = {"what": record_type.name, "names": ", ".join(unknown)}
        raise ValidationError(_("%(what)s cannot be filtered by: %(names)s.") % names)
    if not filters.is_valid():
        raise ValidationError([f"{name}: {' '.join(errors)}" for name, errors in filters.errors.items()])
    filters.refuse_unknown_keys()
    try:
        own = record_type.export(filters.qs, request)
        return own or plain_export(record_type, filters.qs, request.format)
    except tables.TableError as refusal:  # more rows than a sheet holds
        raise ValidationError(str(refusal)) from refusal


def is_slow(record_type: RecordType, request: ExportRequest) -> bool:
    filters = filterset_for(record_type)(request.filters, record_type.visible_to(request.user))
    return filters.is_valid() and count_of(filters.qs, MANY_ROWS + 1) > MANY_ROWS


def plain_export(record_type: RecordType, records: QuerySet, file_format: str) -> bytes:
    """The fields that the API and import use, a row per record."""
    names = [*record_type.fields, *record_type.computed, *(["id"] if is_numbered(record_type) else [])]
    if file_format == "json":
        serializer = serializer_for(record_type)()
        items = map(serializer.to_representation, read_in_parts(records))
        # A row at a time: a million of them as objects would take gigabytes.
        encode = JSONEncoder(ensure_ascii=False, indent=1).encode
        rows = b",\n".join(encode([{name: item[name] for name in names}])[2:-2].encode() for item in items)
        return b"[\n%b\n]\n" % rows if rows else b"[]\n"
    cells = ([_cell(getattr(record, name)) for name in names] for record in read_in_parts(records))
    return tables.write_table(names, cells, file_format, zone=timezone.get_default_timezone())


def is_numbered(record_type: RecordType) -> bool:
    """Other files name these records by id, so their own file has to carry it."""
    return record_type.model.key_field == "id" and any(
        getattr(other.model_field(name), "related_model", None) is record_type.model
        for other in record_types().values()
        if other.write
        for name in other.fields
    )


def _cell(value: Any) -> Any:
    if isinstance(value, Model):
        return value.key  # type: ignore[attr-defined]
    if isinstance(value, Manager):
        value = [each.key for each in value.all()]
    return json.dumps(value, cls=JSONEncoder) if isinstance(value, dict | list) else value


def file_responses(formats: Iterable[str], json_shape: Any) -> dict[tuple[int, str], Any]:
    """For the OpenAPI schema: an answer for each format."""
    return {
        (200, CONTENT_TYPES[name].split(";")[0]): json_shape if name == "json" else bytes for name in formats
    }


def download(content: bytes, name: str, file_format: str) -> HttpResponse:
    response = HttpResponse(content, content_type=CONTENT_TYPES[file_format])
    response["Content-Disposition"] = str(content_disposition_header(True, f"{name}.{file_format}"))
    return response
