"""A report declared once gives its page, its files, its API route and its export command."""

import datetime as dt
import json
from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import URLPattern, path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response
from rest_framework.utils.encoders import JSONEncoder

from calculations.reports.columns import serializer_of
from calculations.reports.documents import Document, Layout, Plot
from calculations.reports.scope import ScopeForm
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.api.views import ApiView
from cmms.aside.asking import aside
from cmms.records.exports import ExportRequest, download, file_responses
from cmms.text import Text
from cmms.web.forms import DayInput
from directories.assets.size import are_many, are_many_to_fit

FIRST_ROWS = 15
PAGE_SIZE = 100


class Report:
    name: str
    title: Text
    layouts: Sequence[Layout]  # every table that it may hold
    form: type[ScopeForm] = ScopeForm
    tabs = ""  # a template
    formats: tuple[str, ...] = ("pdf", "xlsx", "json")
    runs_engine = False  # on each unit, which is far slower than adding up its cards

    def build(self, form: Any) -> Document:
        raise NotImplementedError

    def is_slow(self, form: ScopeForm) -> bool:
        return form.is_valid() and (are_many_to_fit if self.runs_engine else are_many)(form.scope.units)

    def document(self, filters: Mapping[str, Any], user: User | None) -> Document:
        form = self.form(filters, user)
        form.require_valid()
        return self.build(form)

    def export(self, request: ExportRequest) -> bytes:
        document = self.document(request.filters, request.user)
        for line in (document.subtitle, *document.warnings):
            request.warn(str(line))
        if request.format == "json":
            return json.dumps(document.data(), cls=JSONEncoder, ensure_ascii=False, indent=1).encode() + b"\n"
        return document.pdf() if request.format == "pdf" else document.xlsx()

    def routes(self, page: str) -> list[URLPattern]:
        return [
            path(page, needs(Ability.VIEW)(lambda request: self._page(request)), name=self.name),
            path(f"api/v1/reports/{self.name}/", self._api(), name=f"api-{self.name}"),
        ]

    def _page(self, request: SignedInRequest) -> HttpResponse:
        form, wanted = self.form(request.GET, request.user), request.GET.get("format")
        if self.is_slow(form) and (answer := aside(request, kept=wanted not in ("pdf", "xlsx"))):
            return answer
        context = {
            "report": self,
            "title": self.title,
            "filter_form": form,
            "is_filtered": any(request.GET.get(name) for name in form.fields),
        }
        if form.is_valid():
            document = self.build(form)
            if wanted in ("pdf", "xlsx"):
                try:
                    return download(document.pdf() if wanted == "pdf" else document.xlsx(), self.name, wanted)
                except forms.ValidationError as refusal:  # too long to print
                    messages.error(request, " ".join(refusal.messages))
                    query = request.GET.copy()
                    del query["format"]
                    return redirect(f"{request.path}?{query.urlencode()}")
            context |= on_page(document, request)
        return render(request, "calculations/reports/page.html", context)

    def _api(report) -> Any:
        class Api(ApiView):
            ability = Ability.VIEW

            @extend_schema(
                operation_id=f"reports_{report.name.replace('-', '_')}",
                description=f"{report.title}. Null means no data.",
                parameters=[OpenApiParameter("format", enum=list(report.formats)), *report._parameters()],
                responses=file_responses(report.formats, schema_of(report.name, report.layouts)),
            )
            def get(self, request: Any) -> HttpResponse:
                filters = request.query_params.dict()
                if (wanted := filters.pop("format", "json")) not in report.formats:
                    raise ValidationError({"format": [", ".join(report.formats)]})
                if report.is_slow(report.form(filters, request.user)) and (answer := aside(request)):
                    return answer
                if wanted == "json":
                    return Response(report.document(filters, request.user).data())
                content = report.export(ExportRequest(wanted, filters, request.user))
                return download(content, report.name, wanted)

        return Api.as_view()

    def _parameters(self) -> list[OpenApiParameter]:
        def choices(field: forms.Field) -> list[str] | None:
            return [value for value, _label in getattr(field, "choices", ()) if value] or None

        fields = self.form({}, None).fields
        return [
            OpenApiParameter(name, _type_of(field), required=field.required, enum=choices(field))
            for name, field in fields.items()
        ]


def _type_of(field: forms.Field) -> Any:
    if isinstance(field, forms.FloatField | forms.DecimalField):
        return float
    if isinstance(field, forms.IntegerField):
        return int
    return dt.date if isinstance(field.widget, DayInput) else str


def schema_of(name: str, layouts: Sequence[Layout]) -> type[serializers.Serializer]:
    def camel(text: str) -> str:
        return text.title().replace("-", "").replace("_", "")

    tables = {
        layout.key: serializer_of(camel(name) + camel(layout.key), layout.columns)(
            many=not layout.single, allow_null=layout.single
        )
        for layout in layouts
    }
    notes = serializers.ListField(child=serializers.CharField())
    fields = {"about": serializers.CharField(), **tables, "notes": notes}
    return type(f"{camel(name)}Report", (serializers.Serializer,), fields)


def on_page(document: Document, request: SignedInRequest) -> dict[str, Any]:
    """The context of calculations/reports/document.html. `?all=KEY` pages through one table."""
    parts: list[dict[str, Any]] = []
    alone = sum(isinstance(part, Plot) for part in document.parts) == 1
    for part in document.parts:
        if isinstance(part, Plot):
            parts.append({"plot": part, "alone": alone})
        elif part.is_shown:
            whole = request.GET.get("all") == part.layout.key
            page = Paginator(part.rows, PAGE_SIZE).get_page(request.GET.get("page")) if whole else None
            rows = [part.cells(row) for row in (part.rows[:FIRST_ROWS] if page is None else page)]
            parts.append({"listing": part, "rows": rows, "page": page})
    return {"document": document, "parts": parts}
