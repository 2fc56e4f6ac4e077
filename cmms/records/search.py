"""Matching text whatever its letter case. SQLite's LIKE knows the case of ASCII letters only."""

import re
from collections.abc import Iterable

from django.db.models import Q


def same_text(field: str, text: object) -> Q:
    wanted = str(text).strip()
    if "\0" in wanted:
        return Q(pk__in=[])
    if wanted.isascii():
        return Q(**{f"{field}__iexact": wanted})
    return Q(**{f"{field}__iregex": f"^{re.escape(wanted)}$"})


def has_words(fields: Iterable[str], words: str) -> Q:
    """Every word occurs in one of the fields."""
    condition = Q()
    for word in words.replace("\0", " ").split()[:10]:
        lookup, pattern = ("icontains", word) if word.isascii() else ("iregex", re.escape(word))
        condition &= Q(*((f"{field}__{lookup}", pattern) for field in fields), _connector=Q.OR)
    return condition
