from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.response import Response

from calculations.health.checks import CHECKS
from calculations.health.findings import Check, Finding
from calculations.health.fixing import Fix, in_words
from calculations.health.pages import check_named
from calculations.health.selection import Selection, judge
from calculations.health.summary import counts
from cmms.accounts.roles import Ability
from cmms.api.inputs import Items
from cmms.api.views import ApiView
from cmms.aside.asking import aside
from cmms.records.types import record_type_of


class ScopeSerializer(serializers.Serializer):
    group = serializers.CharField(required=False)
    location = serializers.CharField(required=False)
    q = serializers.CharField(required=False, help_text="Words in the unit's name or the cards' text.")

    def to_internal_value(self, data: Any) -> Any:
        # A misspelt filter would otherwise widen a fix to the whole plant.
        if isinstance(data, dict) and (unknown := set(data) - {*self.fields, "page", "page_size"}):
            raise serializers.ValidationError({name: [_("Unknown field.")] for name in unknown})
        return super().to_internal_value(data)


class ListingSerializer(ScopeSerializer):
    dismissed = serializers.BooleanField(default=False)


class PickSerializer(ScopeSerializer):
    keys = Items(child=serializers.CharField(), required=False, allow_empty=False)


class PreviewRequestSerializer(PickSerializer):
    options = serializers.DictField(default=dict)


class FixRequestSerializer(PreviewRequestSerializer):
    digest = serializers.CharField(help_text="From the preview.")


class CheckSerializer(serializers.Serializer):
    name = serializers.CharField()
    title = serializers.CharField()
    harm = serializers.CharField()
    remedy = serializers.CharField()
    options = serializers.ListField(child=serializers.CharField())
    findings = serializers.IntegerField()


class FindingSerializer(serializers.Serializer):
    key = serializers.CharField()
    type = serializers.CharField(help_text="`equipment` or `groups`.")
    subject = serializers.CharField(help_text="Its serial or code.")
    note = serializers.CharField()
    cards = serializers.ListField(child=serializers.IntegerField())


class ChangeSerializer(FindingSerializer):
    changes = serializers.ListField(child=serializers.CharField())
    refusal = serializers.CharField()


class AssignedSerializer(serializers.Serializer):
    type = serializers.CharField()
    key = serializers.CharField()
    is_new = serializers.BooleanField()
    cards = serializers.IntegerField()


class PreviewSerializer(serializers.Serializer):
    digest = serializers.CharField()
    fixable = serializers.IntegerField()
    refused = serializers.IntegerField()
    assigned = AssignedSerializer(many=True)
    count = serializers.IntegerField()
    next = serializers.CharField(allow_null=True)
    previous = serializers.CharField(allow_null=True)
    results = ChangeSerializer(many=True)


_AFFECTED = inline_serializer("FindingsAffected", {"findings": serializers.IntegerField()})


def _finding(check: Check, finding: Finding) -> dict[str, Any]:
    return {
        "key": finding.key,
        "type": record_type_of(type(finding.subject)).name,
        "subject": finding.subject.key,
        "note": check.describe(finding),
        "cards": [card.id for card in finding.cards],
    }


class HealthApi(ApiView):
    ability = Ability.PLAN

    def asked(
        self, shape: type[ScopeSerializer], dismissed: bool = False
    ) -> tuple[Selection, dict[str, Any]]:
        serializer = shape(
            data=self.request.data if self.request.method == "POST" else self.request.query_params
        )
        serializer.is_valid(raise_exception=True)
        given = serializer.validated_data
        return Selection(
            given, self.request.user, given.get("keys", ()), given.get("dismissed", dismissed)
        ), given

    def fix_of(self, name: str, selection: Selection, options: dict[str, Any]) -> Fix:
        check = check_named(name)
        if unknown := options.keys() - check.options(user=self.request.user).fields.keys():
            raise ValidationError({option: _("Unknown option.") for option in unknown})
        return Fix(
            check, selection, {option: str(value) for option, value in options.items() if value is not None}
        )


class ChecksApi(HealthApi):
    @extend_schema(
        operation_id="data_health", parameters=[ScopeSerializer], responses=CheckSerializer(many=True)
    )
    def get(self, request: Any) -> HttpResponse:
        """Every check, with its number of findings."""
        selection = self.asked(ScopeSerializer)[0]
        if selection.is_slow and (answer := aside(request)):
            return answer
        found = counts(selection)
        rows = [
            {attribute: getattr(check, attribute) for attribute in ("name", "title", "harm", "remedy")}
            | {"options": list(check.options(user=request.user).fields), "findings": found[name]}
            for name, check in CHECKS.items()
        ]
        return Response(CheckSerializer(rows, many=True).data)


class PagedApi(HealthApi, GenericAPIView):
    def page_of(self, items: Any) -> list[Any]:
        return list(self.paginate_queryset(items) or [])


class FindingsApi(PagedApi):
    @extend_schema(parameters=[ListingSerializer], responses=FindingSerializer(many=True))
    def get(self, request: Any, name: str) -> HttpResponse:
        check, selection = check_named(name), self.asked(ListingSerializer)[0]
        if selection.is_slow and (answer := aside(request)):
            return answer
        page = self.page_of(selection.findings(check))
        return self.get_paginated_response([_finding(check, finding) for finding in page])


class PreviewApi(PagedApi):
    @extend_schema(request=PreviewRequestSerializer, responses=PreviewSerializer)
    def post(self, request: Any, name: str) -> Response:
        """What the fix would do. Nothing is written."""
        selection, given = self.asked(PreviewRequestSerializer)
        fix = self.fix_of(name, selection, given["options"])
        rows = [
            _finding(fix.check, change.finding) | {"changes": in_words(change), "refusal": change.refusal}
            for change in self.page_of(fix.changes)
        ]
        assigned = [
            {
                "type": record_type_of(type(record)).name,
                "key": record.key,
                "is_new": not record.pk,
                "cards": count,
            }
            for record, count in fix.assigned
        ]
        totals = {
            "digest": fix.digest,
            "fixable": len(fix.possible),
            "refused": fix.refused,
            "assigned": assigned,
        }
        return Response(totals | self.get_paginated_response(rows).data)


class FixApi(HealthApi):
    @extend_schema(request=FixRequestSerializer, responses=_AFFECTED)
    def post(self, request: Any, name: str) -> Response:
        """Carries out a previewed fix, or answers 409 if it would now do something else."""

        def perform() -> dict[str, int]:
            selection, given = self.asked(FixRequestSerializer)
            fix = self.fix_of(name, selection, given["options"])
            fix.apply(given["digest"])
            return {"findings": len(fix.possible)}

        return self.respond_once(perform)


class JudgeApi(HealthApi):
    restores = False

    @extend_schema(request=PickSerializer, responses=_AFFECTED)
    def post(self, request: Any, name: str) -> Response:
        selection, _given = self.asked(PickSerializer, self.restores)
        return self.respond_once(lambda: {"findings": judge(check_named(name), selection)})
