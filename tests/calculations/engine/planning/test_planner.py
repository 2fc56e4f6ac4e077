import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.engine.planning.choices import Cause
from calculations.engine.planning.jobs import Depth, Job
from calculations.engine.planning.outcome import evaluate
from calculations.engine.planning.planner import plan
from calculations.engine.planning.plant import Plant, Unit


def job(due, element="a", **fields):
    return Job(**{"unit": 1, "interval": 100, "cost": 1000, "hours": 8, **fields}, due=due, element=element)


def plant(setup=0, shutdowns=(), blackouts=(), crew=None, **fields):
    crews = {} if crew is None else {None: crew}
    return Plant(**{"days": 140, **fields}, crew_hours=crews, units={1: Unit(setup, shutdowns, blackouts)})


def test_jobs_share_a_stop_only_when_the_set_up_outweighs_the_price():
    jobs = [job(40), job(60, "b")]
    assert plan(jobs, plant(setup=19)).days == [40, 60]
    together = plan(jobs, plant(setup=50))
    assert together.days == [50, 50]
    assert (together.outcome.price, together.saving) == pytest.approx((20, 30))
    assert (len(together.unbundled.stops), len(together.outcome.stops)) == (2, 1)


def test_deeper_work_includes_the_shallower_on_its_element_or_the_whole_unit():
    jobs = [job(40, None, depth=Depth.OVERHAUL), job(44), job(41, "b", depth=Depth.OVERHAUL)]
    found = plan([*jobs, job(40, unit=2)], plant(setup=50, crew=24))
    assert found.outcome.included_in == {1: 0, 2: 0}
    assert (found.outcome.work_cost, found.outcome.hours[None].sum()) == (2000, 16)


@pytest.mark.parametrize("seed", range(8))
def test_bundling_matches_brute_force(seed):
    random = np.random.default_rng(seed)
    dues, costs = random.integers(0, 12, 4), random.uniform(500, 3000, 4)
    jobs = [job(dues[index], index, cost=costs[index], interval=30) for index in range(4)]
    days = np.array(list(itertools.product(range(12), repeat=4)))
    stops = 1 + (np.diff(np.sort(days), axis=1) > 0).sum(axis=1)
    best = (((days - dues) / 30) ** 2 @ costs + 25 * stops).min() + costs.sum()
    assert plan(jobs, plant(setup=25, days=12), gap=0).outcome.total == pytest.approx(best, abs=0.2)


