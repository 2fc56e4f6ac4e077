"""Deciding, row by row, what is new. The caller holds the transaction."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from cmms.importing.instructions import IfDifferent, Instructions
from cmms.importing.journal import Journal
from cmms.importing.pipeline.building import Builder, Draft, NeedsSavepoint
from cmms.importing.pipeline.identity import ByContent, ByKey, comparable, index_stored, signature
from cmms.importing.pipeline.ordering import oldest_first, parents_first
from cmms.importing.pipeline.relations import Directory, same_key
from cmms.importing.pipeline.writing import Writer, apply, described
from cmms.importing.report import LISTED, Report
from cmms.importing.targets import Target
from cmms.tables import Remark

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
        self.writer = Writer(target, journal, self.directory)
        self.stored = target.record_type.visible_to(journal.user)
        self._known = index_stored(target, self.stored, values)
        self._undecided: list[Draft] = []
        self._lookalikes: list[Remark] = []

    def load(self, lines: list[int], progress: Callable[[int], None], rehearsal: bool) -> None:
        for count, index in enumerate(self._order(len(lines))):
            if lines[index] not in self.rejected:
                self._take(lines[index], {name: column[index] for name, column in self.values.items()})
            self.writer.is_in_vain = rehearsal or bool(self.rejected and not self.given.skip_bad_rows)
            self.writer.insert_if_full()
            if count % PROGRESS_EVERY == 0:
                progress(count)
        if isinstance(self._known, ByContent):
            self._decide(self._known)
        self.writer.finish()
        self.report.note(self._lookalikes)
        for target, record in self.directory.created:
            self.report.created.setdefault(target.name, []).append(str(record.key))

    def _order(self, count: int) -> Sequence[int]:
        model, rules = self.target.model, self.target.rules
        parent = next((slot for slot in self.builder.relations if slot.field.related_model is model), None)
        if parent and model.key_field in self.values:
            self.builder.keys_in_file = {same_key(key) for key in self.values[model.key_field] if key}
            return parents_first(self.values[model.key_field], self.values[parent.name])
        dates = self.values.get(self.target.record_type.date_field)
        return oldest_first(dates) if dates and not rules.stand_alone else range(count)

    def _take(self, line: int, row: dict[str, Any]) -> None:
        if self.target.rules.in_bulk:
            try:
                self._place(self.builder.draft(line, row, may_write=False))
                return
            except ValidationError as refusal:
                self._reject(line, refusal)
                return
            except NeedsSavepoint:
                pass
        with self._attempt(line):
            self._place(self.builder.draft(line, row, may_write=True))

    @contextmanager
    def _attempt(self, line: int) -> Iterator[None]:
        """A rejected row leaves nothing behind, not even the unit that was created for it."""
        if not self.target.rules.stand_alone:
            self.writer.insert()
        entries, created = len(self.journal.entries), len(self.directory.created)
        try:
            with transaction.atomic():
                yield
        except (ValidationError, PermissionDenied) as refusal:
            del self.journal.entries[entries:]
            self.directory.forget_since(created)
            self._reject(
                line, refusal if isinstance(refusal, ValidationError) else ValidationError(str(refusal))
            )

    def _reject(self, line: int, refusal: ValidationError) -> None:
        for name, messages in getattr(refusal, "message_dict", {NON_FIELD_ERRORS: refusal.messages}).items():
            column = self.given.columns.get(name) or (name if name in self.target.slots else "")
            self.rejected[line] += [Remark(line, message, column) for message in messages]

    def _place(self, draft: Draft) -> None:
        known = self._known
        if isinstance(known, ByKey):
            self._place_by_key(draft, known)
            return
        if known.take_same(draft.record):
            self.report.present += 1
            return
        stands_alone = self.target.rules.stand_alone
        in_bulk = stands_alone and self.builder.validate_new(draft)
        # Validation may have tidied the record into what an earlier import stored.
        if stands_alone and known.take_same(draft.record):
            self.report.present += 1
        elif known.has_rival(draft.record):
            self._undecided.append(draft)
        elif stands_alone:
            self._add(draft, in_bulk)
        else:
            self._validate_and_add(draft, known)

    def _validate_and_add(self, draft: Draft, known: ByContent) -> None:
        record, as_read = draft.record, known.identity_of(draft.record)
        if record.pk and self.given.if_different == IfDifferent.ADD and self.stored.filter(pk=record.pk):
            record.pk = None
        self._add(draft, self.builder.validate_new(draft))
        if record.pk and known.identity_of(record) != as_read:
            self.journal.add_alias(record, known.digest(as_read))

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
        if key not in known.stored:
            self._add(draft, self.builder.validate_new(draft))
        elif known.is_unchanged(key, draft.record):
            self.report.present += 1
        elif draft.may_write:
            self._update(known.stored[key], draft)
        else:
            raise NeedsSavepoint
        known.seen[key] = draft.line, content

    def _decide(self, known: ByContent) -> None:
        """The rows that matched nothing exactly, against the records that no row matched."""
        unmatched = [each for each in self._undecided if not known.take_same_but_for_reference(each.record)]
        self.report.present += len(self._undecided) - len(unmatched)
        choice = self.given.if_different
        for draft in unmatched:
            self.writer.insert_if_full()
            with self._attempt(draft.line):
                if choice != IfDifferent.ADD and (pk := known.take_by_reference(draft.record)):
                    self._update(pk, draft, keep=choice == IfDifferent.KEEP)
                    continue
                self._validate_and_add(draft._replace(may_write=True), known)
                if known.take_lookalike(draft.record):
                    message = _("Taken as new, but it may repeat a stored record: %(record)s.")
                    self._lookalikes.append(Remark(draft.line, message % {"record": draft.record}))

    def _add(self, draft: Draft, in_bulk: bool) -> None:
        if in_bulk:
            self.writer.add(draft.record)
        else:
            self.writer.save(draft.record, draft.links)
        self.report.added += 1

    def _update(self, pk: int, draft: Draft, keep: bool = False) -> None:
        record = self.stored.get(pk=pk)
        changes = apply(self.target, draft, record, validate=not keep)
        names = {"record": record, "changes": described(changes)}
        if not changes:
            self.report.present += 1
            return
        if keep:
            names["reference"] = getattr(record, self.target.reference)
            message = _("Left out, as the stored record with reference “%(reference)s” differs. %(changes)s")
            self.different[draft.line].append(Remark(draft.line, message % names))
            self.report.different += 1
        else:
            message = _("Updates %(record)s. %(changes)s")
            self.writer.save(record, draft.links, changes)
            self.report.updated += 1
        if len(self.report.changes) < LISTED:
            self.report.changes.append(Remark(draft.line, message % names)._asdict())
