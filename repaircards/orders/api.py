"""What the API can do with a work order besides editing it."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.response import Response

from cmms.accounts.roles import Ability
from cmms.api.records import RecordReads
from cmms.api.serializers import Key, RoundedDecimal
from directories.models import Element, FailureType
from repaircards.models import Card, WorkOrder
from repaircards.orders.actions import change_status, unfinished_by_urgency
from repaircards.orders.closing import close_out
from repaircards.orders.costs import cost_lines, roll_up
from repaircards.orders.entries import add_comment
from repaircards.orders.inputs import Input, Named
from repaircards.orders.job_sheet import job_sheet_file
from repaircards.orders.states import LONGEST_REASON


class MoveInput(Input):
    status = serializers.ChoiceField(WorkOrder.Status.choices)
    reason = serializers.CharField(required=False, allow_blank=True, max_length=LONGEST_REASON)
    false_alarm = serializers.BooleanField(required=False, allow_null=True)


class CloseOutInput(Input):
    started_at = serializers.DateTimeField(required=False)
    finished_at = serializers.DateTimeField(required=False, allow_null=True)
    degraded_since = serializers.DateTimeField(required=False, allow_null=True)
    element = Named(Element)
    failure_type = Named(FailureType)
    remedy = serializers.ChoiceField(Card.Remedy.choices, required=False)
    cost = RoundedDecimal(15, 2, required=False, allow_null=True)
    notes = serializers.CharField(required=False, allow_blank=True)
    hours = serializers.FloatField(required=False, allow_null=True)
    fault_found = serializers.BooleanField(required=False, allow_null=True)
    fault_element = Named(Element)


class ClosedOut(serializers.Serializer):
    order = serializers.IntegerField()
    card = serializers.IntegerField()
    repair_order = serializers.IntegerField(allow_null=True)


class OrderComment(Input):
    id = serializers.IntegerField(read_only=True)
    author = Key(read_only=True, allow_null=True)
    created_at = serializers.DateTimeField(read_only=True)
    text = serializers.CharField(max_length=10_000)


class CostLine(serializers.Serializer):
    name = serializers.CharField()
    amount = serializers.DecimalField(None, 2)


class RollUp(serializers.Serializer):
    lines = CostLine(many=True)
    total = serializers.DecimalField(None, 2, allow_null=True)


class OrderActions(RecordReads):
    @extend_schema(filters=False)
    @action(detail=False, is_list=True, takes=())
    def mine(self, request: Any) -> Response:
        """The caller's unfinished work, most pressing first."""
        orders = unfinished_by_urgency(self.get_queryset().filter(assignee=request.user))
        return self.get_paginated_response(
            self.get_serializer(self.paginate_queryset(orders), many=True).data
        )

    @extend_schema(request=MoveInput)
    @action(detail=True, methods=["post"], ability=Ability.WORK)
    def move(self, request: Any, pk: str) -> Response:
        """Start, hold, cancel, close or reopen."""

        def perform() -> Any:
            order = self.get_object()
            change_status(order, user=request.user, **MoveInput.read(request))
            return self.get_serializer(order).data

        return self.respond_once(perform)

    @extend_schema(request=CloseOutInput, responses=ClosedOut)
    @action(detail=True, methods=["post"], url_path="close-out", ability=Ability.WORK)
    def close_out(self, request: Any, pk: str) -> Response:
        """Complete the work and its card. What is left out stays as the order or its card has it."""

        def perform() -> Any:
            order = self.get_object()
            repair = close_out(order, request.user, **CloseOutInput.read(request, unit=order.equipment))
            return {"order": order.pk, "card": order.card_id, "repair_order": repair and repair.pk}

        return self.respond_once(perform)

    @extend_schema(responses=OrderComment(many=True), filters=False)
    @action(detail=True)
    def comments(self, request: Any, pk: str) -> Response:
        page = self.paginate_queryset(self.get_object().comments.select_related("author"))
        return self.get_paginated_response(OrderComment(page, many=True).data)

    @extend_schema(request=OrderComment, responses={201: OrderComment})
    @action(detail=True, methods=["post"], ability=Ability.WORK)
    def comment(self, request: Any, pk: str) -> Response:
        def perform() -> Any:
            text = OrderComment.read(request)["text"]
            return OrderComment(add_comment(self.get_object(), request.user, text)).data

        return self.respond_once(perform, status.HTTP_201_CREATED)

    @extend_schema(responses=RollUp)
    @action(detail=True)
    def costs(self, request: Any, pk: str) -> Response:
        order = self.get_object()
        lines = [{"name": name, "amount": amount} for name, amount in cost_lines(order)]
        return Response(RollUp({"lines": lines, "total": roll_up(order)}).data)

    @extend_schema(responses={(200, "application/pdf"): bytes})
    @action(detail=True, url_path="job-sheet")
    def job_sheet(self, request: Any, pk: str) -> HttpResponse:
        return job_sheet_file(request, self.get_object())
