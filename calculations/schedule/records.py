"""The schedule as a list, in the browser and the API."""

from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import Count, Q, QuerySet, Sum
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.response import Response

from calculations.levelling.models import Placement
from calculations.models import Job
from calculations.schedule.actions import cancelled_order, complete_job, issue_job
from calculations.schedule.period import period_of
from calculations.schedule.plan import plan_file
from cmms.accounts.roles import Ability
from cmms.api.serializers import RoundedDecimal, serializer_for
from cmms.records.exports import ExportRequest
from cmms.records.filters import RecordFilters
from cmms.records.tables import RecordTable
from cmms.records.types import RecordType
from repaircards.cards.records import Cards
from repaircards.orders.inputs import Input

CardSerializer = serializer_for(Cards())


class ScheduleFilters(RecordFilters):
    state = django_filters.ChoiceFilter(
        label=_("State"),
        choices=[("overdue", _("Overdue")), ("issued", _("Issued")), ("forecast", _("Not issued"))],
        empty_label=_("All"),
        method="in_state",
    )

    plan = django_filters.NumberFilter(
        label=_("Fixed plan"), widget=forms.HiddenInput, min_value=1, max_value=2**31, decimal_places=0
    )

    def in_state(self, jobs: QuerySet[Job], name: str, state: str) -> QuerySet[Job]:
        if state == "overdue":
            return jobs.filter(due_on__lt=timezone.localdate())
        return jobs.filter(order__isnull=state == "forecast")

    def filter_queryset(self, queryset: QuerySet[Job]) -> QuerySet[Job]:
        given = self.form.cleaned_data
        return super().filter_queryset(queryset).filter(due_on__lte=period_of(given["from"], given["to"])[1])


class ScheduleTable(RecordTable):
    state = tables.Column(_("State"), empty_values=(), orderable=False)
    act = tables.Column(_("Action"), empty_values=(), orderable=False)

    def render_state(self, record: Job) -> str:
        return render_to_string("calculations/schedule/state.html", {"record": record})

    def render_act(self, record: Job) -> str:
        if not (record.is_next and self.request.user.can(Ability.WORK)):
            return ""
        url = (
            reverse("work-orders-detail", args=[record.order_id])
            if record.order_id
            else reverse("schedule-complete", args=[record.pk])
        )
        return format_html(
            '<a class="button small" href="{}">{}<span class="unseen">: {}</span></a>', url, _("Done"), record
        )

    def render_element(self, value: Any) -> str:
        return str(value)

    def render_work(self, value: str, record: Job) -> str:
        return record.title or value


class Completion(Input):
    started_at = serializers.DateTimeField(required=False)
    finished_at = serializers.DateTimeField(required=False)
    cost = RoundedDecimal(max_digits=15, decimal_places=2, required=False)
    description = serializers.CharField(required=False, allow_blank=True)


class SoundCompletion(Completion):
    fault_found = serializers.BooleanField(
        default=None,
        allow_null=True,
        help_text="An issued inspection needs `false`. For a fault, use `fault/`.",
    )

    def validate_fault_found(self, found: bool | None) -> bool | None:
        if found:
            raise serializers.ValidationError(_("Post to this job's fault/ instead, which opens the repair."))
        return found


class Issued(serializers.Serializer):
    order = serializers.IntegerField()


class ScheduleActions:
    @extend_schema(request=SoundCompletion, responses={201: CardSerializer})
    @action(detail=True, methods=["post"], ability=Ability.WORK)
    def complete(self: Any, request: Any, pk: str) -> Response:
        """Record the job as done; the answer is its card."""
        given = SoundCompletion.read(request)
        given["fault_was_asked"] = given.pop("fault_found") is not None

        def perform() -> Any:
            return CardSerializer(complete_job(self.get_object(), **given)).data

        return self.respond_once(perform, status.HTTP_201_CREATED)

    @extend_schema(request=None, responses={201: Issued})
    @action(detail=True, methods=["post"], ability=Ability.PLAN)
    def issue(self: Any, request: Any, pk: str) -> Response:
        """Make the job a work order, whose date no refit moves."""
        return self.respond_once(lambda: {"order": issue_job(self.get_object()).pk}, status.HTTP_201_CREATED)


class Schedule(RecordType):
    name = "schedule"
    model = Job
    title = _("Schedule")
    empty = _(
        "Nothing is scheduled. Add a fixed plan, give a repair cost a current interval, or record cards."
    )
    computed = (
        "equipment",
        "element",
        "work",
        "due_on",
        "cost",
        "hours",
        "overdue",
        "order",
        "plan",
        "title",
        "basis",
        "best_on",
        "reason",
        "price",
        "misfit",
        "past_limit",
    )
    labels = {"best_on": _("Best date"), "past_limit": _("Past its limit")}
    columns = ("due_on", "equipment", "element", "work", "cost", "state", "act")
    search = ("equipment__serial", "equipment__name", "element__code", "element__name", "plan__title")
    filters = {
        "equipment": "equipment",
        "group": "equipment__group",
        "location": "equipment__location",
        "work": "work",
    }
    date_field = "due_on"
    write = remove = None
    formats = ("pdf", "xlsx", "csv", "json", "ics")
    table = ScheduleTable
    filterset = ScheduleFilters
    api_actions = ScheduleActions
    list_template = "calculations/schedule/list.html"
    detail_template = "calculations/schedule/job.html"

    def list_context(self, request: Any, records: QuerySet) -> dict[str, Any]:
        overdue = Count("pk", filter=Q(due_on__lt=timezone.localdate()))
        return records.aggregate(count=Count("*"), total_cost=Sum("cost"), overdue_count=overdue)

    def detail_context(self, request: Any, record: Job) -> dict[str, Any]:
        same_day = Job.with_included.filter(equipment=record.equipment_id, due_on=record.due_on)
        return {
            "cancelled": None if record.order_id else cancelled_order(record),
            "same_day": same_day.exclude(pk=record.pk).select_related("element"),
            "pin": Placement.pins_of(record).first(),
        }

    def export(self, records: QuerySet, request: ExportRequest) -> bytes | None:
        return plan_file(records, request)
