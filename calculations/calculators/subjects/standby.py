"""Equipment that waits to be called on."""

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.inputs import Number, Positive
from calculations.calculators.registry import Calculator, Data
from calculations.calculators.shares import Share
from calculations.engine.inspections import standby
from calculations.engine.inspections.cycle import Terms, replaced_cycle
from calculations.engine.laws import Exponential, Law
from cmms.api.inputs import Strict

RATE = _("Failures per unit of time on standby")
TEST_TIME = _("Duration of a test")
PRIOR = ("prior_failures", "prior_exposure")
OBSERVED = ("failures", "exposure")
EXAMPLE = {"rate": 0.0004, "replacement_time": 8, "replacement_cost": 900, "ownership_rate": 6}
INTERVAL_OUTPUT = {"interval": _("Best interval, in the time unit of the rate")}
COST_OUTPUTS = {**INTERVAL_OUTPUT, "cost_rate": _("Cost per unit of time in sound condition")}


class OwnershipInputs(Strict):
    replacement_time = Number(min_value=0, label=_("Duration of a replacement"))
    replacement_cost = Number(min_value=0, label=_("Cost of a replacement"))
    ownership_rate = Positive(label=_("Cost of ownership per unit of time"))


class ReplacementInputs(OwnershipInputs):
    rate = Positive(required=False, label=RATE, help_text=_("If it is uncertain, give the prior instead."))
    prior_failures = Number(min_value=0.01, required=False, label=_("Prior: as if this many failures"))
    prior_exposure = Positive(required=False, label=_("Prior: in this much time"))
    failures = Number(min_value=0, required=False, label=_("Failures seen since"))
    exposure = Positive(required=False, label=_("Time observed since"))

    def validate(self, attrs: Data) -> Data:
        if attrs["replacement_time"] + attrs["replacement_cost"] < 1e-12:
            message = _("A replacement that is free and instant has no best interval.")
            raise serializers.ValidationError({"replacement_cost": message})
        return {**attrs, "life": self._life(attrs)}

    def _life(self, attrs: Data) -> Law:
        given = {name for name in PRIOR + OBSERVED if name in attrs}
        if ("rate" in attrs) == bool(given):
            message = _("Give either the rate, or prior_failures and prior_exposure.")
            raise serializers.ValidationError({"rate": message})
        if not given:
            return Exponential(attrs["rate"])
        required = PRIOR + OBSERVED if given.intersection(OBSERVED) else PRIOR
        if missing := [name for name in required if name not in given]:
            raise serializers.ValidationError(dict.fromkeys(missing, _("An uncertain rate needs this too.")))
        prior = standby.UncertainRate(*(attrs[name] for name in PRIOR))
        return prior.updated(*(attrs.get(name, 0.0) for name in OBSERVED))


class TestedInputs(OwnershipInputs):
    rate = Positive(label=RATE)
    test_time = Number(min_value=0, label=TEST_TIME)
    test_cost = Number(min_value=0, label=_("Cost of a test"))
    test_survival = Share(default=1.0, label=_("Chance that a sound unit survives a test"))

    def validate(self, attrs: Data) -> Data:
        harm = (1 - attrs["test_survival"]) * (attrs["replacement_time"] + attrs["replacement_cost"])
        if attrs["test_time"] + attrs["test_cost"] + harm < 1e-12:
            message = _("A test that is free, instant and harmless has no best interval.")
            raise serializers.ValidationError({"test_cost": message})
        return attrs


class StandbyReadinessInputs(Strict):
    rate = Positive(label=RATE)
    test_time = Positive(label=TEST_TIME)
    repair_time = Number(min_value=0, label=_("Duration of a repair"))
    test_damage = Share(default=0.0, label=_("Chance that a test breaks a sound unit"))
    damage_detection = Share(default=1.0, label=_("Chance that such damage is seen at once"))


def replacement(inputs: Data) -> Data:
    life, ownership = inputs["life"], inputs["ownership_rate"]
    terms = Terms(0, 0, repair_cost=inputs["replacement_cost"], repair_time=inputs["replacement_time"])
    interval = standby.best_replacement_interval(life, terms, ownership)
    return {
        "interval": interval,
        "cost_rate": standby.replacement_cost_rate(life, interval, terms, ownership),
        "availability": replaced_cycle(life, interval, terms).availability,
    }


def tested(inputs: Data) -> Data:
    rate, ownership = inputs["rate"], inputs["ownership_rate"]
    terms = Terms(
        inspection_cost=inputs["test_cost"],
        downtime_cost=0,
        repair_cost=inputs["replacement_cost"],
        inspection_time=inputs["test_time"],
        repair_time=inputs["replacement_time"],
        test_damage=1 - inputs["test_survival"],
    )
    interval = standby.best_test_interval(rate, terms, ownership)
    return {"interval": interval, "cost_rate": standby.tested_cost_rate(rate, interval, terms, ownership)}


def readiest(inputs: Data) -> Data:
    shared = {name: inputs[name] for name in ("repair_time", "test_damage", "damage_detection")}
    terms = Terms(0, 0, inspection_time=inputs["test_time"], **shared)
    interval = standby.readiest_test_interval(inputs["rate"], terms)
    return {"interval": interval, "readiness": standby.readiness(inputs["rate"], interval, terms)}


CALCULATORS = [
    Calculator(
        name="standby-replacement",
        title=_("Replacing a standby unit"),
        summary=_("How often to replace a unit that cannot be tested, with a known or an uncertain rate."),
        inputs=ReplacementInputs,
        compute=replacement,
        example=EXAMPLE,
        outputs={**COST_OUTPUTS, "availability": _("Availability, 0 to 1")},
    ),
    Calculator(
        name="standby-test",
        title=_("Testing a standby unit"),
        summary=_("The cheapest interval between tests, when a test can itself do harm."),
        inputs=TestedInputs,
        compute=tested,
        example={**EXAMPLE, "test_time": 1, "test_cost": 45, "test_survival": 0.995},
        outputs=COST_OUTPUTS,
    ),
    Calculator(
        name="standby-readiness",
        title=_("Readiness of a standby unit"),
        summary=_("The interval between tests at which a unit is most likely to be sound when called on."),
        inputs=StandbyReadinessInputs,
        compute=readiest,
        example={"rate": 0.0004, "test_time": 1, "repair_time": 36, "test_damage": 0.005},
        outputs={**INTERVAL_OUTPUT, "readiness": _("Readiness, 0 to 1")},
    ),
]
