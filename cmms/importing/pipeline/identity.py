"""Which stored record, if any, a row stands for."""

import hashlib
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from django.db.models import F, QuerySet

from cmms.importing.models import Import
from cmms.importing.pipeline.relations import same_key
from cmms.importing.targets import Target
from cmms.models import Record
from cmms.subjects import declared


def comparable(value: Any) -> Hashable:
    """Letter case, spacing and the last digits of a float make no difference."""
    if isinstance(value, str):
        return same_key(" ".join(value.split()))
    if isinstance(value, float):
        return f"{value:.12g}"
    return repr(value) if isinstance(value, dict | list) else value


def signature(record: Any, attributes: Iterable[str]) -> tuple[Hashable, ...]:
    return tuple([comparable(getattr(record, name)) for name in attributes])


class ByKey:
    """For records that have a code, or a few fields that name them together."""

    def __init__(self, stored: QuerySet, attributes: Sequence[str], content: Sequence[str]) -> None:
        self.attributes, self._content = attributes, content
        self.stored: dict[Hashable, int] = {}
        self._contents: dict[int, list[Any]] = {}
        for pk, *row in stored.order_by().values_list("pk", *attributes, *content).iterator(5000):
            self.stored[tuple(map(comparable, row[: len(attributes)]))] = pk
            if content:
                self._contents[pk] = row[len(attributes) :]
        self.seen: dict[Hashable, tuple[int, int]] = {}  # the first line with each key, and its content

    def is_unchanged(self, key: Hashable, record: Any) -> bool:
        """Whether that is plain without reading the stored record."""
        return self._contents.get(self.stored[key]) == [getattr(record, name) for name in self._content]


class ByContent:
    """For a log. Each stored record answers for one row, so rows that truly repeat are all kept.

    Only the columns of the file are compared. A corrected record also answers to what it first said,
    and one that was merged into another still answers for its row.
    """

    def __init__(
        self, stored: QuerySet, attributes: Sequence[str], reference: str, lookalike: Sequence[str]
    ) -> None:
        self.attributes = [name for name in attributes if name != reference]
        self.reference = reference if reference in attributes else ""
        self._aliases: dict[Hashable, list[int]] = defaultdict(list)
        self.lookalike = lookalike
        self._taken: set[int] = set()
        self._exact: dict[Hashable, list[int]] = defaultdict(list)
        self._referenced: dict[Hashable, list[int]] = defaultdict(list)
        self._by_reference: dict[Hashable, list[int]] = defaultdict(list)
        self._alike: dict[Hashable, list[int]] = defaultdict(list)
        if issubclass(stored.model, Record):
            self._index_with_past(stored)
        else:
            self._index(stored)

    def _index_with_past(self, stored: QuerySet) -> None:
        """The last indexed is taken first, so a corrected record is kept for the row that it came from."""
        history, corrected = stored.model.history, stored.filter(version__gt=1)
        self._index(corrected)
        self._index(history.filter(history_type="+", id__in=corrected.values("pk")))
        # A wiring may list (model, function). It gives some records' merges, as `kept` and `absorbed_id`.
        for model, merges_into in declared("MERGED_RECORDS"):
            if model is stored.model:
                absorbed = merges_into(stored).values("absorbed_id")
                merged = history.filter(history_type__in=["+", "-"], id__in=absorbed)
                self._index(merged, is_gone=True)
        self._index(stored.filter(version=1))

    def _index(self, records: QuerySet, is_gone: bool = False) -> None:
        names = [*self.attributes, *filter(None, [self.reference])]
        wanted = list(dict.fromkeys([*names, *self.lookalike]))
        alike = [wanted.index(name) for name in self.lookalike]
        for *row, pk in records.order_by("-id").values_list(*wanted, F("id")).iterator(5000):
            values = tuple(map(comparable, row))
            content = values[: len(self.attributes)]
            reference = values[len(self.attributes)] if self.reference else ""
            self._exact[reference, content].append(pk)
            if reference:
                self._referenced[content].append(pk)
            if reference and not is_gone:
                self._by_reference[reference].append(pk)
            if alike:
                self._alike[tuple([values[index] for index in alike])].append(pk)

    def _reference(self, record: Any) -> Hashable:
        return comparable(getattr(record, self.reference) or "") if self.reference else ""

    def _take(self, index: dict[Hashable, list[int]], key: Hashable) -> int | None:
        candidates = index.get(key)
        while candidates:
            if (pk := candidates.pop()) not in self._taken:
                self._taken.add(pk)
                return pk
        return None

    def take_same(self, record: Any) -> bool:
        if not self._exact:
            return False
        key = self.identity_of(record)
        return bool(
            self._take(self._exact, key) or (self._aliases and self._take(self._aliases, self.digest(key)))
        )

    def identity_of(self, record: Any) -> Hashable:
        return self._reference(record), signature(record, self.attributes)

    def digest(self, identity: Hashable) -> str:
        return hashlib.sha256(repr((self.attributes, identity)).encode()).hexdigest()[:32]

    def add_aliases(self, aliases: Iterable[tuple[str, int]]) -> None:
        """Rows of earlier imports whose records were filled in on saving, and so no longer look like them."""
        stored = {pk for ids in self._exact.values() for pk in ids}
        for digest, pk in aliases:
            if pk in stored:
                self._aliases[digest].append(pk)

    def has_rival(self, record: Any) -> bool:
        """Whether a looser match is possible. It must wait until every row has had its exact one."""
        if not self._exact:
            return False
        reference, content = self._reference(record), signature(record, self.attributes)
        return bool(
            self._by_reference.get(reference)
            or (self._exact.get(("", content)) if reference else self._referenced.get(content))
            or self._alike.get(signature(record, self.lookalike))
        )

    def take_same_but_for_reference(self, record: Any) -> bool:
        """One side has no reference, as when a card was typed in before its order was exported."""
        content = signature(record, self.attributes)
        if self._reference(record):
            return self._take(self._exact, ("", content)) is not None
        return self._take(self._referenced, content) is not None

    def take_by_reference(self, record: Any) -> int | None:
        return self._take(self._by_reference, self._reference(record))

    def take_lookalike(self, record: Any) -> bool:
        return self._take(self._alike, signature(record, self.lookalike)) is not None


