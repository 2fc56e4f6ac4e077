"""Ten years of a synthetic plant whose intervals follow its own log, starting up to 3 times off."""

import argparse
import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from benchmarks.markdown import print_table
from benchmarks.small_samples import MIXED, WEAR_OUT, Design, log_uniform, percent, true_loss
from calculations.engine.decision import Question, ShapePrior, decide, learn_shape_prior, shape_evidence
from calculations.engine.fitting import fit_weibull
from calculations.engine.laws import Law
from calculations.engine.limits import Bounds, Decision, apply_limits
from calculations.engine.lives import Lives
from calculations.engine.strategies import Policy, Strategy, best_interval

MONTH = 30.0
MONTHS = 122


@dataclass(frozen=True)
class Truth:
    law: Law
    policy: Policy
    units: int
    best: float | None
    first_interval: float
    seed: int


def draw_truth(random: np.random.Generator, design: Design, strategy: Strategy) -> Truth:
    law = design.law(random, log_uniform(random, 180, 1800))
    policy = Policy(strategy, 1.0, log_uniform(random, 2, 20))
    best = best_interval(law, policy).interval
    # Where planned work hardly pays or never does, the plant starts from about the mean life.
    start = best if best and best < 3 * law.mean() else float(law.mean())
    units, seed = int(random.integers(1, 9)), int(random.integers(2**32))
    return Truth(law, policy, units, best, start * log_uniform(random, 1 / 3, 3), seed)


class Stream:
    """A group of like units, new on day 0, with its log."""

    def __init__(self, truth: Truth, interval: float | None) -> None:
        self.truth, self.interval = truth, interval
        self.day = self.cost = 0.0
        self.switches = 0
        self.monthly_intervals: list[float | None] = []
        self.entry, self.age = np.zeros((2, truth.units))
        self.ended: list[tuple[float, float, bool]] = []
        # A unit fails when it has used up its hazard; every way of planning meets the same allowances.
        self.luck = np.random.default_rng(truth.seed).spawn(truth.units)
        self.hazard_left = np.array([each.exponential() for each in self.luck])

    def advance(self, until: float) -> None:
        """To the next card, or to the day `until` if that is sooner."""
        law, policy = self.truth.law, self.truth.policy
        hazard = law.cumulative_hazard(self.age)
        to_failure = law.age_at_hazard(hazard + self.hazard_left) - self.age
        to_work = np.maximum((self.interval or math.inf) - self.age, 0)
        unit = int(np.minimum(to_failure, to_work).argmin())
        wait = max(min(to_failure[unit], to_work[unit]), 1e-9)
        card = self.day + wait < until
        self.age += wait if card else until - self.day
        self.day = self.day + wait if card else until
        self.hazard_left -= law.cumulative_hazard(self.age) - hazard
        if not card:
            return
        failed = bool(to_failure[unit] < to_work[unit])
        self.ended.append((self.entry[unit], self.age[unit], failed))
        self.cost += policy.failure if failed else policy.planned
        if failed:
            self.hazard_left[unit] = self.luck[unit].exponential()
        patched = failed and policy.strategy is Strategy.MINIMAL
        self.entry[unit] = self.age[unit] = self.age[unit] if patched else 0.0

    def lives(self) -> Lives:
        running = [
            (entry, age, False) for entry, age in zip(self.entry, self.age, strict=True) if age > entry
        ]
        entry, age, failed = np.array(self.ended + running).T
        return Lives.of(age, failed, entry)

    def revise(self, decision: Decision, recommended: float | None) -> None:
        applied = apply_limits(decision, recommended, self.interval, Bounds()).interval
        self.switches += (applied is None) != (self.interval is None)
        self.interval = applied

    def stuck(self) -> bool:
        """Under two failures so far, and an interval that is under half the best and has never grown."""
        truth, interval = self.truth, self.interval or math.inf
        too_short = interval < (truth.best or math.inf) / 2 and interval <= truth.first_interval
        return too_short and self.lives().failures[0] < 2


