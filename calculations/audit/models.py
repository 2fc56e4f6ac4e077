from typing import Any, ClassVar, Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.audit.questions import WEIGHTS, Area, Dimension, Score
from calculations.reports.owned import ForLocation
from cmms.accounts.models import User
from cmms.models import Record
from cmms.web.display import as_text
from directories.models import AtLocation
from directories.models.base import plausible_year


def _are_scores(scores: Any) -> bool:
    return isinstance(scores, dict) and all(
        area in Area.values
        and isinstance(answers, dict)
        and all(
            name in Dimension.values and type(score) is int and score in Score.values
            for name, score in answers.items()
        )
        for area, answers in scores.items()
    )


class Audit(ForLocation):
    held_on = models.DateField(_("held on"), validators=[plausible_year])
    auditors = models.CharField(_("auditors"), max_length=200, blank=True)
    findings = models.TextField(_("findings"), blank=True)
    # {element: {dimension: score}}, without the questions that are still open.
    scores = models.JSONField(_("scores"), default=dict, blank=True)

    class Meta:
        ordering = ["-held_on", "-id"]
        verbose_name = _("audit")
        verbose_name_plural = _("audits")

    def __str__(self) -> str:
        name = _("Audit of %(date)s") % {"date": as_text(self.held_on)}
        return f"{name} · {self.location}" if self.location else name

    def problems(self) -> dict[str, Any]:
        if _are_scores(self.scores):
            return {}
        message = _("Give a whole score from 0 to 4 by element (%(areas)s) and dimension (%(dimensions)s).")
        return {
            "scores": message % {"areas": ", ".join(Area.values), "dimensions": ", ".join(Dimension.values)}
        }

    def score(self, area: str, dimension: str) -> int | None:
        return self.scores.get(area, {}).get(dimension)

    def points_in(self, area: Area) -> float | None:
        """None until all its questions are answered."""
        answers = self.scores.get(area, {})
        if len(answers) < len(Dimension):
            return None
        return WEIGHTS[area] * sum(answers.values()) / (Score.FULLY * len(Dimension))

    @property
    def points(self) -> float | None:
        known = [points for area in Area if (points := self.points_in(area)) is not None]
        return sum(known) if len(known) == len(Area) else None

    def previous(self) -> Self | None:
        """The last one before it for the same location."""
        earlier = models.Q(held_on__lt=self.held_on) | models.Q(held_on=self.held_on, pk__lt=self.pk)
        return type(self).objects.filter(earlier, location=self.location_id).first()


class AuditAction(AtLocation, Record):
    location_path: ClassVar[str] = "audit__location"

    audit = models.ForeignKey(Audit, models.PROTECT, related_name="actions", verbose_name=_("audit"))
    area = models.CharField(_("audit element"), max_length=20, choices=Area)
    title = models.CharField(_("what to do"), max_length=200)
    owner = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("owner")
    )
    due_on = models.DateField(_("due on"), null=True, blank=True, validators=[plausible_year])
    done_on = models.DateField(_("done on"), null=True, blank=True, validators=[plausible_year])

    class Meta:
        ordering = [models.F("done_on").desc(nulls_first=True), models.F("due_on").asc(nulls_last=True), "id"]
        verbose_name = _("audit action")
        verbose_name_plural = _("audit actions")

    def __str__(self) -> str:
        return self.title

    @property
    def overdue(self) -> bool:
        return self.done_on is None and self.due_on is not None and self.due_on < timezone.localdate()
