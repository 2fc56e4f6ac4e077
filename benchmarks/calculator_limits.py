"""Processor time and memory of the heaviest inputs found for each calculator, as the API runs them."""

import argparse
import json
import multiprocessing
import os
import resource
import time
from collections.abc import Iterator
from typing import Any

import django
import numpy as np

from benchmarks import markdown

GIVE_UP_SECONDS = 40
Case = tuple[str, str, dict[str, Any]]
random = np.random.default_rng(0)


def lives(count: int, shape: float = 2) -> dict[str, Any]:
    times = (1000 * random.weibull(shape, count) + 1).round(2)
    return {"times": times.tolist(), "events": (random.random(count) < 0.8).astype(int).tolist()}


def samples() -> Iterator[Case]:
    most = lives(100_000)
    share = np.where(most["events"], random.uniform(0.3, 0.9, 100_000), 1)
    inspected = most | {"last_working": (np.array(most["times"]) * share).round(2).tolist()}
    inspected["entries"] = (np.array(most["times"]) / 10).round().tolist()
    for name, extra in (("fit", {"law": "gamma"}), ("compare-laws", {})):
        yield name, "100,000 lives", most | extra
        yield name, "100,000 lives, found at inspections", inspected | extra
    yield "corrected-rate", "100,000 lives", most
    yield "cost-regression", "100,000 points", {"x": most["times"], "y": most["times"][::-1]}
    yield "correction-study", "50 lives, 100,000 samples", {"size": 50, "samples": 100_000}
    yield "step-stress-fit", "10,000 rows", {"times": most["times"][:10_000], "change_time": 800}
    test = {"shape": 2.5, "scale": 1000, "acceleration": 4, "units": 10_000, "removals": "uniform"}
    yield "step-stress-plan", "10,000 units", test | {"failures": 9000}
    for units in (1, 5000):
        gaps = random.weibull(2, (units, 20_000 // units - 1)) * 100 + 1
        rows = [{"failures": row.tolist(), "end": row[-1] + 1} for row in gaps.cumsum(axis=1).round(1)]
        costs = {"model": "kijima2", "planned_cost": 4000, "failure_cost": 900}
        yield "virtual-age-fit", f"20,000 events on {units:,} units", {"histories": rows, **costs}
    yield "failure-trend", "20,000 events", {"histories": rows}


def plants() -> Iterator[Case]:
    for count, size, law in ((12_000, 8, "weibull"), (2, 100_000, "weibull"), (40, 5000, "gamma")):
        terms = {"planned_cost": 4, "failure_cost": 30, "law": law, "strategy": "block"}
        streams = [lives(size) | terms for _ in range(count)]
        yield "recommend", f"{count:,} streams of {size:,} lives, {law}", {"streams": streams}


def systems() -> Iterator[Case]:
    for needed, spares, parts in (
        (19_800, 200, 1),
        (19_999, 1, 1),
        (199, 1, 100),
        (231, 19, 80),
        (11, 19, 33),
    ):
        for reserve in ("hot", "cold"):
            size = {"needed": needed, "spares": spares, "reserve": reserve}
            life = {"law": "gamma", "shape": 3, "scale": 400 * (needed * parts / spares) ** 0.5 / 4}
            ages = (random.uniform(0.2, 1, (needed + spares) * parts) * life["scale"]).round().tolist()
            label = f"{needed:,} + {spares} {reserve} units of {parts}"
            mission = size | {"components": [life] * parts, "ages": ages, "mission_time": 100, "risk": 0.02}
            yield "mission-plan", label, mission | {"costs": random.uniform(1, 9, parts).tolist()}
            if parts == 1 or needed == 231:
                given = {"life": life, "time": 900, "ages": ages[: needed + spares]}
                yield "redundancy", label, size | given
    size = {"needed": 1800, "spares": 200, "components": [life], "mission_time": 100, "risk": 0.02}
    yield "mission-simulation", "2,000 units, 100 runs", size | {"runs": 100, "horizon": 1e5}
    yield "equivalent-risk", "20,000 + 200 units", {"needed": 20_000, "spares": 200, "risk": 0.01}


def studies() -> Iterator[Case]:
    names = list(map(str, range(20_000)))
    feeds = np.sort(random.integers(20_000, size=(50_000, 2))).astype(str).tolist()
    network = {"rates": dict.fromkeys(names, 0.5), "feeds": feeds, "targets": names[-2000:], "time": 1}
    yield "stoppage", "20,000 units, 50,000 feeds, 2,000 targets", network
    load = random.uniform(0, 5000, 20_160).round().tolist()
    bank = {"reactive_load": load, "sample_minutes": 0.01, "steps": 100, "step_kvar": 50}
    yield "capacitor-switching", "20,160 samples, 100 steps", bank
    rules = [{"reactive": "short", "switchings": "few", "direction": "up", "delay": "short"}] * 128
    yield "capacitor-switching", "the same, 128 rules", bank | {"rules": rules}
    indicators = [{"values": random.random(100).tolist(), "higher_is_better": True} for _ in range(100)]
    profile = random.uniform(9000, 30_000, 1440).tolist()
    units = {"indicators": indicators, "profile": profile, "min_load": 90, "rated_load": 300}
    yield "load-sharing", "100 units, 100 indicators, 1,440 periods", units


def laws() -> Iterator[Case]:
    for shape in (0.3, 1.05, 1000):
        life = {"life": {"law": "gamma", "shape": shape, "scale": 900}}
        for name in ("periodic", "sequential", "constant-risk"):
            prices = {"inspection_cost": 1e-6 * shape, "downtime_cost": 1}
            yield f"inspection-{name}", f"gamma of shape {shape}, nearly free checks", life | prices
        for name in ("age-replacement", "block-replacement", "minimal-repair"):
            yield name, f"gamma of shape {shape}", life | {"planned_cost": 1, "failure_cost": 1e6}
    prices = {"inspection_cost": 1e-3, "downtime_cost": 1}
    yield (
        "inspection-minimax",
        "nearly free checks",
        prices | {"horizon": 1.5e5, "detection": 0.95},
    )
    shocks = {"shock_rate": 1, "damage_shape": 1, "damage_scale": 2.4e-4}
    yield "shock-inspection", "4,200 shocks", prices | shocks


def measure(name: str, label: str, inputs: dict[str, Any]) -> None:
    from rest_framework.serializers import ValidationError

    from calculations.calculators.allowance import SECONDS_PER_REQUEST
    from calculations.calculators.form import flat_errors
    from calculations.calculators.registry import catalogue

    resource.setrlimit(resource.RLIMIT_CPU, (GIVE_UP_SECONDS, GIVE_UP_SECONDS))
    began, outcome = time.process_time(), "answered"
    try:
        catalogue()[name].run(inputs, SECONDS_PER_REQUEST)
    except ValidationError as refusal:
        outcome = next(flat_errors(refusal.detail))[1]
    seconds, peak = time.process_time() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    markdown.row(name, label, f"{len(json.dumps(inputs)) / 1e6:.1f}", f"{seconds:.1f}", peak // 1024, outcome)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only these calculators")
    wanted = parser.parse_args().names
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cmms.settings")
    django.setup()
    import scipy.stats  # noqa: F401  loaded once, as in a server that has been running

    from calculations.calculators.registry import catalogue

    catalogue()
    markdown.heading("Calculator", "Input", "JSON, MB", "CPU, s", "Peak of the process, MB", "Outcome")
    for cases in (laws, studies, systems, samples, plants):
        for case in cases():
            if case[0] in wanted or not wanted:
                child = multiprocessing.get_context("fork").Process(target=measure, args=case)
                child.start()
                child.join()
                if child.exitcode:
                    markdown.row(*case[:2], "", "", "", f"crashed, or ran past {GIVE_UP_SECONDS} s")


if __name__ == "__main__":
    main()
