from typing import Any

from django.urls import path

from calculations.feed import calendars, subscribing
from calculations.feed.models import FeedKey
from cmms.accounts.access import SignedInRequest
from cmms.accounts.models import User
from cmms.web.layout import Panel

urlpatterns = [
    path("feeds/<slug:key>/my-work.ics", calendars.my_work_feed, name="feed-my-work"),
    path("feeds/<slug:key>/schedule.ics", calendars.schedule_feed, name="feed-schedule"),
    path("account/calendar/", subscribing.subscribe, name="feed-subscribe"),
    path("account/calendar/revoke/", subscribing.revoke, name="feed-revoke"),
    path("api/v1/account/calendar/", subscribing.FeedApi.as_view(), name="api-feed"),
]


def _feed(request: SignedInRequest, person: User) -> dict[str, Any]:
    return {"feed": FeedKey.objects.filter(person=person).first()}


PANELS = [Panel("account", 10, "calculations/feed/panel.html", _feed)]
