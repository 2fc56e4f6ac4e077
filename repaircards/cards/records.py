from typing import Any

from django.utils import timezone
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.response import Response

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.api.records import RecordReads
from cmms.records.forms import RecordForm
from cmms.records.tables import RecordTable
from cmms.records.types import RecordType
from directories.models import Element, Equipment, FailureType
from repaircards.cards.actions import record_card
from repaircards.cards.degraded import report_degraded
from repaircards.models import Card, Kind, WorkOrder
from repaircards.orders.closing import check_card_answers
from repaircards.orders.entries import check_may_note_on
from repaircards.orders.failures import open_repair
from repaircards.orders.inputs import Input, Named
from repaircards.orders.linking import complete_matching_order


class CardForm(RecordForm):
    sections = {
        "": ("equipment", "element", "kind", "cost", "started_at", "finished_at", "completed", "description"),
        _("If it is a failure"): ("failure_type", "remedy", "found_at_inspection"),
        _("If it ran degraded first"): ("degraded_since",),
        _("Elsewhere"): ("reference",),
    }

    class Meta(RecordForm.Meta):
        model = Card
        fields = (
            *("equipment", "kind", "started_at", "finished_at", "element", "failure_type", "cost"),
            *("description", "reference", "completed", "remedy", "found_at_inspection", "degraded_since"),
        )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk is None:
            self.initial.update(started_at=self.initial.get("started_at") or timezone.now(), completed=True)


class CardTable(RecordTable):
    def render_kind(self, record: Card) -> str:
        badge = format_html(
            '<span class="badge{}">{}</span>', " danger" * record.is_failure, record.get_kind_display()
        )
        return badge if record.completed else format_html("{} <small>{}</small>", badge, _("open"))

    def render_description(self, value: str) -> str:
        return Truncator(value).chars(70)


class Reported(serializers.Serializer):
    card = serializers.IntegerField()
    order = serializers.IntegerField()


class DegradedInput(Input):
    equipment = Named(Equipment, required=True)
    element = Named(Element)
    description = serializers.CharField(required=False, allow_blank=True)
    started_at = serializers.DateTimeField(default=timezone.now)

    def validate_equipment(self, unit: Equipment) -> Equipment:
        self.context["unit"] = unit
        return unit


class ReportInput(DegradedInput):
    failure_type = Named(FailureType)


class CardActions(RecordReads):
    @extend_schema(request=DegradedInput, responses={201: Reported})
    @action(detail=False, methods=["post"])
    def degraded(self, request: Any) -> Response:
        """Record that a unit runs below par, and open the work order that will put it right."""

        def perform() -> Any:
            order = report_degraded(Card(**DegradedInput.read(request)))
            return {"card": order.card_id, "order": order.pk}

        return self.respond_once(perform, status.HTTP_201_CREATED)

    @extend_schema(request=ReportInput, responses={201: Reported})
    @action(detail=False, methods=["post"])
    def report(self, request: Any) -> Response:
        """Record a failure that is yet to be repaired, and open its work order."""

        def perform() -> Any:
            order = open_repair(Card(kind=Kind.FAILURE, **ReportInput.read(request)))
            return {"card": order.card_id, "order": order.pk}

        return self.respond_once(perform, status.HTTP_201_CREATED)


class Cards(RecordType):
    name = "cards"
    model = Card
    empty = _("No cards yet. Report a failure, record work that was done, or import your repair log.")
    fields = CardForm.Meta.fields
    columns = ("started_at", "equipment", "kind", "element", "failure_type", "description", "cost")
    search = ("description", "reference", "equipment__serial", "equipment__name")
    filters = {
        "equipment": "equipment",
        "group": "equipment__group",
        "location": "equipment__location",
        "kind": "kind",
        "element": "element__code",
        "failure_type": "failure_type",
        "completed": "completed",
        "reference": "reference",
    }
    date_field = "started_at"
    write = Ability.WORK
    form = CardForm
    table = CardTable
    api_actions = CardActions

    def save(self, record: Any, user: User | None) -> None:
        if record.pk and (order := WorkOrder.objects.filter(card=record).first()):
            check_may_note_on(order, user)
            check_card_answers(order, record)
        stored = record.stored()
        record_card(record)
        if not (stored and stored.completed):
            complete_matching_order(record)
