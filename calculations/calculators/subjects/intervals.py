"""The best interval for a known law of life."""

from functools import partial

from django.utils.translation import gettext_lazy as _

from calculations.calculators.inputs import LifeInputs, Number, Positive
from calculations.calculators.registry import Calculator, Data
from calculations.engine.limits import Decision
from calculations.engine.strategies import Optimum, Policy, Strategy, best_interval
from cmms.api.inputs import Strict

EXAMPLE_LIFE = {"law": "weibull", "shape": 2.2, "scale": 900}
EXAMPLE_COSTS = {"life": EXAMPLE_LIFE, "planned_cost": 400, "failure_cost": 3000}
DECISION_OUTPUTS = {"decision": _("Decision"), "interval": _("Best interval, in the unit of the scale")}
COST_OUTPUTS = {**DECISION_OUTPUTS, "cost_rate": _("Cost per unit of time")}


class CostInputs(Strict):
    life = LifeInputs(label=_("Life"))
    planned_cost = Positive(label=_("Cost of planned work"))
    failure_cost = Positive(label=_("Cost of a failure"), help_text=_("Lost production included."))


class ReadinessInputs(Strict):
    life = LifeInputs(label=_("Life"))
    planned_time = Positive(label=_("Downtime for planned work"), help_text=_("In the unit of the scale."))
    failure_time = Positive(label=_("Downtime after a failure"))
    mission_time = Number(
        min_value=0, default=0.0, label=_("Mission time"), help_text=_("0 gives plain availability.")
    )


def decision_of(optimum: Optimum) -> Data:
    decision = Decision.RUN_TO_FAILURE if optimum.interval is None else Decision.INTERVAL
    return {"decision": decision, "interval": optimum.interval}


def cheapest_interval(strategy: Strategy, inputs: Data) -> Data:
    optimum = best_interval(inputs["life"], Policy(strategy, inputs["planned_cost"], inputs["failure_cost"]))
    return {**decision_of(optimum), "cost_rate": optimum.loss}


def readiest_interval(inputs: Data) -> Data:
    times = inputs["planned_time"], inputs["failure_time"], inputs["mission_time"]
    optimum = best_interval(inputs["life"], Policy(Strategy.READINESS, *times))
    return {**decision_of(optimum), "readiness": 1 - optimum.loss}


CALCULATORS = [
    Calculator(
        name="age-replacement",
        title=_("Replacement by age"),
        summary=_("The cheapest age at which to renew an item that is also renewed when it fails."),
        inputs=CostInputs,
        compute=partial(cheapest_interval, Strategy.AGE),
        example=EXAMPLE_COSTS,
        outputs=COST_OUTPUTS,
    ),
    Calculator(
        name="minimal-repair",
        title=_("Renewal with minimal repair"),
        summary=_("The cheapest interval for an item whose failures are patched, leaving its age as it was."),
        inputs=CostInputs,
        compute=partial(cheapest_interval, Strategy.MINIMAL),
        example=EXAMPLE_COSTS,
        outputs=COST_OUTPUTS,
    ),
    Calculator(
        name="block-replacement",
        title=_("Block replacement"),
        summary=_("The cheapest interval at which to renew all items together, whatever their ages."),
        inputs=CostInputs,
        compute=partial(cheapest_interval, Strategy.BLOCK),
        example=EXAMPLE_COSTS,
        outputs=COST_OUTPUTS,
    ),
    Calculator(
        name="readiness",
        title=_("Greatest readiness"),
        summary=_("The interval at which an item is most likely to be working and to last a mission."),
        inputs=ReadinessInputs,
        compute=readiest_interval,
        example={"life": EXAMPLE_LIFE, "planned_time": 3, "failure_time": 30, "mission_time": 0},
        outputs={**DECISION_OUTPUTS, "readiness": _("Readiness, 0 to 1")},
    ),
]
