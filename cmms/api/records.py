"""The API of every type of record."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext as _
from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import filters, permissions, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from cmms.accounts.roles import Ability
from cmms.api.serializers import serializer_for
from cmms.api.views import ApiView
from cmms.aside.asking import aside
from cmms.records.deletion import check_deletable
from cmms.records.exports import ExportRequest, download, export, file_responses, is_slow
from cmms.records.filters import filterset_for
from cmms.records.types import RecordType


class StableOrdering(filters.OrderingFilter):
    def get_ordering(self, request: Request, queryset: QuerySet, view: Any) -> Any:
        ordering = super().get_ordering(request, queryset, view)
        return ordering and [*ordering, "pk"]

    def remove_invalid_fields(self, queryset: QuerySet, fields: Any, view: Any, request: Request) -> Any:
        asked = list(filter(None, fields))
        if super().remove_invalid_fields(queryset, asked, view, request) != asked:
            message = _("Unknown field. The fields are: %(names)s.")
            raise ValidationError({"ordering": message % {"names": ", ".join(view.ordering_fields)}})
        return asked


class RecordReads(ApiView, viewsets.ReadOnlyModelViewSet):
    record_type: RecordType
    lookup_value_regex = (
        r"[1-9][0-9]{0,17}"  # no leading zero, or serial 007 would fetch the record with id 7
    )
    filter_backends = [DjangoFilterBackend, StableOrdering]

    def required_ability(self) -> Ability | None:
        if self.ability:
            return self.ability
        if self.request.method in permissions.SAFE_METHODS:
            return self.record_type.read
        return self.record_type.remove if self.request.method == "DELETE" else self.record_type.write

    def get_queryset(self) -> QuerySet:
        if getattr(self, "swagger_fake_view", False):
            return self.record_type.model._default_manager.none()
        return self.record_type.visible_to(self.request.user)

    def filter_queryset(self, queryset: QuerySet) -> QuerySet:
        # A list's default filters must not hide a record that is asked for by id.
        if self.detail:
            return queryset
        if self.action == "list":
            self.refuse_filters_but([*filterset_for(self.record_type).base_filters, "ordering"])
        return super().filter_queryset(queryset)

    @action(detail=False, pagination_class=None, filter_backends=[DjangoFilterBackend])
    def export(self, request: Any) -> HttpResponse:
        """The filtered list as a file."""
        given = request.query_params.dict()
        wanted = ExportRequest(given.pop("format", "json"), given, request.user)
        if is_slow(self.record_type, wanted) and (answer := aside(request)):
            return answer
        return download(export(self.record_type, wanted), self.record_type.name, wanted.format)


class RecordWrites(RecordReads):
    def create(self, request: Request) -> Response:
        return self.respond_once(lambda: self._save(None), status.HTTP_201_CREATED)

    def update(self, request: Request, pk: str) -> Response:
        return self.respond_once(lambda: self._save(self.get_object()))

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.respond_once(lambda: self._save(self.get_object(), partial=True))

    def _save(self, record: Any, partial: bool = False) -> Any:
        serializer: Any = self.get_serializer(record, data=self.request.data, partial=partial)
        record = serializer.build()
        self.record_type.save(record, self.request.user)
        return self.get_serializer(record).data


class RecordDeletes(RecordReads):
    def destroy(self, request: Request, pk: str) -> Response:
        def delete() -> None:
            record = self.get_object()
            check_deletable(record)
            self.record_type.delete(record, self.request.user)

        return self.respond_once(delete, status.HTTP_204_NO_CONTENT)


def viewset_for(record_type: RecordType) -> Any:
    optional = [
        record_type.api_actions,
        record_type.write and RecordWrites,
        record_type.remove and RecordDeletes,
    ]
    names = ("id", *record_type.fields, *record_type.computed)
    attributes = {
        "record_type": record_type,
        "serializer_class": serializer_for(record_type),
        "filterset_class": filterset_for(record_type),
        "ordering_fields": [name for name in names if record_type.model_field(name)],
    }
    bases: Any = (*filter(None, optional), RecordReads)
    formats = OpenApiParameter("format", enum=record_type.formats, default="json")
    files = file_responses(record_type.formats, {"type": "array", "items": {"type": "object"}})
    described = extend_schema_view(export=extend_schema(parameters=[formats], responses=files, filters=True))
    return described(type(f"{record_type.model.__name__}Api", bases, attributes))
