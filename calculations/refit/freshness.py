"""How far the plan lags behind the records."""

import datetime as dt
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from django.db.models import Count, Max, Min, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.models import GroupPlan, StaleMark
from cmms.status.checks import Check, Level, ago
from cmms.web.display import as_text
from directories.models import Group

PATIENCE = dt.timedelta(minutes=2)
# The daily run starts soon after midnight, and one day a year has 25 hours.
OLD_AFTER = dt.timedelta(hours=26)


def _waiting_marks() -> QuerySet[StaleMark]:
    """A group that failed keeps its marks, and has a warning of its own."""
    failed = GroupPlan.objects.filter(failed_at__isnull=False).values("group")
    return StaleMark.objects.filter(group__isnull=False).exclude(group__in=failed)


@dataclass(frozen=True)
class Freshness:
    oldest: dt.datetime | None  # when the groups were last calculated
    newest: dt.datetime | None
    failed_groups: int
    waiting_since: dt.datetime | None  # the first write that the plan does not reflect

    @classmethod
    def of(cls, groups: Collection[Group] | None = None) -> "Freshness":
        marks, plans = _waiting_marks(), GroupPlan.objects.all()
        if groups is not None:
            marks, plans = marks.filter(group__in=groups), plans.filter(group__in=groups)
        # Marks first: if a refit ends between the two queries, `newest` shows it.
        waiting_since = marks.order_by("pk").values_list("created_at", flat=True).first()
        calculated = plans.aggregate(
            oldest=Min("calculated_at", filter=Q(failed_at=None)),
            newest=Max("calculated_at"),
            failed_groups=Count("failed_at"),
        )
        return cls(waiting_since=waiting_since, **calculated)

    @property
    def is_updating(self) -> bool:
        return self.waiting_since is not None

    @property
    def is_late(self) -> bool:
        return self.waiting_since is not None and timezone.now() - self.waiting_since > PATIENCE

    @property
    def is_old(self) -> bool:
        return self.oldest is not None and timezone.now() - self.oldest > OLD_AFTER

    def in_words(self) -> str:
        """Empty unless the plan is stale."""
        if self.is_late:
            message = _(
                "The plan is out of date: what was saved since %(time)s is kept, but is not in it yet."
            )
            return message % {"time": as_text(self.waiting_since)}
        if self.is_old:
            message = _("The plan is out of date: it has not been worked out in full since %(time)s.")
            return message % {"time": as_text(self.oldest)}
        return ""


def staleness() -> list[str]:
    """For a plan on paper, whose reader sees no page."""
    freshness = Freshness.of()
    notes = [words] if (words := freshness.in_words()) else []
    if freshness.failed_groups:
        message = _("Groups whose refit failed, and whose dates are out of date: %(count)d.")
        notes.append(message % {"count": freshness.failed_groups})
    return notes


def plan_checks() -> Iterator[Check]:
    """For the status page."""
    freshness = Freshness.of()
    if freshness.oldest and freshness.newest:
        message = _("Last calculated %(newest)s; its oldest part %(oldest)s.")
        age = message % {"newest": ago(freshness.newest), "oldest": ago(freshness.oldest)}
    else:
        age = _("There is no plan yet.")
    moments = {"newest_at": freshness.newest, "oldest_at": freshness.oldest}
    yield Check("plan", _("Age of the plan"), Level.PROBLEM if freshness.is_old else Level.OK, age, moments)

    counts = {
        "waiting": _waiting_marks().values("group").distinct().count(),
        "failed": freshness.failed_groups,
    }
    summary = _("Groups waiting: %(waiting)d. Failed: %(failed)d.") % counts
    if freshness.waiting_since:
        summary += " " + _("The first change that waits was saved %(ago)s.") % {
            "ago": ago(freshness.waiting_since)
        }
    level = Level.PROBLEM if freshness.is_late or freshness.failed_groups else Level.OK
    yield Check("refits", _("Refits"), level, summary, counts | {"waiting_since": freshness.waiting_since})
