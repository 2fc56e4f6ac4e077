"""Each unit's spells down and degraded, in calendar days."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np
from django.db.models import Q

from calculations.engine.availability import Spells
from calculations.engine.clocks import DAY
from calculations.engine.history import WHOLE_UNIT, Depth
from calculations.refit.log import GroupLog
from directories.models import Equipment
from repaircards.models import Card, Kind, WorkOrder


@dataclass
class Record:
    """The spells of each stretch on record, and how many of their failures had to be filled in."""

    spells: dict[Equipment, list[Spells]] = field(default_factory=dict)
    timed: int = 0
    untimed: int = 0  # given the mean duration of the timed ones
    hidden: int = 0  # down from halfway since it was last known to be sound
    still_down: int = 0


def _days(moment: dt.datetime) -> float:
    return np.floor(moment.timestamp()) / DAY


def _on_record(log: GroupLog, position: int) -> list[tuple[float, float]]:
    """When the unit was observed. A gap in the log is not time without failures."""
    start, end = log.history.observed_from[position], log.history.units.observed_until[position]
    stretches = [(start, end)]
    if log.gap:
        stretches = [(start, np.minimum(end, log.gap.opens)), (np.maximum(start, log.gap.closes), end)]
    return [(first / DAY, last / DAY) for first, last in stretches if first < last]


def read_record(log: GroupLog, chosen: Collection[int]) -> Record:
    """Of the units with those ids."""
    positions = {unit.pk: position for position, unit in enumerate(log.units) if unit.pk in chosen}
    watched = {position: _on_record(log, position) for position in positions.values()}
    cards = Card.objects.filter(
        Q(kind=Kind.FAILURE) | Q(degraded_since__isnull=False), equipment__group=log.group
    )
    record, down, degraded, failures = Record(), defaultdict(list), defaultdict(list), []
    for card in cards.select_related("order").defer("description", "order__description").order_by():
        if (position := positions.get(card.equipment_id)) is None:
            continue
        began, order = _days(card.started_at), getattr(card, "order", None)
        called_off = card.is_still_degraded and order and order.status == WorkOrder.Status.CANCELLED
        if card.degraded_since and not called_off:
            degraded[position].append(
                (_days(card.degraded_since), np.inf if card.is_still_degraded else began)
            )
        ended = _days(card.finished_at or card.started_at)
        if order and order.is_unfinished and not card.completed:
            ended = np.inf
        if card.is_failure and any(ended >= start and began <= end for start, end in watched[position]):
            failures.append((position, card, began, ended))

    durations = [ended - began for _position, _card, began, ended in failures if began < ended < np.inf]
    record.timed, usual = len(durations), float(np.mean(durations)) if durations else 0.0
    for position, card, began, ended in failures:
        record.untimed += int(ended == began)
        record.still_down += int(ended == np.inf)
        record.hidden += card.found_at_inspection
        failed = (_last_sound(log, position, card) + began) / 2 if card.found_at_inspection else began
        down[position].append((min(failed, began), began + usual if ended == began else ended))
    for position, stretches in watched.items():
        if spells := [Spells(*stretch, down[position], degraded[position]) for stretch in stretches]:
            record.spells[log.units[position]] = spells
    return record


def _last_sound(log: GroupLog, position: int, failure: Card) -> float:
    """The last inspection of, or work on, what failed. One within a day is the one that found it."""
    events = log.events
    earlier = (events.unit == position) & (events.moment <= failure.started_at.timestamp() - DAY)
    seen = events.inspected | (events.depth != Depth.NONE)
    same = (events.element == (failure.element_id or WHOLE_UNIT)) | (
        (events.element == WHOLE_UNIT) & ~events.failed
    )
    moments = np.fmax(events.moment, log.card_finishes)[earlier & seen & same]
    since = log.history.observed_from[position]
    if log.gap and log.gap.closes <= failure.started_at.timestamp():
        since = max(since, log.gap.closes)
    return float(moments.max(initial=since)) / DAY
