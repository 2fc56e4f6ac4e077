import datetime as dt
from typing import Any

from django.urls import path
from django.utils import timezone

from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.background.duties import Duty
from cmms.notifications import api, pages
from cmms.notifications.mailing import send_waiting_mail
from cmms.notifications.models import Notice
from cmms.web.layout import Panel

KEPT_FOR = dt.timedelta(days=180)

urlpatterns = [
    path("notifications/", pages.notices_page, name="notifications"),
    path("notifications/read/", pages.mark_all_read, name="notifications-read"),
    path("email/", pages.email_page, name="email"),
    path("email/test/", pages.try_email, name="email-test"),
    path("api/v1/notifications/", api.NoticesApi.as_view(), name="api-notifications"),
    path("api/v1/notifications/read/", api.MarkReadApi.as_view(), name="api-notifications-read"),
    path("api/v1/email/test/", api.TryEmailApi.as_view(), name="api-email-test"),
]


def _unread(request: SignedInRequest, record: None) -> dict[str, Any]:
    return {"count": request.user.notices.filter(is_read=False).count()}


def forget_old_notices() -> None:
    Notice.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()


PANELS = [Panel("every-page", 90, "cmms/notifications/bell.html", _unread, Ability.SIGNED_IN, "actions")]
DUTIES = [
    # Never woken, so that a burst of notices makes one message.
    Duty("send-mail", send_waiting_mail, every_seconds=60),
    Duty("forget-notices", forget_old_notices, every_seconds=24 * 3600),
]
