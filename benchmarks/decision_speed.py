"""The time to fit and decide a plant's streams: plain fits, the shared prior, and the advice."""

import time
from dataclasses import replace

import numpy as np

from benchmarks.markdown import print_table
from benchmarks.small_samples import MIXED, draw_plant, full_run
from calculations.engine.decision import Basis, EngineerPrior, Question
from calculations.engine.fitting import fit_weibull
from calculations.engine.lives import Lives
from calculations.engine.strategies import Policy, Strategy


def measure(name: str, lives: Lives, questions: list[Question]) -> list[str]:
    started, cpu_started = time.perf_counter(), time.process_time()
    fit_weibull(lives)
    advice = full_run(lives, questions)
    elapsed, cpu = time.perf_counter() - started, time.process_time() - cpu_started
    if failed := [each.error for each in advice if each.basis is Basis.ERROR]:
        raise SystemExit(f"{name}: {failed[0]}")
    return [name, f"{len(lives):,}", f"{elapsed:.1f} s", f"{cpu:.1f} s", f"{1000 * cpu / len(lives):.1f} ms"]


def main() -> None:
    random, rows = np.random.default_rng(3), []
    for strategy in Strategy:
        plant = draw_plant(random, MIXED, 5000, strategy=strategy)
        rows.append(measure(f"`{strategy}`", plant.lives, [Question(each, 300.0) for each in plant.policies]))
    plant = draw_plant(random, MIXED, 5000, (200, 200))
    rows.append(measure("`age`, 200 lives", plant.lives, [Question(each, 300.0) for each in plant.policies]))

    lives, usual = draw_plant(random, MIXED, 200).lives, Question(Policy(Strategy.AGE, 1, 8), 300.0)
    slower = {
        "Risk cap": (lives, replace(usual, risk_cap=0.05)),
        "Mission time": (lives, replace(usual, policy=Policy(Strategy.READINESS, 1, 8, 5))),
        "Engineer's mean life": (lives, replace(usual, prior=EngineerPrior(500))),
        "Lognormal law": (lives, replace(usual, family="lognormal")),
        "Failures found at inspections": (replace(lives, last_working=0.8 * lives.exit), usual),
    }
    rows += [measure(name, sample, [question] * len(sample)) for name, (sample, question) in slower.items()]
    print_table(["Case", "Streams", "Elapsed", "CPU", "CPU per stream"], rows)


if __name__ == "__main__":
    main()
