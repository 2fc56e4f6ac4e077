"""Rows into the database. The caller holds the transaction."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from cmms.importing.instructions import IfDifferent, Instructions
from cmms.importing.journal import Journal, linked_ids, written_in_bulk
from cmms.importing.pipeline import bulk
from cmms.importing.pipeline.building import Builder, Draft, WouldCreate, parents_first
from cmms.importing.pipeline.identity import REFERENCE, ByContent, ByKey, comparable, signature
from cmms.importing.pipeline.relations import Directory, same_key
from cmms.importing.report import LISTED, Report
from cmms.importing.targets import Target
from cmms.tables import Remark, cell_text
from cmms.tables.text import shortened
from cmms.web.display import as_text

Reasons = defaultdict[int, list[Remark]]
PROGRESS_EVERY = 200


class Loader:
    def __init__(
        self,
        target: Target,
        given: Instructions,
        values: dict[str, list[Any]],
        journal: Journal,
        report: Report,
        rejected: Reasons,
    ) -> None:
        self.target, self.given, self.values = target, given, values
        self.journal, self.report, self.rejected = journal, report, rejected
        self.different: Reasons = defaultdict(list)
        self.directory = Directory(journal.user, given.create_missing)
        self.builder = Builder(target, values, self.directory)
        self.stored = target.record_type.visible_to(journal.user)
        self._unsaved: list[Any] = []
        self._undecided: list[Draft] = []
        self._lookalikes: list[Remark] = []
        self._known = self._index()

    def load(self, lines: list[int], progress: Callable[[int], None], rehearsal: bool) -> None:
        for count, index in enumerate(self._order(len(lines))):
            if lines[index] not in self.rejected:
                self._take(lines[index], {name: column[index] for name, column in self.values.items()})
            if len(self._unsaved) >= bulk.BATCH:
                self._insert(rehearsal)
            if count % PROGRESS_EVERY == 0:
                progress(count)
        if isinstance(self._known, ByContent):
            self._decide(self._known)
        self._insert(rehearsal)
        if self.target.rules.in_bulk and self.report.added:
            written_in_bulk.send(self.target.model)
        self.report.note(self._lookalikes)
        for target, record in self.directory.created:
            self.report.created.setdefault(target.name, []).append(str(record.key))

    def _index(self) -> ByKey | ByContent:
        def attributes(names: Any) -> list[str]:
            fields = map(self.target.model._meta.get_field, dict.fromkeys(names))
            return [field.attname for field in fields if not field.many_to_many]

        if self.target.identity:
            return ByKey(self.stored, attributes(self.target.identity))
        rules = self.target.rules
        # A state such as "completed" moves on, and the record is still the same one.
        names = [name for name in self.values if name not in (*self.builder.extras, *rules.also)]
        names += [name for extra in self.builder.extras for name in rules.filled_by(extra)]
        return ByContent(self._within_reach(), attributes(names), attributes(rules.lookalike))

    def _within_reach(self) -> QuerySet:
        """Leaves out the stored records that no row can stand for, so a short file is quick on a long log."""
        name = self.target.record_type.date_field
        dates = self.values.get(name)
        if not dates or REFERENCE in self.values or not self.target.slots[name].required:
            return self.stored
        known = [date for date in dates if date]
        near = self.stored.filter(**{f"{name}__range": (min(known), max(known))}) if known else self.stored
        is_versioned = self.target.record_type.model_field("version")
        return near | self.stored.filter(version__gt=1) if is_versioned else near

    def _order(self, count: int) -> list[int] | range:
        model = self.target.model
        parent = next((slot for slot in self.builder.relations if slot.field.related_model is model), None)
        if not parent or model.key_field not in self.values:
            return range(count)
        self.builder.keys_in_file = {same_key(key) for key in self.values[model.key_field] if key}
        return parents_first(self.values[model.key_field], self.values[parent.name])

    def _take(self, line: int, row: dict[str, Any]) -> None:
        if self.target.rules.in_bulk:
            try:
                return self._place(self.builder.draft(line, row, may_write=False))
            except ValidationError as refusal:
                return self._reject(line, refusal)
            except WouldCreate:
                pass
        with self._attempt(line):
            self._place(self.builder.draft(line, row, may_write=True))
        return None

    @contextmanager
    def _attempt(self, line: int) -> Iterator[None]:
        """A rejected row leaves nothing behind, not even the unit that was created for it."""
        entries, created = len(self.journal.entries), len(self.directory.created)
        try:
            with transaction.atomic():
                yield
        except ValidationError as refusal:
            del self.journal.entries[entries:]
            self.directory.forget_since(created)
            self._reject(line, refusal)

    def _reject(self, line: int, refusal: ValidationError) -> None:
        for name, messages in getattr(refusal, "message_dict", {NON_FIELD_ERRORS: refusal.messages}).items():
            column = self.given.columns.get(name) or (name if name in self.target.slots else "")
            self.rejected[line] += [Remark(line, message, column) for message in messages]

    def _place(self, draft: Draft) -> None:
        known = self._known
        if isinstance(known, ByKey):
            self._place_by_key(draft, known)
        elif known.take_same(draft.record):
            self.report.present += 1
        elif known.has_rival(draft.record) and not self.target.rules.in_bulk:
            self._undecided.append(draft)
        else:
            self.builder.validate_new(draft)
            # Validation may have tidied the record into what an earlier import stored.
            if known.take_same(draft.record):
                self.report.present += 1
            elif known.has_rival(draft.record):
                self._undecided.append(draft)
            else:
                self._add(draft)

    def _place_by_key(self, draft: Draft, known: ByKey) -> None:
        key = signature(draft.record, known.attributes)
        content = hash(tuple((name, comparable(value)) for name, value in draft.values.items()))
        if key in known.seen:
            line, earlier = known.seen[key]
            if earlier != content:
                names = {"line": line, "type": self.target.record_type.singular}
                message = _("Line %(line)s has the same %(type)s with other values.") % names
                raise ValidationError({self.target.identity[-1]: message})
            self.report.present += 1
            return
        if key in known.stored:
            self._update(known.stored[key], draft)
        else:
            self.builder.validate_new(draft)
            self._add(draft)
        known.seen[key] = draft.line, content

    def _decide(self, known: ByContent) -> None:
        """The rows that matched nothing exactly, against the records that no row matched."""
        unmatched = [each for each in self._undecided if not known.take_same_but_for_reference(each.record)]
        self.report.present += len(self._undecided) - len(unmatched)
        for draft in unmatched:
            with self._attempt(draft.line):
                pk = (
                    None
                    if self.given.if_different == IfDifferent.ADD
                    else known.take_by_reference(draft.record)
                )
                if pk is not None:
                    self._update(pk, draft, keep=self.given.if_different == IfDifferent.KEEP)
                    continue
                self.builder.validate_new(draft)
                self._add(draft)
                if known.take_lookalike(draft.record):
                    message = _("Added, but it may repeat a stored record: %(record)s.") % {
                        "record": draft.record
                    }
                    self._lookalikes.append(Remark(draft.line, message))

    def _add(self, draft: Draft) -> None:
        if self.target.rules.in_bulk:
            self._unsaved.append(draft.record)
        else:
            self._save(draft.record, draft.links)
        self.report.added += 1

    def _update(self, pk: int, draft: Draft, keep: bool = False) -> None:
        record = self.stored.get(pk=pk)
        fixed = (
            *self.target.identity,
            *self.target.rules.also,
            *([] if self.target.identity else [REFERENCE]),
        )
        before = {name: getattr(record, name) for name in draft.values if name not in fixed}
        for name in before:
            setattr(record, name, draft.values[name])
        if not keep and _differing(record, before):
            record.full_clean()
        links = {
            name: linked
            for name, linked in draft.links.items()
            if linked_ids(record, name) != sorted({each.pk for each in linked})
        }
        changes = [(name, before[name], getattr(record, name)) for name in _differing(record, before)]
        changes += [(name, list(getattr(record, name).all()), linked) for name, linked in links.items()]
        if not changes:
            self.report.present += 1
            return
        said = "; ".join(f"{name}: {_shown(old)} → {_shown(new)}" for name, old, new in changes)
        if keep:
            message = _("Left out, as the stored record with reference “%(reference)s” differs. %(changes)s")
            remark = Remark(draft.line, message % {"reference": record.reference, "changes": said})
            self.different[draft.line].append(remark)
            self.report.different += 1
        else:
            self._save(record, links)
            remark = Remark(
                draft.line, _("Updates %(record)s. %(changes)s") % {"record": record, "changes": said}
            )
            self.report.updated += 1
        if len(self.report.changes) < LISTED:
            self.report.changes.append(remark._asdict())

    def _save(self, record: Any, links: dict[str, list[Any]]) -> None:
        if self.target.rules.in_bulk:
            record.save()
        else:
            self.target.record_type.save(record, self.journal.user)
        for name, linked in links.items():
            before = linked_ids(record, name)
            getattr(record, name).set(linked)
            self.journal.add_change(record, {name: before}, {name: linked_ids(record, name)})
        self.directory.remember(record)

    def _insert(self, rehearsal: bool) -> None:
        is_doomed = self.rejected and not self.given.skip_bad_rows
        if self._unsaved and not rehearsal and not is_doomed:
            bulk.insert(self.target.model, self._unsaved, self.journal)
        self._unsaved = []


def _differing(record: Any, before: dict[str, Any]) -> list[str]:
    """Unlike in a match, a corrected capital letter counts."""

    def exact(value: Any) -> Any:
        return value.split() if isinstance(value, str) else comparable(value)

    return [name for name, old in before.items() if exact(old) != exact(getattr(record, name))]


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(str, value)) or "–"
    # Rounded for display, two different numbers could look the same.
    text = cell_text(value) if hasattr(value, "as_integer_ratio") else as_text(value)
    return f"“{shortened(text)}”" if text else "–"
