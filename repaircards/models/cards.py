import datetime as dt
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django.db import models
from django.db.models.functions import Upper
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cmms.days import start_of
from cmms.records.indexes import TextIndex
from cmms.web.display import as_text
from directories.models import AtLocation, Element, Equipment, FailureType, PlanInput
from directories.models.base import plausible_year
from directories.models.equipment import foreign_element

# Phones' clocks run a little ahead of the server's.
CLOCK_SKEW = dt.timedelta(minutes=5)


class Kind(models.TextChoices):
    FAILURE = "failure", _("Failure")
    MAINTENANCE = "maintenance", _("Maintenance")
    REPAIR = "repair", _("Current repair")
    OVERHAUL = "overhaul", _("Overhaul")
    INSPECTION = "inspection", _("Inspection")
    # A loose guard or a dead lamp: booked as a repair of the whole unit, it would renew every element.
    OTHER = "other", _("Other work")


class Card(AtLocation, PlanInput):
    """A failure or a piece of planned work that has begun. The fits read nothing else."""

    class Remedy(models.TextChoices):
        REPLACED = "replaced", _("Replaced: as good as new")
        REPAIRED = "repaired", _("Repaired: as old as it was")

    narrowed_by = {"element": "equipment"}

    equipment = models.ForeignKey(
        Equipment, models.PROTECT, related_name="cards", verbose_name=_("unit"), db_index=False
    )
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    started_at = models.DateTimeField(_("started"), validators=[plausible_year])
    finished_at = models.DateTimeField(
        _("finished"),
        null=True,
        blank=True,
        validators=[plausible_year],
        help_text=_("The unit counts as down between the two times."),
    )
    degraded_since = models.DateTimeField(
        _("degraded since"),
        null=True,
        blank=True,
        validators=[plausible_year],
        help_text=_("If the unit ran below par before this failure or work. That time is not downtime."),
    )
    completed = models.BooleanField(
        _("completed"), default=False, help_text=_("Planned work renews nothing until it is completed.")
    )
    element = models.ForeignKey(
        Element, models.PROTECT, null=True, blank=True, related_name="cards", verbose_name=_("element")
    )
    failure_type = models.ForeignKey(
        FailureType,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="cards",
        verbose_name=_("failure type"),
    )
    remedy = models.CharField(
        _("remedy"),
        max_length=10,
        choices=Remedy,
        blank=True,
        help_text=_("For a failure. If left empty, the strategy of the repair cost decides."),
    )
    found_at_inspection = models.BooleanField(
        _("found at an inspection"),
        default=False,
        help_text=_("The failure was hidden, and happened at some time since the inspection before."),
    )
    # Negative for a credit note.
    cost = models.DecimalField(_("cost"), max_digits=15, decimal_places=2, null=True, blank=True)
    # While true, the cost follows the labour and parts of the card's work order.
    cost_is_rolled_up = models.BooleanField(_("cost follows the work order"), default=False)
    description = models.TextField(_("description"), blank=True)
    reference = models.CharField(
        _("reference"),
        max_length=100,
        blank=True,
        db_index=True,
        help_text=_("Its number in another system."),
    )

    class Meta:
        ordering = ["-started_at", "-id"]
        indexes = [
            models.Index(fields=["equipment", "started_at"]),
            models.Index(fields=["started_at", "id"]),
            models.Index(Upper("reference"), name="card_by_reference"),
            TextIndex(fields=["description", "reference"], name="card_text"),
        ]
        verbose_name = _("card")
        verbose_name_plural = _("cards")

    def __str__(self) -> str:
        return f"{self.get_kind_display()} · {self.equipment.serial} · {as_text(self.started_at)}"

    def clean(self) -> None:
        self.completed = self.completed or self.finished_at is not None
        super().clean()

    def save(self, *args: Any, **kwargs: Any) -> None:
        may_be_typed = self.cost_is_rolled_up and not hasattr(self, "_is_restored")
        if may_be_typed and (stored := self.stored()) and stored.cost != self.cost:
            self.cost_is_rolled_up = False
        super().save(*args, **kwargs)

    def save_rolled_up_cost(self, cost: Decimal | None) -> None:
        self.cost, self.cost_is_rolled_up = cost, True
        self._change_reason = str(_("From labour and parts."))
        super().save()
        del self._change_reason

    def group_ids(self) -> Iterable[int]:
        return [self.equipment.group_id]

    @property
    def is_failure(self) -> bool:
        return self.kind == Kind.FAILURE

    @property
    def is_still_degraded(self) -> bool:
        """The work that will put it right is not done yet."""
        return self.degraded_since is not None and not (self.completed or self.is_failure)

    @property
    def hours_down(self) -> float | None:
        return (self.finished_at - self.started_at).total_seconds() / 3600 if self.finished_at else None

    def problems(self) -> dict[str, Any]:
        unit = self.equipment if self.equipment_id else None
        problems = foreign_element(self.element, unit.group_id if unit else None)
        latest = timezone.now() + CLOCK_SKEW
        for name in ("started_at", "finished_at"):
            if (moment := getattr(self, name)) and moment > latest:
                problems[name] = _("This is in the future; a card records what has happened.")
        if self.started_at and self.finished_at and self.finished_at < self.started_at:
            problems["finished_at"] = _("The work cannot be finished before it started.")
        if self.started_at and self.degraded_since and self.degraded_since > self.started_at:
            problems["degraded_since"] = _("This is after the failure or work that ended it.")
        if (
            self.started_at
            and unit
            and unit.commissioned_on
            and self.started_at < start_of(unit.commissioned_on)
        ):
            dates = {"unit": unit.serial, "date": as_text(unit.commissioned_on)}
            problems["started_at"] = _("This is before %(unit)s was commissioned, on %(date)s.") % dates
        return problems
