"""Rusin and Baryshev's Table 2, and the correction's squared error inside and outside their design.

With --write, refits the shipped coefficients instead.
"""

import argparse
import json

import numpy as np

from benchmarks.markdown import heading, row
from calculations.engine.correction.design import SIZES
from calculations.engine.correction.study import measure, study
from calculations.engine.correction.tables import REFITTED_FILE, Coefficients, coefficients_for, refit

TABLE_2 = {5: (0.945, 0.088), 10: (0.318, 0.035), 15: (0.179, 0.023), 20: (0.162, 0.028), 25: (0.125, 0.029)}
# The paper drew 3,000, at which a variance still moves by a tenth from seed to seed.
SAMPLES = 50_000
TOLERANCE = 1.5


def reproduce_table() -> None:
    heading("N", "Variance before", "Paper", "After", "Paper", "Worse ratio", "Squared error before", "After")
    worst = 1.0
    for size, paper in TABLE_2.items():
        errors = study(size, SAMPLES, seed=1)[1]
        before, after = errors.before.var(ddof=1), errors.after.var(ddof=1)
        ratio = np.exp(np.abs(np.log(np.divide((before, after), paper))).max())
        worst = max(worst, ratio)
        row(
            size,
            f"{before:.3f}",
            paper[0],
            f"{after:.3f}",
            paper[1],
            f"{ratio:.2f}",
            f"{np.mean(errors.before**2):.3f}",
            f"{np.mean(errors.after**2):.3f}",
        )
    print(f"\nWithin a factor of {TOLERANCE}: {'yes' if worst <= TOLERANCE else 'no'}")


def leave_the_design() -> None:
    heading(
        "N", "True rate", "Plain", "Published", "With range check", "Refitted", "With range check", "In range"
    )
    for size in (5, 8, 10, 25):
        for rate_factor in (0.5, 1, 2, 3):
            cells = []
            for source in Coefficients:
                coefficients = coefficients_for(size, source)
                assert coefficients is not None
                errors = measure(size, SAMPLES, coefficients, np.random.default_rng(2), rate_factor)
                cells += [errors.after, errors.checked]
            squared = (f"{np.mean(each**2):.3f}" for each in (errors.before, *cells))
            row(size, f"x {rate_factor}", *squared, f"{errors.share_in_range:.0%}")


def write_coefficients() -> None:
    lines = ",\n".join(f'"{size}": {json.dumps(refit(size))}' for size in SIZES)
    REFITTED_FILE.write_text(f"{{\n{lines}\n}}\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="refit the shipped coefficients")
    if parser.parse_args().write:
        write_coefficients()
    else:
        reproduce_table()
        leave_the_design()
