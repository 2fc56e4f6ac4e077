"""How much more than the best possible each way of deciding costs, on small censored samples."""

import argparse
from collections.abc import Sequence

import numpy as np

from benchmarks.markdown import print_table
from benchmarks.small_samples import (
    MIXED,
    WEAR_OUT,
    Design,
    Plant,
    draw_plant,
    full_run,
    percent,
    true_loss,
)
from calculations.engine.arrays import Floats
from calculations.engine.decision import Question, decide
from calculations.engine.fitting import fit_weibull
from calculations.engine.lives import Lives
from calculations.engine.strategies import best_interval

DESIGNS = {
    "Mixed": MIXED,
    "Wear-out": WEAR_OUT,
    "Lognormal, mixed": Design(1.8, 0.5, "lognormal"),
    "Lognormal, wear-out": Design(3.0, 0.2, "lognormal"),
    "No wear-out": Design(1.0, 0.0),
}
SMALL_PLANT = 20


def plug_in(plant: Plant) -> list[float | None]:
    """The best interval of the plain fit. Where that has no maximum, just short of the longest age."""
    fits = fit_weibull(plant.lives)
    return [
        best_interval(law, policy).interval if (law := fits.law(index)) else plant.lives.longest[index] * 0.99
        for index, policy in enumerate(plant.policies)
    ]


def in_small_plants(lives: Lives, questions: list[Question]) -> list[float | None]:
    intervals = []
    for first in range(0, len(lives), SMALL_PLANT):
        own = np.arange(len(lives)) // SMALL_PLANT == first // SMALL_PLANT
        advice = full_run(lives.select(own), questions[first : first + SMALL_PLANT])
        intervals += [each.interval for each in advice]
    return intervals


def measure(plant: Plant) -> list[str]:
    least = np.array([best_interval(*truth).loss for truth in zip(plant.laws, plant.policies, strict=True)])

    def regret(intervals: Sequence[float | None]) -> Floats:
        return np.array(list(map(true_loss, plant.laws, intervals, plant.policies))) / least - 1

    questions = [Question(policy) for policy in plant.policies]
    advised = [each.interval for each in full_run(plant.lives, questions)]
    plain, learned = regret(plug_in(plant)), regret(advised)
    fixed = regret([each.interval for each in decide(plant.lives, questions)])
    small = regret(in_small_plants(plant.lives, questions))
    ratio = learned.mean() / plain.mean()
    error = (learned - ratio * plain).std() / plain.mean() / np.sqrt(len(plain))
    means = [percent(each.mean()) for each in (plain, fixed, small, learned)]
    return [*means, f"{ratio:.2f} ± {error:.2f}", percent(advised.count(None) / len(advised))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--streams", type=int, default=5000)
    streams, random = parser.parse_args().streams, np.random.default_rng(1)
    header = ["True lives", "Plug-in fit", "Default prior", f"Learned from {SMALL_PLANT} streams"]
    header += ["Learned from all", "Ratio to plug-in", "Told to run to failure"]
    rows = [[name, *measure(draw_plant(random, design, streams))] for name, design in DESIGNS.items()]
    print_table(header, rows)


if __name__ == "__main__":
    main()