def index_stored(target: Target, stored: QuerySet, values: dict[str, list[Any]]) -> ByKey | ByContent:
    """`values` are the file's columns, by field."""
    own = {field.name: field.attname for field in target.model._meta.concrete_fields}

    def attributes(names: Iterable[str]) -> list[str]:
        return [own[name] for name in dict.fromkeys(names) if name in own]

    rules = target.rules
    if target.identity:
        others = [name for name in values if name not in target.identity]
        is_plain = rules.in_bulk and all(name in own for name in others)
        return ByKey(stored, attributes(target.identity), attributes(others) if is_plain else ())
    # A state such as "completed" moves on, and the record is still the same one.
    names = [name for name in values if name not in rules.also and not target.slots[name].is_extra]
    names += [name for extra in values for name in rules.filled_by(extra)]
    near = _within_reach(target, stored, values)
    known = ByContent(near, attributes(names), target.reference, attributes(rules.lookalike))
    if not rules.stand_alone:
        earlier = Import.objects.filter(what=target.name, state=Import.State.DONE).values_list(
            "aliases", flat=True
        )
        known.add_aliases(alias for aliases in earlier for alias in aliases)
    return known


def _within_reach(target: Target, stored: QuerySet, values: dict[str, list[Any]]) -> QuerySet:
    """Leaves out the stored records that no row can stand for, so a short file is quick on a long log."""
    name = target.record_type.date_field
    dates = [date for date in values.get(name, ()) if date]
    if not dates or target.reference in values or not target.slots[name].required:
        return stored
    near = stored.filter(**{f"{name}__range": (min(dates), max(dates))})
    return near | stored.filter(version__gt=1) if issubclass(target.model, Record) else near
