from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from calculations.engine.decision import Advice
from calculations.engine.imperfect.advising import Verdict
from calculations.engine.imperfect.model import ImperfectRepair, Kijima
from calculations.engine.laws import Weibull
from cmms.models import Listed
from directories.models import Element, Group, Work
from directories.models.costs import LifeLaw, stream_name


class Decision(models.TextChoices):
    INTERVAL = "interval", _("Planned interval")
    RUN_TO_FAILURE = "run_to_failure", _("Run to failure")
    INSUFFICIENT_DATA = "insufficient_data", _("Not enough data")


class Source(models.TextChoices):
    COST_ROW = "cost_row", _("from the repair cost")
    CARDS = "cards", _("average on the cards")
    ASSUMED = "assumed", _("assumed")


class LawSource(models.TextChoices):
    DEFAULT = "default", _("the default")
    CHOSEN = "chosen", _("clearly better than Weibull on this log")
    PINNED = "pinned", _("pinned on the repair cost")


class Trend(models.TextChoices):
    WORSENING = "worsening", _("Getting worse")
    IMPROVING = "improving", _("Getting better")


class Control(models.TextChoices):
    """Why the interval in force is not the one that the refit proposes."""

    WAITING = "waiting", _("Waits for approval")
    DECLINED = "declined", _("Declined")
    OVERRIDDEN = "overridden", _("Overridden")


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
    # The exponential fit, and the rate to use: corrected where the cost row asks and the range check allows.
    plain_failure_rate = models.FloatField(_("plain failure rate"), null=True)
    failure_rate = models.FloatField(_("failure rate"), null=True)
    correction_range = models.CharField(max_length=20, blank=True)

    law = models.CharField(_("law of life"), max_length=20, choices=LifeLaw, default=LifeLaw.WEIBULL)
    law_source = models.CharField(max_length=20, choices=LawSource, default=LawSource.DEFAULT)
    trend = models.CharField(_("trend"), max_length=20, choices=Trend, blank=True)
    # {unit id: {failures, expected, p_value}}. Show only the units that the reader may see.
    worse_units = models.JSONField(default=dict)

    # Under the strategy of imperfect repair.
    repair_verdict = models.CharField(max_length=20, blank=True)
    repair_model = models.CharField(max_length=20, blank=True)
    restoration = models.FloatField(null=True)
    restoration_low = models.FloatField(null=True)
    restoration_high = models.FloatField(null=True)
    unit_waits = models.JSONField(default=dict)  # {unit id: [moment of its last renewal, wait from then]}

    planned_cost = models.FloatField(_("cost of planned work"))
    planned_cost_source = models.CharField(max_length=20, choices=Source)
    failure_cost = models.FloatField(_("cost of a failure"))
    failure_cost_source = models.CharField(max_length=20, choices=Source)

    decision = models.CharField(_("decision"), max_length=20, choices=Decision)
    basis = models.CharField(max_length=20, blank=True)
    confidence = models.CharField(_("confidence"), max_length=20)
    interval = models.FloatField(_("recommended interval"), null=True)
    applied_interval = models.FloatField(_("interval in the schedule"), null=True)
    limit = models.CharField(max_length=20, blank=True)
    current_interval = models.FloatField(_("current interval"), null=True)  # the cost row's
    cost_rate = models.FloatField(null=True)  # per unit in service, at the recommended interval
    # Over all units, at the applied interval against the current one, with its 90% interval.
    saving_per_year = models.FloatField(_("saving a year"), null=True)
    saving_low = models.FloatField(null=True)
    saving_high = models.FloatField(null=True)
    failure_probability = models.FloatField(null=True)  # within the applied interval
    failure_probability_at_current = models.FloatField(null=True)
    stored_advice = models.JSONField()

    # What would be in force if no person had a say.
    proposed_interval = models.FloatField(_("proposed interval"), null=True)
    proposed_limit = models.CharField(max_length=20, blank=True)
    control = models.CharField(_("held by a person"), max_length=20, choices=Control, blank=True)
    note = models.CharField(_("note"), max_length=400, blank=True)  # that person's reason
    verdict_id = models.BigIntegerField(null=True)  # the last approval or refusal acted on
    # In the group's repair cycle, with the whole cycle's added cost for one unit and year.
    nested_interval = models.FloatField(_("interval in the repair cycle"), null=True)
    nesting_price = models.FloatField(null=True)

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

    @property
    def scheduled_text(self) -> str:
        return self.group.span(self.nested_interval or self.applied_interval)

    @property
    def proposal_text(self) -> str:
        new, old = (
            self.group.span(each) if each else _("no planned work")
            for each in (self.proposed_interval, self.applied_interval)
        )
        return _("from %(old)s to %(new)s") % {"new": new, "old": old}

    @cached_property
    def advice(self) -> Advice:
        return Advice.from_dict(self.stored_advice)

    @property
    def near_best_low(self) -> float | None:
        return self.advice.near_best_low

    @property
    def near_best_high(self) -> float | None:
        return self.advice.near_best_high

    @property
    def estimates(self) -> dict[str, Any] | None:
        """Medians and 90% intervals, where the advice rests on a posterior."""
        names = ("parameters", "mean_life", "b10", "best_interval")
        return {name: self.stored_advice[name] for name in names} if self.advice.mean_life else None

    @property
    def imperfect_repair(self) -> ImperfectRepair | None:
        """The model that the plan rests on, if it is one of virtual age."""
        if self.repair_verdict != Verdict.USABLE or self.restoration is None:
            return None
        law = Weibull(**self.advice.law_parameters)
        return ImperfectRepair(Kijima(self.repair_model), law, self.restoration)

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
    "less_service": _("less time counts as observed"),
    "readings": _("meter readings were added or corrected"),
    "law_changed": _("another law of life fits better"),
    "further_step": _("a further step towards the best interval"),
    "earlier_end": _("observation now ends earlier"),
    "nested": _("the repair cycle changed"),
    "override_ended": _("the override was removed"),
    "overridden": _("overridden"),
    "approved": _("approved"),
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
    note = models.CharField(max_length=400, blank=True)  # of the override or approval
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
        reason = ", ".join(said) or str(_("issued or deeper work moved the dates"))
        return f"{reason} ({self.note})" if self.note else reason
