"""Systems with spare units, and missions."""

import time
from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calculations.calculators.inputs import LifeInputs, Number, Positive, rows
from calculations.calculators.registry import Calculator, Data
from calculations.calculators.shares import OpenShare
from calculations.engine.missions.outlook import Order, mission_risk
from calculations.engine.missions.planning import one_more_spare, plan_mission
from calculations.engine.missions.redundancy import equivalent_series_risk
from calculations.engine.missions.simulation import Campaign, simulate
from calculations.engine.missions.system import Element, Reserve, System
from cmms.api.inputs import Items, Strict

MAX_ELEMENTS = 20_000
MAX_SIMULATED = 200_000  # elements, over all runs
SIMULATION_SECONDS = 30
MAX_SPARES = 200
RISK = _("Acceptable chance of losing a mission")
ORDER = _("Order of replacement")
EXAMPLE_PARTS = [{"shape": 2.2, "scale": 900}, {"shape": 3, "scale": 1400}]
EXAMPLE_MISSION = {"needed": 3, "spares": 1, "components": EXAMPLE_PARTS, "mission_time": 90, "risk": 0.02}
METHOD_OUTPUT = {"method": _("How the risk was found")}


class SizeInputs(Strict):
    needed = serializers.IntegerField(min_value=1, max_value=MAX_ELEMENTS, label=_("Units needed"))
    spares = serializers.IntegerField(min_value=0, max_value=MAX_SPARES, default=0, label=_("Spare units"))


class EquivalentInputs(SizeInputs):
    risk = OpenShare(label=RISK)


class SystemInputs(SizeInputs):
    """Units built alike; validation adds their number as `units` and their make-up as `parts`."""

    reserve = serializers.ChoiceField(list(map(str, Reserve)), default="hot", label=_("Reserve"))
    ages = rows(
        Number(min_value=0),
        required=False,
        label=_("Ages"),
        help_text=_("One per unit, or one per component of each unit in turn. Spares last. New if empty."),
    )

    def with_parts(self, attrs: Data, parts: list[Element]) -> Data:
        units, width = attrs["needed"] + attrs["spares"], len(parts)
        if units * width > MAX_ELEMENTS:
            message = _("A system may have %(most)d components in all.")
            raise serializers.ValidationError({"needed": message % {"most": MAX_ELEMENTS}})
        found = len(attrs.get("ages", ()))
        if found not in (0, units, units * width):
            message = _("Has %(found)d values, but there are %(units)d units with %(all)d components in all.")
            sizes = {"found": found, "units": units, "all": units * width}
            raise serializers.ValidationError({"ages": message % sizes})
        return {**attrs, "units": units, "parts": parts}


class RedundancyInputs(SystemInputs):
    life = LifeInputs(label=_("Life of a unit"))
    time = Number(min_value=0, label=_("Mission time"))

    def validate(self, attrs: Data) -> Data:
        return self.with_parts(attrs, [Element(attrs["life"])])


class MissionInputs(SystemInputs):
    components = Items(
        child=LifeInputs(), min_length=1, max_length=100, label=_("Lives of the components of a unit")
    )
    costs = rows(Positive(), required=False, label=_("Cost of replacing each component"))
    mission_time = Positive(label=_("Mission time"), help_text=_("In the unit of the scales."))
    risk = OpenShare(label=RISK)
    order = serializers.ChoiceField(list(map(str, Order)), default="risk", label=ORDER)

    def validate(self, attrs: Data) -> Data:
        lives = attrs["components"]
        costs = attrs.get("costs") or [1.0] * len(lives)
        if len(costs) != len(lives):
            raise serializers.ValidationError({"costs": _("Give one cost for each component.")})
        return self.with_parts(
            attrs, [Element(law, cost=cost) for law, cost in zip(lives, costs, strict=True)]
        )


class SimulationInputs(MissionInputs):
    risk = Number(
        min_value=1e-12,
        max_value=1,
        allow_null=True,
        default=None,
        label=RISK,
        help_text=_("Leave it empty to replace nothing beforehand."),
    )  # type: ignore[assignment]
    horizon = Positive(label=_("Time to simulate"))
    repair_time = Number(min_value=0, default=0.0, label=_("Duration of a repair"))
    runs = serializers.IntegerField(min_value=1, max_value=10_000, default=10, label=_("Runs"))
    seed = serializers.IntegerField(min_value=0, max_value=2**63, default=0, label=_("Seed"))

    def validate(self, attrs: Data) -> Data:
        attrs = super().validate(attrs)
        if attrs["horizon"] < attrs["mission_time"]:
            raise serializers.ValidationError({"horizon": _("Must cover at least one mission.")})
        if attrs["runs"] * attrs["units"] * len(attrs["parts"]) > MAX_SIMULATED:
            message = _("Runs times components may be at most %(most)d.") % {"most": MAX_SIMULATED}
            raise serializers.ValidationError({"runs": message})
        return attrs


def _system(inputs: Data) -> System:
    units, parts = inputs["units"], inputs["parts"]
    ages = inputs.get("ages") or [0.0] * units
    each = iter([age for age in ages for _part in parts] if len(ages) == units else ages)
    built = [[replace(part, age=next(each)) for part in parts] for _unit in range(units)]
    return System(built, inputs["needed"], Reserve(inputs["reserve"]))


