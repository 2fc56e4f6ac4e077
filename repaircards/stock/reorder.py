"""The parts that are below their minimum: as a page, a file and in the API."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action

from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.records.exports import download, file_responses
from cmms.tables import write_table
from directories.parts.models import Part
from repaircards.stock.ledger import parts_to_reorder

FORMATS = ("xlsx", "csv", "json")
COLUMNS = (
    *("supplier", "code", "name", "unit", "on_hand", "minimum_level", "to_order"),
    *("unit_cost", "order_cost", "lead_time_days"),
)


def reorder_file(file_format: str) -> HttpResponse:
    if file_format not in FORMATS:
        raise ValidationError(_("The reorder list comes as %(formats)s.") % {"formats": ", ".join(FORMATS)})
    rows = ([getattr(part, name) for name in COLUMNS] for part in parts_to_reorder())
    return download(write_table(COLUMNS, rows, file_format), "reorder", file_format)


@needs(Ability.VIEW)
def reorder_page(request: SignedInRequest) -> HttpResponse:
    if file_format := request.GET.get("format"):
        try:
            return reorder_file(file_format)
        except ValidationError as refusal:
            messages.error(request, refusal.message)
    parts = list(parts_to_reorder())
    context = {
        "title": _("Reorder list"),
        "lines": [(part, part.amount(part.minimum_level or 0), part.amount(part.to_order)) for part in parts],
        "total": sum(part.order_cost or 0 for part in parts),
        "unpriced": sum(part.unit_cost is None for part in parts),
        "formats": FORMATS,
    }
    return render(request, "repaircards/stock/reorder.html", context)


class ReorderLineSerializer(serializers.ModelSerializer):
    class Meta:
        model = Part
        fields = ("id", *COLUMNS)


class ReorderAction:
    @extend_schema(
        parameters=[OpenApiParameter("format", enum=FORMATS, description="Only JSON comes in pages.")],
        responses=file_responses(FORMATS, ReorderLineSerializer(many=True)),
        filters=False,
    )
    @action(detail=False, takes=["format"])
    def reorder(self: Any, request: Any) -> HttpResponse:
        """The parts below their minimum level, by supplier."""
        if (file_format := request.query_params.get("format") or "json") != "json":
            return reorder_file(file_format)
        page = self.paginate_queryset(parts_to_reorder())
        return self.get_paginated_response(ReorderLineSerializer(page, many=True).data)
