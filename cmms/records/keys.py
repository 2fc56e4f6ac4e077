"""Relations go by code or serial, in forms and in the API alike."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from cmms.accounts.models import User
from cmms.records.search import same_text


def find(model: Any, key: object, user: User | None, owner: Any = None, current: Any = None) -> Any:
    """The record of `model` that `key` names, among those that `user` may choose for `owner`.

    What the relation points to now may stay, even a person who has left or a parent out of sight.
    """
    if owner is None and current is not None and str(current.key) == str(key):
        return current
    named = same_text(model.key_field, key)
    if record := model.choices_for(user, owner).filter(named).first():
        return record
    if owner is not None and model.visible_to(user).filter(named).exists():
        message = _("The %(type)s “%(key)s” belongs to another group, not to %(owner)s.")
        raise ValidationError(message % {"type": model._meta.verbose_name, "key": key, "owner": owner})
    raise no_such(model, key)


def no_such(model: Any, key: object) -> ValidationError:
    return ValidationError(
        _("There is no %(type)s “%(key)s”.") % {"type": model._meta.verbose_name, "key": key}
    )
