from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from calculations.levelling.nesting import offer_for
from calculations.resources.models import Crew, CrewTask, GroupRules, Window
from cmms.accounts.models import User
from cmms.records.forms import RecordForm
from cmms.records.types import RecordType
from directories.models import Equipment
from directories.models.locations import locations_open_to


def require_reach(units: QuerySet[Equipment], user: User | None) -> None:
    if (allowed := locations_open_to(user)) is not None and units.exclude(location__in=allowed).exists():
        raise ValidationError(_("This bears on units outside your locations."))


class WithinReach(RecordType):
    """Written only by those who see all of the record's `units`."""

    list_template = "calculations/resources/list.html"

    def save(self, record: Any, user: User | None) -> None:
        for each in filter(None, (record, record.stored())):
            require_reach(each.units, user)
        record.save()

    def delete(self, record: Any, user: User | None) -> None:
        require_reach(record.units, user)
        record.delete()


class Crews(WithinReach):
    name = "crews"
    model = Crew
    empty = _("Add a crew for each trade whose hours limit the plan, then give it work under Crew tasks.")
    fields = columns = ("code", "name", "weekly_hours")
    search = ("code", "name")


class CrewTaskForm(RecordForm):
    blanks = {"group": _("Every group"), "element": _("Any element")}

    class Meta(RecordForm.Meta):
        model = CrewTask
        fields = ("crew", "group", "element", "work")


class CrewTasks(WithinReach):
    name = "crew-tasks"
    model = CrewTask
    empty = _("Say which crew does which work. Work with no crew has no limit on its hours.")
    fields = columns = CrewTaskForm.Meta.fields
    filters = {"crew": "crew", "group": "group"}
    form = CrewTaskForm


class WindowForm(RecordForm):
    blanks = dict.fromkeys(("location", "group", "equipment"), _("All"))
    sections = {
        "": ("title", "kind", "starts_on", "ends_on"),
        _("For a shutdown or a blackout"): ("location", "group", "equipment"),
        _("For other crew hours"): ("crew", "weekly_hours"),
    }

    class Meta(RecordForm.Meta):
        model = Window
        fields = (
            *("title", "kind", "starts_on", "ends_on"),
            *("location", "group", "equipment", "crew", "weekly_hours"),
        )


class Windows(WithinReach):
    name = "calendar-periods"
    model = Window
    empty = _("Add shutdowns, blackouts, holidays, and weeks in which a crew has more or fewer hours.")
    fields = WindowForm.Meta.fields
    columns = fields[:-1]
    search = ("title",)
    filters = {"kind": "kind"}
    form = WindowForm


class RulesOfGroups(WithinReach):
    name = "group-rules"
    model = GroupRules
    empty = _(
        "Give a group a set-up cost so that its jobs share stops, or have its changes wait for approval."
    )
    fields = (
        "group",
        "setup_cost",
        "downtime_cost",
        "overhauls_need_shutdown",
        "nest_cycles",
        "needs_approval",
    )
    columns = ("group", "setup_cost", "overhauls_need_shutdown", "nest_cycles", "needs_approval")
    filters = {"group": "group"}
    detail_template = "calculations/resources/rules.html"

    def detail_context(self, request: Any, record: GroupRules) -> dict[str, Any]:
        return {"offer": offer_for(record)}
