"""A log that had ended resumes with its first new card."""

import datetime as dt

from django.utils import timezone
from django.utils.translation import gettext as _

from directories.models import Group
from repaircards.models import Card

# An older card is history entered late, such as a last renewal. It does not show that cards are kept since.
OLDEST_LIVE_CARD = dt.timedelta(days=30)


def resume_log(card: Card) -> None:
    """Call inside the card's transaction."""
    day = timezone.localdate(card.started_at)
    if timezone.localdate() - day > OLDEST_LIVE_CARD:
        return
    ended = Group.objects.filter(pk=card.equipment.group_id, record_ends_on__lt=day, record_resumes_on=None)
    # Locked, so that of two first cards the second finds it done, and is not refused as a conflict.
    if group := ended.select_for_update(no_key=True).first():
        group.record_resumes_on = day
        vars(group)["_change_reason"] = _("The first card since the log ended.")
        group.save()
