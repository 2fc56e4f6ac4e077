"""The records that a file's keys name."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from cmms.accounts.models import User
from cmms.importing.targets import Target, target_of, targets
from cmms.records.keys import no_such


def same_key(key: object) -> str:
    """Some systems write ü as two characters."""
    return unicodedata.normalize("NFC", str(key)).strip().casefold()


class Directory:
    """Looks keys up in memory, among the records that the person may choose."""

    def __init__(self, user: User | None, create_missing: bool) -> None:
        self.user, self.create_missing = user, create_missing
        self.created: list[tuple[Target, Any]] = []
        self._indexes: dict[Any, dict[Any, dict[str, Any]]] = defaultdict(dict)

    def get(self, model: Any, key: object, owner: Any = None) -> Any:
        by_owner = self._indexes[model]
        place = owner and owner.pk
        if place not in by_owner:
            by_owner[place] = {same_key(each.key): each for each in model.choices_for(self.user, owner)}
        return by_owner[place].get(same_key(key))

    def may_create(self, model: Any) -> bool:
        target = target_of(model)
        return bool(
            self.create_missing and target and target.rules.creatable and target.name in targets(self.user)
        )

    def find(self, model: Any, key: str, owner: Any = None, extras: Mapping[str, Any] | None = None) -> Any:
        if record := self.get(model, key, owner):
            return record
        if (target := target_of(model)) and self.may_create(model):
            return self._create(target, key, owner, extras or {})
        if owner is None:
            raise no_such(model, key)
        names = {"owner": owner, "type": model._meta.verbose_name, "key": key}
        raise ValidationError(_("%(owner)s has no %(type)s “%(key)s”.") % names)

    def _create(self, target: Target, key: str, owner: Any, extras: Mapping[str, Any]) -> Any:
        try:
            record = target.model(**target.rules.invent(key, owner, extras, self.find))
            record.full_clean()
            target.record_type.save(record, self.user)
        except ValidationError as refusal:
            names = {"type": target.record_type.singular, "key": key, "cause": " ".join(refusal.messages)}
            raise ValidationError(_("The %(type)s “%(key)s” cannot be created: %(cause)s") % names) from None
        self.created.append((target, record))
        self.remember(record)
        return record

    def remember(self, record: Any) -> None:
        """Take in a record that was just saved."""
        everything = self._indexes[type(record)].get(None)
        self._indexes[type(record)] = {}
        if everything is not None:
            self._indexes[type(record)][None] = everything
            everything[same_key(record.key)] = record

    def forget_since(self, count: int) -> None:
        """The records created after the first `count` were rolled back."""
        while len(self.created) > count:
            record = self.created.pop()[1]
            for index in self._indexes[type(record)].values():
                if index.get(same_key(record.key)) == record:
                    del index[same_key(record.key)]
