from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from calculations.audit.models import Audit, AuditAction
from calculations.audit.questions import QUESTIONS, WEIGHTS, Area, Dimension, Score
from calculations.audit.report import LAYOUTS, audit_document
from calculations.reports.owned import ManagersRecords
from calculations.reports.report import on_page, schema_of
from cmms.accounts.roles import Ability
from cmms.records.forms import RecordForm
from cmms.records.types import RecordType

_DETAILS = ("held_on", "location", "auditors", "findings")


class AuditForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Audit
        fields = _DETAILS

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        sections: dict[Any, tuple[str, ...]] = {"": _DETAILS}
        for area, questions in QUESTIONS.items():
            names = tuple(f"{area}_{dimension}" for dimension in Dimension)
            sections[_("%(area)s (%(points)d points)") % {"area": area.label, "points": WEIGHTS[area]}] = (
                names
            )
            for name, dimension, question in zip(names, Dimension, questions, strict=True):
                self.fields[name] = forms.TypedChoiceField(
                    label=question,
                    help_text=dimension.label,
                    choices=[("", ""), *Score.choices],
                    coerce=int,
                    empty_value=None,
                    required=False,
                    initial=self.instance.score(area, dimension),
                )
        self.sections = sections

    def clean(self) -> dict[str, Any] | None:
        scores: dict[str, dict[str, int]] = {}
        for area in Area.values:
            for dimension in Dimension.values:
                if (score := self.cleaned_data.get(f"{area}_{dimension}")) is not None:
                    scores.setdefault(area, {})[dimension] = score
        self.instance.scores = scores
        return super().clean()


class AuditQuestion(serializers.Serializer):
    area = serializers.ChoiceField(Area.choices)
    dimension = serializers.ChoiceField(Dimension.choices)
    question = serializers.CharField()


class AuditRoutes:
    @extend_schema(responses=schema_of("audit", LAYOUTS))
    @action(detail=True)
    def result(self: Any, request: Any, pk: str) -> Response:
        """The points by element beside those of the audit before, the weakest answers, and the actions."""
        return Response(audit_document(self.get_object()).data())

    @extend_schema(responses=AuditQuestion(many=True))
    @action(detail=False, pagination_class=None, filter_backends=[], takes=())
    def questions(self: Any, request: Any) -> Response:
        """Each is scored from 0 to 4, as `scores[area][dimension]`."""
        return Response(
            [
                {"area": area, "dimension": dimension, "question": question}
                for area, questions in QUESTIONS.items()
                for dimension, question in zip(Dimension, questions, strict=True)
            ]
        )


class Audits(ManagersRecords):
    name = "audits"
    model = Audit
    title = _("Self-audit")
    empty = _("No audit yet. Add one: 35 questions show where maintenance is strong and where it is weak.")
    fields = (*_DETAILS, "scores")
    computed = ("points",)
    labels = {"points": _("Points, of 1,000")}
    columns = ("held_on", "location", "auditors", "points")
    search = ("auditors", "findings")
    form = AuditForm
    api_actions = AuditRoutes
    list_template = "calculations/audit/list.html"
    detail_template = "calculations/audit/detail.html"

    def detail_context(self, request: Any, record: Audit) -> dict[str, Any]:
        return on_page(audit_document(record), request)


class AuditActions(RecordType):
    name = "audit-actions"
    model = AuditAction
    empty = _("No actions yet. Open an audit and add one for each weak point.")
    fields = ("audit", "area", "title", "owner", "due_on", "done_on")
    columns = ("title", "area", "owner", "due_on", "done_on", "audit")
    search = ("title",)
    filters = {"area": "area"}
    related = ("audit__location",)
    write = remove = Ability.MANAGE
    list_template = "calculations/audit/list.html"
