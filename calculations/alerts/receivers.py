from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver
from django.urls import reverse
from django.utils.translation import gettext as _

from calculations.models import Revision, Stream
from calculations.refit.log import GroupLog
from calculations.refit.publishing import plan_published
from calculations.streams.wording import change
from cmms.accounts.roles import Ability
from cmms.notifications.events import Event
from cmms.notifications.sending import notify
from directories.people.audience import people_who_can


@receiver(plan_published)
def announce_changed_intervals(log: GroupLog, revisions: Sequence[Revision], **_signal: Any) -> None:
    """One notice for a group, however many of its intervals moved."""
    if not (moved := [revision for revision in revisions if revision.interval_moved and _is_news(revision)]):
        return
    first = moved[0]
    if len(moved) == 1:
        task = f"{first.get_work_display()}: {first.element}" if first.element else first.get_work_display()
        subject, url = f"{log.group} · {task}. {change(first)}", first.get_absolute_url()
    else:
        subject = _("%(group)s: %(count)d intervals changed") % {"group": log.group, "count": len(moved)}
        url = reverse("revisions-list", query={"group": log.group.code})
    data = {"group": log.group.code, "clock": log.group.clock, "changes": list(map(_facts, moved))}
    notify(Event.INTERVAL_CHANGED, people_who_can(Ability.PLAN, log.group), subject, url, data=data)


def _is_news(revision: Revision) -> bool:
    """Not the first calculation, nor the arrival of a stream's whole past in an import."""
    if "first_fit" in revision.causes:
        return False
    arrived = revision.causes.get("new_failures", 0)
    stream = Stream.objects.filter(group=revision.group, element=revision.element, work=revision.work)
    return arrived < 2 or not stream.filter(failures=arrived).exists()


def _facts(revision: Revision) -> dict[str, Any]:
    facts = {name: getattr(revision, name) for name in ("work", "old_interval", "new_interval", "reason")}
    return {"revision": revision.pk, "element": revision.element and revision.element.code, **facts}
