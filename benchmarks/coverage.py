"""How often the 90% intervals hold the truth."""

import argparse
import math

import numpy as np

from benchmarks.markdown import print_table
from benchmarks.small_samples import (
    MIXED,
    WEAR_OUT,
    Plant,
    draw_plant,
    full_run,
    log_uniform,
    percent,
    true_loss,
)
from calculations.engine.decision import Estimate, Question
from calculations.engine.strategies import best_interval


def holds(estimate: Estimate | None, truth: float | None) -> bool:
    """None is infinite: running to failure is the longest interval."""
    assert estimate is not None
    low, value, high = (math.inf if each is None else each for each in (estimate.low, truth, estimate.high))
    return low <= value <= high


def measure(plant: Plant, random: np.random.Generator) -> list[str]:
    currents = [float(law.mean()) * log_uniform(random, 0.2, 1.5) for law in plant.laws]
    questions = list(map(Question, plant.policies, currents))
    hits = []
    for law, question, advice in zip(plant.laws, questions, full_run(plant.lives, questions), strict=True):
        policy = question.policy
        saving = true_loss(law, question.current, policy) - true_loss(law, advice.interval, policy)
        pairs = [
            *((advice.parameters[name], float(value)) for name, value in law.parameters().items()),
            (advice.mean_life, float(law.mean())),
            (advice.b10, float(law.quantile(0.1))),
            (advice.best_interval, best_interval(law, policy).interval),
            (advice.saving, saving),
        ]
        hits.append([holds(*pair) for pair in pairs])
    return [percent(share) for share in np.mean(hits, axis=0)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--streams", type=int, default=5000)
    streams, random = parser.parse_args().streams, np.random.default_rng(2)
    rows = [
        [name, str(size), *measure(draw_plant(random, design, streams, (size, size)), random)]
        for name, design in (("Mixed", MIXED), ("Wear-out", WEAR_OUT))
        for size in (5, 10, 25)
    ]
    print_table(["Plant", "Lives", "Shape", "Scale", "Mean life", "B10", "Best interval", "Saving"], rows)


if __name__ == "__main__":
    main()
