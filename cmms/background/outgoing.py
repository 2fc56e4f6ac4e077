"""Messages to the outside, kept in the database until they arrive or are given up."""

import datetime as dt
from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

RETRY_AFTER = [dt.timedelta(minutes=minutes) for minutes in (1, 5, 30, 120, 360, 1440)]
# Longer than any attempt. If a worker dies in one, another takes the message up after this.
CLAIMED_FOR = dt.timedelta(minutes=5)


class Outgoing(models.Model):
    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        SENT = "sent", _("Sent")
        FAILED = "failed", _("Failed")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.WAITING, db_index=True)
    attempts = models.PositiveSmallIntegerField(_("attempts"), default=0)
    next_try_at = models.DateTimeField(_("next try"), null=True, default=timezone.now)
    problem = models.TextField(_("problem"), blank=True)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)

    class Meta:
        abstract = True

    @classmethod
    def due(cls) -> models.QuerySet[Self]:
        waiting = cls._default_manager.filter(state=cls.State.WAITING)
        return waiting.filter(next_try_at__lte=timezone.now()).order_by("pk")

    def claim(self) -> bool:
        """True for exactly one of the workers that read this message as due."""
        return bool(self.due().filter(pk=self.pk).update(next_try_at=timezone.now() + CLAIMED_FOR))

    def record_attempt(self, problem: str, *, retry: bool = True) -> None:
        """An empty `problem` means that it arrived."""
        if problem and retry and self.attempts < len(RETRY_AFTER):
            self.state, self.next_try_at = self.State.WAITING, timezone.now() + RETRY_AFTER[self.attempts]
        else:
            self.state, self.next_try_at = self.State.FAILED if problem else self.State.SENT, None
        self.attempts += 1
        self.problem = problem
        # An update, because the message may have been deleted while it was on its way.
        fields = {name: getattr(self, name) for name in ("state", "next_try_at", "attempts", "problem")}
        type(self)._default_manager.filter(pk=self.pk).update(**fields)
