"""Taking parts for a work order, and bringing them back."""

from functools import cached_property
from typing import Any

from django.contrib import messages
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.api.views import ApiView
from cmms.records.forms import RecordForm
from cmms.web.form_page import FormPage
from repaircards.models import WorkOrder
from repaircards.stock.ledger import Kind, post
from repaircards.stock.models import Movement
from repaircards.stock.usage import parts_suggested, parts_used


def parts_panel(request: SignedInRequest, order: WorkOrder) -> dict[str, Any] | None:
    needed = Ability.PLAN if order.status == WorkOrder.Status.CLOSED else Ability.WORK
    may_return = request.user.can(needed)
    may_issue = may_return and order.status != WorkOrder.Status.CANCELLED
    used = parts_used(order)
    suggested = parts_suggested(order, used) if order.status != WorkOrder.Status.CLOSED else []
    if not (used or suggested or may_issue):
        return None
    return {"used": used, "suggested": suggested, "may_issue": may_issue, "may_return": may_return}


class OrderPartForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Movement
        fields = ("part", "quantity", "kind")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kind: Any = self.fields["kind"]
        kind.choices = [(Kind.ISSUE, _("Taken from stock")), (Kind.RETURN, _("Returned to stock"))]
        self.fields["quantity"].help_text = ""


class MovePart(FormPage):
    ability = Ability.WORK
    form_class = OrderPartForm

    @cached_property
    def order(self) -> WorkOrder:
        return get_object_or_404(WorkOrder.visible_to(self.request.user), pk=self.kwargs["pk"])

    def get_form_kwargs(self) -> dict[str, Any]:
        initial = {"quantity": 1, **self.request.GET.dict()}
        own = {"user": self.request.user, "instance": Movement(order=self.order), "initial": initial}
        return super().get_form_kwargs() | own

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        title = _("Parts for %(order)s") % {"order": self.order}
        return super().get_context_data(title=title, cancel_url=self.order.get_absolute_url(), **context)

    def perform(self, form: OrderPartForm) -> str:
        movement = post(form.instance, self.request.user)
        said = {"movement": movement, "left": movement.balance_text}
        messages.success(self.request, _("%(movement)s. Now in stock: %(left)s.") % said)
        return self.order.get_absolute_url() + "#parts"


class PartUsageSerializer(serializers.Serializer):
    part = serializers.CharField(source="part.code")
    quantity = serializers.FloatField()
    unit = serializers.CharField(source="part.unit")
    on_hand = serializers.FloatField(source="part.on_hand")
    cost = serializers.DecimalField(21, 2, allow_null=True)


class OrderPartsSerializer(serializers.Serializer):
    used = PartUsageSerializer(many=True)
    suggested = PartUsageSerializer(many=True)


class OrderPartsApi(ApiView):
    ability = Ability.VIEW

    @extend_schema(responses=OrderPartsSerializer)
    def get(self, request: Any, pk: int) -> Response:
        """The parts issued less those returned, and what the element usually takes besides."""
        order = get_object_or_404(WorkOrder.visible_to(request.user), pk=pk)
        used = parts_used(order)
        return Response(OrderPartsSerializer({"used": used, "suggested": parts_suggested(order, used)}).data)
