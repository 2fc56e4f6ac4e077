"""What a calendar program fetches. It cannot sign in, so the key in the address stands for the person."""

import icalendar
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculations.feed.models import FeedKey
from calculations.schedule.period import period_of
from calculations.schedule.records import Schedule
from cmms.accounts.access import needs
from cmms.accounts.models import Token, User
from cmms.accounts.roles import Ability
from cmms.accounts.security_log import log_event
from cmms.records.exports import CONTENT_TYPES, MANY_ROWS, ExportRequest, export
from repaircards.models import WorkOrder


def full_address(request: HttpRequest, path: str) -> str:
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)


def _owner_of(request: HttpRequest, key: str) -> User:
    feed = FeedKey.objects.filter(digest=Token.digest_of(key), person__is_active=True).first()
    if feed is None or not feed.person.can(Ability.VIEW):
        log_event("wrong calendar key", request)
        raise Http404
    return feed.person


@needs(Ability.PUBLIC)
@require_safe
@never_cache
def schedule_feed(request: HttpRequest, key: str) -> HttpResponse:
    """No calendar takes a large plant's year, so the feed ends with the day that reaches MANY_ROWS jobs."""
    person = _owner_of(request, key)
    days = Schedule().visible_to(person).order_by("due_on").values_list("due_on", flat=True)
    last = min([period_of(None, None)[1], *days[MANY_ROWS - 1 : MANY_ROWS]])
    return HttpResponse(export(Schedule(), ExportRequest("ics", {"to": last}, person)), CONTENT_TYPES["ics"])


@needs(Ability.PUBLIC)
@require_safe
@never_cache
def my_work_feed(request: HttpRequest, key: str) -> HttpResponse:
    person = _owner_of(request, key)
    orders = WorkOrder.visible_to(person).filter(assignee=person, status__in=WorkOrder.UNFINISHED)
    calendar = icalendar.Calendar({"prodid": "-//Adaptive CMMS//My work//EN", "version": "2.0"})
    calendar.add("x-wr-calname", _("My work"))
    for order in orders.exclude(due_on=None).select_related("equipment__location"):
        event = icalendar.Event()
        for name, value in {
            "uid": f"order-{order.pk}@cmms",
            "sequence": order.version,
            "dtstamp": timezone.now(),
            "dtstart": order.due_on,
            "summary": f"{order.equipment.serial}: {order.title}",
            "location": str(order.equipment.location or ""),
            "description": order.description,
            "url": full_address(request, order.get_absolute_url()),
        }.items():
            event.add(name, value)
        calendar.add_component(event)
    return HttpResponse(calendar.to_ical(), CONTENT_TYPES["ics"])
