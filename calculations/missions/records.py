from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.missions.api import MissionActions
from calculations.missions.models import Mission, System, units_named
from calculations.missions.pages import mission_context
from cmms.accounts.models import User
from cmms.api.serializers import RecordSerializer
from cmms.records.forms import RecordForm
from cmms.records.pickers import KeyField
from cmms.records.types import RecordType
from directories.models import Equipment, Group
from repaircards.meters.latest import in_service

_ONE_PERIOD = {"days": _("day"), "weeks": _("week"), "months": _("month"), "years": _("year")}


class SystemForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = System
        fields = ("name", "units", "needed", "reserve")

    def __init__(self, *args: Any, user: User | None, **kwargs: Any) -> None:
        super().__init__(*args, user=user, **kwargs)
        self.fields["group"] = KeyField(Group, user, required=False, label=_("Add every unit of a group"))
        self.fields["units"].required = False
        self.fields["units"].widget.attrs["rows"] = 6
        self.order_fields(["name", "group", "units"])

    def clean_units(self) -> str:
        named = units_named(self.cleaned_data["units"], self.user)
        of_group = in_service(Equipment.visible_to(self.user)).filter(group=self.cleaned_data.get("group"))
        units = [*(unit for unit in of_group if unit not in named), *named]
        if not units:
            raise ValidationError(_("Name at least one unit."))
        return "\n".join(unit.serial for unit in units)


class Serials(serializers.ListField):
    child = serializers.CharField()

    def to_representation(self, value: Any) -> list[str]:
        return value.splitlines()

    def to_internal_value(self, data: Any) -> Any:
        return "\n".join(super().to_internal_value(data))


class SystemSerializer(RecordSerializer):
    units = Serials(allow_empty=False, help_text=_("Serials, with the spares last."))


class Systems(RecordType):
    name = "systems"
    model = System
    empty = _("Add a system: units that do one job together, such as a fleet, or two pumps and a spare.")
    fields = SystemForm.Meta.fields
    columns = ("name", "layout")
    labels = {"layout": _("Units")}
    search = ("name", "units")
    form = SystemForm
    serializer = SystemSerializer
    list_template = "calculations/missions/list.html"
    detail_template = "calculations/missions/system.html"

    def save(self, record: Any, user: User | None) -> None:
        try:
            units_named(record.units, user)
        except ValidationError as refusal:
            raise ValidationError({"units": refusal.messages}) from refusal
        record.save()


class Missions(RecordType):
    name = "missions"
    model = Mission
    empty = _("Add a system, then a mission for it: a season, a voyage, the run to the next shutdown.")
    sections = {
        "": ("name", "system", "starts_on", "days", "risk", "usage_per_day"),
        _("If it recurs"): ("every", "period"),
        _("Work beforehand"): ("order", "lead_days"),
    }
    fields = tuple(name for names in sections.values() for name in names)
    computed = ("next_start",)
    labels = {"next_start": _("Next start"), "risk_text": _("Acceptable risk")}
    columns = ("name", "system", "next_start", "days", "risk_text")
    search = ("name", "system__name")
    filters = {"system": "system"}
    api_actions = MissionActions
    list_template = "calculations/missions/list.html"
    detail_template = "calculations/missions/mission.html"

    def detail_context(self, request: Any, record: Mission) -> dict[str, Any]:
        return mission_context(record, request.user) | {"facts": self._facts(record)}

    def _facts(self, mission: Mission) -> list[tuple[Any, Any]]:
        repeat = mission.every and f"{mission.every} {mission.get_period_display()}"
        shown = {
            "starts_on": mission.starts_on,
            "days": mission.days,
            "risk": mission.risk_text,
            "usage_per_day": mission.usage_per_day,
            "every": _ONE_PERIOD[mission.period] if mission.every == 1 else repeat,
            "next_start": mission.every and mission.next_start,
            "order": mission.get_order_display(),
            "lead_days": mission.lead_days,
        }
        return [(self.label(name), value) for name, value in shown.items() if value]
