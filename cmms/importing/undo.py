"""Taking a whole import back."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.db.models.deletion import get_candidate_relations_to_delete
from django.utils.translation import gettext as _

from cmms.accounts.models import User
from cmms.importing.journal import Journal, linked_ids, stored_values, written_in_bulk
from cmms.importing.models import Import
from cmms.importing.pipeline.bulk import copy_to_history
from cmms.importing.pipeline.run import take_turn
from cmms.importing.targets import target_of
from cmms.models import Record
from cmms.records.deletion import InUse, check_deletable
from cmms.subjects import declared

_GUARDING = (models.PROTECT, models.RESTRICT)


def _created(batch: Import) -> Iterator[tuple[Any, tuple[int, int]]]:
    for label in dict.fromkeys(entry["model"] for entry in batch.journal):
        model = apps.get_model(label)
        yield from ((model, run) for run in batch.added(model))


def _pointing_at(model: Any, run: tuple[int, int]) -> Iterator[tuple[Any, models.QuerySet]]:
    relation: Any
    for relation in get_candidate_relations_to_delete(model._meta):
        if relation.on_delete is not models.DO_NOTHING:
            pointing = {f"{relation.field.name}__pk__range": run}
            yield relation, relation.related_model._base_manager.filter(**pointing)


def edited_since(batch: Import) -> int:
    """How many of the records that it added were edited afterwards."""
    return sum(
        model.history.filter(
            id__in=model._base_manager.filter(pk__range=run, version__gt=1).values("pk"),
            history_date__gt=batch.finished_at,
        )
        .exclude(history_change_reason=batch.reason)
        .values("id")
        .distinct()
        .count()
        for model, run in _created(batch)
        if issubclass(model, Record)
    )


def check_undoable(batch: Import) -> None:
    if batch.state != Import.State.DONE:
        raise InUse(_("Only a finished import can be undone, and only once."))
    own: dict[Any, set[int]] = defaultdict(set)
    for model, (first, last) in _created(batch):
        own[model].update(range(first, last + 1))
    # A change that pointed an old record at a new one is taken back with the rest.
    repointed = {
        (entry["model"], entry["id"], name) for entry in batch.journal for name in entry.get("after", ())
    }
    dependents: dict[Any, set[int]] = defaultdict(set)
    for model, run in _created(batch):
        for relation, records in _pointing_at(model, run):
            other = relation.related_model
            if relation.on_delete in _GUARDING or issubclass(other, Record):
                dependents[other].update(
                    pk
                    for pk in records.values_list("pk", flat=True)
                    if pk not in own[other] and (other._meta.label, pk, relation.field.name) not in repointed
                )
    counts = Counter({model._meta: len(ids) for model, ids in dependents.items() if ids})
    if counts:
        blockers = sorted(
            f"{count} {meta.verbose_name if count == 1 else meta.verbose_name_plural}"
            for meta, count in counts.items()
        )
        message = _(
            "Later records depend on what this import added: %(blockers)s. Undo or delete them first."
        )
        raise InUse(message % {"blockers": ", ".join(blockers)})
    _refuse_to_lose_merged(batch)


def _refuse_to_lose_merged(batch: Import) -> None:
    """What was merged into one of its records goes with it. A file can be read again, but typing is lost."""
    for model, merges_into in declared("MERGED_RECORDS"):
        own = (model._base_manager.filter(pk__range=run) for run in batch.added(model))
        merges = [merge for records in own for merge in merges_into(records)]
        imported = [run for each in Import.objects.iterator() for run in each.added(model)] if merges else []
        for merge in merges:
            if not any(first <= merge.absorbed_id <= last for first, last in imported):
                message = _(
                    "“%(typed)s” came from no import, and would be lost with “%(holder)s”, into which it was "
                    "merged. Note what the latter says, delete it, and undo the import then."
                )
                typed = model.history.filter(id=merge.absorbed_id).first().instance
                raise InUse(message % {"typed": typed, "holder": merge.kept})


@transaction.atomic
def undo(batch: Import, user: User | None) -> None:
    take_turn()
    batch.refresh_from_db(fields=["state", "journal"])
    check_undoable(batch)
    journal = Journal(user, _("Undid the import of %(file)s") % {"file": batch.file_name})
    created = {(e["model"], e["first"]) for e in batch.journal if "first" in e and e["first"] == e["last"]}
    in_bulk = set()
    for entry in reversed(batch.journal):
        model = apps.get_model(entry["model"])
        if "before" in entry:
            if (entry["model"], entry["id"]) not in created:
                _restore(model, entry, journal)
        elif entry["bulk"]:
            _remove_in_bulk(model, (entry["first"], entry["last"]), journal)
            in_bulk.add(model)
        else:
            for record in model._base_manager.filter(pk__range=(entry["first"], entry["last"])):
                _remove(record, journal)
    for model in in_bulk:
        written_in_bulk.send(model)
    batch.state = Import.State.UNDONE
    batch.save(update_fields=["state"])


def _signed(record: Any, journal: Journal) -> Any:
    record._history_user, record._change_reason = journal.user, journal.reason
    return record


def _restore(model: Any, entry: dict[str, Any], journal: Journal) -> None:
    if (current := stored_values(model, entry["id"])) is None:
        return
    record = _signed(model._base_manager.get(pk=entry["id"]), journal)
    fields = {field.name: field for field in model._meta.get_fields()}
    for name, old in entry["before"].items():
        field = fields.get(name)
        if field and field.many_to_many:
            now: Any = linked_ids(record, name)
            getattr(record, name).set(field.related_model._base_manager.filter(pk__in=old))
        elif field:
            now = current[name]
            setattr(record, field.attname, None if old is None else field.to_python(old))
        else:
            now = getattr(record, name)
            setattr(record, name, old)
        if now not in (entry["after"][name], old):
            message = _(
                "“%(field)s” of %(record)s was changed again after this import. Change it back first."
            )
            raise InUse(message % {"field": field.verbose_name if field else name, "record": record})
    try:
        record.full_clean()
    except ValidationError as refusal:
        message = _("%(record)s cannot go back to what it was: %(cause)s")
        raise InUse(message % {"record": record, "cause": " ".join(refusal.messages)}) from refusal
    record._is_restored = True  # for a model whose `save` would take this for a person's edit
    record.save()


def _remove(record: Any, journal: Journal) -> None:
    try:
        if target := target_of(type(record)):
            target.record_type.delete(_signed(record, journal), journal.user)
        else:
            _signed(record, journal).delete()
    except (models.ProtectedError, models.RestrictedError):
        check_deletable(record)  # which puts the refusal in words
        raise


def _remove_in_bulk(model: Any, run: tuple[int, int], journal: Journal) -> None:
    records = model._base_manager.filter(pk__range=run)
    if any(pointing.exists() for _relation, pointing in _pointing_at(model, run)):
        records.delete()
        return
    if issubclass(model, Record):
        copy_to_history(model, *run, "-", journal)
    # The ordinary delete would load each record, to write the history that has just been written.
    records._raw_delete(records.db)
