"""The locations that a person sees, as a tree with counts of units."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Count, QuerySet
from django.utils import timezone

from cmms.accounts.models import User
from directories.models import Equipment, Location


@dataclass(eq=False)
class Branch:
    location: Location
    units_here: int  # in service
    units: int = 0  # with those of the locations inside
    children: list["Branch"] = field(default_factory=list)


def in_service(user: User | None) -> QuerySet[Equipment]:
    return Equipment.visible_to(user).exclude(retired_on__lte=timezone.localdate())


class Tree:
    def __init__(self, user: User | None) -> None:
        counts = dict(in_service(user).order_by().values_list("location").annotate(Count("pk")))
        self.units_nowhere: int = counts.get(None, 0)
        self.branches: dict[int | None, Branch] = {
            each.pk: Branch(each, counts.get(each.pk, 0)) for each in Location.visible_to(user)
        }
        self.roots: list[Branch] = []
        for branch in self.branches.values():
            parent = self.branches.get(branch.location.parent_id)
            (parent.children if parent else self.roots).append(branch)
        for branch, _depth in reversed(list(self.walk())):
            branch.units = branch.units_here + sum(child.units for child in branch.children)

    def walk(self) -> Iterator[tuple[Branch, int]]:
        """Each branch with its depth, before those inside it."""
        waiting = [(root, 0) for root in reversed(self.roots)]
        while waiting:
            branch, depth = waiting.pop()
            yield branch, depth
            waiting += [(child, depth + 1) for child in reversed(branch.children)]


def ancestors_of(record: Any, user: User | None) -> list[Any]:
    """What a location or a unit is part of, outermost first, as far up as the person may see."""
    visible, found = type(record).visible_to(user), [record]
    while found[0].parent_id and (parent := visible.filter(pk=found[0].parent_id).first()):
        if parent in found:
            break
        found.insert(0, parent)
    return found[:-1]


def path_to(location: Location | None, user: User | None) -> list[Location]:
    return [*ancestors_of(location, user), location] if location else []
