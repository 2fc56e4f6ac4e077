from collections.abc import Iterable
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.text import Text
from directories.models.base import PlanInput, money_field, positive
from directories.models.equipment import Element, Group, foreign_element


class Work(models.TextChoices):
    MAINTENANCE = "maintenance", _("Maintenance")
    REPAIR = "repair", _("Current repair")
    OVERHAUL = "overhaul", _("Overhaul")
    INSPECTION = "inspection", _("Inspection")


class Strategy(models.TextChoices):
    AGE = "age", _("By age: a failure also renews it")
    MINIMAL = "minimal", _("Minimal repair: a failure is only patched")
    READINESS = "readiness", _("Readiness: least downtime, not least cost")
    BLOCK = "block", _("Block: on fixed dates, whatever failed between")
    IMPERFECT = "imperfect", _("Imperfect repair: a failure is partly made good")


class LifeLaw(models.TextChoices):
    WEIBULL = "weibull", _("Weibull")
    EXPONENTIAL = "exponential", _("Exponential")
    LOGNORMAL = "lognormal", _("Lognormal")
    GAMMA = "gamma", _("Gamma")
    NORMAL = "normal", _("Normal")
    FRECHET = "frechet", _("Fréchet")


class Correction(models.TextChoices):
    PUBLISHED = "published", _("Published coefficients")
    REFITTED = "refitted", _("Refitted coefficients")


class Period(models.TextChoices):
    YEARS = "years", _("years")
    MONTHS = "months", _("months")
    DAYS = "days", _("days")


DAYS_IN: dict[str, float] = {Period.YEARS: 365.25, Period.MONTHS: 365.25 / 12, Period.DAYS: 1.0}


class FirstLife(models.TextChoices):
    UNKNOWN = "unknown", _("Unknown until the first renewal on record")
    COMMISSIONING = "commissioning", _("From commissioning: nothing was renewed before the log began")


class WearOut(models.TextChoices):
    EARLY = "early", _("Fails mostly when new")
    NONE = "none", _("Fails at random")
    MILD = "mild", _("Wears out slowly")
    CLEAR = "clear", _("Wears out")
    SHARP = "sharp", _("Wears out at a predictable age")


class Sureness(models.TextChoices):
    GUESS = "guess", _("A rough guess")
    FAIRLY_SURE = "fairly_sure", _("Fairly sure")
    SURE = "sure", _("Sure")


def _quantity(label: Text, help_text: Text = "") -> Any:
    return models.FloatField(label, null=True, blank=True, validators=[positive], help_text=help_text)


def _choice(label: Text, choices: Any, help_text: Text = "") -> Any:
    return models.CharField(label, max_length=20, choices=choices, blank=True, help_text=help_text)


class Cost(PlanInput):
    """What one kind of work on one element costs, and the rules for its interval."""

    narrowed_by = {"element": "group"}

    group = models.ForeignKey(Group, models.PROTECT, related_name="costs", verbose_name=_("group"))
    element = models.ForeignKey(
        Element, models.PROTECT, null=True, blank=True, related_name="costs", verbose_name=_("element")
    )
    work = models.CharField(_("work"), max_length=20, choices=Work)
    strategy = _choice(
        _("strategy"), Strategy, _("If left empty: by age for an element, minimal repair for a whole unit.")
    )
    planned_cost = money_field(_("cost of planned work"), _("If left empty, the average on the cards."))
    failure_cost = money_field(_("cost of a failure"), _("Lost production included."))
    planned_hours = _quantity(_("hours down for planned work"))
    failure_hours = _quantity(_("hours down after a failure"))
    current_interval = _quantity(
        _("current interval"), _("Today's practice, from which the schedule moves in steps.")
    )
    min_interval = _quantity(_("statutory minimum"))
    max_interval = _quantity(_("statutory maximum"), _("Holds even where running to failure is cheaper."))
    first_life = _choice(_("age when the log began"), FirstLife)
    mission_time = _quantity(_("mission time"), _("For readiness: how long it must last once called on."))
    max_failure_probability = models.FloatField(
        _("highest chance of failure per interval"),
        null=True,
        blank=True,
        validators=[positive, MinValueValidator(1e-6), MaxValueValidator(0.99)],
        help_text=_("For safety-critical items: 0.05 allows 5%, whatever it costs."),
    )
    prior_mean_life = _quantity(
        _("expected life"),
        _("How long it lasts on average if left alone. It fades as failures are recorded."),
    )
    prior_life_unit = _choice(_("counted in"), Period, _("If left empty: days, or the group's meter unit."))
    prior_wear_out = _choice(_("how it fails"), WearOut)
    prior_sureness = _choice(_("how sure you are"), Sureness)
    law = _choice(
        _("law of life"), LifeLaw, _("If left empty: Weibull, unless the log clearly shows another.")
    )
    correction = _choice(
        _("small-sample correction"),
        Correction,
        _("Of the constant failure rate, not of the interval. If left empty, the plain rate is used."),
    )

    class Meta:
        ordering = ["group__code", "element__code", "work"]
        constraints = [
            models.UniqueConstraint(fields=["group", "element", "work"], name="one_cost_per_element"),
            models.UniqueConstraint(
                fields=["group", "work"], condition=models.Q(element=None), name="one_cost_per_whole_unit"
            ),
        ]
        verbose_name = _("repair cost")
        verbose_name_plural = _("repair costs")

    def __str__(self) -> str:
        return stream_name(self.group, self.element, self.work)

    def group_ids(self) -> Iterable[int]:
        return [self.group_id]

    @property
    def current_interval_text(self) -> str:
        return self.group.span(self.current_interval) if self.current_interval else ""

    def problems(self) -> dict[str, Any]:
        problems = foreign_element(self.element, self.group_id)
        if self.min_interval and self.max_interval and self.max_interval < self.min_interval:
            problems["max_interval"] = _("The maximum is below the minimum.")
        if self.strategy == Strategy.IMPERFECT and self.law not in ("", LifeLaw.WEIBULL):
            problems["law"] = _("Imperfect repair is fitted with the Weibull law only.")
        twins = Cost.objects.filter(group=self.group_id, element=self.element_id, work=self.work)
        if twins.exclude(pk=self.pk).exists():
            problems["work"] = _("This group and element already have a cost row for this work.")
        return problems


def stream_name(group: Group, element: Element | None, work: str) -> str:
    return f"{group} · {element or _('Whole unit')} · {Work(work).label}"
