"""The indicators of each unit, as a file and in the API."""

import datetime as dt
from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.response import Response

from calculations.indicators.ledger import unit_indicators
from calculations.indicators.period import whole_log
from calculations.reports.columns import Column, Shown, row_data, serializer_of
from calculations.reports.scope import PeriodForm
from cmms import tables
from cmms.accounts.roles import Ability
from cmms.api.views import ApiView
from cmms.records.exports import ExportRequest
from directories.models import Equipment

_FIGURES = {
    "failures": Shown.COUNT,
    **dict.fromkeys(("mtbf_hours", "mttr_hours", "availability", "cost"), Shown.NUMBER),
    **dict.fromkeys(("accidents", "untimed", "unpriced", "backlog"), Shown.COUNT),
    **dict.fromkeys(("observed_hours", "downtime_hours", "failure_cost", "reactive_share"), Shown.NUMBER),
    **dict.fromkeys(("compliance", "backlog_hours", "usage", "mtbf_usage", "cost_per_usage"), Shown.NUMBER),
    "usage_unit": Shown.TEXT,
}
_COLUMNS = [Column(name, name, shown) for name, shown in _FIGURES.items()]
_NAMES = ["equipment", *_FIGURES, "from", "to"]


def _rows(units: Any, first: dt.date, last: dt.date) -> Iterable[dict[str, Any]]:
    for unit, tally in unit_indicators(units, first, last).items():
        yield {"equipment": unit.serial, **row_data(_COLUMNS, tally), "from": first, "to": last}


class KpiExport:
    name = "kpis"
    formats = ("json", "csv", "xlsx")

    def export(self, request: ExportRequest) -> bytes:
        form = PeriodForm(request.filters, request.user)
        form.require_valid()
        first, last = whole_log(form.scope.units, *form.days)
        if not all(form.days):
            request.warn(_("The period is %(first)s to %(last)s.") % {"first": first, "last": last})
        rows = [list(row.values()) for row in _rows(form.scope.units, first, last)]
        return tables.write_table(_NAMES, rows, request.format)


_PERIOD = ("from", "to")


class KpiApi(ApiView, GenericAPIView):
    ability = Ability.VIEW
    serializer_class = type(
        "Kpis",
        (serializer_of("Kpi", [Column("equipment", ""), *_COLUMNS]),),
        {name: serializers.DateField() for name in _PERIOD},
    )

    @extend_schema(
        operation_id="kpis_list",
        parameters=[
            *(OpenApiParameter(name) for name in ("equipment", "group", "location")),
            *(OpenApiParameter(name, dt.date) for name in _PERIOD),
        ],
        responses=serializer_class(many=True),
    )
    def get(self, request: Any) -> Response:
        """Each unit's indicators over inclusive days; by default the whole log. Null means no data."""
        given = request.query_params.dict()
        form = PeriodForm({k: v for k, v in given.items() if k not in ("page", "page_size")}, request.user)
        form.require_valid()
        units = form.scope.units
        page = Equipment.objects.filter(
            pk__in=self.paginate_queryset(units.values_list("pk", flat=True)) or ()
        )
        return self.get_paginated_response(list(_rows(page, *whole_log(units, *form.days))))
