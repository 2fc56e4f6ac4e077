"""Pages of a list that may be too long to count."""

from contextlib import suppress
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet

MOST_COUNTED = 10_000
_LAST_NUMBER = 10**9


def count_of(records: QuerySet, most: int) -> int:
    return records.order_by().values("pk")[:most].count()


def rows_of(records: QuerySet, start: int, stop: int) -> QuerySet:
    """As `records[start:stop]`, but related tables are joined only to the rows that are kept."""
    unfiltered = records.all()
    unfiltered.query.clear_where()  # or the database may run the filters over the whole table once more
    return unfiltered.filter(pk__in=records.values("pk")[start:stop])


class RecordPages(Paginator):
    """Joins related tables to one page of a queryset, and not to all that comes before it."""

    def page(self, number: Any) -> Page:
        page = super().page(number)
        if isinstance(self.object_list, QuerySet) and self.object_list.query.select_related:
            start = (page.number - 1) * self.per_page
            page.object_list = rows_of(self.object_list, start, start + self.per_page)
        return page


def page_of(records: QuerySet, per_page: int, number: Any, count: int | None = None) -> Page:
    """Unless it is given, `count` stops at MOST_COUNTED, or just after a page that lies beyond that."""
    pages: Any = RecordPages(records, per_page)
    if count is None:
        most = MOST_COUNTED
        with suppress(TypeError, ValueError):
            most = max(most, min(int(number), _LAST_NUMBER) * per_page)
        count = count_of(records, most + 1)
        pages.more_than = most if count > most else None
    pages.count = count
    return pages.get_page(number)
