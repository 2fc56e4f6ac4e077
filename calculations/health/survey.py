"""The records that one person's checks look at, each read once."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import cache, cached_property
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from calculations.health.models import Dismissal
from cmms.accounts.models import User
from directories.models import Cost, Element, Equipment, FailureType, Group, Location, PreventedBy
from repaircards.models import Card, Kind, WorkOrder


class Row(NamedTuple):
    """A card, without the cost of building a model instance."""

    id: int
    version: int
    equipment_id: int
    kind: str
    started_at: dt.datetime
    finished_at: dt.datetime | None
    degraded_since: dt.datetime | None
    completed: bool
    element_id: int | None
    failure_type_id: int | None
    remedy: str
    found_at_inspection: bool
    cost: Decimal | None
    cost_is_rolled_up: bool
    description: str
    reference: str
    order: int | None

    @property
    def is_failure(self) -> bool:
        return self.kind == "failure"

    @property
    def kind_label(self) -> str:
        return str(Kind(self.kind).label)

    @property
    def ended_at(self) -> dt.datetime:
        return self.finished_at or self.started_at


class Survey:
    def __init__(
        self, user: User | None, group: Group | None = None, location: Location | None = None
    ) -> None:
        self.user, self.now = user, timezone.now()
        units = Equipment.visible_to(user)
        if group:
            units = units.filter(group=group)
        if location:
            units = units.filter(location__in=Location.filtered_by(location.code))
        self.chosen: QuerySet[Equipment] = units
        self.dismissed = cache(self._read_dismissed)

    @staticmethod
    def _read_dismissed(check_name: str) -> set[str]:
        return set(Dismissal.objects.filter(check_name=check_name).values_list("key", flat=True))

    @cached_property
    def units(self) -> dict[int, Equipment]:
        return {unit.pk: unit for unit in self.chosen.select_related("group")}

    @cached_property
    def groups(self) -> dict[Group, list[Equipment]]:
        members = defaultdict(list)
        for unit in self.units.values():
            members[unit.group].append(unit)
        return members

    @cached_property
    def _cards(self) -> dict[int, list[Row]]:
        cards = Card.objects.filter(equipment__in=self.chosen).order_by("equipment_id", "started_at", "id")
        rows = map(Row._make, cards.values_list(*Row._fields).iterator(5000))
        return {unit: list(own) for unit, own in groupby(rows, attrgetter("equipment_id"))}

    def cards_of(self, unit: Equipment) -> list[Row]:
        """Oldest first."""
        return self._cards.get(unit.pk, [])

    @cached_property
    def orders_in_hand(self) -> set[int]:
        return set(WorkOrder.objects.filter(status__in=WorkOrder.UNFINISHED).values_list("pk", flat=True))

    def settled_cards(self) -> Iterator[tuple[Equipment, Row]]:
        """Without those of unfinished work orders, whose close-out will ask for what they lack."""
        in_hand = self.orders_in_hand
        for unit in self.units.values():
            yield from ((unit, card) for card in self.cards_of(unit) if card.order not in in_hand)

    @cached_property
    def elements(self) -> dict[int | None, Element]:
        return {element.pk: element for element in Element.objects.all()}

    @cached_property
    def failure_types(self) -> dict[int | None, FailureType]:
        return {each.pk: each for each in FailureType.objects.select_related("failure_group")}

    @cached_property
    def _prevention(self) -> dict[int | None, str]:
        typed = {pk: each.counts_towards.value for pk, each in self.failure_types.items()}
        return typed | {None: PreventedBy.REPAIR.value}

    def work_of(self, card: Row) -> str:
        """The work in whose fit the card counts."""
        return self._prevention[card.failure_type_id] if card.is_failure else card.kind

    @cached_property
    def _cost_rows(self) -> dict[tuple[int, int | None, str], Cost]:
        return {(row.group_id, row.element_id, row.work): row for row in Cost.objects.all()}

    def cost_row_of(self, unit: Equipment, card: Row) -> Cost | None:
        work, rows = self.work_of(card), self._cost_rows
        own = rows.get((unit.group_id, card.element_id, work))
        return own or (rows.get((unit.group_id, None, work)) if card.is_failure else None)

    def element_named(self, group: Group, name: str) -> Element | None:
        return self._elements_by_name.get((group.pk, name.casefold()))

    def planned_element(self, group: Group, name: str) -> Element:
        """An unsaved element, the same one for every card that names it."""
        key = group.pk, name.casefold()
        if key not in self._elements_by_name:
            self._elements_by_name[key] = Element(group=group, code=name)
        return self._elements_by_name[key]

    @cached_property
    def _elements_by_name(self) -> dict[tuple[int, str], Element]:
        return {
            (element.group_id, getattr(element, attribute).casefold()): element
            for attribute in ("name", "code")
            for element in self.elements.values()
        }
