from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import ngettext

from calculations.models import Job
from cmms.accounts.roles import Ability
from cmms.background.duties import Duty
from cmms.notifications.events import Event
from cmms.notifications.sending import is_first, tell
from directories.people.audience import people_who_can


def remind_of_unissued_jobs() -> None:
    """A weekly count: every refit may move these dates, so a notice for each would keep coming back."""
    today = timezone.localdate()
    for person in people_who_can(Ability.PLAN):
        count = Job.visible_to(person).filter(order=None, due_on__lt=today).count()
        subject = ngettext(
            "%(count)d scheduled job is overdue and has no work order",
            "%(count)d scheduled jobs are overdue and have no work order",
            count,
        )
        with transaction.atomic():
            if count and is_first(Event.OVERDUE, f"jobs-{person.pk}-{today:%G-%V}"):
                url = reverse("schedule-list", query={"state": "overdue"})
                tell(Event.OVERDUE, [person], subject % {"count": count}, url)


DUTIES = [Duty("remind-of-jobs", remind_of_unissued_jobs, every_seconds=3600)]
