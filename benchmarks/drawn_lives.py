"""Seeded synthetic lives from a known law, for measuring the fits and the tests of fit."""

import numpy as np

from calculations.engine.arrays import Floats, Ints
from calculations.engine.imperfect.model import ImperfectRepair
from calculations.engine.laws import Law
from calculations.engine.lives import Lives


def draw_lives(
    law: Law, streams: int, size: int, rng: np.random.Generator, late: float = 0.0, gap: float = 0.0
) -> Lives:
    """Each life is watched for 0.2 to 1.6 characteristic lives. Parameters may be a column, one per stream.

    A share `late` is first seen part-way. With a `gap`, only inspections that far apart find failures.
    """
    typical, table = law.age_at_hazard(1.0), (streams, size)
    entry = typical * rng.uniform(0, 0.8, table) * (rng.random(table) < late)
    failure = law.age_at_hazard(law.cumulative_hazard(entry) + rng.exponential(size=table))
    watched = rng.uniform(0.2, 1.6, table)
    withdrawn = entry + typical * (np.ceil(watched / gap) * gap if gap else watched)
    failed = failure < withdrawn
    exit = last_working = np.minimum(failure, withdrawn)
    if gap:
        last_working = np.where(failed, failure - (failure - entry) % (gap * typical), exit).clip(entry)
        exit = np.where(failed, last_working + gap * typical, exit)
    starts = np.arange(streams + 1) * size
    return Lives(
        entry.ravel(), exit.ravel(), failed.ravel(), last_working.ravel(), np.ones(exit.size), starts
    )


def draw_histories(
    model: ImperfectRepair, ends: Floats, rng: np.random.Generator, pace: Floats | None = None
) -> tuple[Lives, Ints]:
    """Units run from new to their ends, as chains of lives under minimal repair, with each row's unit.

    `pace` multiplies each unit's hazard.
    """
    rows = []
    for unit, end in enumerate(ends):
        clock, age = 0.0, np.zeros(())
        while clock < end:
            draw = rng.exponential() / (1 if pace is None else pace[unit])
            at_failure = model.law.age_at_hazard(model.law.cumulative_hazard(age) + draw)
            failure = clock + float(at_failure - age)
            rows.append((min(failure, end), failure < end, clock, unit))
            clock, age = failure, model.kind.after_repair(model.restoration, age, at_failure)
    exit, failed, entry, units = (np.array(column) for column in zip(*rows, strict=True))
    return Lives.of(exit, failed, entry), units
