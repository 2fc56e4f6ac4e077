from typing import Any

from django.db import models, transaction
from django.utils.translation import gettext_lazy as _

from calculations.missions.models import LONGEST_MISSION, OfSystem, between, risk_field
from calculations.models import Stream
from cmms.background.duties import wake
from cmms.web.display import number

DUTY = "simulations"
INPUTS = ("system", "days", "missions", "policy", "risk", "repair_days", "usage_per_day", "runs", "seed")
MOST_WAITING = 20
# Elements times runs bounds the memory, and that times missions the work.
MOST_AT_ONCE, MOST_IN_ALL = 100_000, 20_000_000


class Status(models.TextChoices):
    WAITING = "waiting", _("Waiting")
    RUNNING = "running", _("Running")
    DONE = "done", _("Done")
    CANCELLED = "cancelled", _("Cancelled")
    FAILED = "failed", _("Failed")


UNFINISHED = (Status.WAITING, Status.RUNNING)


class Simulation(OfSystem):
    """The question. Saving a new or changed one starts it."""

    class Policy(models.TextChoices):
        RISK = "risk", _("Replace by risk removed for the money")
        QUANTILE = "quantile", _("Replace by shortest residual life")
        NONE = "none", _("Run to failure")

    days = models.PositiveIntegerField(_("days in a mission"), validators=between(1, LONGEST_MISSION))
    missions = models.PositiveIntegerField(_("missions in a row"), default=12, validators=between(1, 1000))
    policy = models.CharField(_("policy"), max_length=10, choices=Policy, default=Policy.RISK)
    risk = risk_field(null=True, blank=True)
    repair_days = models.FloatField(_("days out after a failure"), default=1.0, validators=between(0, 365))
    runs = models.PositiveIntegerField(
        _("runs"),
        default=200,
        validators=between(10, 10_000),
        help_text=_("Four times as many runs halve the error bars."),
    )
    seed = models.PositiveIntegerField(_("random seed"), default=1, validators=between(0, 2**31 - 1))

    class Meta:
        ordering = ["-id"]
        verbose_name = _("simulation")
        verbose_name_plural = _("simulations")

    def __str__(self) -> str:
        return f"#{self.pk} {self.system}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        with transaction.atomic():
            is_changed = self._is_changed()
            super().save(*args, **kwargs)
            if is_changed:
                self.restart()

    def _is_changed(self) -> bool:
        stored = self.stored()
        return not stored or any(getattr(stored, name, None) != getattr(self, name, None) for name in INPUTS)

    def restart(self) -> None:
        """A worker that holds the old run loses its lease, and stops."""
        Run.objects.filter(simulation=self).delete()
        self.run = Run.objects.create(simulation=self)
        wake(DUTY)

    def problems(self) -> dict[str, Any]:
        problems = super().problems()
        if self.policy != self.Policy.NONE and self.risk is None:
            problems["risk"] = _("This policy needs an acceptable risk.")
        if self.repair_days != self.repair_days:  # NaN passes every comparison with a limit
            problems["repair_days"] = _("Enter a number.")
        if self.system_id and self.runs and self.missions and self._is_changed():
            members = self.system.members.values("equipment")
            elements = Stream.objects.filter(group__equipment__in=members).count()
            if excess := self.excess(elements):
                problems["runs"] = excess
            if crowded := self.crowding():
                problems["system"] = crowded
        return problems

    def excess(self, elements: int) -> str:
        most = min(MOST_AT_ONCE, MOST_IN_ALL // self.missions) // max(elements, 1)
        message = _("With this system and this many missions, up to %(most)s runs are possible.")
        return message % {"most": number(most)} if self.runs > most else ""

    def crowding(self) -> str:
        others = Run.objects.filter(status__in=UNFINISHED).exclude(simulation=self.pk)
        message = _("%(most)d simulations are waiting already. Cancel one, or try later.")
        return message % {"most": MOST_WAITING} if others.count() >= MOST_WAITING else ""

    @property
    def status(self) -> str:
        return self.run.status

    def get_status_display(self) -> str:
        return self.run.get_status_display()

    @property
    def progress(self) -> float:
        return self.run.progress

    @property
    def problem(self) -> str:
        return self.run.problem

    @property
    def result(self) -> dict[str, Any] | None:
        return self.run.result


class Run(models.Model):
    """The worker's side of a simulation, kept apart so that progress is no edit."""

    simulation = models.OneToOneField(Simulation, models.CASCADE, related_name="run")
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.WAITING)
    progress = models.FloatField(default=0.0)
    attempts = models.PositiveIntegerField(default=0)  # the latest holds the lease
    heard_at = models.DateTimeField(auto_now_add=True)
    problem = models.TextField(blank=True)
    result = models.JSONField(null=True)

    @property
    def is_unfinished(self) -> bool:
        return self.status in UNFINISHED
