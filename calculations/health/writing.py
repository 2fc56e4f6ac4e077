"""Writing a fix: many cards at once, each with its entry in the change history."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.db.models import F, Model
from django.db.models.deletion import get_candidate_relations_to_delete
from django.utils.translation import gettext as _

from calculations.health.findings import Change, Edit
from calculations.health.models import Merge
from calculations.health.survey import Row
from cmms.accounts.models import User
from cmms.importing.journal import Journal
from cmms.importing.pipeline.bulk import copy_to_history
from cmms.models import Conflict
from directories.models import Element
from directories.signals import plan_input_changed
from repaircards.models import Card, WorkOrder
from repaircards.orders.linking import copy_shared

BATCH = 900


class Stale(Conflict):
    def __init__(self) -> None:
        super().__init__(
            _("The records have changed since the preview. Nothing was fixed; look at it again.")
        )


def in_batches(items: Sequence[Any]) -> Iterator[Sequence[Any]]:
    return (items[start : start + BATCH] for start in range(0, len(items), BATCH))


def write(changes: Sequence[Change], new_elements: Iterable[Element], user: User | None, reason: str) -> None:
    """Call inside a transaction."""
    for element in new_elements:
        _save(element, {}, user, reason)
    card_edits = []
    for edit in (edit for change in changes for edit in change.edits):
        if isinstance(edit.record, Row):
            card_edits.append(edit)
        else:
            _save(edit.record, edit.values, user, reason)
    if not card_edits:
        return
    journal = Journal(user, reason)
    _hold([*(edit.record for edit in card_edits), *(card for change in changes for card in change.absorbed)])
    _update(card_edits, journal)
    _correct_orders([edit.record.id for edit in card_edits], user, reason)
    _absorb({card.id: change.edits[0].record.id for change in changes for card in change.absorbed}, journal)
    units: set[Any] = {change.finding.subject for change in changes}
    plan_input_changed.send(Card, group_ids={unit.group_id for unit in units})


def _save(record: Any, values: Mapping[str, Any], user: User | None, reason: str) -> None:
    vars(record).update(values, _history_user=user, _change_reason=reason)
    record.full_clean()
    record.save()


def _hold(cards: Sequence[Any]) -> None:
    """Lock the cards as they were read, and make sure that the history has what they say now."""
    for batch in in_batches(sorted(cards, key=lambda card: card.id)):
        versions = {card.id: card.version for card in batch}
        stored = Card.objects.select_for_update().filter(pk__in=versions).order_by("pk")
        if dict(stored.values_list("pk", "version")) != versions:
            raise Stale
        recorded = Card.history.filter(id__in=versions).order_by().values_list("id", flat=True)
        _record(versions.keys() - set(recorded), "+", Journal(None, ""))


def _record(ids: Iterable[int], event: str, journal: Journal) -> None:
    for run in journal.add_new(Card, ids):
        copy_to_history(Card, run["first"], run["last"], event, journal)


def _update(edits: Sequence[Edit], journal: Journal) -> None:
    alike = defaultdict(list)
    for edit in edits:
        values = (
            (name, value.pk if isinstance(value, Model) else value) for name, value in edit.values.items()
        )
        alike[tuple(values)].append(edit.record.id)
    for same, ids in alike.items():
        for batch in in_batches(ids):
            Card.objects.filter(pk__in=batch).update(version=F("version") + 1, **dict(same))
    _record((edit.record.id for edit in edits), "~", journal)


def _correct_orders(card_ids: Sequence[int], user: User | None, reason: str) -> None:
    for batch in in_batches(card_ids):
        for order in WorkOrder.objects.filter(card__in=batch).select_related("card"):
            if order.card and copy_shared(order.card, order):
                vars(order).update(_history_user=user, _change_reason=reason)
                order.save()


def _absorb(kept_for: Mapping[int, int], journal: Journal) -> None:
    """Whatever pointed at a merged card points at the one that is kept."""
    _record(kept_for, "-", journal)
    candidates: Any = get_candidate_relations_to_delete(Card._meta)
    relations = [each for each in candidates if each.field.db_constraint]
    for batch in in_batches(list(kept_for)):
        for relation in relations:
            records, name = relation.related_model._base_manager, relation.field.name
            for absorbed in set(records.filter(**{f"{name}__in": batch}).values_list(name, flat=True)):
                if relation.one_to_one:  # it got a work order while the fix was being planned
                    raise Stale
                records.filter(**{name: absorbed}).update(**{name: kept_for[absorbed]})
        Merge.objects.bulk_create(Merge(kept_id=kept_for[pk], absorbed_id=pk) for pk in batch)
        # The ordinary delete would write their history a second time, card by card.
        merged = Card.objects.filter(pk__in=batch)
        merged._raw_delete(merged.db)
