"""Synthetic plants of small censored samples, with the true law of each stream."""

from dataclasses import dataclass

import numpy as np

from calculations.engine.arrays import Floats
from calculations.engine.decision import Advice, Question, decide, learn_shape_prior, shape_evidence
from calculations.engine.decision.families import law_like
from calculations.engine.laws import Law, Weibull
from calculations.engine.lives import Lives
from calculations.engine.strategies import Policy, Strategy, loss, run_to_failure_loss


@dataclass(frozen=True)
class Design:
    """True shapes are lognormal. Another family scatters as a Weibull law of that shape does."""

    median_shape: float
    log_spread: float
    family: str = Weibull.name

    def law(self, random: np.random.Generator, median_life: float) -> Law:
        shape = self.median_shape * np.exp(self.log_spread * random.normal())
        return law_like(self.family, shape, median_life)


MIXED = Design(1.8, 0.5)
WEAR_OUT = Design(3.0, 0.2)


@dataclass(frozen=True)
class Plant:
    lives: Lives
    laws: list[Law]
    policies: list[Policy]


def log_uniform(random: np.random.Generator, low: float, high: float) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def draw_plant(
    random: np.random.Generator,
    design: Design,
    streams: int,
    sizes: tuple[int, int] = (5, 12),
    strategy: Strategy = Strategy.AGE,
) -> Plant:
    """Lives are censored uniformly on 0.2 to 1.6 scales. Streams with under 2 failures are drawn again."""
    samples: list[Lives] = []
    laws, policies = [], []
    while len(samples) < streams:
        law, size = design.law(random, log_uniform(random, 100, 3000)), random.integers(*sizes, endpoint=True)
        life = law.age_at_hazard(random.exponential(size=size))
        end = law.age_at_hazard(1.0) * random.uniform(0.2, 1.6, size)
        if (life <= end).sum() >= 2:
            samples.append(Lives.of(np.minimum(life, end), life <= end))
            laws.append(law)
            policies.append(Policy(strategy, 1.0, log_uniform(random, 2, 20)))
    return Plant(Lives.joined(samples), laws, policies)


def full_run(lives: Lives, questions: list[Question]) -> list[Advice]:
    return decide(lives, questions, learn_shape_prior(shape_evidence(lives)))


def true_loss(law: Law, interval: float | None, policy: Policy) -> float:
    return float(run_to_failure_loss(law, policy) if interval is None else loss(law, interval, policy))


def percent(share: float | Floats) -> str:
    return f"{100 * float(share):.1f}%"
