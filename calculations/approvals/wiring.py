from typing import Any

from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from calculations.approvals import waiting
from calculations.approvals.models import Override
from calculations.models import Stream
from calculations.models.streams import Control
from calculations.resources.records import WithinReach
from cmms.accounts.access import SignedInRequest
from cmms.accounts.roles import Ability
from cmms.web.layout import HOME, Panel


class Overrides(WithinReach):
    name = "overrides"
    model = Override
    empty = _("An override holds an interval where you set it, whatever the fit says. Start from its page.")
    fields = ("group", "element", "work", "interval", "reason")
    columns = ("group", "element", "work", "interval_text", "reason")
    labels = {"interval_text": _("Interval")}
    search = ("reason", "group__code", "element__code")
    filters = {"group": "group"}
    list_template = "calculations/approvals/overrides.html"


RECORDS = [Overrides]
urlpatterns = [
    path("annual-plan/changes/", waiting.waiting_page, name="waiting-changes"),
    path("annual-plan/changes/decide/", waiting.Decide.as_view(), name="waiting-changes-decide"),
    path("api/v1/waiting-changes/", waiting.WaitingApi.as_view(), name="api-waiting-changes"),
]


def _waiting(request: SignedInRequest, record: Any) -> dict[str, Any] | None:
    return {"count": count} if (count := waiting.undecided(request.user, Control.WAITING).count()) else None


def _override_link(request: SignedInRequest, stream: Stream) -> dict[str, Any]:
    if override := Override.objects.filter(
        group=stream.group, element=stream.element, work=stream.work
    ).first():
        return {"url": override.get_absolute_url()}
    task = {
        "group": stream.group.code,
        "element": stream.element.code if stream.element else "",
        "work": stream.work,
    }
    return {"url": reverse("overrides-add", query=task)}


def _control(request: SignedInRequest, stream: Stream) -> dict[str, Any] | None:
    return {} if stream.control or stream.nested_interval else None


PANELS = [
    *(
        Panel(page, 35, "calculations/approvals/notice.html", _waiting, Ability.PLAN, "notices")
        for page in (HOME, "revisions")
    ),
    Panel(Stream, 20, "calculations/approvals/control.html", _control, slot="notices"),
    Panel(Stream, 20, "calculations/approvals/override.html", _override_link, Ability.PLAN, "actions"),
]
