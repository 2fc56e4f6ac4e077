"""Work orders, job templates, labour and checklist items as records."""

from typing import Any

import django_filters
from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.api.serializers import RecordSerializer
from cmms.records.filters import RecordFilters
from cmms.records.keys import find
from cmms.records.tables import RecordTable
from cmms.records.types import RecordType
from repaircards.models import WorkOrder
from repaircards.orders import entries
from repaircards.orders.api import OrderActions
from repaircards.orders.costs import cost_lines, roll_up
from repaircards.orders.forms import ChecklistForm, CommentForm, LabourForm, OrderForm, TemplateForm
from repaircards.orders.linking import correct_card_of
from repaircards.orders.models import ChecklistItem, JobTemplate, Labour
from repaircards.orders.templates import check_assignee, issue, template_fields


class OrderSerializer(RecordSerializer):
    def to_internal_value(self, data: Any) -> Any:
        """A new order takes from its template whatever the caller leaves out."""
        if self.instance is None and isinstance(data, dict) and (name := data.get("template")):
            try:
                template = find(JobTemplate, name, self.context["request"].user)
            except ValidationError as refusal:
                raise ValidationError({"template": refusal.messages}) from refusal
            inherited = template_fields(template).items()
            keyed = {field: getattr(value, "key", value) for field, value in inherited if value}
            data = keyed | dict(data.items())
        return super().to_internal_value(data)


class OrderFilters(RecordFilters):
    show = django_filters.ChoiceFilter(
        label=_("Show"),
        choices=[("unfinished", _("Unfinished")), ("overdue", _("Overdue")), ("unassigned", _("Unassigned"))],
        empty_label=_("All"),
        method="only",
    )

    def only(self, orders: QuerySet, name: str, wanted: str) -> QuerySet:
        narrower = {"overdue": Q(due_on__lt=timezone.localdate()), "unassigned": Q(assignee=None)}
        return orders.filter(narrower.get(wanted, Q()), status__in=WorkOrder.UNFINISHED)


class OrderTable(RecordTable):
    def render_title(self, record: WorkOrder) -> str:
        return render_to_string("repaircards/orders/link.html", {"order": record})

    def render_status(self, record: WorkOrder) -> str:
        return render_to_string("repaircards/orders/status.html", {"order": record})


class WorkOrders(RecordType):
    name = "work-orders"
    model = WorkOrder
    empty = _("No work has been issued. Add a work order, or issue a job from the schedule.")
    fields = OrderForm.Meta.fields
    computed = ("status", "reason", "started_at", "card", "found_by")
    columns = ("title", "equipment", "kind", "status", "priority", "assignee", "due_on")
    search = ("id", "title", "description", "equipment__serial", "equipment__name")
    filters = {
        "equipment": "equipment",
        "group": "equipment__group",
        "location": "equipment__location",
        "kind": "kind",
        "status": "status",
        "assignee": "assignee",
        "priority": "priority",
    }
    date_field = "due_on"
    remove = None
    form = OrderForm
    table = OrderTable
    filterset = OrderFilters
    serializer = OrderSerializer
    api_actions = OrderActions
    detail_template = "repaircards/orders/detail.html"

    def save(self, record: WorkOrder, user: User | None) -> None:
        stored = record.stored()
        is_moved = stored and record.is_unfinished and stored.equipment_id != record.equipment_id
        if stored is None or is_moved or stored.assignee_id != record.assignee_id:
            check_assignee(record)
        if stored is None:
            issue(record)
            return
        if stored.template_id != record.template_id:
            raise ValidationError({"template": _("A template is chosen only when the work order is added.")})
        record.save()
        correct_card_of(record, stored)

    def detail_context(self, request: Any, record: WorkOrder) -> dict[str, Any]:
        return {
            "may_note": entries.may_note_on(record, request.user),
            "checklist": ChecklistForm(order=record),
            "labour": record.labour.select_related("person"),
            "labour_form": LabourForm(user=request.user, instance=Labour(order=record, person=request.user)),
            "cost_lines": cost_lines(record),
            "total": roll_up(record),
            "comments": record.comments.select_related("author"),
            "comment_form": CommentForm(),
        }


class JobTemplates(RecordType):
    name = "job-templates"
    model = JobTemplate
    empty = _("No job templates yet. Add one to give work orders their instructions and checklist.")
    sections = TemplateForm.sections
    fields = TemplateForm.Meta.fields
    columns = ("name", "group", "element", "kind", "assignee", "planned_hours")
    search = ("name", "title", "instructions")
    filters = {"group": "group", "kind": "kind"}
    form = TemplateForm
    detail_template = "repaircards/orders/job_template.html"


class LabourEntries(RecordType):
    name = "labour"
    model = Labour
    title = _("Labour")
    empty = _("No labour yet. Add hours on a work order's page.")
    fields = ("order", *LabourForm.Meta.fields)
    columns = ("worked_on", "order", "person", "hours", "rate", "note")
    search = ("note", "order__title")
    filters = {"order": "order", "person": "person"}
    date_field = "worked_on"
    write = remove = Ability.WORK

    def save(self, record: Labour, user: User | None) -> None:
        entries.save_labour(record, user)

    def delete(self, record: Labour, user: User | None) -> None:
        entries.delete_labour(record, user)


class ChecklistItems(RecordType):
    name = "checklist-items"
    model = ChecklistItem
    empty = _("No checklists yet. A work order gets one from its job template.")
    fields = ("order", "text", "unit", "lowest", "highest", "value", "result")
    columns = ("text", "order", "order__equipment", "value", "unit", "result")
    related = ("order__equipment",)
    search = ("text", "order__title")
    filters = {"order": "order", "equipment": "order__equipment", "result": "result"}
    write = Ability.WORK

    def save(self, record: ChecklistItem, user: User | None) -> None:
        entries.save_checklist_item(record, user)
