from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import parsers, serializers, status
from rest_framework.decorators import action
from rest_framework.response import Response

from calculations.studies import actions
from calculations.studies.models import Study
from calculations.studies.pages import blank_table
from calculations.studies.printing import printed
from cmms.accounts.roles import Ability
from cmms.api.inputs import Json, Strict
from cmms.api.parsing import JsonParser


class StudyRequest(Strict):
    kind = serializers.ChoiceField(Study.Kind.choices)
    name = serializers.CharField(max_length=200, default="", allow_blank=True)
    inputs = Json(default=dict, help_text="The settings of this kind, by name.")
    table = Json(required=False, help_text="Rows, each an object by column.")
    file = serializers.FileField(required=False, help_text="In place of `table`, as multipart/form-data.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not isinstance(attrs["inputs"], dict):
            raise serializers.ValidationError({"inputs": _("Give an object of settings by name.")})
        attrs.setdefault("table", [])
        if not (isinstance(attrs["table"], list) and all(isinstance(row, dict) for row in attrs["table"])):
            raise serializers.ValidationError({"table": _("Give a list of rows, each an object.")})
        if attrs["table"] and "file" in attrs:
            raise serializers.ValidationError({"file": _("Give either a table or a file.")})
        return attrs


class StudyResult(serializers.Serializer):
    id = serializers.IntegerField()
    conclusion = serializers.CharField()
    notes = serializers.ListField(child=serializers.CharField())
    inputs = serializers.DictField()
    table = serializers.ListField(child=serializers.DictField())
    result = serializers.DictField()


class StudyChanges(serializers.Serializer):
    changes = serializers.ListField(child=serializers.CharField())


class StudyProposal(StudyChanges):
    notes = serializers.ListField(child=serializers.CharField())
    digest = serializers.CharField()
    applied = serializers.ListField(child=serializers.CharField())


class ProposalSeen(Strict):
    digest = serializers.CharField(default="")


def _described(study: Study) -> dict[str, Any]:
    stored = {name: getattr(study, name) for name in ("id", "conclusion", "inputs", "table", "result")}
    return stored | {"notes": actions.report_of(study).notes}


class StudyActions:
    @extend_schema(request=StudyRequest, responses={201: StudyResult})
    @action(
        detail=False,
        methods=["post"],
        ability=Ability.PLAN,
        parser_classes=[JsonParser, parsers.MultiPartParser],
    )
    def run(self: Any, request: Any) -> Response:
        """Run a study and save it."""
        sent = StudyRequest(data=request.data)
        sent.is_valid(raise_exception=True)
        given = sent.validated_data

        def perform() -> dict[str, Any]:
            settings = actions.settings_from(given["kind"], given["inputs"], request.user)
            table = given.get("file") or actions.as_file(given["table"])
            return _described(actions.run_study(given["kind"], given["name"], settings, table))

        return self.respond_once(perform, status.HTTP_201_CREATED)

    @extend_schema(responses=StudyResult)
    @action(detail=True)
    def result(self: Any, request: Any, pk: str) -> Response:
        """All that went into the study, and all that came out."""
        return Response(_described(self.get_object()))

    @extend_schema(responses=StudyProposal)
    @action(detail=True)
    def proposal(self: Any, request: Any, pk: str) -> Response:
        """What applying the study would change now, and what it has changed."""
        study = self.get_object()
        proposal = actions.proposal_of(study, request.user)
        return Response(
            {
                "changes": [change.text for change in proposal.changes],
                "notes": proposal.notes,
                "digest": actions.digest_of(proposal),
                "applied": [change.text for change in study.changes.all()],
            }
        )

    @extend_schema(request=ProposalSeen, responses=StudyChanges)
    @action(detail=True, methods=["post"], ability=Ability.PLAN)
    def apply(self: Any, request: Any, pk: str) -> Response:
        """Make the proposed changes; with a proposal's `digest`, only if it still holds."""
        given = ProposalSeen(data=request.data)
        given.is_valid(raise_exception=True)

        def perform() -> dict[str, Any]:
            made = actions.apply_study(self.get_object(), request.user, given.validated_data["digest"])
            return {"changes": [change.text for change in made]}

        return self.respond_once(perform)

    @extend_schema(responses={(200, "application/pdf"): bytes})
    @action(detail=True)
    def pdf(self: Any, request: Any, pk: str) -> HttpResponse:
        return printed(self.get_object())

    @extend_schema(
        parameters=[OpenApiParameter("kind", required=True, enum=Study.Kind.values)],
        responses={(200, "*/*"): bytes},
    )
    @action(detail=False, pagination_class=None, takes=["kind"])
    def template(self: Any, request: Any) -> HttpResponse:
        """A blank table for one kind of study, as XLSX."""
        return blank_table(request.query_params.get("kind", ""))
