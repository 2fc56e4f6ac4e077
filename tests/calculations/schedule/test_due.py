import datetime as dt

import pytest
from dateutil import rrule
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from calculations.schedule.due import Point, Repeat, next_due

day = dt.date.fromisoformat


def dates(repeat, count):
    point, found = Point.on(repeat.anchor - dt.timedelta(1)), []
    for _ in range(count):
        point = next_due(point, repeat)
        found.append(point.day.isoformat())
    return found


def test_the_31st_of_january_does_not_drift_to_the_28th():
    found = dates(Repeat(1, "months", anchor=day("2023-01-31")), 14)
    assert found[:4] == ["2023-01-31", "2023-02-28", "2023-03-31", "2023-04-30"]
    assert found[-2:] == ["2024-01-31", "2024-02-29"]


def test_a_leap_day_returns_in_leap_years():
    found = dates(Repeat(1, "years", anchor=day("2024-02-29")), 5)
    assert found == ["2024-02-29", "2025-02-28", "2026-02-28", "2027-02-28", "2028-02-29"]
    assert dates(Repeat(4, "years", anchor=day("2096-02-29")), 3)[1:] == ["2100-02-28", "2104-02-29"]


@pytest.mark.parametrize("zone", ["Europe/Warsaw", "America/Santiago"])
@pytest.mark.parametrize("time", [dt.time(0, 10), dt.time(23, 50)])
@pytest.mark.parametrize("done", ["2024-03-28", "2024-04-03", "2024-09-04", "2024-10-24"])
def test_neither_daylight_saving_change_shifts_a_date(zone, time, done, settings):
    settings.TIME_ZONE = zone
    moment = dt.datetime.combine(day(done), time, timezone.get_default_timezone()).astimezone(dt.UTC)
    for repeat in (Repeat(7, "days"), Repeat(1, "weeks", anchor=day(done))):
        assert next_due(Point(moment), repeat).day == day(done) + dt.timedelta(7)


@given(
    st.dates(dt.date(1990, 1, 1), dt.date(2110, 1, 1)),
    st.integers(1, 14),
    st.sampled_from([("first", 1), ("second", 2), ("third", 3), ("fourth", 4), ("last", -1)]),
    st.none() | st.integers(0, 6),
)
def test_set_days_of_the_month_agree_with_dateutil(anchor, every, nth, weekday):
    name, index = ("last", -1) if weekday is None else nth
    rule = {"bymonthday": -1} if weekday is None else {"byweekday": rrule.weekday(weekday, index)}
    expected = rrule.rrule(rrule.MONTHLY, anchor, interval=every, count=8, **rule)
    assert dates(Repeat(every, "months", name, weekday, anchor), 8) == [str(each.date()) for each in expected]


@pytest.mark.parametrize("done", ["2023-01-25", "2023-01-31", "2023-02-02"])
def test_month_end_work_done_early_or_late_is_next_due_at_the_end_of_february(done):
    assert next_due(Point.on(day(done)), Repeat(1, "months", "last")).day == day("2023-02-28")
