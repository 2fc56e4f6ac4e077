"""The words that someone who knows this site would try first in a password."""

import re
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from cmms.accounts.roles import Role

WORDS = ("adaptive", "cmms", "maintenance", "password", "administrator", *Role.values)


def _pattern() -> re.Pattern[str]:
    in_address = re.findall(r"[a-z]{4,}", urlsplit(settings.PUBLIC_URL).hostname or "")
    return re.compile("|".join(sorted({*WORDS, *in_address}, key=len, reverse=True)), re.IGNORECASE)


class ObviousWordsValidator:
    """Such words may stand in a phrase, but add nothing to its length."""

    def __init__(self, min_length: int) -> None:
        self.min_length = min_length

    def validate(self, password: str, user: Any = None) -> None:
        pattern = _pattern()
        if (found := pattern.search(password)) and len(pattern.sub("", password)) < self.min_length:
            said = {"word": found[0].lower(), "count": self.min_length}
            message = _("Words such as “%(word)s” are easy to guess here. Use %(count)d characters besides.")
            raise ValidationError(message % said, code="obvious_word")

    def get_help_text(self) -> str:
        return _("Obvious words, such as “maintenance” or a role, do not count towards its length.")
