"""What an imported log says about the time in which cards were kept."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from django.db.models import F, Max, QuerySet
from django.utils import timezone

from cmms.days import start_of
from cmms.importing.journal import Journal
from cmms.importing.models import Import
from directories.models import Equipment, Group
from repaircards.models import Card

LONG_SILENCE = dt.timedelta(days=90)
LONGEST_USUAL_WAIT = dt.timedelta(days=365)


class Edges(NamedTuple):
    """Of the gap in a group's log."""

    ends_on: dt.date | None = None
    resumes_on: dt.date | None = None

    @classmethod
    def of(cls, group: Group) -> "Edges":
        return cls(group.record_ends_on, group.record_resumes_on)


def _days_of(cards: QuerySet[Card]) -> list[dt.date]:
    return [moment.date() for moment in cards.datetimes("started_at", "day")]


def _reach(start: dt.date, days: Iterable[dt.date], wait: dt.timedelta) -> dt.date:
    """How far a file's days lead on from `start`, if the first of them is within `wait` of it."""
    for day in days:
        if abs(day - start) > wait:
            break
        start, wait = day, LONGEST_USUAL_WAIT
    return start


def _narrowed(group: Group, ends_on: dt.date, days: Sequence[dt.date]) -> Edges:
    """The gap, less the imported days that carry on from either edge. Stray days inside it move nothing."""
    old = Card.objects.filter(equipment__group=group, started_at__lt=start_of(ends_on + dt.timedelta(1)))
    kept = _days_of(old)
    usual = max((later - day for day, later in pairwise(kept)), default=LONG_SILENCE)
    wait = min(max(usual, LONG_SILENCE), LONGEST_USUAL_WAIT)
    closes = group.record_resumes_on or timezone.localdate() + dt.timedelta(1)
    inside = [day for day in days if ends_on < day < closes]
    end = _reach(ends_on, inside, wait)
    resumption = _reach(closes, [day for day in reversed(inside) if day > end], wait)
    if group.record_resumes_on and end > ends_on and closes - end <= wait:
        return Edges()
    return Edges(end, resumption if resumption < closes else group.record_resumes_on)


class ImportedLog:
    def __init__(self, done: Import) -> None:
        self.done = done
        self._cards = [Card.objects.filter(pk__range=run) for run in done.added(Card)]

    @cached_property
    def days(self) -> list[dt.date]:
        """The file shows that cards were kept on these, also for a group that had none then."""
        return sorted({day for cards in self._cards for day in _days_of(cards)})

    @cached_property
    def _groups(self) -> list[Any]:
        named = {
            pk
            for cards in self._cards
            for pk in cards.order_by().values_list("equipment__group", flat=True).distinct()
        }
        last_card_at = Max("equipment__cards__started_at")
        return list(Group.objects.filter(pk__in=named).annotate(last_card_at=last_card_at))

    @property
    def reaching_into_gaps(self) -> list[Group]:
        return [group for group in self._groups if any(map(group.is_unrecorded_on, self.days))]

    @cached_property
    def _proposals(self) -> dict[Group, Edges]:
        proposals = {}
        for group in self._groups:
            end = max(self.days[-1], timezone.localdate(group.last_card_at))
            if group.record_ends_on:
                proposals[group] = _narrowed(group, group.record_ends_on, self.days)
            elif timezone.localdate() - end > LONG_SILENCE:
                proposals[group] = Edges(end)
        return {group: edges for group, edges in proposals.items() if edges != Edges.of(group)}

    @cached_property
    def ends(self) -> dict[Group, dt.date]:
        """The groups whose log looks ended, each with the day on which it would end."""
        return {group: end for group, (end, resumes) in self._proposals.items() if end and not resumes}

    @cached_property
    def narrowed(self) -> dict[Group, Edges]:
        """The groups whose gap the file would close, shorten or fill."""
        return {group: edges for group, edges in self._proposals.items() if group not in self.ends}

    @cached_property
    def undated_units(self) -> list[Equipment]:
        """Of those that the import created. Each would count only from its own first card."""
        undated = Equipment.objects.filter(commissioned_on=None, observed_from=None)
        runs = self.done.added(Equipment) if self.days else []
        return [unit for run in runs for unit in undated.filter(pk__range=run)]

    @property
    def cards_before_observation(self) -> int:
        early = {"started_at__date__lt": F("equipment__observed_from")}
        return sum(cards.filter(**early).count() for cards in self._cards)

    @property
    def has_questions(self) -> bool:
        return bool(self._proposals or self.undated_units)

    def settle(self, gaps: Mapping[Group, Edges], observed_from: dt.date | None, were_new: bool) -> None:
        """As part of the import, so that undoing it takes this back too."""
        journal = Journal(self.done.user, self.done.reason)
        with journal.recording():
            for group, edges in gaps.items():
                if edges != Edges.of(group):
                    group.record_ends_on, group.record_resumes_on = edges
                    group.clean()
                    group.save()
            for unit in self.undated_units if observed_from else ():
                unit.observed_from, unit.commissioned_on = observed_from, observed_from if were_new else None
                unit.clean()
                unit.save()
        self.done.journal += journal.entries
        self.done.save(update_fields=["journal"])
