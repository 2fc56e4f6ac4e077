from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from calculations.inspections.models import Inspection, InspectionAnswers, InspectionChange, inspection_rows
from calculations.inspections.pages import compared, comparison_context
from calculations.inspections.terms import Policy
from cmms.accounts.models import User
from cmms.api.serializers import Key, RecordSerializer
from cmms.records.forms import RecordForm
from cmms.records.keys import no_such
from cmms.records.pickers import Picker
from cmms.records.tables import RecordTable
from cmms.records.types import RecordType
from cmms.text import Text
from cmms.web.display import money, percent
from directories.models import Cost

_RELATED = ("cost__group", "cost__element")
_SEARCH = ("cost__group__code", "cost__group__name", "cost__element__code", "cost__element__name")
_SECTIONS: dict[Text, tuple[str, ...]] = {
    "": ("cost", "shows_itself", "stands_by"),
    _("What does a fault cost?"): ("loss_per_day", "repair_cost", "ownership_per_day"),
    _("Can a test miss a fault, or do harm?"): ("detection", "test_damage", "damage_detection"),
    _("Is anything known of its life?"): ("life", "horizon"),
    _("Is it worn out by shocks?"): ("shock_rate", "damage_shape"),
    _("Your own choice"): ("policy",),
}


class AnswersForm(RecordForm):
    sections = _SECTIONS

    class Meta(RecordForm.Meta):
        model = InspectionAnswers
        fields = tuple(name for names in _SECTIONS.values() for name in names)
        labels = {
            "cost": _("Inspection"),
            "shows_itself": _("Does the failure show itself?"),
            "stands_by": _("Does the unit stand by?"),
        }
        widgets = {
            "shows_itself": forms.RadioSelect(
                choices=[(False, _("No, only a check finds it")), (True, _("Yes, at once"))]
            ),
            "stands_by": forms.RadioSelect(
                choices=[(False, _("No, it is in use")), (True, _("Yes, it waits to be called on"))]
            ),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["cost"].widget = Picker(inspection_rows(self.user).select_related("group", "element"))


class Answers(RecordType):
    name = "inspection-answers"
    model = InspectionAnswers
    empty = _("Open a repair cost whose work is inspection, and answer its questions.")
    fields = AnswersForm.Meta.fields
    columns = ("cost", "shows_itself", "stands_by", "loss_per_day", "life", "policy")
    search = _SEARCH
    related = _RELATED
    filters = {"group": "cost__group"}
    form = AnswersForm

    def save(self, record: Any, user: User | None) -> None:
        if not inspection_rows(user).filter(pk=record.cost_id).exists():
            raise ValidationError({"cost": no_such(Cost, record.cost_id).messages})
        record.save()


class InspectionOption(serializers.Serializer):
    policy = serializers.ChoiceField(Policy.choices)
    first_gap = serializers.FloatField()
    mean_gap = serializers.FloatField()
    cost_per_year = serializers.FloatField(allow_null=True)
    availability = serializers.FloatField(allow_null=True)
    worst_cost = serializers.FloatField(allow_null=True)
    is_held = serializers.BooleanField()


class InspectionChangeSerializer(serializers.ModelSerializer):
    class Meta:
        model = InspectionChange
        exclude = ("id", "inspection")


class InspectionActions:
    @extend_schema(responses=InspectionOption(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def comparison(self: Any, request: Any, pk: str) -> Response:
        """Every policy that applies and today's practice, cheapest first."""
        return Response(InspectionOption(compared(self.get_object()), many=True).data)

    @extend_schema(responses=InspectionChangeSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def changes(self: Any, request: Any, pk: str) -> Response:
        """Each change of policy or period, newest first."""
        return Response(InspectionChangeSerializer(self.get_object().changes.all(), many=True).data)


class InspectionSerializer(RecordSerializer):
    group = Key(read_only=True)
    element = Key(read_only=True, allow_null=True)


class InspectionTable(RecordTable):
    def render_cost_per_year(self, value: float) -> str:
        return money(value)

    def render_availability(self, value: float) -> str:
        return percent(value, 4)


class Inspections(RecordType):
    name = "inspections"
    model = Inspection
    empty = _("Some failures stay hidden until someone looks. Add a repair cost whose work is inspection.")
    computed = (
        *("cost", "group", "element", "policy", "reason", "held", "clock", "first_gap", "mean_gap"),
        *("cost_per_year", "availability", "as_of"),
    )
    columns = ("cost", "rhythm", "policy", "cost_per_year", "availability")
    labels = {"cost": _("Inspection"), "rhythm": _("In the schedule")}
    search = _SEARCH
    related = _RELATED
    filters = {"group": "cost__group", "policy": "policy"}
    write = remove = None
    table = InspectionTable
    serializer = InspectionSerializer
    api_actions = InspectionActions
    list_template = "calculations/inspections/list.html"
    detail_template = "calculations/inspections/detail.html"

    def detail_context(self, request: Any, record: Inspection) -> dict[str, Any]:
        return comparison_context(record, request.user)