def redundancy(inputs: Data) -> Data:
    risk, error, method = mission_risk(_system(inputs), inputs["time"])
    return {"reliability": 1 - risk, "risk": risk, "risk_error": error, "method": method}


def equivalent_risk(inputs: Data) -> Data:
    return {"series_risk": equivalent_series_risk(inputs["needed"], inputs["spares"], inputs["risk"])}


def mission_plan(inputs: Data) -> Data:
    mission = inputs["mission_time"], inputs["risk"], Order(inputs["order"])
    system = _system(inputs)
    plan = plan_mission(system, *mission)
    spare = one_more_spare(system, plan, *mission)
    listed = [
        {
            "unit": each.unit + 1,
            "component": each.element + 1,
            "cost": each.cost,
            "restoration": each.restoration,
        }
        for each in plan.replacements
    ]
    spare_results = {"reachable_with_spare": spare.plan.reachable, "spare_saving": spare.saving}
    return {**vars(plan), "replacements": listed, "cost": plan.cost, **spare_results}


def mission_simulation(inputs: Data) -> Data:
    risk = None if inputs["risk"] == 1 else inputs["risk"]
    times = inputs["mission_time"], inputs["horizon"]
    campaign = Campaign(*times, risk, Order(inputs["order"]), inputs["repair_time"])
    outcome = simulate(_system(inputs), campaign, inputs["runs"], inputs["seed"], _watch())
    results: dict[str, Any] = {"missions": campaign.missions}
    for name, estimate in asdict(outcome).items():
        results |= {name: estimate["mean"], f"{name}_error": estimate["error"]}
    return results


def _watch() -> Callable[[float], None]:
    """The work depends on the failures drawn, so it is timed, and stopped once it clearly cannot finish."""
    start = time.thread_time()
    deadline = start + SIMULATION_SECONDS

    def check(share_done: float) -> None:
        now = time.thread_time()
        if now > deadline or (now - start - 0.5) > 2 * share_done * (deadline - start):
            message = _("This takes more than %(seconds)d s. Shorten the horizon, or ask for fewer runs.")
            raise serializers.ValidationError({"horizon": [message % {"seconds": SIMULATION_SECONDS}]})

    return check


SIMULATED = {
    "replacements": _("Replacements made beforehand, per run"),
    "replacement_cost": _("Their cost, per run"),
    "failures": _("Failures, per run"),
    "lost_missions": _("Missions lost, per run"),
    "unavailability": _("Share of missions lost, 0 to 1"),
    "downtime_share": _("Share of time with too few units, 0 to 1"),
    "unreachable": _("Missions begun above the acceptable risk, per run"),
}

CALCULATORS = [
    Calculator(
        name="redundancy",
        title=_("Reliability with spares"),
        summary=_("The chance that enough units last a mission, with spares that run (hot) or wait (cold)."),
        inputs=RedundancyInputs,
        compute=redundancy,
        example={"life": EXAMPLE_PARTS[0], "needed": 3, "spares": 1, "reserve": "cold", "time": 365},
        outputs={
            "reliability": _("Reliability, 0 to 1"),
            "risk": _("Chance of losing the mission, 0 to 1"),
            "risk_error": _("Its standard error"),
            **METHOD_OUTPUT,
        },
    ),
    Calculator(
        name="equivalent-risk",
        title=_("Risk that spares allow"),
        summary=_("The risk that the needed units may run by themselves, once hot spares stand behind them."),
        inputs=EquivalentInputs,
        compute=equivalent_risk,
        example={"needed": 12, "spares": 1, "risk": 0.05},
        outputs={"series_risk": _("Allowed risk without the spares, 0 to 1")},
    ),
    Calculator(
        name="mission-plan",
        title=_("Replacements before a mission"),
        summary=_("The cheapest components to replace so that a mission's risk is acceptable."),
        inputs=MissionInputs,
        compute=mission_plan,
        example={**EXAMPLE_MISSION, "costs": [400, 950], "ages": [700, 1100, 300, 900]},
        outputs={
            "reachable": _("The target can be met"),
            "replacements": _("Replacements"),
            "unit": _("Unit"),
            "component": _("Component"),
            "cost": _("Cost"),
            "restoration": _("Share of the unit's wear undone, 0 to 1"),
            "risk_before": _("Risk before, 0 to 1"),
            "risk_after": _("Risk after, 0 to 1"),
            "risk_error": _("Its standard error"),
            "lowest_risk": _("Risk with every worn component replaced, 0 to 1"),
            **METHOD_OUTPUT,
            "reachable_with_spare": _("The target can be met with one more spare"),
            "spare_saving": _("Cost of replacements that one more spare saves"),
        },
    ),
    Calculator(
        name="mission-simulation",
        title=_("Simulation of missions"),
        summary=_("Replacements, failures and lost missions when each mission is held to a risk."),
        inputs=SimulationInputs,
        compute=mission_simulation,
        example={**EXAMPLE_MISSION, "horizon": 3600, "runs": 20, "seed": 1},
        outputs={
            "missions": _("Missions per run"),
            **SIMULATED,
            **{f"{name}_error": _("Its standard error") for name in SIMULATED},
        },
    ),
]
