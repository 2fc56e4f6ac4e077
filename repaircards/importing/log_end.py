"""A log that stops long before today would read as years without a failure."""

import datetime as dt
from collections.abc import Mapping

from django.db.models import Max
from django.utils import timezone

from cmms.importing.journal import Journal
from cmms.importing.models import Import
from directories.models import Group
from repaircards.models import Card

LONG_SILENCE = dt.timedelta(days=90)


def doubtful_ends(done: Import) -> dict[Group, dt.date]:
    """The groups whose imported log looks ended, each with the day on which it would end."""
    imported = [
        row
        for run in done.added(Card)
        for row in Card.objects.filter(pk__range=run)
        .values_list("equipment__group")
        .annotate(Max("started_at"))
    ]
    if not imported:
        return {}
    # The file shows that cards were kept until its last one, also for a group that had none so late.
    file_end = max(moment for _group, moment in imported)
    groups = Group.objects.filter(pk__in={group for group, _moment in imported})
    ends = {
        group: timezone.localdate(max(file_end, group.last_card_at))
        for group in groups.annotate(last_card_at=Max("equipment__cards__started_at"))
    }
    return {
        group: end
        for group, end in ends.items()
        if (end > group.record_ends_on if group.record_ends_on else timezone.localdate() - end > LONG_SILENCE)
    }


def end_logs(done: Import, ends: Mapping[Group, dt.date | None]) -> None:
    """As part of the import, so that undoing it takes this back too."""
    journal = Journal(done.user, done.reason)
    with journal.recording():
        for group, end in ends.items():
            if group.record_ends_on != end:
                group.record_ends_on = end
                group.save()
    done.journal += journal.entries
    done.save(update_fields=["journal"])
