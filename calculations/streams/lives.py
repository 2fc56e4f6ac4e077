"""The lives behind a stream, as rows that a person can check against the cards."""

import datetime as dt
from dataclasses import dataclass
from typing import Any

from django.utils import timezone

from calculations.engine.history import NO_EVENT, Spells
from calculations.engine.likelihood import found_at_inspection
from calculations.models import GroupPlan, Stream
from calculations.refit.cases import Case
from calculations.refit.log import GroupLog, moment_to_date, stream_key
from cmms.accounts.models import User
from directories.models import Equipment, Group


@dataclass(frozen=True)
class LifeRow:
    unit: Equipment
    opened: dt.date
    closed: dt.date
    failed: bool
    card_id: int | None
    entry: float | None = None
    exit: float | None = None
    last_working: float | None = None
    found_at_inspection: bool = False


def log_of(group: Group) -> GroupLog:
    """Lives are not stored; they are read again, up to the moment of the group's last refit."""
    return GroupLog(group, GroupPlan.objects.get(group=group).as_of or timezone.now())


def case_of(stream: Stream) -> Case:
    return Case(log_of(stream.group), stream_key(stream.element_id, stream.work))


def life_rows(case: Case, user: User | None) -> tuple[list[LifeRow], list[LifeRow]]:
    """The lives used and those left out, latest first, of the units that the user may see."""
    visible = set(Equipment.visible_to(user).filter(group=case.log.group).values_list("pk", flat=True))
    history = case.history

    def rows(spells: Spells, *ages: list[Any]) -> list[LifeRow]:
        columns = spells.unit, spells.opened, spells.closed, spells.failed, spells.closing_event
        listed = [
            LifeRow(
                case.log.units[unit],
                moment_to_date(opened),
                moment_to_date(closed),
                bool(failed),
                None if event == NO_EVENT else int(case.log.card_ids[event]),
                *span,
            )
            for unit, opened, closed, failed, event, *span in zip(*columns, *ages, strict=True)
            if case.log.units[unit].pk in visible
        ]
        return sorted(listed, key=lambda row: row.closed, reverse=True)

    lives = history.lives
    ages = lives.entry, lives.exit, lives.last_working, found_at_inspection(lives)
    return rows(history.used, *(column.tolist() for column in ages)), rows(history.left_out)
