from typing import Any

from django.utils.translation import gettext_lazy as _

from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.web.layout import Link, Module, Panel
from directories.catalogue import records
from directories.models import Equipment, FailureGroup, Group

RECORDS = [
    records.Groups,
    records.Units,
    records.Elements,
    records.Locations,
    records.FailureTypes,
    records.FailureGroups,
    records.Costs,
]
LINKS = [
    Link(Module.DIRECTORIES, 10, _("Equipment"), "equipment-list"),
    Link(Module.DIRECTORIES, 20, _("Equipment groups"), "groups-list"),
    Link(Module.DIRECTORIES, 30, _("Elements"), "elements-list"),
    Link(Module.DIRECTORIES, 40, _("Locations"), "locations-list"),
    Link(Module.DIRECTORIES, 50, _("Failure list"), "failure-types-list"),
    Link(Module.DIRECTORIES, 55, _("Failure groups"), "failure-groups-list"),
    Link(Module.DIRECTORIES, 60, _("Repair costs"), "costs-list"),
]


def _members(request: SignedInRequest, group: Group) -> dict[str, Any]:
    units = Equipment.visible_to(request.user).filter(group=group)
    return {"units": units[:12], "unit_count": units.count(), "elements": group.elements.all()}


PANELS = [
    Panel(Group, 50, "directories/group_members.html", _members),
    Panel(FailureGroup, 50, "directories/failure_group_types.html"),
    Panel(Equipment, 10, "directories/retire_instead.html", ability=Ability.PLAN, slot="undeletable"),
]
