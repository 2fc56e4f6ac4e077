from typing import Any

from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.records.forms import RecordForm
from cmms.records.tables import RecordTable
from cmms.records.types import RecordType
from directories.models import Equipment
from repaircards.meters.actions import delete_reading, record_reading
from repaircards.meters.charts import readings_chart
from repaircards.meters.latest import latest_readings
from repaircards.meters.models import Meter, Reading
from repaircards.meters.usage import surge_of


class ReadingForm(RecordForm):
    blanks = {"meter": _("Main meter")}
    sections = {
        "": ("equipment", "meter", "value", "read_at", "note"),
        _("If the count went down"): ("event", "counted_to"),
    }

    class Meta(RecordForm.Meta):
        model = Reading
        fields = ("equipment", "read_at", "value", "meter", "event", "counted_to", "disregarded", "note")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.sections = {**self.sections, _("If this reading is wrong"): ("disregarded",)}
        else:
            self.initial["read_at"] = self.initial.get("read_at") or timezone.now()


class ReadingTable(RecordTable):
    def render_value(self, record: Reading) -> str:
        return format_html("<s>{}</s>" if record.disregarded else "{}", record.value_text)

    def render_event(self, value: str) -> str:
        return value.partition(":")[0]


class LatestReading(serializers.Serializer):
    equipment = serializers.CharField(source="equipment.serial")
    meter = serializers.CharField(allow_null=True)
    read_at = serializers.DateTimeField(allow_null=True)
    value = serializers.FloatField(allow_null=True)
    unit = serializers.CharField()
    stale = serializers.BooleanField()
    out_of_limits = serializers.BooleanField()


class ReadingActions:
    @extend_schema(responses=LatestReading(many=True), filters=False)
    @action(detail=False, takes=())
    def latest(self: Any, request: Any) -> Response:
        """The last reading of every meter in service; stale ones and those out of limits come first."""
        page = self.paginate_queryset(latest_readings(Equipment.visible_to(request.user)))
        return self.get_paginated_response(LatestReading(page, many=True).data)


class Readings(RecordType):
    name = "readings"
    model = Reading
    empty = _("No readings yet. Add one, or import a file with the columns equipment, read_at and value.")
    fields = ReadingForm.Meta.fields
    computed = ("order",)
    columns = ("read_at", "equipment", "meter", "value", "event", "note", "order")
    search = ("equipment__serial", "equipment__name", "meter__name", "note")
    filters = {
        "equipment": "equipment",
        "group": "equipment__group",
        "location": "equipment__location",
        "meter": "meter__name",
    }
    date_field = "read_at"
    related = ("equipment__group",)
    import_identity = ("equipment", "meter", "read_at", "event")
    write = Ability.WORK
    form = ReadingForm
    table = ReadingTable
    api_actions = ReadingActions
    list_template = "repaircards/meters/list.html"
    detail_template = "repaircards/meters/detail.html"

    def save(self, record: Any, user: User | None) -> None:
        record_reading(record)

    def delete(self, record: Any, user: User | None) -> None:
        delete_reading(record)

    def detail_context(self, request: Any, record: Reading) -> dict[str, Any]:
        return {"chart": readings_chart(record.equipment, record.meter), "surge": surge_of(record)}


class Meters(RecordType):
    name = "meters"
    model = Meter
    title = _("Further meters")
    empty = _("A unit's main meter needs no record here. Add one for anything else, such as vibration.")
    sections = {
        "": ("name", "equipment", "kind", "unit", "stale_after_days"),
        _("Open a work order when a condition passes a limit"): (
            *("lower_limit", "upper_limit", "work", "element", "template"),
        ),
    }
    fields = tuple(name for names in sections.values() for name in names)
    columns = ("name", "equipment", "kind", "unit", "lower_limit", "upper_limit")
    search = ("name", "equipment__serial", "equipment__name")
    filters = {"equipment": "equipment", "group": "equipment__group", "kind": "kind"}
    list_template = "repaircards/meters/list.html"
    detail_template = "repaircards/meters/detail.html"

    def detail_context(self, request: Any, record: Meter) -> dict[str, Any]:
        return {"chart": readings_chart(record.equipment, record)}
