from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from cmms.accounts.models import User
from cmms.records.types import RecordType
from directories.models import Cost, Element, Equipment, FailureGroup, FailureType, Group, Location
from directories.models.locations import locations_open_to


def _keep_in_scope(location: Location | None, user: User | None, field: str) -> None:
    if location is None and locations_open_to(user) is not None:
        raise ValidationError({field: _("Choose one of your locations, or you will not see this record.")})


class Groups(RecordType):
    name = "groups"
    model = Group
    empty = _("A group holds like units, such as all feed pumps. Their failures are pooled. Add the first.")
    fields = ("code", "name", "clock", "record_ends_on", "record_resumes_on")
    columns = ("code", "name", "clock")
    search = ("code", "name")
    filters = {"code": "code", "clock": "clock"}


class Units(RecordType):
    name = "equipment"
    model = Equipment
    title = _("Equipment")
    empty = _("No equipment yet. Add a group and then its units, or import the list you already have.")
    fields = (
        *("serial", "group", "name", "released_on", "commissioned_on", "observed_from", "retired_on"),
        *("location", "parent", "criticality", "maker", "model", "warranty_until"),
    )
    sections = {
        "": ("serial", "name", "group", "location", "parent", "criticality"),
        _("Dates"): ("released_on", "commissioned_on", "observed_from", "retired_on"),
        _("Purchase"): ("maker", "model", "warranty_until"),
    }
    columns = ("serial", "name", "group", "location", "criticality", "commissioned_on", "retired_on")
    search = ("serial", "name", "maker", "model")
    filters = {"serial": "serial", "group": "group", "location": "location", "criticality": "criticality"}
    typed_filters = ("criticality",)

    def save(self, record: Any, user: User | None) -> None:
        _keep_in_scope(record.location, user, "location")
        record.save()


class Elements(RecordType):
    name = "elements"
    model = Element
    empty = _(
        "An element is a part that is renewed on its own, such as a bearing. Each gets its own interval."
    )
    fields = ("group", "code", "name")
    columns = ("code", "name", "group")
    search = ("code", "name", "group__code", "group__name")
    filters = {"group": "group", "code": "code"}


class Locations(RecordType):
    name = "locations"
    model = Location
    empty = _("Add your sites, shops and lines to print a plan for each.")
    fields = columns = ("code", "name", "kind", "parent")
    search = ("code", "name")
    filters = {"code": "code", "kind": "kind", "parent": "parent"}

    def save(self, record: Any, user: User | None) -> None:
        if record.pk is None:
            _keep_in_scope(record.parent, user, "parent")
        record.save()


class FailureTypes(RecordType):
    name = "failure-types"
    model = FailureType
    title = _("Failure list")
    empty = _(
        "List the ways things fail and the work that prevents each, so that each counts where it should."
    )
    fields = ("name", "failure_group", "prevented_by")
    columns = fields
    search = ("name", "failure_group__name")
    filters = {"failure_group": "failure_group", "prevented_by": "prevented_by"}


class FailureGroups(RecordType):
    name = "failure-groups"
    model = FailureGroup
    empty = _("A failure group, such as wear or fouling, sets the preventing work for all of its types.")
    fields = columns = ("name", "prevented_by")
    search = ("name",)
    filters = {"prevented_by": "prevented_by"}


class Costs(RecordType):
    name = "costs"
    model = Cost
    empty = _(
        "Add what planned work and a failure cost. Until then, costs come from the cards or are assumed."
    )
    sections = {
        "": ("group", "element", "work", "strategy"),
        _("Money and downtime"): ("planned_cost", "failure_cost", "planned_hours", "failure_hours"),
        _("Intervals, in days or in the group's meter unit"): (
            *("current_interval", "min_interval", "max_interval", "first_life"),
            *("mission_time", "max_failure_probability"),
        ),
        _("What an engineer knows"): (
            "prior_mean_life",
            "prior_life_unit",
            "prior_wear_out",
            "prior_sureness",
        ),
        _("Statistics"): ("law", "correction"),
    }
    fields = tuple(name for names in sections.values() for name in names)
    columns = ("group", "element", "work", "planned_cost", "failure_cost", "current_interval_text")
    labels = {"current_interval_text": _("Current interval")}
    search = ("group__code", "group__name", "element__code", "element__name")
    filters = {"group": "group", "work": "work", "strategy": "strategy", "element": "element__code"}
