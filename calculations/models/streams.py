from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from calculations.engine.decision import Advice
from cmms.models import Listed
from directories.models import Element, Group, Work
from directories.models.costs import stream_name


class Decision(models.TextChoices):
    INTERVAL = "interval", _("Planned interval")
    RUN_TO_FAILURE = "run_to_failure", _("Run to failure")
    INSUFFICIENT_DATA = "insufficient_data", _("Not enough data")


class Source(models.TextChoices):
    COST_ROW = "cost_row", _("from the repair cost")
    CARDS = "cards", _("average on the cards")
    ASSUMED = "assumed", _("assumed")


class OfStream(Listed):
    group = models.ForeignKey(Group, models.CASCADE, related_name="%(class)ss", verbose_name=_("group"))
    element = models.ForeignKey(
        Element, models.CASCADE, null=True, related_name="+", verbose_name=_("element")
    )
    work = models.CharField(_("work"), max_length=20, choices=Work)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return stream_name(self.group, self.element, self.work)


class Stream(OfStream):
    """The fit and the decision for one kind of work on one element, over all units of a group."""

    strategy = models.CharField(_("strategy"), max_length=20)
    units = models.PositiveIntegerField(_("units in service"))
    failures = models.PositiveIntegerField(_("failures"))
    censored = models.PositiveIntegerField(_("lives without a failure"))
    left_out = models.PositiveIntegerField(_("lives left out"))
    exposure = models.FloatField(_("time observed"))
    age_assumed = models.BooleanField(_("age counted from the start of observation"))

    fit_status = models.CharField(max_length=20)
    shape = models.FloatField(null=True)
    scale = models.FloatField(null=True)
    loglik = models.FloatField(null=True)
    failure_rate = models.FloatField(_("failure rate"), null=True)  # of the exponential fit

    planned_cost = models.FloatField(_("cost of planned work"))
    planned_cost_source = models.CharField(max_length=20, choices=Source)
    failure_cost = models.FloatField(_("cost of a failure"))
    failure_cost_source = models.CharField(max_length=20, choices=Source)

    decision = models.CharField(_("decision"), max_length=20, choices=Decision)
    confidence = models.CharField(_("confidence"), max_length=20)
    interval = models.FloatField(_("recommended interval"), null=True)
    applied_interval = models.FloatField(_("interval in the schedule"), null=True)
    limit = models.CharField(max_length=20, blank=True)
    current_interval = models.FloatField(_("current interval"), null=True)  # the cost row's
    cost_rate = models.FloatField(null=True)  # per unit in service, at the recommended interval
    saving_per_year = models.FloatField(_("saving a year"), null=True)  # all units, at the applied interval
    stored_advice = models.JSONField()

    # What the last step was taken on and from, so that unchanged evidence takes no second step.
    settings_digest = models.CharField(max_length=64)
    lives_digest = models.CharField(max_length=64)
    stepped_as_of = models.DateTimeField()
    stepped_from = models.FloatField(null=True)

    class Meta:
        ordering = ["group__code", models.F("element__code").asc(nulls_first=True), "work"]
        constraints = [
            models.UniqueConstraint(fields=["group", "element", "work"], name="one_stream_per_element"),
            models.UniqueConstraint(
                fields=["group", "work"], condition=models.Q(element=None), name="one_stream_per_whole_unit"
            ),
        ]
        verbose_name = _("interval")
        verbose_name_plural = _("intervals")

    @property
    def weibull(self) -> dict[str, Any] | None:
        """The plain maximum-likelihood fit."""
        return (
            None if self.shape is None else {"shape": self.shape, "scale": self.scale, "loglik": self.loglik}
        )

    @property
    def applied_text(self) -> str:
        return self.group.span(self.applied_interval)

    @cached_property
    def advice(self) -> Advice:
        return Advice.from_dict(self.stored_advice)

    @property
    def has_money(self) -> bool:
        """False when both costs are assumed, so that only their ratio means anything."""
        return {self.planned_cost_source, self.failure_cost_source} != {Source.ASSUMED}


_CAUSES = {
    "first_fit": ngettext_lazy(
        "first calculation, on %(count)d failure", "first calculation, on %(count)d failures", "count"
    ),
    "new_failures": ngettext_lazy("%(count)d new failure", "%(count)d new failures", "count"),
    "fewer_failures": ngettext_lazy(
        "%(count)d failure no longer counts", "%(count)d failures no longer count", "count"
    ),
    "work_done": ngettext_lazy(
        "%(count)d more renewal without a failure", "%(count)d more renewals without a failure", "count"
    ),
    "cards_corrected": _("cards were added or corrected"),
    "settings_changed": _("the repair cost was edited"),
    "units_changed": _("units were added or retired"),
    "further_service": _("more time in service"),
    "further_step": _("a further step towards the best interval"),
    "earlier_end": _("observation now ends earlier"),
}


class Revision(OfStream):
    """What one refit moved in one stream, and why."""

    created_at = models.DateTimeField(auto_now_add=True)
    as_of = models.DateTimeField(_("as of"), db_index=True)
    decision = models.CharField(_("decision"), max_length=20, choices=Decision)
    old_interval = models.FloatField(_("interval before"), null=True)
    new_interval = models.FloatField(_("interval after"), null=True)
    interval_moved = models.BooleanField(_("interval changed"))
    limit = models.CharField(max_length=20, blank=True)
    causes = models.JSONField()  # {cause: count}, with the keys of _CAUSES
    moves = models.JSONField()  # [[unit id, next date before, next date after], ...]

    class Meta:
        ordering = ["-id"]
        verbose_name = _("revision")
        verbose_name_plural = _("revisions")

    @property
    def reason(self) -> str:
        said = [
            (message % {"count": self.causes[cause]})
            for cause, message in _CAUSES.items()
            if cause in self.causes
        ]
        return ", ".join(said) or str(_("issued or deeper work moved the dates"))
