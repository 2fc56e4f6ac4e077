"""Bringing the stored jobs into line with a new list."""

from collections import defaultdict
from collections.abc import Sequence
from operator import attrgetter, itemgetter
from typing import Any

from django.db.models import QuerySet

from calculations.models import Job
from cmms.bulk import insert_rows, replace_rows

_FIELDS = [field.attname for field in Job._meta.fields if not field.primary_key]
_IDENTITY = ("equipment_id", "element_id", "work", "plan_id", "order_id", "cycle", "computed_on")
# A job is read through its dictionary, because Django's descriptors are slow.
_content, _identity, _row_identity = itemgetter(*_FIELDS), itemgetter(*_IDENTITY), attrgetter(*_IDENTITY)


def stored_rows(jobs: QuerySet[Job]) -> list[Any]:
    return list(jobs.order_by().values_list("pk", *_FIELDS, named=True))


def write_jobs(rows: Sequence[Any], jobs: Sequence[Job]) -> None:
    """A job whose best date has not changed keeps its row, and so its id. Call inside a transaction."""
    unclaimed = defaultdict(list)
    for row in rows:
        unclaimed[_row_identity(row)].append(row)
    new, changed = [], []
    for job in jobs:
        if twins := unclaimed.get(_identity(vars(job))):
            row = twins.pop()
            job.id = row.pk
            if row[1:] != _content(vars(job)):
                changed.append(job)
        else:
            new.append(job)
    gone = [row.pk for twins in unclaimed.values() for row in twins]
    for first in range(0, len(gone), 10_000):  # SQLite limits the parameters of one statement
        Job.with_included.filter(pk__in=gone[first : first + 10_000]).delete()
    replace_rows(Job, changed)
    for job, pk in zip(new, insert_rows(Job, new), strict=True):
        job.id = pk
