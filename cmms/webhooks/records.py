"""Webhooks and their delivery log, in the browser and the API."""

import json
from typing import Any

import django_tables2 as tables
from django import forms
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.response import Response

from cmms.accounts.roles import Ability
from cmms.api.serializers import serializer_for
from cmms.notifications.events import Event
from cmms.records.forms import RecordForm
from cmms.records.tables import RecordTable
from cmms.records.types import RecordType
from cmms.webhooks.delivering import queue_again, queue_test
from cmms.webhooks.models import Delivery, Webhook


class DeliveryTable(RecordTable):
    state = tables.TemplateColumn(template_name="cmms/webhooks/state.html", verbose_name=_("State"))


class DeliveryActions:
    @extend_schema(request=None)
    @action(detail=True, methods=["post"], ability=Ability.ADMIN, creates=True)
    def resend(self: Any, request: Any, pk: str) -> Response:
        """Queue the same message again; the answer is the new delivery."""
        return self.respond_once(lambda: self.get_serializer(queue_again(self.get_object())).data, 201)


class Deliveries(RecordType):
    name = "webhook-deliveries"
    model = Delivery
    title = _("Delivery log")
    empty = _("Nothing has been sent to a webhook in the last 30 days.")
    computed = ("webhook", "event", "created_at", "state", "attempts", "next_try_at", "problem", "message_id")
    columns = ("created_at", "webhook", "event", "state", "attempts", "problem")
    filters = {"webhook": "webhook", "event": "event", "state": "state"}
    read = Ability.ADMIN
    write = remove = None
    table = DeliveryTable
    api_actions = DeliveryActions
    list_template = "cmms/webhooks/list.html"
    detail_template = "cmms/webhooks/delivery.html"

    def detail_context(self, request: Any, record: Delivery) -> dict[str, Any]:
        return {"body": json.dumps(record.message, indent=2, ensure_ascii=False)}


DeliverySerializer = serializer_for(Deliveries())


class WebhookForm(RecordForm):
    events = forms.MultipleChoiceField(
        label=_("Events"),
        choices=Event.choices,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Tick none to get all."),
    )

    class Meta(RecordForm.Meta):
        model = Webhook
        fields = ("name", "url", "events", "is_active", "allow_private")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["events"] = self.instance.event_names

    def clean_events(self) -> str:
        return ", ".join(self.cleaned_data["events"])


class WebhookSecret(serializers.Serializer):
    secret = serializers.CharField()


class WebhookActions:
    @extend_schema(request=None, responses={201: DeliverySerializer})
    @action(detail=True, methods=["post"])
    def test(self: Any, request: Any, pk: str) -> Response:
        """Queue a test message; the answer is its delivery."""
        return self.respond_once(
            lambda: DeliverySerializer(queue_test(self.get_object())).data, status.HTTP_201_CREATED
        )

    @extend_schema(request=None, responses=WebhookSecret)
    @action(detail=True, methods=["get", "post"])
    def secret(self: Any, request: Any, pk: str) -> Response:
        """The signing secret. POST replaces it first."""
        webhook = self.get_object()
        if request.method == "POST":
            self.respond_once(webhook.replace_secret)
        return Response({"secret": webhook.secret().text})


class Webhooks(RecordType):
    name = "webhooks"
    model = Webhook
    empty = _("A webhook tells another program when work is assigned or an interval changes. Add the first.")
    fields = WebhookForm.Meta.fields
    columns = ("name", "url", "is_active")
    search = ("name", "url")
    read = write = remove = Ability.ADMIN
    form = WebhookForm
    api_actions = WebhookActions
    list_template = "cmms/webhooks/list.html"
    detail_template = "cmms/webhooks/webhook.html"

    def detail_context(self, request: Any, record: Webhook) -> dict[str, Any]:
        return {"deliveries": record.deliveries.all()[:10]}