def log_of(streams: list[Stream]) -> Lives:
    return Lives.joined([stream.lives() for stream in streams])


def by_regret(streams: list[Stream], prior: ShapePrior) -> None:
    questions = [Question(stream.truth.policy, stream.interval) for stream in streams]
    for stream, advice in zip(streams, decide(log_of(streams), questions, prior), strict=True):
        if advice.error:
            raise SystemExit(advice.error)
        stream.revise(advice.decision, advice.interval)


def by_plug_in(streams: list[Stream], _prior: ShapePrior) -> None:
    """The plain fit, given two failures, under the same limits."""
    lives = log_of(streams)
    fits = fit_weibull(lives)
    for index, stream in enumerate(streams):
        if lives.failures[index] >= 2 and (law := fits.law(index)):
            interval = best_interval(law, stream.truth.policy).interval
            stream.revise(Decision.INTERVAL if interval else Decision.RUN_TO_FAILURE, interval)


def run(streams: list[Stream], revise: Callable[[list[Stream], ShapePrior], None] | None) -> np.ndarray:
    """Revises at every card and every month's end. Gives the cost by (half of the run, stream)."""
    prior, spent = ShapePrior(), [[0.0] * len(streams)]
    for month in range(1, MONTHS + 1):
        while behind := [stream for stream in streams if stream.day < month * MONTH]:
            for stream in behind:
                stream.advance(month * MONTH)
            if revise:
                revise(behind, prior)
        for stream in streams:
            stream.monthly_intervals.append(stream.interval)
        if revise is by_regret:
            prior = learn_shape_prior(shape_evidence(log_of(streams)))
        if month in (MONTHS // 2, MONTHS):
            spent.append([stream.cost for stream in streams])
    return np.diff(spent, axis=0)


def excess_rate(streams: list[Stream]) -> str:
    """The true long-run cost of the later years' intervals, which leaves out the luck of the failures."""
    if streams[0].truth.policy.strategy is Strategy.MINIMAL:
        return "undefined"  # a unit that is never renewed has no long-run cost
    paid = least = 0.0
    for stream in streams:
        truth, months = stream.truth, Counter(stream.monthly_intervals[MONTHS // 2 :])
        for interval, count in months.items():
            paid += truth.units * count * true_loss(truth.law, interval, truth.policy)
        least += truth.units * months.total() * true_loss(truth.law, truth.best, truth.policy)
    return percent(paid / least - 1)


def measure(truths: list[Truth]) -> list[list[str]]:
    perfect = run([Stream(truth, truth.best) for truth in truths], None)
    rows = []
    for name, revise in (
        ("fixed intervals", None),
        ("plug-in refitting", by_plug_in),
        ("default", by_regret),
    ):
        streams = [Stream(truth, truth.first_interval) for truth in truths]
        cost = run(streams, revise)
        early, late = cost.sum(axis=1) / perfect.sum(axis=1)
        error = (cost[1] - late * perfect[1]).std() / perfect[1].mean() / np.sqrt(len(truths))
        switches = np.mean([stream.switches for stream in streams])
        costs = [percent(early - 1), f"{percent(late - 1)} ± {100 * error:.1f}", excess_rate(streams)]
        rows.append([name, *costs, str(sum(stream.stuck() for stream in streams)), f"{switches:.2f}"])
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--streams", type=int, default=100)
    streams, random = parser.parse_args().streams, np.random.default_rng(4)
    plants = {
        "Mixed, `age`": (MIXED, Strategy.AGE),
        "Wear-out, `age`": (WEAR_OUT, Strategy.AGE),
        "Mixed, `minimal`": (MIXED, Strategy.MINIMAL),
    }
    rows = [
        [name, *row]
        for name, plant in plants.items()
        for row in measure([draw_truth(random, *plant) for _ in range(streams)])
    ]
    header = [
        "Plant",
        "Planning",
        "Years 1 to 5",
        "Years 6 to 10",
        "Their long-run rate",
        "Stuck streams",
        "Switches per stream",
    ]
    print_table(header, rows)


if __name__ == "__main__":
    main()
