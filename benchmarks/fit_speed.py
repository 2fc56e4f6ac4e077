"""The plain Weibull fit against ReLife and lifelines: time per fit, and the likelihood reached."""

import time
import warnings
from collections.abc import Callable
from typing import TypeVar

import numpy as np
from lifelines import WeibullFitter
from relife import lifetime_models

from benchmarks.drawn_lives import draw_lives
from benchmarks.markdown import heading, row
from calculations.engine.fitting import fit_weibull
from calculations.engine.laws import Weibull
from calculations.engine.likelihood import log_likelihood
from calculations.engine.lives import Lives

STREAMS, SIZE, PEER_STREAMS = 10_000, 25, 200
Result = TypeVar("Result")


def with_relife(lives: Lives) -> Weibull:
    shape, rate = lifetime_models.Weibull().fit(lives.exit, event=lives.failed).get_params()
    return Weibull(shape, 1 / rate)


def with_lifelines(lives: Lives) -> Weibull:
    fitter = WeibullFitter().fit(lives.exit, lives.failed)
    return Weibull(fitter.rho_, fitter.lambda_)


def timed(work: Callable[[], Result]) -> tuple[Result, np.ndarray]:
    """With the processor's and the clock's seconds."""
    start = np.array([time.process_time(), time.perf_counter()])
    result = work()
    return result, np.array([time.process_time(), time.perf_counter()]) - start


def compare(
    name: str, peer: Callable[[Lives], Weibull], lives: Lives, loglik: np.ndarray, ours: np.ndarray
) -> None:
    streams = [lives.stream(index) for index in range(PEER_STREAMS)]
    peer(streams[0])  # so that imports and caches are not timed
    laws, seconds = timed(lambda: [peer(stream) for stream in streams])
    lead = loglik[:PEER_STREAMS] - [
        log_likelihood(law, each)[0] for law, each in zip(laws, streams, strict=True)
    ]
    each = seconds / PEER_STREAMS
    ratio = each / ours
    row(
        name,
        PEER_STREAMS,
        f"{each[0] * 1e6:,.0f}",
        f"{ratio[0]:,.0f}",
        f"{ratio[1]:,.0f}",
        np.sum(~(lead > -1e-9)),
        np.sum(lead > 1e-6),
    )


def main() -> None:
    rng = np.random.default_rng(1)
    law = Weibull(rng.lognormal(np.log(1.8), 0.5, (STREAMS, 1)), rng.uniform(100, 2000, (STREAMS, 1)))
    lives = draw_lives(law, STREAMS, SIZE, rng)
    fit_weibull(lives.stream(0))  # the same warm-up as the peers get
    fits, seconds = timed(lambda: fit_weibull(lives))
    heading("Library", "Fits", "CPU µs per fit", "Ratio, CPU", "Ratio, clock", "Ours worse", "Ours better")
    row("This engine", f"{STREAMS:,}", f"{seconds[0] / STREAMS * 1e6:.1f}", "1", "1", "", "")
    warnings.simplefilter("ignore")  # the peers overflow on their way to the maximum
    for name, peer in ("ReLife", with_relife), ("lifelines", with_lifelines):
        compare(name, peer, lives, fits.loglik, seconds / STREAMS)


if __name__ == "__main__":
    main()
