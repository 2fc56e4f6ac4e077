"""What is known about one inspection, in a form that is stored with its plan, and the options that follow."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from calculations.engine.inspections import policies
from calculations.engine.inspections.checks import Checks
from calculations.engine.inspections.cycle import Terms
from calculations.engine.inspections.policies import InspectionPolicy, Plan, Situation
from calculations.engine.inspections.shocks import Shocks
from calculations.engine.inspections.standby import UncertainRate
from calculations.engine.laws import LAWS
from calculations.inspections.terms import LifeBasis
from directories.models.costs import DAYS_IN, Period

# What figures of an absurd size can make the engine raise.
ENGINE_ERRORS = (ArithmeticError, ValueError, IndexError)
FEW_FAILURES = 5


@dataclass(frozen=True)
class Option:
    """A schedule and its price for one unit."""

    plan: Plan
    is_held: bool  # limits moved it from the policy's own dates
    mean_gap: float
    cost_per_year: float | None
    worst_cost: float | None

    @property
    def policy(self) -> str:
        return self.plan.policy.value

    @property
    def first_gap(self) -> float:
        return float(self.plan.checks.ages[0])

    @property
    def availability(self) -> float | None:
        return self.plan.cycle.availability if self.plan.cycle else None

    @property
    def loss(self) -> float:
        """What options are ranked by."""
        return self.cost_per_year or self.worst_cost or math.inf


@dataclass(frozen=True)
class Knowledge:
    """Plain values, so that `asdict` is JSON. Times and rates are on the group's clock."""

    terms: dict[str, float]
    per_day: float
    current_interval: float | None
    check_limits: list[float | None]
    replacement_limits: list[float | None]
    renewal_work: str
    has_pace: bool = True  # False until a meter has moved, and `per_day` is then a guess
    loss_is_assumed: bool = False
    shows_itself: bool = False
    stands_by: bool = False
    ownership_rate: float | None = None
    horizon: float | None = None
    basis: str = LifeBasis.NONE.value
    failures: int = 0
    family: str | None = None
    law_parameters: dict[str, float] = field(default_factory=dict)
    rate: list[float] | None = None  # failures and exposure, prior included
    shocks: list[float] | None = None

    @cached_property
    def situation(self) -> Situation:
        return Situation(
            Terms(**self.terms),
            law=LAWS[self.family](**self.law_parameters) if self.family else None,
            rate=UncertainRate(*self.rate) if self.rate else None,
            shocks=Shocks(*self.shocks) if self.shocks else None,
            horizon=self.horizon,
            stands_by=self.stands_by,
            ownership_rate=self.ownership_rate,
            current_interval=self.current_interval,
        )

    @property
    def is_priced(self) -> bool:
        return self.terms["inspection_cost"] > 0 and self.terms["downtime_cost"] > 0

    @property
    def mean_life(self) -> float | None:
        return float(life.mean()) if (life := self.situation.life) else None

    def offers(self, policy: InspectionPolicy) -> bool:
        """A cost that is not known would count as nothing, and make its policy look cheap."""
        if policy is InspectionPolicy.CURRENT:
            return True
        if self.shows_itself or (policy.replaces and not self.terms["repair_cost"]):
            return False
        return self.is_priced or policy is InspectionPolicy.STANDBY_READINESS

    def option(self, policy: InspectionPolicy) -> Option | None:
        plan = policies.plan(policy, self.situation) if self.offers(policy) else None
        return self.priced(policy, plan.checks) if plan else None

    def options(self) -> list[Option]:
        """Cheapest first, each within the statutory limits."""
        return sorted(filter(None, map(self.option, InspectionPolicy)), key=lambda option: option.loss)

    def priced(self, policy: InspectionPolicy, wanted: Checks) -> Option:
        shortest, longest = self.replacement_limits if policy.replaces else self.check_limits
        # The schedule has at most one date a day.
        checks = wanted.within(max(shortest or 0, self.per_day), longest or math.inf)
        plan = policies.priced_plan(policy, self.situation, checks)
        cycle, terms, mean_gap = plan.cycle, self.situation.terms, checks.period / checks.repeating
        if cycle and len(checks.ages) > 1:
            mean_gap = (cycle.length - terms.repair_time) / cycle.checks - terms.inspection_time
        has_price = self.is_priced and not self.shows_itself
        year = self.per_day * DAYS_IN[Period.YEARS]
        return Option(
            plan,
            is_held=checks is not wanted and bool(shortest or longest),
            mean_gap=mean_gap,
            cost_per_year=cycle.cost_rate * year if cycle and has_price else None,
            worst_cost=plan.worst_cost if has_price and plan.worst_cost != math.inf else None,
        )
