from collections.abc import Sequence
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from cmms.accounts.models import User
from cmms.accounts.roles import Ability, Role
from cmms.accounts.sessions import end_sessions
from cmms.models import Conflict, Listed
from cmms.records.keys import find
from cmms.records.search import same_text
from directories.models import Location

_NOT_IN_HISTORY = ["password", "last_login", "date_joined", "version", "notice_choices"]


class Person(User, Listed):  # type: ignore[misc]
    """A user as admins edit them. Relations point to User, which has no page, so they show no link."""

    history = HistoricalRecords(excluded_fields=[*_NOT_IN_HISTORY, "is_staff", "is_superuser"])
    _new_limits: Sequence[str] | None = None
    is_changed_with_proof = False  # by a form or API call, which check who is asking

    class Meta:
        proxy = True
        verbose_name = _("person")
        verbose_name_plural = _("people")

    @property
    def limited_to(self) -> list[str]:
        """Codes of locations; none means the whole plant. A new value is written by `save`."""
        if self._new_limits is not None:
            return list(self._new_limits)
        return [location.code for location in self.locations.all()] if self.pk else []

    @limited_to.setter
    def limited_to(self, codes: Sequence[str]) -> None:
        self._new_limits = sorted(codes, key=str)

    def get_limited_to_display(self) -> str:
        return ", ".join(map(str, self.locations.all())) or str(_("Whole plant"))

    def stored(self) -> Self | None:
        return type(self).objects.filter(pk=self.pk).first()

    def clean_fields(self, exclude: Any = None) -> None:
        super().clean_fields({"password", *(exclude or ())})

    def clean(self) -> None:
        super().clean()
        if self.role == Role.ADMIN and self.limited_to:
            raise ValidationError({"limited_to": _("An admin cannot be limited: they could lift the limit.")})
        if twin := User.objects.filter(same_text("username", self.username)).exclude(pk=self.pk).first():
            raise ValidationError({"username": _("“%(key)s” already exists.") % {"key": twin.username}})

    @transaction.atomic
    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            self._prepare_change()
        if not self.password:
            self.set_unusable_password()
        limits = self._changed_limits()
        super().save(*args, **kwargs)
        if limits is not None:
            self.locations.set(limits)
            if limits:
                self.notices.all().delete()  # they may be about places that are now out of sight
        self._new_limits = None
        self._change_reason = ""

    @transaction.atomic
    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        """Only undoing an import deletes a person."""
        self._refuse_if_last_admin()
        return super().delete(*args, **kwargs)

    def save_password(self, password: str) -> None:
        self.set_password(password)
        self._change_reason = str(_("A new password was set."))
        self.save()

    def _refuse_if_last_admin(self) -> None:
        # Locked, so that two admins who demote each other at once cannot both succeed.
        admins = User.objects.select_for_update().filter(role=Role.ADMIN, is_active=True).order_by("pk")
        if list(admins.values_list("pk", flat=True)) == [self.pk]:
            raise ValidationError(_("This is the last admin. Make someone else an admin first."))

    def _prepare_change(self) -> None:
        if not (self.is_active and self.role == Role.ADMIN):
            self._refuse_if_last_admin()
        if not User.objects.filter(pk=self.pk, version=self.version).update(version=self.version + 1):
            raise Conflict(_("Someone else changed this record after you opened it."))
        self.version += 1
        stored = Person.objects.get(pk=self.pk)
        if not self.history.exists():  # added on the command line or at set-up
            Person.history.bulk_history_create([stored], default_date=stored.date_joined)
            self.history.update(history_user=None)
        if stored.can(Ability.VIEW) and not self.can(Ability.VIEW):
            self.notices.all().delete()
        if stored.is_active and not self.is_active:
            end_sessions(self)  # or they would come back with the person

    def _changed_limits(self) -> list[Location] | None:
        """The new locations if they differ, which the history then records in words."""
        if self._new_limits is None:
            return None
        try:
            limits = [find(Location, code, None) for code in self._new_limits]
        except ValidationError as refusal:
            raise ValidationError({"limited_to": refusal.messages}) from refusal
        before = list(Location.objects.filter(people=self.pk)) if self.pk else []
        if set(limits) == set(before):
            return None
        old, new = (", ".join(map(str, places)) or _("Whole plant") for places in (before, limits))
        self._change_reason = _("Locations: %(old)s → %(new)s") % {"old": old, "new": new}
        return limits
