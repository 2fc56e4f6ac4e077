import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.engine.studies.load_sharing import (
    Form,
    ImpossibleLoad,
    Repair,
    Units,
    condition_scores,
    equal_shares,
    relative_deviations,
    repair_first,
    saving,
    share_load,
)
from tests.shared import shared_file

STATION = Units(
    scores=np.array([0.486, -1.318, -0.634, 0.482, -9, 0.126, 0.255, 0.604]),
    min_load=np.full(8, 90.0),
    rated_load=np.full(8, 300.0),
    in_service=np.arange(8) != 4,
)


def units_of(scores, low, high):
    return Units(*np.array([scores, low, high], dtype=float), np.ones(len(scores), dtype=bool))


def published_table(caption):
    text = shared_file("papers/003_54030230b96547d6.txt").read_text(encoding="utf-8")
    lines = [line for line in text.split(caption)[1].splitlines() if line[:3].isdigit()][:8]
    return np.array([line.replace(",", ".").replace("-", "0").split() for line in lines], dtype=float)


@pytest.mark.parametrize(
    ("caption", "form"), [("Table 2. Results of calc", Form.CAUTIOUS), ("Table 3. Recommended", Form.FULL)]
)
def test_reproduces_the_published_tables(caption, form):
    table = published_table(caption)
    assert table.shape == (8, 9)
    assert share_load(STATION, 7 * table[:, 0], form) == pytest.approx(table[:, 1:], abs=0.2)


def test_deviations_match_the_published_ones():
    # Units 2, 6 and 7 and the mean are printed; the other four values are chosen to give that mean.
    average_load = np.array([[189, 160, 184, 186, 175, 174, 187.0]])
    deviations = relative_deviations(average_load, np.array([True]))[0]
    assert deviations[[1, 4, 5]] == pytest.approx([-1.330, -0.296, -0.365], abs=1e-3)


def test_scores_follow_direction_and_weight_and_skip_gaps():
    values = np.array([[1, 2, 3, np.nan], [10, 30, np.nan, np.nan], [0.1, 0.1, 0.1, np.nan], [np.nan] * 4])
    scores = condition_scores(values, np.array([True, False, True, True]), np.array([1.0, 2, 1, 1]))
    assert scores == pytest.approx([1 / 4, -2 / 4, 1 / 2, 0])


@given(
    st.lists(st.tuples(st.integers(-5, 5), st.integers(0, 90), st.integers(0, 200)), min_size=1, max_size=7),
    st.sampled_from(Form),
)
def test_loads_add_up_within_unlike_limits_and_favour_the_better_units(rows, form):
    scores, low, span = np.array(rows).T
    units = units_of(scores / 10, low, low + span)
    totals = np.linspace(*units.feasible_range(), 13)
    loads = share_load(units, totals, form)
    assert loads.sum(axis=1) == pytest.approx(totals)
    assert ((loads >= low) & (loads <= low + span)).all()
    assert ((loads - equal_shares(units, totals)) @ scores >= -1e-9).all()


def test_a_small_good_unit_at_its_limit_does_not_block_the_others():
    units = units_of([2, 1, -1], [0, 50, 50], [40, 200, 200])
    assert share_load(units, np.array([240.0]))[0] == pytest.approx([40, 150, 50])


def test_equal_scores_give_equal_shares_and_no_unit_to_repair():
    units = units_of([0.1] * 3, [0] * 3, [9] * 3)
    assert share_load(units, np.array([12.0]))[0] == pytest.approx([4, 4, 4])
    assert repair_first(units, np.array([12.0])) is None


@pytest.mark.parametrize("load", [629, 2101, np.nan])
def test_an_impossible_load_is_refused_with_the_range(load):
    with pytest.raises(ImpossibleLoad) as refusal:
        share_load(STATION, np.array([1000, load]))
    assert (refusal.value.period, refusal.value.lowest, refusal.value.highest) == (1, 630, 2100)


def test_saving_over_a_profile():
    units, totals = units_of([1, -1], [50, 50], [200, 200]), np.array([200.0, 360])
    loads, equal = share_load(units, totals), equal_shares(units, totals)
    saved = saving(loads, equal, np.array([2.0, 1]), np.array([0.3, 0.4]), 200)
    assert (saved.fuel, saved.share, saved.money) == pytest.approx((12, 12 / 266, 2400))


def test_the_worst_unit_in_service_goes_first_if_the_rest_can_cope():
    assert repair_first(STATION, np.array([900, 1800])) == Repair(1, True)
    assert repair_first(STATION, np.array([900, 1801])) == Repair(1, False)
