"""What every record that people edit has in common."""

from collections.abc import Mapping
from typing import Any, ClassVar, Self

from django.core.exceptions import ValidationError
from django.db import IntegrityError, models, transaction
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from cmms.accounts.models import User
from cmms.records.search import same_text

# Sent with `record` while it is validated, so that a higher app can object by raising ValidationError.
cleaning = Signal()


class Conflict(ValidationError):
    """The record was changed by someone else after this copy of it was read."""


class Listed(models.Model):
    """Anything that has a list, in the browser and the API."""

    # The field by which other records, files and the API name this one.
    key_field: ClassVar[str] = "id"
    # Relations whose choices depend on another field, as {"element": "equipment"}.
    narrowed_by: ClassVar[Mapping[str, str]] = {}

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        from cmms.records.types import list_url

        return f"{list_url(type(self))}{self.pk}/"

    @property
    def key(self) -> Any:
        return getattr(self, self.key_field)

    @classmethod
    def visible_to(cls, user: User | None) -> models.QuerySet[Self]:
        """The one scope for lists, pickers, exports and the API. None is the command line."""
        return cls._default_manager.all()

    @classmethod
    def choices_for(cls, user: User | None, owner: Any = None) -> models.QuerySet[Self]:
        """What a relation may point to; `owner` is the value of the field that narrows it."""
        return cls.visible_to(user)

    @classmethod
    def filtered_by(cls, key: str) -> models.QuerySet[Self]:
        """The records that a list's filter means by `key`."""
        return cls._default_manager.filter(same_text(cls.key_field, key))


class Record(Listed):
    """A record with a change history, which refuses to overwrite a newer version of itself."""

    version = models.PositiveIntegerField(_("version"), default=1, editable=False)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    history = HistoricalRecords(inherit=True, excluded_fields=["version", "created_at"])

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        try:
            with transaction.atomic():
                if not self._state.adding:
                    self._take_next_version()
                super().save(*args, **kwargs)
        except IntegrityError:
            # On PostgreSQL someone may have added its twin since it was validated.
            self.validate_unique()
            self.validate_constraints()
            raise

    def _take_next_version(self) -> None:
        unchanged = type(self)._default_manager.filter(pk=self.pk, version=self.version)
        if not unchanged.update(version=self.version + 1):
            raise Conflict(_("Someone else changed this record after you opened it."))
        self.version += 1

    def clean(self) -> None:
        if problems := self.problems():
            raise ValidationError(problems)
        cleaning.send(type(self), record=self)

    def problems(self) -> dict[str, Any]:
        """What is impossible about this record, by field. Required fields may still be missing."""
        return {}

    def stored(self) -> Self | None:
        """This record as the database has it."""
        return None if self._state.adding else type(self)._default_manager.filter(pk=self.pk).first()

    def validate_unique(self, exclude: Any = None) -> None:
        # Files and pickers ignore letter case, so keys that differ only in it would be one.
        if self.key_field != "id" and self.key and self.key_field not in (exclude or ()):
            twin = self.namesakes().exclude(pk=self.pk).first()
            if twin:
                message = _("“%(key)s” already exists.") % {"key": twin.key}
                raise ValidationError({self.key_field: message})
        super().validate_unique(exclude)

    def namesakes(self) -> models.QuerySet[Self]:
        return type(self)._default_manager.filter(same_text(self.key_field, self.key))
