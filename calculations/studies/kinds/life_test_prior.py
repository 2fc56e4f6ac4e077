"""From a fitted test to the expected life on a repair cost."""

import math

from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.engine.decision import priors
from calculations.studies.kind import Change, Proposal, Save, reaches_beyond
from calculations.studies.models import Study
from cmms.accounts.models import User
from cmms.text import Text
from cmms.web.display import number
from directories.models import Cost, Element, Group
from directories.models.costs import Period, Sureness, WearOut

# The factor within which the mean life lies nine times in ten. A test rig is never "sure" of service.
SURENESS = ((2.0, Sureness.FAIRLY_SURE), (3.0, Sureness.GUESS))
NORMAL_95 = 1.645


class TimeUnit(models.TextChoices):
    HOURS = "hours", _("hours")
    DAYS = "days", _("days")
    METER = "meter", _("units of the group's meter")


def wear_out_like(b10_over_mean: float) -> WearOut:
    """The sharpest Weibull pattern whose first tenth fail no later than the test's, at the same mean."""
    for pattern in reversed(WearOut):
        shape = priors.EngineerPrior(wear_out=priors.WearOut(pattern)).shape_prior(priors.ShapePrior()).median
        if (-math.log(0.9)) ** (1 / shape) / math.gamma(1 + 1 / shape) <= b10_over_mean:
            return pattern
    return WearOut.EARLY


def _nothing(reason: Text) -> Proposal:
    return Proposal(notes=[str(reason)])


def propose(study: Study, user: User | None) -> Proposal:
    result, inputs = study.result, study.inputs
    if not (mean := (result["fit"] or {}).get("mean_life")):
        return _nothing(_("An expected life needs a fitted test with a mean life."))
    factor = math.exp(min(NORMAL_95 * mean["log_spread"], 10))
    sureness = next((level for most, level in SURENESS if factor <= most), None)
    if sureness is None:
        return _nothing(_("The mean life is too uncertain to plan by: it may be off more than threefold."))
    group = Group.objects.filter(pk=result["group_id"], clock=result["clock"]).first()
    element = Element.objects.filter(pk=result["element_id"]).first()
    if group is None or (result["element_id"] and element is None):
        return _nothing(_("Run it again with the group and element whose expected life it should set."))
    if refusals := reaches_beyond(group, user):
        return Proposal(notes=refusals)
    stream = {"group": group, "element": element, "work": inputs["work"]}
    cost = Cost.objects.filter(**stream).first() or Cost(**stream)
    life = mean["value"] / (inputs["hours_a_day"] if inputs["time_unit"] == TimeUnit.HOURS else 1)
    pattern = wear_out_like(result["fit"]["b10_life"]["value"] / mean["value"])
    sureness = Sureness.GUESS if mean["high"] is None else sureness
    prior = {
        "prior_mean_life": float(f"{life:.3g}"),
        "prior_life_unit": "",
        "prior_wear_out": pattern,
        "prior_sureness": sureness,
    }
    if all(getattr(cost, name) == value for name, value in prior.items()):
        return _nothing(_("%(row)s has this expected life.") % {"row": cost})
    text = _(
        "%(row)s: set the expected life to %(life)s %(unit)s, with “%(pattern)s” and “%(sureness)s”."
    ) % {
        "row": cost,
        "life": number(life),
        "unit": group.clock_unit,
        "pattern": pattern.label,
        "sureness": sureness.label,
    }
    if cost.prior_mean_life:
        unit = Period(cost.prior_life_unit).label if cost.prior_life_unit else group.clock_unit
        text += " " + _("It is now %(life)s %(unit)s.") % {"life": number(cost.prior_mean_life), "unit": unit}
    notes = [str(_("The interval follows at once, and this estimate fades as failures are recorded."))]
    if not (cost.planned_cost and cost.failure_cost):
        notes.append(str(_("Give that repair cost both its costs too: the interval depends on their ratio.")))

    def perform(save: Save) -> Cost:
        for name, value in prior.items():
            setattr(cost, name, value)
        return save(cost)

    return Proposal([Change(text, perform)], notes)
