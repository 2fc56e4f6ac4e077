import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.engine.clocks import DAY, Counter
from calculations.models import Job, Stream
from calculations.refit.log import GroupLog, stream_key
from calculations.refit.runs import recalculate
from calculations.refit.status import plan_status
from repaircards.meters.models import Reading
from tests import plant
from tests.plant import START, card, day

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]


@pytest.fixture(autouse=True)
def fleet(db):
    plant.group(clock="hours")


def read(*pairs, serial="P-1", **fields):
    for at, value in pairs:
        Reading.objects.create(equipment=plant.unit(serial), read_at=day(at), value=value, **fields)


def lives(as_of):
    history = GroupLog(plant.group(), day(as_of)).history.stream(stream_key(plant.element().pk, "repair"))
    used = zip(history.lives.exit.round(6).tolist(), history.lives.failed.tolist(), strict=True)
    return list(used), len(history.left_out.unit)


def next_job(as_of, serial="P-1"):
    recalculate(day(as_of))
    job = Job.objects.filter(equipment__serial=serial).first()
    return job and ((job.due_on - START).days, job.basis)


def test_lives_are_interpolated_between_readings_and_end_at_the_last():
    read((0, 0), (100, 1000), (200, 1400))
    card("failure", 50)
    card("repair", 150)
    assert lives(300) == ([(500, True), (700, False), (200, False)], 0)


def test_usage_carries_across_a_rollover_and_a_replacement():
    read((0, 9000))
    read((10, 500), event="rollover", counted_to=10000)
    read((20, 40), event="replacement", counted_to=800)
    read((30, 140))
    read((35, 9999), disregarded=True)
    assert lives(40) == ([(1500 + 300 + 100, False)], 0)


def test_lives_that_readings_do_not_cover_are_left_out_until_they_do():
    read((100, 5000), (200, 6000))
    for at in (40, 120, 170, 230):
        card("failure", at)
    assert lives(300) == ([(500, True), (300, False)], 3)
    recalculate(day(300))
    assert "failed after its last meter reading" in plan_status()["plan_warnings"][0][1]
    read((0, 4000), (250, 6500))
    assert lives(300) == ([(400, True), (800, True), (500, True), (600, True), (200, False)], 0)


def test_a_unit_without_readings_is_left_out_and_dated_by_its_group():
    plant.cost(current_interval=1000, max_interval=1000, min_interval=1000)
    card("failure", 20, on=plant.unit("P-2"))
    assert next_job(30, "P-2") is None
    assert "has no readings" in plan_status()["plan_warnings"][0][1]
    read((0, 0), (30, 300))
    assert next_job(30, "P-2") == (120, "estimated")
    assert (Stream.objects.get().failures, Stream.objects.get().left_out) == (0, 2)
    assert "1 unit of PUMP has no meter reading" in plan_status()["plan_warnings"][0][1]


def test_dates_follow_each_units_recent_usage_and_say_when_it_is_stale():
    plant.cost(current_interval=2000, max_interval=2000, min_interval=2000)
    read((0, 0), (100, 100), (190, 1000))
    read((0, 0), (190, 950), serial="P-2")
    assert (next_job(200), next_job(200, "P-2")) == ((290, "meter"), (400, "meter"))
    assert [(job.due_on - START).days for job in plant.unit().jobs.all()[:3]] == [290, 490, 690]
    assert GroupLog(plant.group(), day(200)).clock_per_day == pytest.approx(7.5)
    assert next_job(240) == (290, "stale")
    read((230, 2600))
    assert next_job(240) == (215, "meter")  # when the meter passed the mark


def test_a_unit_that_stands_still_gets_no_date():
    plant.cost(current_interval=2000, max_interval=2000, min_interval=2000)
    read((0, 0), (50, 500), (200, 500))
    assert next_job(200) is None


@given(st.lists(st.floats(1, 1e4), min_size=2, max_size=8), st.floats(0.1, 50), st.floats(1, 1e5))
def test_reaching_a_total_is_the_inverse_of_projecting_it(steps, per_day, total):
    counter = Counter(np.arange(len(steps)) * 10.0 * DAY, np.cumsum(steps))
    assert counter.projected(counter.reaches(total, per_day), per_day) == pytest.approx(total)
