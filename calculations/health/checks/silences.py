"""Time in which cards were probably not kept."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from django import forms
from django.db.models import Count
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.engine.arrays import Bools, Floats
from calculations.engine.clocks import DAY
from calculations.health.findings import Change, Check, Edit, Finding, Options
from calculations.health.survey import Survey
from calculations.refit.log import (
    SHORTEST_SUSPECT_SILENCE,
    gap_of,
    moment_to_date,
    moments,
    silence_is_suspect,
)
from cmms.days import start_of
from cmms.web.display import as_text, number
from cmms.web.forms import DayInput
from directories.models import Equipment, Group

FALSE_ALARM_CHANCE = 1e-4
FEWEST_WAITS = 8


def improbably_long(waits: Floats) -> Bools:
    """Which waits are too long to be one of so many, if cards come at the steady rate that the others show.

    With k other exponential waits of total T, one more exceeds w with chance (1 + w / T) ** -k.
    """
    if len(waits) <= FEWEST_WAITS:
        return np.zeros(len(waits), dtype=bool)
    others = np.maximum(waits.sum() - waits, 1e-9)
    return np.log(len(waits)) - (len(waits) - 1) * np.log1p(waits / others) < np.log(FALSE_ALARM_CHANCE)


def _time_since(edges: Floats, at: Floats) -> Floats:
    """The time since each edge that has passed, added up."""
    edges = np.sort(edges)
    passed = np.searchsorted(edges, at)
    return passed * at - np.append(0, np.cumsum(edges))[passed]


class Watch:
    """When some units were observed, and the days on which they had cards. One day counts once."""

    def __init__(self, starts: Floats, ends: Floats, cards: Floats) -> None:
        self.starts, self.ends = starts, ends
        marks = np.sort(np.append(starts.min(), cards))
        self.marks = marks[np.unique(marks // DAY, return_index=True)[1]]

    @classmethod
    def of(cls, unit: Equipment, survey: Survey) -> "Watch | None":
        cards = moments(card.started_at for card in survey.cards_of(unit))
        stated = [start_of(day).timestamp() for day in (unit.commissioned_on, unit.observed_from) if day]
        last_days = [unit.retired_on] if unit.retired_on else []
        end = min([survey.now.timestamp(), *(start_of(day).timestamp() + DAY for day in last_days)])
        start = max(stated) if stated else cards.min(initial=np.inf)
        opens, closes = gap_of(unit.group, survey.now) or (end, end)
        starts, ends = np.array([start, max(start, closes)]), np.array([min(end, opens), end])
        # A gap's moments are whole seconds, so one that is still open closes just before now.
        if not (kept := starts + 1 < ends).any():
            return None
        watched = ((cards[:, None] >= starts[kept]) & (cards[:, None] <= ends[kept])).any(axis=1)
        return cls(starts[kept], ends[kept], cards[watched & (cards < end)])

    @classmethod
    def together(cls, watches: Sequence["Watch"]) -> "Watch":
        starts, ends = (
            np.concatenate([getattr(each, name) for each in watches]) for name in ("starts", "ends")
        )
        return cls(starts, ends, np.concatenate([each.marks[1:] for each in watches]))

    def gaps(self, *until: float) -> list[tuple[float, float]]:
        """Waits count in time observed over all units, so the early years of a growing fleet are no gap."""
        marks = np.append(self.marks, until)
        waits = np.diff(_time_since(self.starts, marks) - _time_since(self.ends, marks))
        long = improbably_long(waits) & (np.diff(marks) > SHORTEST_SUSPECT_SILENCE)
        return list(zip(marks[:-1][long].tolist(), marks[1:][long].tolist(), strict=True))


def _watches(units: Sequence[Equipment], survey: Survey) -> dict[Equipment, Watch]:
    return {unit: watch for unit in units if (watch := Watch.of(unit, survey))}


def _fallen_silent(watches: Mapping[Equipment, Watch]) -> list[Equipment]:
    """Units whose cards stop while those of their group go on."""
    latest = max((watch.marks[-1] for watch in watches.values() if len(watch.marks) > 1), default=0.0)
    return [
        unit
        for unit, watch in watches.items()
        if not unit.retired_on
        and any(closed == latest > watch.marks[-1] for _opened, closed in watch.gaps(latest))
    ]


class SilentUnits(Check):
    name = "silent-units"
    title = _("Units whose cards have stopped")
    harm = _(
        "The rest of the group still gets cards. If these units were sold or scrapped, the time since reads "
        "as running without failure, and intervals come out too long."
    )
    remedy = _("Retires each unit on the day of its last card. That also cancels its planned work.")
    reason = _("Retired on the day of its last card.")

    def find(self, survey: Survey) -> Iterator[Finding]:
        for units in survey.groups.values():
            for unit in _fallen_silent(_watches(units, survey)):
                last = survey.cards_of(unit)[-1]
                day = timezone.localdate(last.started_at)
                yield Finding(f"{unit.pk}.{day}", unit, (last,), day)

    def fix(self, finding: Finding, options: Mapping[str, Any], survey: Survey) -> Change:
        return Change(finding, [Edit(finding.subject, {"retired_on": finding.evidence})])


class Gap(NamedTuple):
    first_day: dt.date
    last_day: dt.date
    cards_before: int  # under observation
    cards_after: int


class GapOptions(Options):
    give_up_most = forms.BooleanField(
        label=_("Even where most of a unit's cards lie before the gap"), required=False
    )


class Gaps(Check):
    name = "gaps"
    title = _("Long gaps in the log")
    harm = _(
        "If cards were not kept, the gap reads as a long run without failure, and intervals come out too "
        "long. If the unit really ran, or stood, without a card, mark it as fine."
    )
    remedy = _("Moves “observed from” to the end of the gap. Earlier cards stay, and serve only to fix ages.")
    reason = _("Observed from the end of a gap in the log.")
    options = GapOptions

    def find(self, survey: Survey) -> Iterator[Finding]:
        for units in survey.groups.values():
            watches = _watches(units, survey)
            shared = Watch.together(list(watches.values())).gaps() if watches else []
            silent = set(_fallen_silent(watches))
            for unit, watch in watches.items():
                start, end = watch.starts[0], watch.ends[-1]
                gaps = [
                    (closed, max(opened, start))
                    for opened, closed in watch.gaps() + ([] if unit in silent else shared)
                    if start + SHORTEST_SUSPECT_SILENCE < closed < end
                ]
                if gaps:
                    closed, opened = max(gaps)
                    yield self._finding(
                        unit, [moment_to_date(each) for each in (start, opened, closed)], survey
                    )

    @staticmethod
    def _finding(unit: Equipment, days: Sequence[dt.date], survey: Survey) -> Finding:
        cards, (observed_from, first, last) = survey.cards_of(unit), days
        unseen, split = (
            bisect_left(cards, start_of(day), key=lambda card: card.started_at)
            for day in (observed_from, last)
        )
        gap = Gap(first, last, split - unseen, len(cards) - split)
        return Finding(f"{unit.pk}.{last}", unit, cards[max(split - 1, 0) : split + 1], gap)

    def describe(self, finding: Finding) -> str:
        gap: Gap = finding.evidence
        message = _(
            "No card from %(first)s to %(last)s: %(days)s days. Cards before: %(before)s; after: %(after)s."
        )
        return message % {
            "first": as_text(gap.first_day),
            "last": as_text(gap.last_day),
            "days": number((gap.last_day - gap.first_day).days),
            "before": number(gap.cards_before),
            "after": number(gap.cards_after),
        }

    def fix(self, finding: Finding, options: Mapping[str, Any], survey: Survey) -> Change:
        gap: Gap = finding.evidence
        if gap.cards_before > gap.cards_after and not options["give_up_most"]:
            refusal = _(
                "Most of its cards would leave the fits. Tick the box to allow that, or end the group's log "
                "before the gap."
            )
            return Change(finding, refusal=refusal)
        return Change(finding, [Edit(finding.subject, {"observed_from": gap.last_day})])


class EndOptions(Options):
    ends_on = forms.DateField(
        label=_("Cards were kept up to"),
        required=False,
        widget=DayInput,
        help_text=_("If left empty, the day of each group's last card. Later cards leave the fits."),
    )


class EndedLog(Check):
    name = "ended-log"
    title = _("A log that ends long before today")
    harm = _("The time since the last card reads as running without failure, so intervals come out too long.")
    remedy = _("Sets the day up to which the group's log is complete. It resumes with the next new card.")
    reason = _("The log ends early.")
    options = EndOptions

    def find(self, survey: Survey) -> Iterator[Finding]:
        sizes = dict(Group.objects.values_list("pk").annotate(Count("equipment")))
        for group, units in survey.groups.items():
            # The end is set for a whole group, so it cannot be judged from some of its units.
            if group.log_has_ended or len(units) < sizes[group.pk] or all(unit.is_retired for unit in units):
                continue
            latest = [cards[-1] for unit in units if (cards := survey.cards_of(unit))]
            if latest and self._has_ended(units, survey):
                last = max(latest, key=lambda card: card.started_at)
                day = timezone.localdate(last.started_at)
                yield Finding(f"{group.pk}.{day}", group, (last,), day)

    @staticmethod
    def _has_ended(units: Sequence[Equipment], survey: Survey) -> bool:
        cards = np.sort(moments(card.started_at for unit in units for card in survey.cards_of(unit)))
        now, watches = survey.now.timestamp(), list(_watches(units, survey).values())
        if now - cards[-1] <= SHORTEST_SUSPECT_SILENCE or not watches:
            return False
        is_improbable = any(closed == now for _opened, closed in Watch.together(watches).gaps(now))
        return is_improbable or silence_is_suspect(cards, now, gap_of(units[0].group, survey.now))

    def describe(self, finding: Finding) -> str:
        days = (timezone.localdate() - finding.evidence).days
        return _("The last card is %(days)s days old.") % {"days": number(days)}

    def fix(self, finding: Finding, options: Mapping[str, Any], survey: Survey) -> Change:
        if isinstance(finding.subject, Group) and finding.subject.record_resumes_on:
            refusal = _(
                "This log has a gap already, and a group can have only one. Clear the day on which it "
                "resumes, which takes the later cards out of the fits."
            )
            return Change(finding, refusal=refusal)
        day: dt.date = options["ends_on"] or finding.evidence
        own = (
            cards[0]
            for unit in survey.units.values()
            if unit.group == finding.subject and (cards := survey.cards_of(unit))
        )
        if not timezone.localdate(min(card.started_at for card in own)) <= day <= timezone.localdate():
            return Change(finding, refusal=_("The day must lie between the group's first card and today."))
        return Change(finding, [Edit(finding.subject, {"record_ends_on": day})])
