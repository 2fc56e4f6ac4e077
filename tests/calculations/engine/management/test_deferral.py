from dataclasses import replace

import numpy as np
import pytest

from calculations.engine.laws import Weibull
from calculations.engine.management.deferral import Unattended, risks_removed
from calculations.engine.management.failures import Item, daily_failures, failures_avoided
from calculations.engine.management.life_cycle import Ageing, Wear

ITEM = Item(Weibull(2.5, 120), age=70)
ALONE = Unattended(daily_failures(ITEM, 365), daily_failures(replace(ITEM, age=0), 365))


@pytest.mark.parametrize("renewals", [(), (0,), (40, 200), (90, 90, 364)])
def test_the_short_cut_agrees_with_the_renewal_equation(renewals):
    item, days = replace(ITEM, renewals=renewals), np.array([0, 40, 100, 364])
    assert ALONE.daily(renewals) == pytest.approx(daily_failures(item, 365))
    expected = [failures_avoided(item, day, 365) for day in days]
    assert ALONE.avoided(np.array(renewals, dtype=int), days) == pytest.approx(expected, abs=1e-9)


def test_the_risks_of_jobs_on_one_item_add_up():
    days, fixed = np.array([30, 110, 190, 270]), np.array([False, True, False, False])
    risks = risks_removed([(ALONE, 1000)], np.ones((1, 4), dtype=bool), days, np.ones(4), fixed)
    assert risks[1] == 0
    assert risks.sum() == pytest.approx(1000 * (ALONE.daily([110]).sum() - ALONE.daily(days).sum()))


def test_ageing_adds_weighted_hazards_and_renewals():
    wears = [
        Wear(Weibull(2, 10), age=5, weight=3),
        Wear(Weibull(2, 10), weight=2, renewed_at=10, renewal_weight=7),
    ]
    assert Ageing(wears).cumulative_hazard(np.array([25.0])) == pytest.approx(
        [3 * 9 + 2 * (2 + 7) + 2 * 0.25]
    )
