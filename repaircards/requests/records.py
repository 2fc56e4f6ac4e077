"""Requests as records, and in the API."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import ValidationError
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.api.records import RecordReads
from cmms.records.tables import RecordTable
from cmms.records.types import RecordType
from directories.models import Element, FailureType
from repaircards.models import WorkOrder
from repaircards.orders.inputs import Input, Named, Numbered
from repaircards.requests import actions
from repaircards.requests.models import Request


class AcceptInput(Input):
    is_failure = serializers.BooleanField(allow_null=True)
    element = Named(Element)
    failure_type = Named(FailureType)
    failed_at = serializers.DateTimeField(required=False, allow_null=True)
    kind = serializers.ChoiceField(actions.PLANNED_KINDS, required=False)
    title = serializers.CharField(required=False, allow_blank=True, max_length=200)
    priority = serializers.ChoiceField(WorkOrder.Priority.choices, required=False)
    assignee = Named(User)
    due_on = serializers.DateField(required=False, allow_null=True)
    answer = serializers.CharField(required=False, allow_blank=True)

    def validate_is_failure(self, answer: bool | None) -> bool:
        # A form-encoded request that leaves it out arrives as None, and must not pass for "no".
        if answer is None:
            raise ValidationError(_("Say whether it is a failure."))
        return answer


class MergeInput(Input):
    request = Numbered(Request)
    order = Numbered(WorkOrder)
    answer = serializers.CharField(required=False, allow_blank=True)

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        targets = [given[name] for name in ("request", "order") if given.get(name)]
        if len(targets) != 1:
            raise ValidationError(_("Name either a request or an order."))
        return {"into": targets[0], "answer": given.get("answer", "")}


class DeclineInput(Input):
    answer = serializers.CharField()


class RequestActions(RecordReads):
    @extend_schema(request=AcceptInput)
    @action(detail=True, methods=["post"], ability=Ability.PLAN)
    def accept(self, request: Any, pk: str) -> Response:
        """Open a work order, and for a failure its card."""
        return self._decide(actions.accept, AcceptInput)

    @extend_schema(request=MergeInput)
    @action(detail=True, methods=["post"], ability=Ability.PLAN)
    def merge(self, request: Any, pk: str) -> Response:
        """Join a waiting request, or an unfinished work order, on the same unit."""
        return self._decide(actions.merge, MergeInput)

    @extend_schema(request=DeclineInput)
    @action(detail=True, methods=["post"], ability=Ability.PLAN)
    def decline(self, request: Any, pk: str) -> Response:
        return self._decide(actions.decline, DeclineInput)

    def _decide(self, decision: Callable[..., Any], given: type[Input]) -> Response:
        def perform() -> Any:
            record = self.get_object()
            decision(record, **given.read(self.request, unit=record.equipment))
            return self.get_serializer(record).data

        return self.respond_once(perform)


class RequestTable(RecordTable):
    def render_description(self, record: Request) -> str:
        text = Truncator(record.description).chars(80)
        return format_html('<a class="row-link" href="{}">{}</a>', record.get_absolute_url(), text)

    def render_equipment(self, record: Request) -> str:
        return str(record.equipment)  # a requester cannot follow a link to it

    def render_status(self, record: Request) -> str:
        return render_to_string("repaircards/requests/status.html", {"asked": record})


class Requests(RecordType):
    name = "requests"
    model = Request
    empty = _("No requests yet. Scan a unit's code to report a problem with it.")
    fields = ("equipment", "description", "stopped", "noticed_at")
    computed = ("requested_by", "status", "answer", "order", "merged_into")
    columns = ("description", "equipment", "status", "requested_by", "noticed_at")
    search = ("description", "equipment__serial", "equipment__name")
    filters = {"status": "status", "equipment": "equipment"}
    date_field = "noticed_at"
    read = Ability.SIGNED_IN
    write = Ability.REQUEST
    remove = None
    table = RequestTable
    api_actions = RequestActions
    detail_template = "repaircards/requests/detail.html"

    def save(self, record: Request, user: User | None) -> None:
        actions.save_request(record, user)

    def detail_context(self, request: Any, record: Request) -> dict[str, Any]:
        context: dict[str, Any] = {"may_edit": actions.may_edit(record, request.user)}
        if request.user.can(Ability.VIEW):
            others, orders = actions.merge_targets(record)
            context["merged"] = record.merged.select_related("requested_by", "equipment", "order")
            context["can_merge"] = record.is_waiting and (others.exists() or orders.exists())
            context["open_orders"] = record.is_waiting and orders.select_related("equipment", "assignee")
        return context
