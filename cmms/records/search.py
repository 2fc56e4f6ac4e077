"""Matching text whatever its letter case. SQLite's LIKE knows the case of ASCII letters only."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db.models import Field, ForeignKey, IntegerField, Lookup, Q
from django.db.models.lookups import IContains

MOST_LISTED = 20_000


@Field.register_lookup
class HasText(IContains):
    """As `icontains` for an ASCII word, in the form that a TextIndex serves."""

    lookup_name = "has_text"

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        return IContains(self.lhs, self.rhs).as_sql(compiler, connection)

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        column, params = compiler.compile(self.lhs)
        pattern = f"%{connection.ops.prep_for_like_query(self.rhs)}%"
        # Lowering the text takes most of a scan. ASCII's rules are quicker, and most notes are empty.
        sql = f"""({column}::text <> '' AND {column}::text COLLATE "C" ILIKE %s)"""
        return sql, [*params, *params, pattern]


@ForeignKey.register_lookup
class Among(Lookup):
    """As `in`, for ids joined by commas. Django would check and quote thousands one by one."""

    lookup_name = "among"
    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        column, params = compiler.compile(self.lhs)
        if connection.vendor == "postgresql":
            return f"{column} = ANY(%s::bigint[])", [*params, f"{{{self.rhs}}}"]
        return f"{column} IN (SELECT value FROM json_each(%s))", [*params, f"[{self.rhs}]"]


def same_text(field: str, text: object) -> Q:
    wanted = str(text).strip()
    if "\0" in wanted:
        return Q(pk__in=[])
    if wanted.isascii():
        return Q(**{f"{field}__iexact": wanted})
    return Q(**{f"{field}__iregex": f"^{re.escape(wanted)}$"})


class Words:
    """What someone searches for. Related records are looked up once, however many models are searched."""

    def __init__(self, text: str) -> None:
        self._words = text.replace("\0", " ").split()[:10]
        self._related: dict[tuple[Any, ...], Any] = {}

    def found_in(self, model: Any, fields: Iterable[str]) -> Q:
        """Every word occurs in one of the fields."""
        return Q(*(self._has(model, fields, word) for word in self._words))

    def _has(self, model: Any, fields: Iterable[str], word: str) -> Q:
        lookup, pattern = ("has_text", word) if word.isascii() else ("iregex", re.escape(word))
        options, beyond = [], defaultdict(list)
        for path in fields:
            name, _, rest = path.partition("__")
            if rest:
                beyond[name].append(rest)
            elif word.isdigit() or not isinstance(model._meta.get_field(name), IntegerField):
                options.append((f"{name}__{lookup}", pattern))
        for name, paths in beyond.items():
            related = model._meta.get_field(name).related_model
            if match := self._match(related, tuple(paths), word):
                options.insert(0, (f"{name}__{match[0]}", match[1]))  # cheaper to test than text
        return Q(*options, _connector=Q.OR) if options else Q(pk__in=[])

    def _match(self, model: Any, fields: tuple[str, ...], word: str) -> tuple[str, Any] | None:
        """A lookup and its value. No index serves an OR across a join, but one does serve a list of ids."""
        if (key := (model, fields, word)) not in self._related:
            matching = model._base_manager.filter(self._has(model, fields, word)).order_by()
            ids = list(matching.values_list("pk", flat=True)[: MOST_LISTED + 1])
            listed = ("among", ",".join(map(str, ids))) if ids else None
            self._related[key] = listed if len(ids) <= MOST_LISTED else ("in", matching.values("pk"))
        return self._related[key]
