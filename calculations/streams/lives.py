"""The lives behind a stream, as rows that a person can check against the cards."""

import datetime as dt
from dataclasses import dataclass

from django.utils import timezone

from calculations.engine.history import NO_EVENT, Spells
from calculations.models import GroupPlan, Stream
from calculations.refit.cases import Case
from calculations.refit.log import GroupLog, moment_to_date, stream_key
from cmms.accounts.models import User
from directories.models import Equipment


@dataclass(frozen=True)
class LifeRow:
    unit: Equipment
    opened: dt.date
    closed: dt.date
    failed: bool
    card_id: int | None
    entry: float | None = None
    exit: float | None = None


def case_of(stream: Stream) -> Case:
    """Lives are not stored; they are read again, up to the moment of the stream's last refit."""
    as_of = GroupPlan.objects.get(group=stream.group).as_of or timezone.now()
    return Case(GroupLog(stream.group, as_of), stream_key(stream.element_id, stream.work))


def life_rows(case: Case, user: User | None) -> tuple[list[LifeRow], list[LifeRow]]:
    """The lives used and those left out, latest first, of the units that the user may see."""
    visible = set(Equipment.visible_to(user).filter(group=case.log.group).values_list("pk", flat=True))
    history = case.history

    def rows(spells: Spells, *ages: list[float]) -> list[LifeRow]:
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

    return rows(history.used, history.lives.entry.tolist(), history.lives.exit.tolist()), rows(
        history.left_out
    )
