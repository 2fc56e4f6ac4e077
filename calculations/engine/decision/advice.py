"""What is asked about a stream, and what is answered."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Self

from calculations.engine.arrays import Floats
from calculations.engine.decision.priors import EngineerPrior
from calculations.engine.laws import LAWS, Law
from calculations.engine.limits import Decision
from calculations.engine.strategies import Policy


@dataclass(frozen=True)
class Question:
    policy: Policy
    current: float | None = None  # the interval in force; None means no planned work
    prior: EngineerPrior | None = None
    risk_cap: float | None = None  # the highest allowed chance of a failure within one interval
    family: str = "weibull"  # a key of laws.LAWS


class Basis(StrEnum):
    """What the advice rests on."""

    DATA = "data"
    DATA_AND_ENGINEER = "data_and_engineer"
    ENGINEER = "engineer"  # fewer than two failures, so the estimate leads
    LOWER_BOUND = "lower_bound"  # fewer than two failures, but enough service to lengthen
    TOO_LITTLE_DATA = "too_little_data"
    ERROR = "error"  # see Advice.error


class Confidence(StrEnum):
    NONE = "none"
    LOW = "low"
    MODERATE = "moderate"
    HIGH = "high"


@dataclass(frozen=True)
class Estimate:
    """A posterior median within its 90% interval. None is infinite: for an interval, run to failure."""

    low: float | None
    median: float | None
    high: float | None


@dataclass(frozen=True)
class Advice:
    """Losses are posterior means in the policy's terms: cost per unit time, or 1 - readiness.

    On the basis LOWER_BOUND they are those of the bound, so pessimistic, and there are no estimates.
    """

    decision: Decision
    basis: Basis
    confidence: Confidence = Confidence.NONE
    interval: float | None = None
    loss: float | None = None
    loss_at_current: float | None = None
    loss_at_run_to_failure: float | None = None  # None under minimal repair with wear-out: it has no limit
    regret: float | None = None  # the expected share by which the loss exceeds that of perfect knowledge
    # The intervals whose expected loss is within 2% of the advice's; no upper end if run to failure is too.
    near_best_low: float | None = None
    near_best_high: float | None = None
    failure_probability: float | None = None  # within one advised interval
    failure_probability_at_current: float | None = None
    risk_limit: float | None = None  # the longest interval that meets the risk cap; goes into Bounds
    risk_capped: bool = False  # the cap, not the cost, set the interval
    family: str | None = None
    law_parameters: dict[str, float] = field(default_factory=dict)  # of `law`
    parameters: dict[str, Estimate] = field(default_factory=dict)  # by the family's names: shape, scale
    mean_life: Estimate | None = None
    b10: Estimate | None = None
    best_interval: Estimate | None = None
    saving: Estimate | None = None  # loss at the current interval less loss at the advised one
    least_mean_life: float | None = None  # the lower confidence bound, on the basis LOWER_BOUND
    early_failures: int = 0  # too soon after a renewal to be wear, and so in none of these figures
    error: str | None = None  # for the log, not for the user

    @property
    def law(self) -> Law | None:
        """One law to stand for the posterior: its median shape and median life."""
        return LAWS[self.family](**self.law_parameters) if self.family else None

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        """The inverse of `dataclasses.asdict`, after a trip through JSON."""
        estimates = ("mean_life", "b10", "best_interval", "saving")
        typed: dict[str, Any] = {
            "decision": Decision(stored["decision"]),
            "basis": Basis(stored["basis"]),
            "confidence": Confidence(stored["confidence"]),
            "parameters": {name: Estimate(**ends) for name, ends in stored["parameters"].items()},
            **{name: Estimate(**stored[name]) for name in estimates if stored[name]},
        }
        return cls(**stored | typed)


@dataclass(frozen=True)
class Curve:
    """One value per interval asked for."""

    loss: Floats  # posterior mean
    loss_low: Floats  # the 90% band
    loss_high: Floats
    failure_probability: Floats
