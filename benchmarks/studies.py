"""Speed of the stoppage study, coverage of the life test's intervals, and the two capacitor controllers."""

import argparse
from collections.abc import Iterator
from itertools import product
from time import process_time

import numpy as np

from benchmarks.markdown import print_table
from calculations.engine.studies.capacitors.comparison import compare, verdict
from calculations.engine.studies.capacitors.default_rules import DEFAULT_RULE_BASE
from calculations.engine.studies.capacitors.replay import Bank, Replay, replay_fuzzy, replay_threshold
from calculations.engine.studies.capacitors.synthetic import synthetic_profile
from calculations.engine.studies.step_stress.fitting import fit_step_stress
from calculations.engine.studies.step_stress.model import Design, Removals, StepStressModel, simulate_test
from calculations.engine.studies.stoppage.chance import stoppage
from calculations.engine.studies.stoppage.layout import layered_layout
from calculations.engine.studies.stoppage.network import Network

Rows = Iterator[list[str]]
UNITS = 10_000
# The setting of Shahab et al. (2015), section 6.
TRUTH = StepStressModel(shape=2.87, scale=3.02, acceleration=2.62)
CHANGE_TIME = 3.5
REMOVAL_PROBABILITY = 0.67


def plant_feeds(random: np.random.Generator) -> np.ndarray:
    """Each unit is fed by one earlier unit, a third by a second one, and 300 feed back to their feeder."""
    fed = np.concatenate([np.arange(1, UNITS), random.integers(1, UNITS, UNITS // 3)])
    feeds = np.column_stack([random.integers(fed), fed])
    return np.vstack([feeds, random.choice(feeds, 300)[:, ::-1]])


def stoppage_rows() -> Rows:
    random = np.random.default_rng(0)
    chain = np.column_stack([np.arange(UNITS - 1), np.arange(1, UNITS)])
    graphs = {
        "plant": plant_feeds(random),
        "chain of small cycles": np.vstack([chain, chain[::3, ::-1]]),
        "random": random.integers(UNITS, size=(3 * UNITS, 2)),
    }
    rates = random.uniform(0, 0.2, UNITS)
    for (name, feeds), count in product(graphs.items(), (3, 12, 500)):
        targets = random.choice(UNITS, count, replace=False).tolist()
        start = process_time()
        network = Network.of(UNITS, feeds)
        method = stoppage(network, rates, targets, time=1).method
        network.downstream_total(rates)
        layered_layout(network)
        yield [name, str(len(feeds)), str(count), method, f"{process_time() - start:.2f}"]


def coverage_rows(runs: int) -> Rows:
    truths = {**vars(TRUTH), "mean_life": float(TRUTH.law.mean())}
    for removals, failures in product((Removals.BINOMIAL, Removals.UNIFORM), (30, 60, 100)):
        random = np.random.default_rng(failures)
        design = Design(120, failures, removals, REMOVAL_PROBABILITY)
        tests = (simulate_test(TRUTH, design, CHANGE_TIME, random) for _ in range(runs))
        fits = [fit for _, fit in map(fit_step_stress, tests) if fit]
        row = [removals, str(failures), str(len(fits))]
        for name, truth in truths.items():
            estimates = [getattr(fit, name) for fit in fits]
            covered = np.mean([bool(each and each.low <= truth <= each.high) for each in estimates])
            bias = np.median([each.value if each else np.inf for each in estimates]) / truth - 1
            row.append(f"{covered:.1%} ({bias:+.1%})")
        yield row


def capacitor_rows() -> Rows:
    def figures(replay: Replay) -> str:
        return f"{replay.switchings_per_day:.1f}, {replay.uncompensated_per_day:.0f}"

    bank = Bank(steps=8, step_kvar=50)
    for minutes, noise in product((1, 5), (10, 30, 60)):
        setting = compare(synthetic_profile(7, minutes, noise, seed=1), bank, DEFAULT_RULE_BASE).setting
        # Judged on another week, so that tuning gives the threshold controller no unfair lead.
        week = synthetic_profile(7, minutes, noise, seed=2)
        fuzzy, threshold = (
            replay_fuzzy(week, bank, DEFAULT_RULE_BASE)[0],
            replay_threshold(week, bank, setting),
        )
        tuned = f"{setting.band:g}, {setting.delay_minutes:g}"
        yield [str(minutes), str(noise), figures(fuzzy), figures(threshold), tuned, verdict(fuzzy, threshold)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=2000, help="simulated life tests per row")
    runs = parser.parse_args().runs
    print_table(["Network", "Feeds", "Targets", "Method", "CPU, s"], stoppage_rows())
    print_table(
        ["Removals", "Failures", "Fitted", "Shape", "Scale", "Acceleration", "Mean life"], coverage_rows(runs)
    )
    print_table(
        ["Sample, min", "Swings, kvar", "Fuzzy", "Threshold", "Band, delay", "Verdict"],
        capacitor_rows(),
    )


if __name__ == "__main__":
    main()
