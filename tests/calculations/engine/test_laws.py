import numpy as np
import pytest
from scipy import integrate, stats

from calculations.engine.laws import LAWS, Exponential, Frechet, Gamma, Lognormal, Normal, Weibull

PAIRS = [
    (Weibull(0.6, 2), stats.weibull_min(0.6, scale=2)),
    (Weibull(3.5, 2), stats.weibull_min(3.5, scale=2)),
    (Exponential(0.5), stats.expon(scale=2)),
    (Lognormal(1, 0.5), stats.lognorm(0.5, scale=np.e)),
    (Gamma(0.4, 2), stats.gamma(0.4, scale=2)),
    (Gamma(3, 2), stats.gamma(3, scale=2)),
    (Normal(2, 1.5), stats.truncnorm(-2 / 1.5, np.inf, 2, 1.5)),
    (Normal(-3, 2), stats.truncnorm(1.5, np.inf, -3, 2)),
    *((Frechet(shape, 2), stats.invweibull(shape, scale=2)) for shape in (0.5, 1, 3)),
]
AGES = np.array([0.3, 1, 2, 5, 9])


@pytest.mark.parametrize(("law", "reference"), PAIRS)
def test_agrees_with_scipy(law, reference):
    assert law.cumulative_hazard(AGES) == pytest.approx(-reference.logsf(AGES), rel=1e-8, abs=1e-14)
    assert law.log_density(AGES) == pytest.approx(reference.logpdf(AGES))
    assert law.quantile(0.1) == pytest.approx(reference.ppf(0.1))
    assert law.mean_uptime(5.0) == pytest.approx(integrate.quad(reference.sf, 0, 5)[0])
    heavy = law.name == "frechet" and law.shape <= 1
    assert law.mean() == pytest.approx(np.inf if heavy else reference.mean())


@pytest.mark.parametrize("law", [law for law, _ in PAIRS])
def test_holds_at_both_ends_of_life(law):
    hazards = np.array([1e-7, 0.5, 30, 100, 250] + ([] if law.name == "frechet" else [700, 1e4]))
    assert law.cumulative_hazard(law.age_at_hazard(hazards)) == pytest.approx(hazards, rel=1e-6)
    assert law.survival(np.array([0, np.inf])).tolist() == [1, 0]
    assert law.mean_uptime(0.0) == 0
    assert law.mean_uptime(1e-20) == pytest.approx(1e-20, rel=1e-6, abs=0)
    assert law.final_hazard_rate() == pytest.approx(
        np.inf if (rate := law.cumulative_hazard(1e14) / 1e14) > 1e6 else rate, abs=1e-5
    )


def test_gamma_hazard_beyond_the_smallest_float():
    assert Gamma(2, 1).cumulative_hazard(5000.0) == pytest.approx(5000 - np.log(5001), rel=1e-12)


@pytest.mark.parametrize("kind", [kind for kind in LAWS.values() if kind is not Exponential])
def test_parameters_broadcast(kind):
    firsts = np.array([0.7, 2.5])
    for method in ("cumulative_hazard", "age_at_hazard", "log_density", "mean_uptime"):
        rows = [getattr(kind(first, 1.5), method)(AGES) for first in firsts]
        assert getattr(kind(firsts[:, None], 1.5), method)(AGES) == pytest.approx(np.array(rows))
