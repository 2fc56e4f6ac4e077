"""The list, detail, edit and delete pages of every type of record."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from django.views import View
from django_tables2 import RequestConfig
from django_tables2.rows import BoundRows

from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.aside.asking import aside
from cmms.records.deletion import InUse, check_deletable
from cmms.records.exports import ExportRequest, download, export, is_slow
from cmms.records.filters import filterset_for
from cmms.records.forms import form_for
from cmms.records.history import history_of
from cmms.records.keys import find
from cmms.records.paging import page_of
from cmms.records.pickers import LONGEST_MENU
from cmms.records.search import Words
from cmms.records.tables import table_for
from cmms.records.types import RecordType, record_types
from cmms.web.form_page import FormPage

PAGE_SIZE = 50


class RecordView(View):
    request: Any
    record_type: RecordType = None  # type: ignore[assignment]
    ability: Ability | None = None

    @cached_property
    def record(self) -> Any:
        return get_object_or_404(self.record_type.visible_to(self.request.user), pk=self.kwargs["pk"])


class ListPage(RecordView):
    def get(self, request: SignedInRequest) -> HttpResponse:
        record_type = self.record_type
        filters = filterset_for(record_type)(request.GET, record_type.visible_to(request.user))
        records = filters.qs if filters.is_valid() else filters.queryset.none()
        table = table_for(record_type)(records)
        RequestConfig(request, paginate=False).configure(table)
        extra = record_type.list_context(request, records)
        table.page = page_of(table.data.data, PAGE_SIZE, request.GET.get("page"), extra.get("count"))
        table.paginator, table.page.object_list = table.page.paginator, BoundRows(list(table.page), table)
        context = {
            "type": record_type,
            "table": table,
            "filter_form": filters.form_with_pickers(request.user),
            "is_filtered": any(request.GET.get(name) for name in filters.filters),
            "add_url": request.user.can(record_type.write) and record_type.url("add"),
        }
        return render(request, record_type.list_template, context | extra)


class ExportFile(RecordView):
    def get(self, request: SignedInRequest) -> HttpResponse:
        known = filterset_for(self.record_type).base_filters
        filters = {name: value for name, value in request.GET.items() if name in known}
        wanted = ExportRequest(request.GET.get("format", "xlsx"), filters, request.user)
        if is_slow(self.record_type, wanted) and (answer := aside(request)):
            return answer
        try:
            return download(export(self.record_type, wanted), self.record_type.name, wanted.format)
        except ValidationError as refusal:
            messages.error(request, " ".join(refusal.messages))
            return redirect(self.record_type.url("list"))


def _is_narrowed_by(model: Any, owner_model: Any) -> bool:
    return any(
        [each.model_field(name).related_model for name in pair] == [model, owner_model]
        for each in record_types().values()
        for pair in each.model.narrowed_by.items()
    )


class Options(RecordView):
    """What a picker offers: matches for `q`, or the choices that go with `owner_type` and `owner`."""

    def get(self, request: SignedInRequest) -> HttpResponse:
        model = self.record_type.model
        if owner_type := record_types().get(request.GET.get("owner_type", "")):
            if not _is_narrowed_by(model, owner_type.model):
                return JsonResponse({"options": []})
            try:
                owner = find(owner_type.model, request.GET.get("owner", ""), request.user)
            except ValidationError:
                return JsonResponse({"options": []})
            records = model.choices_for(request.user, owner)[: 20 * LONGEST_MENU]
        else:
            words = Words(request.GET.get("q", "")).found_in(model, self.record_type.search)
            records = model.choices_for(request.user).filter(words)[:20]
        return JsonResponse({"options": [[record.key, str(record)] for record in records]})


class DetailPage(RecordView):
    def get(self, request: SignedInRequest, pk: int) -> HttpResponse:
        record_type, record = self.record_type, self.record
        facts = map(self._fact, (*record_type.fields, *record_type.computed))
        context = {
            "type": record_type,
            "record": record,
            "facts": [fact for fact in facts if fact[1] not in (None, "")],
            "history": history_of(record) if hasattr(record, "history") else None,
            "edit_url": request.user.can(record_type.write) and record_type.url("edit", pk),
            "delete_url": request.user.can(record_type.remove) and record_type.url("delete", pk),
        }
        return render(
            request, record_type.detail_template, context | record_type.detail_context(request, record)
        )

    def _fact(self, name: str) -> tuple[Any, Any]:
        in_words = getattr(self.record, f"get_{name}_display", None)
        return self.record_type.label(name), in_words() if in_words else getattr(self.record, name)


class EditPage(RecordView, FormPage):
    """Adds a record, or with `pk` edits one. The query string fills a new one's fields."""

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        editing = "pk" in self.kwargs
        given = {name: value for name, value in self.request.GET.items() if name in self.record_type.fields}
        options = {"instance": self.record} if editing else {"initial": given}
        return form_for(self.record_type)(**self.get_form_kwargs() | options, user=self.request.user)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        names = {"type": self.record_type.singular}
        if "pk" in self.kwargs:
            title, back = _("Edit %(type)s") % names, self.record.get_absolute_url()
        else:
            title, back = (
                str(self.record_type.add_title) or _("Add %(type)s") % names,
                self.record_type.url("list"),
            )
        return super().get_context_data(title=title, cancel_url=back, **context)

    def perform(self, form: Any) -> str:
        self.record_type.save(form.instance, self.request.user)
        messages.success(self.request, _("Saved %(record)s.") % {"record": form.instance})
        return form.instance.get_absolute_url()


class DeletePage(RecordView, FormPage):
    template_name = "cmms/records/delete.html"
    form_class = forms.Form

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        try:
            check_deletable(self.record)
        except InUse as refusal:
            context["refusal"] = refusal.message
        return super().get_context_data(type=self.record_type, record=self.record, **context)

    def perform(self, form: Any) -> str:
        check_deletable(self.record)
        name = str(self.record)
        self.record_type.delete(self.record, self.request.user)
        messages.success(self.request, _("Deleted %(record)s.") % {"record": name})
        return self.record_type.url("list")


def pages_for(record_type: RecordType) -> list[URLPattern]:
    pages: list[tuple[str, str, type[RecordView], Ability | None]] = [
        ("list", "", ListPage, record_type.read),
        ("export", "export/", ExportFile, record_type.read),
        ("options", "options/", Options, record_type.read),
        ("add", "add/", EditPage, record_type.write),
        ("detail", "<int:pk>/", DetailPage, record_type.read),
        ("edit", "<int:pk>/edit/", EditPage, record_type.write),
        ("delete", "<int:pk>/delete/", DeletePage, record_type.remove),
    ]
    return [
        path(
            f"{record_type.name}/{route}",
            view.as_view(record_type=record_type, ability=ability),
            name=f"{record_type.name}-{name}",
        )
        for name, route, view, ability in pages
        if ability is not None
    ]
