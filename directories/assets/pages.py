"""The tree of locations, and what the pages of a location and a unit say about their place in it."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from directories.assets.tree import Tree, ancestors_of, in_service, path_to
from directories.assets.warranty import warranty_of
from directories.models import Equipment, Location

UNITS_SHOWN = 25


@needs(Ability.VIEW)
def tree_page(request: SignedInRequest) -> HttpResponse:
    tree = Tree(request.user)
    walked = list(tree.walk())
    # The template closes as many lists as the next row is shallower, so no depth needs recursion.
    next_depths = [depth for _branch, depth in walked[1:]] + [0]
    rows = [
        (branch, range(depth - after)) for (branch, depth), after in zip(walked, next_depths, strict=False)
    ]
    context = {"title": _("Locations"), "rows": rows, "units_nowhere": tree.units_nowhere}
    return render(request, "directories/assets/tree.html", context)


def location_contents(request: SignedInRequest, location: Location) -> dict[str, Any]:
    units = in_service(request.user).filter(location=location).select_related("group")
    return {"branch": Tree(request.user).branches[location.pk], "units": units[:UNITS_SHOWN]}


def location_path(request: SignedInRequest, location: Location) -> dict[str, Any] | None:
    return {"steps": steps} if (steps := ancestors_of(location, request.user)) else None


def unit_path(request: SignedInRequest, unit: Equipment) -> dict[str, Any] | None:
    steps = [*path_to(unit.location, request.user), *ancestors_of(unit, request.user)]
    return {"steps": steps} if steps else None


def unit_children(request: SignedInRequest, unit: Equipment) -> dict[str, Any] | None:
    children = list(Equipment.visible_to(request.user).filter(parent=unit).select_related("group"))
    return {"children": children} if children else None


def unit_warranty(request: SignedInRequest, unit: Equipment) -> dict[str, Any] | None:
    warranty = None if unit.is_retired else warranty_of(unit)
    return {"warranty": warranty} if warranty else None
