"""My work, and the small forms that act on one work order."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.records.pages import PAGE_SIZE, DeletePage, RecordView
from cmms.records.paging import rows_of
from cmms.web.form_page import FormPage
from repaircards.models import WorkOrder
from repaircards.orders import entries
from repaircards.orders.actions import change_status, unfinished_by_urgency
from repaircards.orders.forms import ChecklistForm, CommentForm, LabourForm, MoveForm
from repaircards.orders.job_sheet import job_sheet_file
from repaircards.orders.models import Labour
from repaircards.orders.records import WorkOrders
from repaircards.orders.states import Status

UNASSIGNED_SHOWN = 10
_MOVE_TITLES: dict[str, Any] = {
    Status.OPEN: _("Reopen"),
    Status.IN_PROGRESS: _("Start"),
    Status.ON_HOLD: _("Put on hold"),
    Status.CLOSED: _("Close"),
    Status.CANCELLED: _("Cancel as not performed"),
}


@needs(Ability.WORK)
def my_work(request: SignedInRequest) -> HttpResponse:
    orders = unfinished_by_urgency(WorkOrder.visible_to(request.user))
    unassigned = orders.filter(assignee=None)
    context = {
        "title": _("My work"),
        "page": Paginator(orders.filter(assignee=request.user), PAGE_SIZE).get_page(request.GET.get("page")),
        "unassigned": rows_of(unassigned, 0, UNASSIGNED_SHOWN),
        "unassigned_count": unassigned.count(),
    }
    return render(request, "repaircards/orders/my_work.html", context)


@needs(Ability.VIEW)
def job_sheet(request: SignedInRequest, pk: int) -> HttpResponse:
    return job_sheet_file(request, get_object_or_404(WorkOrder.visible_to(request.user), pk=pk))


class OrderPage(RecordView, FormPage):
    record_type = WorkOrders()
    ability = Ability.WORK

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        order = self.record
        about = {"lead": f"{order} · {order.equipment}", "cancel_url": order.get_absolute_url()}
        return super().get_context_data(order=order, **about, **context)


class MovePage(OrderPage):
    template_name = "repaircards/orders/move.html"
    status = ""

    def get_form(self, form_class: Any = None) -> MoveForm:
        return MoveForm(order=self.record, status=self.status, **self.get_form_kwargs())

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        title = _MOVE_TITLES[self.status]
        return super().get_context_data(title=title, submit_label=title, status=self.status, **context)

    def perform(self, form: MoveForm) -> str:
        change_status(self.record, self.status, self.request.user, **form.cleaned_data)
        return self.record.get_absolute_url()


class ChecklistPage(OrderPage):
    extra_context = {"title": _("Checklist")}

    def get_form(self, form_class: Any = None) -> ChecklistForm:
        return ChecklistForm(order=self.record, **self.get_form_kwargs())

    def perform(self, form: ChecklistForm) -> str:
        for item in form.answered_items():
            entries.save_checklist_item(item, self.request.user)
        if "close-out" in self.request.POST:
            return reverse("work-orders-close-out", args=[self.record.pk])
        messages.success(self.request, _("The checklist is saved."))
        return self.record.get_absolute_url()


class LabourPage(OrderPage):
    extra_context = {"title": _("Add labour")}

    def get_form(self, form_class: Any = None) -> LabourForm:
        labour = Labour(order=self.record, person=self.request.user)
        return LabourForm(instance=labour, user=self.request.user, **self.get_form_kwargs())

    def perform(self, form: LabourForm) -> str:
        entries.save_labour(form.instance, self.request.user)
        return f"{self.record.get_absolute_url()}#labour"


class CommentPage(OrderPage):
    extra_context = {"title": _("Comment")}

    def get_form(self, form_class: Any = None) -> CommentForm:
        return CommentForm(**self.get_form_kwargs())

    def perform(self, form: CommentForm) -> str:
        entries.add_comment(self.record, self.request.user, form.cleaned_data["text"])
        return f"{self.record.get_absolute_url()}#comments"


class DeleteEntry(DeletePage):
    """Returns to the page on which the entry was shown, and not to a list of all of them."""

    def perform(self, form: Any) -> str:
        shown_on = self.record.get_absolute_url()
        super().perform(form)
        return shown_on
