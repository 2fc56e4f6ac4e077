"""What a planner decides about issuing, in the browser and the API."""

from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from calculations.issuing.duty import DUTY, issue_each
from calculations.issuing.models import IssuingPolicy, IssuingRun
from calculations.issuing.selection import Hold, select_adaptive
from calculations.levelling.models import LevellingRun
from calculations.models import Job
from cmms.accounts.models import User
from cmms.aside.asking import forget_panel
from cmms.background.duties import wake
from directories.models import Equipment, Group
from directories.models.locations import locations_open_to
from directories.signals import plan_input_changed
from repaircards.models import WorkOrder

HELD_NOTICE = "calculations/issuing/held.html"
LEAD_NOTICE = "calculations/issuing/lead.html"


@transaction.atomic
def save_policy(policy: IssuingPolicy, user: User) -> None:
    if locations_open_to(user) is not None:
        raise ValidationError(_("This holds for the whole plant, and you are limited to some locations."))
    policy.full_clean()
    before = IssuingPolicy.load()
    policy.save()
    if policy.enabled and (policy.lead_days > before.lead_days or not before.enabled):
        _level_further()
    if not policy.enabled:
        IssuingRun.objects.all().delete()  # time spent switched off is no missed run
    wake(DUTY)
    forget_panel(HELD_NOTICE)
    forget_panel(LEAD_NOTICE)


def _level_further() -> None:
    """Where levelling stops short, or may be about to. Orders wait for the refits and for it."""
    if LevellingRun.objects.exclude(stops_on=None, leased_until=None).exists():
        plan_input_changed.send(IssuingPolicy, group_ids=Group.objects.values_list("pk", flat=True))


def held_jobs(user: User) -> list[tuple[Job, Hold]]:
    policy = IssuingPolicy.load()
    held = select_adaptive(policy).held if policy.enabled else []
    if held and locations_open_to(user) is not None:
        visible = set(Equipment.visible_to(user).values_list("pk", flat=True))
        held = [(job, hold) for job, hold in held if job.equipment_id in visible]
    return sorted(held, key=lambda pair: pair[0].due_on)


@transaction.atomic
def issue_held(user: User, chosen: Collection[int] | None = None) -> list[WorkOrder]:
    """Those with the chosen ids that still wait, or all."""
    forget_panel(HELD_NOTICE)
    return issue_each(job for job, _hold in held_jobs(user) if chosen is None or job.pk in chosen)
