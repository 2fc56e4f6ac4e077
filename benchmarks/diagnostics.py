"""How often the choice of law and the warnings are wrong, and how often they find what is there."""

import time
from dataclasses import replace

import numpy as np

from benchmarks.drawn_lives import draw_histories, draw_lives
from benchmarks.markdown import heading, row
from calculations.engine.backtest import backtest
from calculations.engine.fitting import fit_weibull
from calculations.engine.goodness import goodness_of_fit
from calculations.engine.imperfect.model import ImperfectRepair, Kijima
from calculations.engine.laws import Frechet, Gamma, Lognormal, Normal, Weibull
from calculations.engine.lives import Lives
from calculations.engine.recurrence import Direction, unexplained_trend, worse_units
from calculations.engine.selection import better_laws

STREAMS = 1000
SIZES = (10, 25, 100, 400)


def choice_of_law(rng: np.random.Generator) -> None:
    heading("Leaves Weibull when the truth is", *(f"{size} lives" for size in SIZES))
    for law in (
        Weibull(0.8, 1),
        Weibull(1.8, 1),
        Weibull(4, 1),
        Lognormal(0, 0.6),
        Frechet(3, 1),
        Gamma(4, 1),
        Normal(2, 1),
    ):
        choices = (better_laws(draw_lives(law, STREAMS, size, rng, late=0.2)) for size in SIZES)
        name = ", ".join([law.name, *(f"{key} {value}" for key, value in law.parameters().items())])
        row(name, *(f"{np.mean([each is not None for each in chosen]):.1%}" for chosen in choices))


def choice_speed(rng: np.random.Generator) -> None:
    heading("Streams", "Lives in each", "CPU seconds to choose their laws")
    for streams, size in (5000, 10), (5000, 25), (5, 300):
        lives = draw_lives(Weibull(rng.lognormal(np.log(1.8), 0.5, (streams, 1)), 1.0), streams, size, rng)
        start = time.process_time()
        better_laws(lives)
        row(f"{streams:,}", size, f"{time.process_time() - start:.2f}")


def fit_rejected(lives: Lives) -> str:
    fits = fit_weibull(lives)
    tests = [goodness_of_fit(law, lives.stream(i)) for i in range(len(lives)) if (law := fits.law(i))]
    return f"{np.mean([test.p_value < 0.05 for test in tests if test]):.1%}"


def goodness(rng: np.random.Generator) -> None:
    heading("Weibull fit rejected at 5% when the truth is", *(f"{size} lives" for size in SIZES[1:]))
    for name, law, gap in (
        ("Weibull", Weibull(1.8, 1), 0.0),
        ("Weibull, found at inspections", Weibull(1.8, 1), 0.2),
        ("lognormal", Lognormal(0, 0.6), 0.0),
    ):
        row(name, *(fit_rejected(draw_lives(law, STREAMS, size, rng, 0.2, gap)) for size in SIZES[1:]))


def warnings_raised(rng: np.random.Generator) -> None:
    heading("10 units, about 40 failures", "Warned of a trend", "Warned of a unit")
    law, alike = Weibull(2, 1), np.ones(10)
    for name, restoration, renews, end, pace in (
        ("Repairs renew, as assumed", 1.0, True, 4.0, alike),
        ("Repairs are minimal, as assumed", 0.0, False, 2.0, alike),
        ("Repairs are taken to renew, and restore half", 0.5, True, 2.5, alike),
        ("Minimal repairs, one unit with 4 times the hazard", 0.0, False, 1.75, np.append(alike[1:], 4)),
    ):
        warned = []
        for _ in range(STREAMS):
            lives, unit = draw_histories(
                ImperfectRepair(Kijima.ONE, law, restoration), end * alike, rng, pace
            )
            lives = Lives.of(lives.exit - lives.entry, lives.failed) if renews else lives
            fitted = fit_weibull(lives).law(0)
            assert fitted
            trend = unexplained_trend(lives, unit, fitted)
            warned.append(
                (bool(trend and trend.direction != Direction.NONE), bool(worse_units(lives, unit, fitted)))
            )
        row(name, *(f"{share:.1%}" for share in np.mean(warned, axis=0)))


def backtest_coverage(rng: np.random.Generator) -> None:
    heading("Lives fitted", "Later lives", "Inside the 90% interval", "Without the fit's error")
    for before, after in (10, 10), (25, 25), (100, 25), (100, 100):
        earlier, later = (
            draw_lives(Weibull(1.8, 1), STREAMS, size, rng, late=0.2) for size in (before, after)
        )
        fits = fit_weibull(earlier)
        totals = [
            backtest(law, later.stream(i), earlier.failures[i]).total
            for i in range(STREAMS)
            if (law := fits.law(i))
        ]
        inside = np.mean([(each.agrees(), replace(each, fit_variance=0).agrees()) for each in totals], axis=0)
        row(before, after, *(f"{share:.1%}" for share in inside))


if __name__ == "__main__":
    for table in choice_of_law, choice_speed, goodness, warnings_raised, backtest_coverage:
        table(np.random.default_rng(1))
