"""The one way in which something is announced."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.conf import settings
from django.db import transaction
from simple_history.models import HistoricalRecords

from cmms.accounts.models import User
from cmms.importing.journal import is_recording
from cmms.notifications.events import Channel, Event, channel_for
from cmms.notifications.models import Announcement, Mail, Notice
from cmms.text import Text
from cmms.webhooks.delivering import queue_deliveries


@transaction.atomic
def notify(
    event: Event,
    people: Iterable[User],
    subject: Text,
    url: str,
    *,
    once: str = "",
    data: Mapping[str, Any] | None = None,
) -> None:
    """Record a notice for each person, their e-mail and the webhook deliveries; the worker sends them.

    `url` is a path in this app. A second call with the same event and `once` does nothing.
    `data` goes to webhooks only. What an import brings is history, and no news.
    """
    if is_recording() or (once and not is_first(event, once)):
        return
    tell(event, people, subject, url)
    queue_deliveries(event, {"subject": str(subject), "url": settings.PUBLIC_URL + url, **(data or {})})


def tell(event: Event, people: Iterable[User], subject: Text, url: str) -> None:
    """Notices and e-mail only, as each person has chosen."""
    notices = Notice.objects.bulk_create(
        Notice(person=person, event=event, subject=str(subject), url=url)
        for person in dict.fromkeys(people)
        if person.is_active and channel_for(person, event) != Channel.OFF
    )
    Mail.objects.bulk_create(
        Mail(notice=notice)
        for notice in notices
        if settings.EMAIL_HOST and notice.person.email and channel_for(notice.person, event) == Channel.EMAIL
    )


def is_first(event: Event, once: str) -> bool:
    """True for the first caller only. Call it in the transaction that announces the event."""
    return Announcement.objects.get_or_create(key=f"{event}:{once}")[1]


def was_announced(event: Event, once: str) -> bool:
    """Only reads, so a duty can pass over old news without taking the write lock."""
    return Announcement.objects.filter(key=f"{event}:{once}").exists()


def except_the_author(people: Iterable[User]) -> list[User]:
    """Nobody needs telling what they just did."""
    author = getattr(getattr(HistoricalRecords.context, "request", None), "user", None)
    return [person for person in people if person != author]
