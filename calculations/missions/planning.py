"""What to replace before a mission's next start. Nothing here writes to the database."""

import datetime as dt
import hashlib
from dataclasses import dataclass
from functools import cached_property

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.engine.missions.outlook import Order, mission_risk
from calculations.engine.missions.planning import MissionPlan, SpareOffer, one_more_spare, plan_mission
from calculations.engine.residual import failure_chance
from calculations.missions.fleet import Fleet, Item, Planned
from calculations.missions.models import Mission
from calculations.residual.parts import Part


class Verdict(models.TextChoices):
    MET = "met", _("No further work is needed")
    WORK = "work", _("Work is needed before the start")
    TOO_EARLY = "too_early", _("The planned work comes too early")
    UNREACHABLE = "unreachable", _("Even new parts cannot reach the target")
    UNKNOWN = "unknown", _("The risk is unknown")


@dataclass(frozen=True)
class Step:
    part: Part
    cost: float | None
    chance: float  # of failing in the mission, if it is kept
    restoration: float


class Preparation:
    """Where `obstacle` says why there is no plan, ask only for the verdict and the fleet."""

    def __init__(self, mission: Mission, starts_on: dt.date) -> None:
        self.mission, self.starts_on = mission, starts_on
        self.due_on = max(starts_on - dt.timedelta(mission.lead_days), timezone.localdate())
        self.fleet = Fleet(mission.system, starts_on, mission.usage_per_day, self.due_on)
        self.obstacle, self.order = self.fleet.obstacle, Order(mission.order)
        self.other_order = Order.QUANTILE if self.order is Order.RISK else Order.RISK

    @cached_property
    def plan(self) -> MissionPlan:
        return plan_mission(self.fleet.model(), self.mission.days, self.mission.risk, self.order)

    @cached_property
    def other_plan(self) -> MissionPlan:
        return plan_mission(self.fleet.model(), self.mission.days, self.mission.risk, self.other_order)

    @cached_property
    def spare(self) -> SpareOffer:
        return one_more_spare(self.fleet.model(), self.plan, self.mission.days, self.mission.risk, self.order)

    @cached_property
    def lowest_risk(self) -> float:
        """With every worn part replaced just before the start, whatever is planned."""
        if not self.counted_on:
            return self.plan.lowest_risk
        system = self.fleet.model(redo_planned=True)
        return plan_mission(system, self.mission.days, self.mission.risk, Order.QUANTILE).lowest_risk

    @cached_property
    def neglected_risk(self) -> float | None:
        """Should none of the planned work be done. None if only that work makes some age known."""
        if any(item.neglected_age is None for item in self.fleet.items):
            return None
        if not self.counted_on:
            return self.plan.risk_before
        return mission_risk(self.fleet.model(neglected=True), self.mission.days)[0]

    @cached_property
    def verdict(self) -> Verdict:
        if self.obstacle:
            return Verdict.UNKNOWN
        if self.plan.reachable:
            return Verdict.WORK if self.plan.replacements else Verdict.MET
        too_early = self.lowest_risk <= self.mission.risk < self.plan.lowest_risk
        return Verdict.TOO_EARLY if too_early else Verdict.UNREACHABLE

    @cached_property
    def counted_on(self) -> list[Planned]:
        planned = dict.fromkeys(item.planned for item in self.fleet.items if item.planned)
        return sorted(planned, key=lambda each: each.due_on or self.starts_on)

    @cached_property
    def steps(self) -> list[Step]:
        if self.obstacle:
            return []
        system, steps = self.fleet.model(), []
        for each in self.plan.replacements:
            item, element = self.fleet.known[each.unit][each.element], system.units[each.unit][each.element]
            chance = float(failure_chance(element.law, element.age, element.pace * self.mission.days))
            steps.append(Step(item.part, item.cost, chance, each.restoration))
        return steps

    def cost_of(self, plan: MissionPlan) -> float | None:
        """None unless every replacement has a price. An added spare is new, so it has none to make."""
        items: list[Item] = [self.fleet.known[each.unit][each.element] for each in plan.replacements]
        return plan.cost if plan.reachable and all(item.cost for item in items) else None

    @property
    def cost(self) -> float | None:
        return self.cost_of(self.plan)

    @property
    def spare_saving(self) -> float | None:
        return None if None in (self.cost, self.cost_of(self.spare.plan)) else self.spare.saving

    @property
    def digest(self) -> str:
        """Changes with the work proposed, so that a person orders what they were shown."""
        work = sorted(
            (step.part.unit.pk, step.part.mode.element_id or 0, step.part.mode.work) for step in self.steps
        )
        return hashlib.sha256(repr((self.due_on, work)).encode()).hexdigest()[:16]


def prepare(mission: Mission) -> Preparation | None:
    """None once a single mission has begun."""
    starts_on = mission.next_start
    return Preparation(mission, starts_on) if starts_on else None
