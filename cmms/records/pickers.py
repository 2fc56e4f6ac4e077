"""Choosing a related record in a form, without ever loading a long list."""

from typing import Any

from django import forms
from django.db.models import QuerySet

from cmms.accounts.models import User
from cmms.records.keys import find
from cmms.records.types import record_type_of

LONGEST_MENU = 100


class Picker(forms.Widget):
    """A menu when the choices are few, else a search box with suggestions. Both send the key."""

    template_name = "cmms/forms/picker.html"

    def __init__(self, records: QuerySet, *, follows: str = "", blank: Any = "") -> None:
        super().__init__()
        self.records, self.follows, self.blank = records, follows, blank

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        try:
            options_url = record_type_of(self.records.model).url("options")
        except LookupError:
            options_url = ""
        always_menu = self.follows or not options_url
        is_menu = always_menu or not self.records.order_by()[LONGEST_MENU:].exists()
        options = {str(record.key): str(record) for record in self.records.all()} if is_menu else {}
        chosen = context["widget"]["value"]
        if is_menu and chosen:
            options.setdefault(chosen, chosen)
        return context | {
            "picker": self,
            "is_menu": is_menu,
            "options": list(options.items()),
            "url": options_url,
        }


class KeyField(forms.CharField):
    """Cleans to the record, or None. `follows` names the field whose value, `owner`, narrows it."""

    def __init__(
        self,
        model: Any,
        user: User | None,
        *,
        follows: str = "",
        owner: Any = None,
        current: Any = None,
        blank: Any = "",
        **options: Any,
    ) -> None:
        self.model, self.user, self.owner, self.current = model, user, owner, current
        records = model.choices_for(user, owner)
        if follows and owner is None:
            records = records.none()
        super().__init__(widget=Picker(records, follows=follows, blank=blank), **options)

    def prepare_value(self, value: Any) -> Any:
        return getattr(value, "key", value)

    def clean(self, value: Any) -> Any:
        key = super().clean(self.prepare_value(value))
        return find(self.model, key, self.user, self.owner, self.current) if key else None
