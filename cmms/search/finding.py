import re
from dataclasses import dataclass, field
from itertools import compress
from typing import Any
from urllib.parse import urlencode

from django.db import connection
from django.db.models import QuerySet
from django.utils.text import Truncator

from cmms.accounts.models import User
from cmms.records.search import Words, same_text
from cmms.records.types import RecordType, record_types

PER_TYPE = 5
LONGEST_QUERY = 200


@dataclass(frozen=True)
class Hit:
    record_type: RecordType
    record: Any
    excerpt: str = ""


@dataclass(frozen=True)
class Section:
    record_type: RecordType
    hits: list[Hit]
    more_url: str  # empty when these are all


@dataclass
class Results:
    exact: list[Hit] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)


def search(user: User, query: str) -> Results:
    """What the query names exactly, a serial first; then a few records of each type with all its words."""
    query, results = query.replace("\0", " ")[:LONGEST_QUERY].strip(), Results()
    if not query:
        return results
    words = Words(query)
    readable = [record_type for record_type in record_types().values() if user.can(record_type.read)]
    for record_type in sorted(_in_use(readable), key=_rank):
        records = record_type.visible_to(user)
        named = _named(records, query)
        results.exact += [Hit(record_type, record) for record in named]
        if not record_type.search:
            continue
        matching = records.filter(words.found_in(record_type.model, record_type.search))
        if found := _first(matching.exclude(pk__in=[record.pk for record in named]), records, PER_TYPE + 1):
            hits = [Hit(record_type, each, _excerpt(record_type, each, query)) for each in found[:PER_TYPE]]
            more = f"{record_type.url('list')}?{urlencode({'q': query})}" if len(found) > PER_TYPE else ""
            results.sections.append(Section(record_type, hits, more))
    return results


def _in_use(types: list[RecordType]) -> list[RecordType]:
    """Those with any record, in one query."""
    tables = (connection.ops.quote_name(each.model._meta.db_table) for each in types)
    with connection.cursor() as cursor:
        cursor.execute("SELECT " + ", ".join(f"EXISTS (SELECT 1 FROM {table})" for table in tables))
        return list(compress(types, cursor.fetchone()))


def _first(matching: QuerySet, records: QuerySet, count: int) -> list[Any]:
    """Most types have no match, and asking for ids alone takes far less time."""
    ids = list(matching.values_list("pk", flat=True)[:count])
    return list(records.filter(pk__in=ids)) if ids else []


def _rank(record_type: RecordType) -> tuple[bool, bool, bool]:
    """Units, then whatever else has a code, then what people wrote, then what is computed."""
    key = record_type.model.key_field
    return key != "serial", key == "id", record_type.write is None


def _named(records: QuerySet, query: str) -> list[Any]:
    key = records.model.key_field
    if key != "id":
        return _first(records.filter(same_text(key, query)), records, PER_TYPE)
    # Only records that show their number, as in "#12 Change the seal", are found by it.
    number = re.fullmatch(r"#?([0-9]{1,18})", query)
    numbered = records.filter(pk=number[1]) if number else []
    return [record for record in numbered if str(record).startswith(f"#{record.pk} ")]


def _excerpt(record_type: RecordType, record: Any, query: str) -> str:
    """The record's own text that matched, where its title does not show it."""
    title = str(record).casefold()
    unseen = [word for word in query.split() if word.casefold() not in title]
    for name in record_type.search:
        text = str(getattr(record, name, None) or "")
        for word in unseen:
            if match := re.search(re.escape(word), text, re.IGNORECASE):
                start = max(0, match.start() - 50)
                return "…" * (start > 0) + Truncator(text[start:]).chars(140)
    return ""
