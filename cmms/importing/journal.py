"""Everything that an import creates or changes, its side effects included, so that it can be undone."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.db.models.signals import post_save, pre_save
from django.dispatch import Signal, receiver

from cmms.accounts.models import User
from cmms.models import Listed

# Sent once, inside the transaction, after records were inserted or removed without their own `save`.
written_in_bulk = Signal()

_open: ContextVar["Journal | None"] = ContextVar("journal", default=None)
_BOOKKEEPING = ("version", "created_at")


def is_recording() -> bool:
    """Whether the present write is part of an import."""
    return _open.get() is not None


class Journal:
    """Entries are {model, first, last} for a run of new ids, and {model, id, before, after} for a change."""

    def __init__(self, user: User | None, reason: str) -> None:
        self.user, self.reason = user, reason
        self.entries: list[dict[str, Any]] = []
        self.aliases: list[tuple[str, int]] = []

    @contextmanager
    def recording(self) -> Iterator[None]:
        token = _open.set(self)
        try:
            yield
        finally:
            _open.reset(token)

    def add_new(self, model: Any, ids: Iterable[int], in_bulk: bool = False) -> list[dict[str, Any]]:
        runs: list[dict[str, Any]] = []
        for pk in sorted(ids):
            if runs and runs[-1]["last"] == pk - 1:
                runs[-1]["last"] = pk
            else:
                runs.append({"model": model._meta.label, "first": pk, "last": pk, "bulk": in_bulk})
        self.entries += runs
        return runs

    def add_alias(self, record: Any, digest: str) -> None:
        self.aliases.append((digest, record.pk))

    def add_change(self, record: Any, before: dict[str, Any], after: dict[str, Any]) -> None:
        if names := [name for name in after if after[name] != before[name]]:
            old, new = ({name: values[name] for name in names} for values in (before, after))
            self.entries.append({"model": record._meta.label, "id": record.pk, "before": old, "after": new})


def stored_values(model: Any, pk: int) -> dict[str, Any] | None:
    """A record as the database has it, in a form that JSON keeps exactly."""
    record = model._base_manager.filter(pk=pk).first()
    if record is None:
        return None
    return {
        field.name: None if field.value_from_object(record) is None else field.value_to_string(record)
        for field in model._meta.concrete_fields
        if field.name not in _BOOKKEEPING
    }


def linked_ids(record: Any, name: str) -> list[int]:
    return sorted(getattr(record, name).values_list("pk", flat=True))


@receiver(pre_save)
def _look_before(sender: Any, instance: Any, **_signal: Any) -> None:
    if (journal := _open.get()) and isinstance(instance, Listed | User):
        vars(instance).update(
            _history_user=journal.user,
            _change_reason=getattr(instance, "_change_reason", "") or journal.reason,
            _before_import=stored_values(sender, instance.pk) if instance.pk else None,
        )


@receiver(post_save)
def _write_down(sender: Any, instance: Any, **_signal: Any) -> None:
    if (journal := _open.get()) and isinstance(instance, Listed | User):
        if before := vars(instance).pop("_before_import", None):
            journal.add_change(instance, before, stored_values(sender, instance.pk) or {})
        else:
            journal.add_new(sender, [instance.pk])
