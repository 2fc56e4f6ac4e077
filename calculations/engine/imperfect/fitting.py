"""How much does a repair restore? Given that, the lives are left-truncated Weibull lives in virtual age."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from calculations.engine.arrays import Floats
from calculations.engine.fitting import FitStatus, WeibullFits, fit_weibull
from calculations.engine.imperfect.model import Chains, ImperfectRepair, Kijima
from calculations.engine.laws import Weibull
from calculations.engine.lives import Lives

# Three parameters can thread a few failures exactly, with a shape that runs away.
LEAST_FAILURES = 4
HIGHEST_SHAPE = 50.0
# Dense near 1, where a little age kept at each repair adds up over a long chain.
_FIRST_GRID = 1 - np.linspace(1, 0, 25) ** 2
_REFINEMENTS = 5


@dataclass(frozen=True)
class VirtualAgeFit:
    status: FitStatus
    failures: float
    left_out: float  # lives whose virtual age is unknown
    model: ImperfectRepair | None = None
    loglik: float = np.nan
    restoration_interval: tuple[float, float] = (0.0, 1.0)  # by profile likelihood
    minimal_loglik: float = np.nan  # at a restoration of 0
    renewal_loglik: float = np.nan  # at a restoration of 1

    @property
    def beats_minimal_repair(self) -> bool:
        """Whether the interval rules out a repair that restores nothing."""
        return self.restoration_interval[0] > 0


def fit_virtual_age(chains: Chains, kind: Kijima, level: float = 0.9) -> VirtualAgeFit:
    """Maximum likelihood, with the restoration between 0 and 1."""
    failures = float(chains.lives.total(chains.lives.failed & chains.known)[0])
    left_out = float(chains.lives.total(~chains.known)[0])
    none = VirtualAgeFit(FitStatus.NO_MAXIMUM if failures else FitStatus.NO_FAILURES, failures, left_out)
    if failures < LEAST_FAILURES or not chains.repairs_followed:
        return none
    # Student's form of the chi-square limit, which alone is too tight on few failures.
    spare = failures - 3
    drop = failures / 2 * np.log1p(special.stdtrit(spare, (1 + level) / 2) ** 2 / spare)
    restorations, logliks = np.empty(0), np.empty(0)
    fresh = _FIRST_GRID
    for _ in range(_REFINEMENTS + 1):
        tried = np.concatenate([logliks, np.nan_to_num(_fit_at(chains, kind, fresh).loglik, nan=-np.inf)])
        restorations, order = np.unique(np.concatenate([restorations, fresh]), return_index=True)
        logliks = tried[order]
        best = int(logliks.argmax())
        low, high = np.flatnonzero(logliks >= logliks[best] - drop)[[0, -1]]
        # Quarter the cells on both sides of the top, and the two that hold the interval's ends.
        cells = np.unique(np.clip([best - 1, best, low - 1, high], 0, len(restorations) - 2))
        fresh = np.linspace(restorations[cells], restorations[cells + 1], 5)[1:-1].ravel()
    top = _fit_at(chains, kind, restorations[[best]])
    if not top.shape[0] <= HIGHEST_SHAPE:
        return none
    model = ImperfectRepair(
        kind, Weibull(float(top.shape[0]), float(top.scale[0])), float(restorations[best])
    )
    interval = float(restorations[low]), float(restorations[high])
    return VirtualAgeFit(
        FitStatus.OK, failures, left_out, model, float(logliks[best]), interval, *logliks[[0, -1]].tolist()
    )


def fit_likelier_kind(chains: Chains, level: float = 0.9) -> VirtualAgeFit:
    """Both kinds have three parameters, so the likelihood decides. A tie goes to Kijima I, which ages."""
    one, two = (fit_virtual_age(chains, kind, level) for kind in Kijima)
    return two if two.model and not one.loglik >= two.loglik - 1e-6 else one


def _fit_at(chains: Chains, kind: Kijima, restorations: Floats) -> WeibullFits:
    """One stream for each restoration, all fitted at once."""
    lives, known, count = chains.lives, chains.known, len(restorations)
    entry = chains.virtual_ages(kind, restorations)[0][:, known]
    return fit_weibull(
        Lives(
            entry=entry.ravel(),
            exit=(entry + (lives.exit - lives.entry)[known]).ravel(),
            failed=np.tile(lives.failed[known], count),
            last_working=(entry + (lives.last_working - lives.entry)[known]).ravel(),
            weight=np.tile(lives.weight[known], count),
            starts=np.arange(count + 1) * known.sum(),
        )
    )
