"""One event on several cards."""

import datetime as dt
import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.health.findings import Change, Check, Finding, Options
from calculations.health.merging import merge
from calculations.health.survey import Row, Survey
from cmms.tables import fold
from directories.models import Equipment, Group
from repaircards.models import Kind

DUPLICATE_WITHIN = dt.timedelta(hours=1)
BREAKDOWN_WITHIN = dt.timedelta(hours=24)
# Keeps the time linear when thousands of a unit's cards carry one date.
MOST_COMPARED = 50


class Cluster:
    def __init__(self, first: Row) -> None:
        self.first, self.cards = first, [first]
        self.element, self.failure_type, self.cost = first.element_id, first.failure_type_id, first.cost
        self.down_until = first.ended_at

    def add(self, card: Row) -> None:
        self.cards.append(card)
        self.element = self.element or card.element_id
        self.failure_type = self.failure_type or card.failure_type_id
        self.cost = self.cost or card.cost
        if card.finished_at:
            self.down_until = max(self.down_until, card.finished_at)


def _clusters(
    cards: Iterable[Row], is_near: Callable[[Cluster, Row], bool], belongs: Callable[[Cluster, Row], bool]
) -> Iterator[list[Row]]:
    clusters: list[Cluster] = []
    near: list[Cluster] = []
    for card in cards:
        near = [cluster for cluster in near[-MOST_COMPARED:] if is_near(cluster, card)]
        if home := next((cluster for cluster in near if belongs(cluster, card)), None):
            home.add(card)
        else:
            near.append(Cluster(card))
            clusters.append(near[-1])
    return (cluster.cards for cluster in clusters if len(cluster.cards) > 1)


def _finding(unit: Equipment | Group, cards: Sequence[Row]) -> Finding:
    ids = ",".join(map(str, sorted(card.id for card in cards)))
    return Finding(hashlib.sha256(ids.encode()).hexdigest()[:16], unit, cards)


def _agree(one: Any, other: Any) -> bool:
    return not one or not other or one == other


_folded = lru_cache(maxsize=1024)(fold)


def _alike(one: str, other: str) -> bool:
    """Most of the words of each are in the other. "Replace hose" and "replace tooth" are not alike."""
    first, second = (set(_folded(text).split()) for text in (one, other))
    return not first or not second or 2 * len(first & second) > max(len(first), len(second))


def _duplicates(cards: Iterable[Row]) -> Iterator[list[Row]]:
    return _clusters(
        (card for card in cards if not (card.order and card.kind == Kind.OTHER)),
        lambda cluster, card: card.started_at - cluster.first.started_at <= DUPLICATE_WITHIN,
        lambda cluster, card: (
            (card.kind, card.element_id) == (cluster.first.kind, cluster.element)
            and _agree(card.failure_type_id, cluster.failure_type)
            and _agree(card.cost, cluster.cost)
            and _folded(card.description) == _folded(cluster.first.description)
        ),
    )


class DuplicateOptions(Options):
    add_costs = forms.BooleanField(
        label=_("Add up their costs"), required=False, help_text=_("Tick this if each copy was really paid.")
    )


class Duplicates(Check):
    name = "duplicates"
    title = _("Likely duplicates")
    harm = _(
        "A copy doubles the cost and the count of failures. If its time differs by a minute, it also "
        "adds a life of one minute, which hides wear."
    )
    remedy = _("Each set becomes one card. A cost that they share counts once.")
    reason = _("Merged as duplicates.")
    options = DuplicateOptions

    def find(self, survey: Survey) -> Iterator[Finding]:
        for unit in survey.units.values():
            yield from (_finding(unit, cards) for cards in _duplicates(survey.cards_of(unit)))

    def fix(self, finding: Finding, options: Mapping[str, Any], survey: Survey) -> Change:
        return merge(finding, survey, add_costs=options["add_costs"])


def _same_breakdown(cluster: Cluster, card: Row) -> bool:
    if not (_agree(card.element_id, cluster.element) and _agree(card.failure_type_id, cluster.failure_type)):
        return False
    same_element = card.element_id is not None and card.element_id == cluster.element
    return same_element or _alike(card.description, cluster.first.description)


def _tell_one_story(cards: Sequence[Row]) -> bool:
    """Each card reads like an earlier one, or began while the unit was still down."""
    return all(
        any(
            _alike(card.description, earlier.description) or card.started_at < earlier.ended_at
            for earlier in cards[: min(position, MOST_COMPARED)]
        )
        for position, card in enumerate(cards[1:], start=1)
    )


class BreakdownOptions(Options):
    whatever_the_text = forms.BooleanField(
        label=_("Also where the texts differ"),
        required=False,
        help_text=_("Two different faults of one element can fall on one day, so read those first."),
    )


class Breakdowns(Check):
    name = "breakdowns"
    title = _("Several cards for one breakdown")
    harm = _(
        "Each extra card counts as a new failure after hours of life. The element then seems to fail when "
        "new, and planned work seems useless."
    )
    remedy = _("Each set becomes one card with their total cost, their hours down and all their text.")
    reason = _("Merged as one breakdown.")
    options = BreakdownOptions

    def find(self, survey: Survey) -> Iterator[Finding]:
        for unit in survey.units.values():
            failures = [card for card in survey.cards_of(unit) if card.is_failure]
            for cards in _clusters(
                failures,
                lambda cluster, card: card.started_at - cluster.down_until <= BREAKDOWN_WITHIN,
                _same_breakdown,
            ):
                # Copies are the other check's: adding up their costs here would be wrong.
                if next(_duplicates(cards), None) != cards:
                    yield _finding(unit, cards)

    def fix(self, finding: Finding, options: Mapping[str, Any], survey: Survey) -> Change:
        for copies in _duplicates(finding.cards):
            is_paid_twice = sum(bool(card.cost) for card in copies) > 1
            if is_paid_twice and _finding(finding.subject, copies).key not in survey.dismissed(
                Duplicates.name
            ):
                return Change(finding, refusal=_("Some of these are likely duplicates. Settle those first."))
        if not (options["whatever_the_text"] or _tell_one_story(finding.cards)):
            return Change(finding, refusal=_("The texts differ. Tick the box if this is one breakdown."))
        return merge(finding, survey, add_costs=True)
