"""Checks for failures that do not show themselves."""

import numpy as np
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.inputs import LifeInputs, Number, Positive
from calculations.calculators.registry import Calculator, Data
from calculations.calculators.shares import Share
from calculations.engine.inspections import known_life, minimax, shocks
from calculations.engine.inspections.checks import MAX_CHECKS, Checks
from calculations.engine.inspections.cycle import Terms, worst_cost
from calculations.engine.laws import Law
from cmms.api.inputs import Strict

MAX_LISTED = 500
EXAMPLE_PRICES = {"inspection_cost": 120, "downtime_cost": 40}
EXAMPLE = {"life": {"law": "weibull", "shape": 2.2, "scale": 900}, **EXAMPLE_PRICES}
LIFE_OUTPUTS = {
    "times": _("Ages at the first checks, in the unit of the scale"),
    "expected_cost": _("Cost of checks and undetected time, per life"),
}


class PriceInputs(Strict):
    inspection_cost = Positive(label=_("Cost of a check"))
    downtime_cost = Positive(label=_("Loss per unit of time while a fault goes unnoticed"))


class KnownLifeInputs(PriceInputs):
    life = LifeInputs(label=_("Life"))

    def validate(self, attrs: Data) -> Data:
        law = attrs["life"]
        if not law.mean() < 1000 * law.quantile(0.5):
            message = _("Too scattered to plan checks by: the mean life is over 1,000 times the median.")
            raise serializers.ValidationError({"life": message})
        _require_balance(attrs, law)
        return attrs


class MinimaxInputs(PriceInputs):
    horizon = Positive(label=_("Horizon"))
    detection = Share(min_value=0.001, default=1.0, label=_("Chance that a check finds a fault"))

    def validate(self, attrs: Data) -> Data:
        if minimax.minimax_count(attrs["horizon"], _terms(attrs)) >= MAX_CHECKS:
            message = _("This would take %(most)d checks or more. Plan a shorter horizon.")
            raise serializers.ValidationError({"horizon": message % {"most": MAX_CHECKS}})
        return attrs


class ShockInputs(PriceInputs):
    shock_rate = Positive(label=_("Shocks per unit of time"))
    damage_shape = Number(min_value=0.001, max_value=1e6, label=_("Shape of the damage of a shock"))
    damage_scale = Positive(
        label=_("Scale of the damage"), help_text=_("Shape times scale is the mean share of life taken.")
    )

    def validate(self, attrs: Data) -> Data:
        model = shocks.Shocks(attrs["shock_rate"], attrs["damage_shape"], attrs["damage_scale"])
        if not model.tractable:
            message = _("The unit could outlast %(most)d shocks. Use a law of life for such gradual wear.")
            raise serializers.ValidationError({"damage_scale": message % {"most": shocks.MAX_SHOCKS}})
        return {**attrs, "shocks": model}


def _require_balance(inputs: Data, law: Law) -> None:
    if not 1e-9 <= inputs["inspection_cost"] / inputs["downtime_cost"] / law.mean() <= 1e6:
        message = _("Must be from 1e-9 to 1e6 times the loss over one mean life. Check the units.")
        raise serializers.ValidationError({"inspection_cost": message})


def _terms(inputs: Data) -> Terms:
    return Terms(inputs["inspection_cost"], inputs["downtime_cost"], detection=inputs.get("detection", 1.0))


def _schedule(inputs: Data, checks: Checks) -> Data:
    law = inputs["life"]
    count = int(np.clip(checks.count_by(float(law.quantile(0.9999))) + 1, 3, MAX_LISTED))
    cost = known_life.cost_per_life(law, checks, _terms(inputs))
    return {"times": checks.at(np.arange(count)), "expected_cost": cost}


def periodic(inputs: Data) -> Data:
    interval = known_life.best_period(inputs["life"], _terms(inputs))
    return {"interval": interval, **_schedule(inputs, Checks.every(interval))}


def sequential(inputs: Data) -> Data:
    return _schedule(inputs, known_life.sequential_checks(inputs["life"], _terms(inputs)))


def constant_risk(inputs: Data) -> Data:
    step = known_life.best_hazard_step(inputs["life"], _terms(inputs))
    checks = known_life.constant_risk_checks(inputs["life"], step)
    return {"probability": -np.expm1(-step), **_schedule(inputs, checks)}


def worst_case(inputs: Data) -> Data:
    horizon, terms = inputs["horizon"], _terms(inputs)
    count = minimax.minimax_count(horizon, terms)
    checks = minimax.minimax_checks(horizon, terms, count)
    return {"count": count, "times": checks.ages[:-1], "worst_cost": worst_cost(checks, horizon, terms)}


def under_shocks(inputs: Data) -> Data:
    life, terms = shocks.ShockLife(inputs["shocks"]), _terms(inputs)
    _require_balance(inputs, life)
    interval = shocks.best_shock_interval(life, terms)
    checks = Checks.every(interval) if interval else None
    return {
        "mean_life": life.mean(),
        "interval": interval,
        "cost_rate": shocks.shock_cost_rate(life, checks, terms) if checks else terms.downtime_cost,
        "downtime_share": shocks.downtime_share(life, checks) if checks else 1.0,
    }


CALCULATORS = [
    Calculator(
        name="inspection-periodic",
        title=_("Periodic inspection"),
        summary=_("The cheapest fixed period between checks for a hidden failure."),
        inputs=KnownLifeInputs,
        compute=periodic,
        example=EXAMPLE,
        outputs={"interval": _("Best period, in the unit of the scale"), **LIFE_OUTPUTS},
    ),
    Calculator(
        name="inspection-sequential",
        title=_("Sequential inspection"),
        summary=_("The cheapest ages for checks, which draw closer as a unit wears."),
        inputs=KnownLifeInputs,
        compute=sequential,
        example=EXAMPLE,
        outputs=LIFE_OUTPUTS,
    ),
    Calculator(
        name="inspection-constant-risk",
        title=_("Inspection at constant risk"),
        summary=_("Checks spaced so that a sound unit has the same chance of failing before each."),
        inputs=KnownLifeInputs,
        compute=constant_risk,
        example=EXAMPLE,
        outputs={"probability": _("Chance of failure between checks, 0 to 1"), **LIFE_OUTPUTS},
    ),
    Calculator(
        name="inspection-minimax",
        title=_("Inspection with an unknown life"),
        summary=_("The checks that make the worst moment of failure cost least, even if a check can miss."),
        inputs=MinimaxInputs,
        compute=worst_case,
        example={"horizon": 365, "detection": 0.9, **EXAMPLE_PRICES},
        outputs={
            "count": _("Checks"),
            "times": _("Times of the checks, in the unit of the horizon"),
            "worst_cost": _("Cost over the horizon in the worst case"),
        },
    ),
    Calculator(
        name="shock-inspection",
        title=_("Inspection under shocks"),
        summary=_("The cheapest period between checks when random shocks use up a unit's life."),
        inputs=ShockInputs,
        compute=under_shocks,
        example={"shock_rate": 0.02, "damage_shape": 1.5, "damage_scale": 0.08, **EXAMPLE_PRICES},
        outputs={
            "mean_life": _("Mean life, in the time unit of the rate"),
            "interval": _("Best period, in the same unit; none if checks cannot pay"),
            "cost_rate": _("Cost per unit of time"),
            "downtime_share": _("Share of time spent failed, 0 to 1"),
        },
    ),
]
