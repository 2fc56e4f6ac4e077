"""Attachments as records, and in the API."""

from typing import Any

import django_filters
from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import QuerySet
from django.http import FileResponse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, status
from rest_framework.decorators import action
from rest_framework.response import Response

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.api.records import RecordReads
from cmms.records.filters import RecordFilters
from cmms.records.keys import no_such
from cmms.records.search import same_text
from cmms.records.types import RecordType
from repaircards.attachments.files import attach, check_files, serve
from repaircards.attachments.models import OWNERS, Attachment, owners_visible_to
from repaircards.orders.inputs import Input


class UploadInput(Input):
    file = serializers.FileField()
    equipment = serializers.CharField(required=False)
    order = serializers.IntegerField(required=False)
    request = serializers.IntegerField(required=False)

    def validate_file(self, file: Any) -> Any:
        check_files([file])
        return file


class AttachmentActions(RecordReads):
    @extend_schema(request=UploadInput)
    @action(
        detail=False,
        methods=["post"],
        ability=Ability.REQUEST,
        parser_classes=[parsers.MultiPartParser],
        creates=True,
    )
    def upload(self, request: Any) -> Response:
        """One file, for exactly one of equipment, order and request."""

        def perform() -> Any:
            given = UploadInput.read(request)
            file = given.pop("file")
            if len(given) != 1:
                raise ValidationError(_("Name exactly one of equipment, order and request."))
            [(field, key)] = given.items()
            owners = owners_visible_to(field, request.user)
            if not (owner := owners.filter(same_text(OWNERS[field].key_field, key)).first()):
                raise ValidationError({field: no_such(OWNERS[field], key)})
            return self.get_serializer(attach(owner, [file], request.user)[0]).data

        return self.respond_once(perform, status.HTTP_201_CREATED)

    @extend_schema(responses={(200, "*/*"): bytes})
    @action(detail=True)
    def content(self, request: Any, pk: str) -> FileResponse:
        return serve(self.get_object())


class AttachmentFilters(RecordFilters):
    # An order also has the files of the requests behind it.
    order = django_filters.CharFilter(label=_("Work order number"), method="of_order")

    def of_order(self, attachments: QuerySet, name: str, number: str) -> QuerySet:
        return attachments.filter(same_text("order__id", number) | same_text("request__order__id", number))


class Attachments(RecordType):
    name = "attachments"
    model = Attachment
    empty = _("No files yet. Add them on the page of a unit, work order or request.")
    computed = ("name", "size", "image_type", "equipment", "order", "request", "uploaded_by", "created_at")
    columns = ("name", "equipment", "order", "request", "uploaded_by", "created_at")
    search = ("name",)
    filters = {"equipment": "equipment", "request": "request"}
    read = Ability.SIGNED_IN
    write = None
    remove = Ability.REQUEST
    filterset = AttachmentFilters
    api_actions = AttachmentActions

    def delete(self, record: Attachment, user: User | None) -> None:
        if user and not record.may_be_removed_by(user):
            raise PermissionDenied(_("Only a planner can remove this file."))
        record.delete()