@pytest.mark.parametrize("seed", range(8))
def test_levelling_matches_brute_force(seed):
    random = np.random.default_rng(seed)
    dues, costs, hours = random.integers(5, 12, 4), random.uniform(500, 3000, 4), random.integers(3, 8, 4)
    jobs = [job(dues[n], unit=n, cost=costs[n], hours=hours[n], interval=50) for n in range(4)]
    jobs[0] = replace(jobs[0], latest=dues[0] + 1)
    days = np.array(list(itertools.product([day for day in range(28) if day % 7 < 3], repeat=4)))
    fits = np.all([(days // 7 == week) @ hours <= 10 for week in range(4)], axis=0)
    best = (((days - dues) / 50) ** 2 @ costs)[fits & (days[:, 0] <= dues[0] + 1)].min()
    found = plan(jobs, plant(crew=10, days=28, working_weekdays=range(3)), gap=0)
    assert found.outcome.price == pytest.approx(best, abs=0.2)
    assert found.gap == pytest.approx(0, abs=1e-6)


def test_a_shutdown_draws_work_in_and_its_weekend_is_worked():
    site = plant(setup=200, shutdowns=[(54, 55)], working_weekdays=range(5))
    found = plan([job(20, needs_shutdown=True), job(70, "b"), job(119, "c")], site)
    assert found.days[0] == 54
    assert found.days[1] in (54, 55)
    assert (found.days[2], found.outcome.setup_cost) == (119, 200)


@pytest.mark.parametrize(
    ("fields", "site", "cause"),
    [
        ({"latest": -1}, {}, Cause.STATUTORY_DATE_PASSED),
        ({"earliest": 50, "latest": 45}, {}, Cause.STATUTORY_LIMITS),
        ({"pinned": 200}, {}, Cause.PINNED_AFTER_PLAN),
        ({"needs_shutdown": True, "latest": 45}, {"shutdowns": [(50, 60)]}, Cause.NO_SHUTDOWN),
        ({"earliest": 40, "latest": 41}, {"working_weekdays": range(5)}, Cause.NO_WORKING_DAY),
        ({"latest": 45}, {"blackouts": [(-5, 45)]}, Cause.BLACKOUT),
        ({"hours": 41}, {"crew": 40}, Cause.CREW_HOURS),
    ],
)
def test_what_does_not_fit_is_reported_and_the_rest_is_planned(fields, site, cause):
    found = plan([job(40, **fields), job(100, "b")], plant(**site))
    assert (found.days, found.left_out) == ([None, 100], {0: cause})


def test_statutory_work_takes_the_last_hours():
    jobs = [job(2, cost=1e5), job(2, "b", cost=1, latest=6)]
    assert plan(jobs, plant(setup=500, crew=8, days=7)).days == [None, 2]


def test_a_bundle_that_does_not_fit_is_taken_apart():
    fixed = [job(day, unit=day, hours=5, earliest=day, latest=day) for day in (3, 10)]
    jobs = [job(6, hours=5), job(6, "b", hours=5), *fixed]
    found = plan(jobs, plant(setup=500, crew=10, days=14))
    assert sorted(found.days) == [3, 6, 7, 10]


def test_a_pin_overrides_calendar_and_crew_but_not_the_law():
    jobs = [job(30, pinned=33, hours=50), job(30, "b"), job(80, "c", latest=85, pinned=90)]
    found = plan(jobs, plant(crew=40, working_weekdays=range(5)))
    assert found.days == [33, 25, 80] or found.days == [33, 35, 80]
    assert (found.outcome.overloads, found.refused_pins) == ({(None, 4): 10}, [2])


def test_moving_one_occurrence_forward_takes_the_next_along():
    jobs = [job(due, interval=30, latest=due + 2) for due in (25, 55, 85, 115)]
    found = plan([replace(jobs[0], pinned=10), *jobs[1:]], plant())
    assert found.days == [10, 42, 74, 106]
    assert [link.after for link in evaluate(jobs, plant(), [10, 55, 85, 115]).broken_gaps] == [1]


def test_a_statutory_series_drifts_forward_past_weekends():
    jobs = [job(due, interval=30, earliest=due - 5, latest=due) for due in range(30, 364, 30)]
    days = np.array(plan(jobs, plant(days=364, working_weekdays=range(5))).days)
    assert set(np.diff(days)) <= set(range(25, 31))
    assert (days % 7 < 5).all()


def test_small_changes_leave_the_plan_alone_and_a_large_one_moves_its_job():
    random = np.random.default_rng(3)
    jobs = [job(int(random.integers(10, 50)), n, unit=n % 12, hours=4) for n in range(48)]
    site = Plant(70, 0, range(5), (), {None: 32}, dict.fromkeys(range(12), Unit(15)))
    first = plan(jobs, site).days
    changed = [
        replace(each, previous=day, due=each.due + random.integers(-1, 2), cost=random.uniform(950, 1050))
        for each, day in zip(jobs, first, strict=True)
    ]
    assert plan(changed, site).days == first
    assert np.not_equal(plan(changed, site, steadiness=0).days, first).sum() > 10
    changed[0] = replace(changed[0], due=first[0] + 30 if first[0] < 35 else first[0] - 30)
    assert np.flatnonzero(np.not_equal(plan(changed, site).days, first)).tolist() == [0]


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.sampled_from([0, 60]))
def test_no_plan_breaks_a_rule(seed, seconds):
    random = np.random.default_rng(seed)
    jobs = []
    for unit, element, depth in [(1, None, 3), (1, "a", 2), (1, "a", 1), (1, "b", 2), (2, "a", 2)]:
        interval, slack = int(random.integers(9, 45)), random.choice([None, 0, 3])
        for due in range(random.integers(-4, interval), 56, interval):
            limits = {} if slack is None else {"latest": due + slack}
            pin = due + random.integers(-4, 5) if random.random() < 0.1 else None
            fields = {"unit": unit, "depth": Depth(depth), "interval": interval, "pinned": pin, **limits}
            jobs.append(job(due, element, hours=random.integers(1, 9), **fields))
    site = plant(300, [(26, 27)], [(35, 38)], random.integers(8, 20), days=56, working_weekdays=range(5))
    found = plan(jobs, site, seconds=seconds, gap=0.05)
    assert not found.outcome.broken_gaps
    pinned_weeks = set()
    for index, (each, day) in enumerate(zip(jobs, found.days, strict=True)):
        assert (day is None) == (index in found.left_out)
        if each.pinned is not None and index not in found.refused_pins:
            assert day == (each.pinned if each.pinned < 56 else None)
            pinned_weeks.add(each.pinned // 7)
        elif day is not None:
            assert each.latest is None or day <= each.latest
            assert day % 7 < 5 or (each.unit == 1 and day in (26, 27))
            assert each.unit != 1 or not 35 <= day <= 38
    assert {week for _, week in found.outcome.overloads} <= pinned_weeks


def test_short_weeks_have_their_share_of_hours():
    site = plant(crew=40, days=12, first_weekday=3, working_weekdays=range(5), holidays=[5])
    assert site.capacity().tolist() == [[16, 32, 8]]


def test_no_jobs_make_an_empty_plan():
    found = plan([], plant(crew=8))
    assert (found.days, found.gap, found.saving) == ([], 0, 0)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: job(1, interval=0), "interval"),
        (lambda: job(1, cost=np.nan), "cost"),
        (lambda: job(1.5), "due"),
        (lambda: plant(crew=[8, 8]), "one a week"),
        (lambda: plant(blackouts=[(5, 2)]), "ends before"),
        (lambda: plan([job(140)], plant()), "after the plan"),
        (lambda: evaluate([job(1)], plant(), [-1]), "from 0 to 139"),
    ],
)
def test_bad_input_names_its_cause(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()
