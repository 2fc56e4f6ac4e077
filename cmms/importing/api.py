"""Importing through the API."""

from dataclasses import asdict, fields, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from cmms.accounts.roles import Ability
from cmms.api.inputs import Json, Strict
from cmms.api.views import ApiView
from cmms.importing import actions, files, mappings
from cmms.importing.instructions import IfDifferent, Instructions
from cmms.importing.models import Import, SavedMapping
from cmms.importing.undo import undo
from cmms.tables import DateOrder


def _object_of(child: serializers.Field, help_text: str) -> serializers.JSONField:
    """An object, which a multipart request sends as JSON text."""
    check = serializers.DictField(child=child).run_validation

    def is_text(value: Any) -> bool:
        return all(map(is_text, value.values())) if isinstance(value, dict) else isinstance(value, str)

    def validate(value: Any) -> None:
        check(value)
        if not is_text(value):
            raise serializers.ValidationError(_("Write each value as a string."))

    return Json(required=False, validators=[validate], help_text=help_text)


def _text() -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True)


class ImportInstructions(Strict):
    what = serializers.CharField(required=False, help_text="Found from the headings if left out.")
    mapping = serializers.CharField(required=False, help_text="The name of a saved mapping to start from.")
    columns = _object_of(_text(), '{"equipment": "Asset", "started_at": "Date + Time"}')
    constants = _object_of(_text(), '{"kind": "failure"}')
    values = _object_of(serializers.DictField(child=_text()), '{"kind": {"PM01": "failure"}}')
    answers = _object_of(
        serializers.ChoiceField([*map(str, DateOrder), ".", ","]),
        'By column: {"Date": "day-first", "Cost": ","}',
    )
    create_missing = serializers.BooleanField(required=False)
    skip_bad_rows = serializers.BooleanField(required=False)
    if_different = serializers.ChoiceField(IfDifferent.values, required=False)
    date_order = serializers.ChoiceField(list(map(str, DateOrder)), required=False)
    decimal_mark = serializers.ChoiceField([".", ","], required=False)
    sheet = _text()
    encoding = _text()
    dry_run = serializers.BooleanField(default=False)

    def over(self, earlier: Instructions) -> Instructions:
        data = self.validated_data
        said = {each.name: data[each.name] for each in fields(Instructions) if each.name in self.initial_data}
        if "mapping" in data:
            earlier = mappings.mapping_named(data["mapping"])
        elif said.get("what", earlier.what) != earlier.what:
            earlier = Instructions()
        plain = {name: value for name, value in said.items() if not isinstance(value, dict)}
        return replace(mappings.laid_over(earlier, Instructions(**said)), **plain)


class ImportUpload(ImportInstructions):
    file = serializers.FileField(max_length=255)


class ImportSerializer(serializers.ModelSerializer):
    percent_done = serializers.SerializerMethodField()
    report = serializers.SerializerMethodField()

    class Meta:
        model = Import
        fields = ["id", "file_name", "what", "state", "percent_done", "instructions", "report"]
        fields += ["created_at", "finished_at"]

    def get_percent_done(self, batch: Import) -> int:
        return batch.percent_done if batch.is_waiting else 100

    def get_report(self, batch: Import) -> dict[str, Any] | None:
        return None if batch.is_waiting else asdict(batch.report)


class SavedMappingSerializer(Strict, serializers.ModelSerializer):
    name = serializers.CharField(max_length=100)

    class Meta:
        model = SavedMapping
        fields = ["id", "name", "instructions"]
        read_only_fields = ["instructions"]


def _valid(serializer: Any) -> Any:
    serializer.is_valid(raise_exception=True)
    return serializer


class Imports(ApiView, viewsets.ReadOnlyModelViewSet):
    ability = Ability.PLAN
    lookup_value_regex = r"\d{1,18}"
    takes = ()
    serializer_class = ImportSerializer

    def get_queryset(self) -> QuerySet:
        is_schema = getattr(self, "swagger_fake_view", False)
        return Import.objects.none() if is_schema else Import.visible_to(self.request.user)

    @extend_schema(request={MultiPartParser.media_type: ImportUpload}, responses={202: ImportSerializer})
    def create(self, request: Any) -> Response:
        """Send a file to the worker. Read the import again until its state is `checked` or `done`."""
        sent = _valid(ImportUpload(data=request.data))
        given, data = sent.over(Instructions()), sent.validated_data

        def receive() -> Any:
            return ImportSerializer(actions.receive(request.user, data["file"], given, data["dry_run"])).data

        return self.respond_once(receive, status.HTTP_202_ACCEPTED)

    def destroy(self, request: Any, pk: str) -> Response:
        """Discard a file that was not imported."""
        return self.respond_once(lambda: actions.discard(self.get_object()), status.HTTP_204_NO_CONTENT)

    @extend_schema(request=ImportInstructions, responses={202: ImportSerializer})
    @action(detail=True, methods=["post"])
    def run(self, request: Any, pk: str) -> Response:
        """Import a `checked` file, or check it again, with these changes to its instructions."""
        sent = _valid(ImportInstructions(data=request.data))

        def resubmit() -> Any:
            batch = self.get_object()
            actions.resubmit(batch, request.user, sent.over(batch.given), sent.validated_data["dry_run"])
            return ImportSerializer(batch).data

        return self.respond_once(resubmit, status.HTTP_202_ACCEPTED)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def undo(self, request: Any, pk: str) -> Response:
        """Take the whole import back, or answer 409 with what depends on it."""

        def take_back() -> Any:
            undo(batch := self.get_object(), request.user)
            return ImportSerializer(batch).data

        return self.respond_once(take_back)

    @extend_schema(request=SavedMappingSerializer, responses=SavedMappingSerializer)
    @action(detail=True, methods=["post"], url_path="save-mapping")
    def save_mapping(self, request: Any, pk: str) -> Response:
        """Keep this import's instructions under a name."""
        name, batch = (
            _valid(SavedMappingSerializer(data=request.data)).validated_data["name"],
            self.get_object(),
        )
        if not (batch.survey and batch.what):
            raise ValidationError(_("The file has not been read, so it has no mapping."))
        headings = batch.survey["headings"]
        return self.respond_once(
            lambda: SavedMappingSerializer(mappings.save_mapping(name, batch.given, headings)).data
        )

    @extend_schema(responses={(200, "text/csv"): bytes})
    @action(detail=True)
    def rejected(self, request: Any, pk: str) -> HttpResponse:
        """The rows that were left out, each with its line and reason."""
        return files.download_left_out(self.get_object())

    @extend_schema(
        parameters=[
            OpenApiParameter("what", required=True),
            OpenApiParameter("format", enum=files.TEMPLATE_FORMATS),
        ],
        responses={(200, "*/*"): bytes},
    )
    @action(detail=False, pagination_class=None, takes=("what", "format"))
    def template(self, request: Any) -> HttpResponse:
        """A blank table with the headings of a type of record."""
        asked = request.query_params
        return files.download_template(request.user, asked.get("what", ""), asked.get("format", "xlsx"))


class SavedMappings(ApiView, viewsets.ReadOnlyModelViewSet):
    ability = Ability.PLAN
    lookup_value_regex = r"\d{1,18}"
    takes = ()
    serializer_class = SavedMappingSerializer
    queryset = SavedMapping.objects.all()

    def destroy(self, request: Any, pk: str) -> Response:
        def delete() -> None:
            self.get_object().delete()

        return self.respond_once(delete, status.HTTP_204_NO_CONTENT)
