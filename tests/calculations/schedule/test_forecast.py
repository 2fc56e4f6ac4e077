import datetime as dt

import pytest
from django.utils import timezone

from calculations.models import Job
from calculations.refit.runs import recalculate
from calculations.schedule.actions import issue_job
from calculations.schedule.paces import whole_days
from repaircards.models import WorkOrder
from tests import plant
from tests.plant import START, card, day

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]


def due(on_day, work="repair", count=3):
    recalculate(day(on_day))
    return [(job.due_on - START).days for job in Job.objects.filter(work=work)[:count]]


def test_work_is_due_an_interval_after_the_last_renewal_and_then_repeats():
    plant.cost(current_interval=100)
    card("repair", 20)
    assert due(30) == [120, 220, 320]


def test_downtime_puts_the_date_back():
    plant.cost(current_interval=100)
    card("repair", 20, finished_at=day(27))
    assert due(30)[0] == 127


def test_downtime_puts_no_statutory_date_back():
    plant.cost(current_interval=100, max_interval=103)
    card("repair", 20, finished_at=day(27))
    assert due(30)[0] == 123


def test_overdue_work_keeps_its_date_and_the_rest_counts_from_today():
    plant.cost(current_interval=100, max_interval=100)
    plant.unit()
    assert due(250) == [100, 350, 450]


def test_a_failure_restarts_the_interval_except_on_fixed_dates():
    row = plant.cost(current_interval=100)
    card("failure", 20)
    assert due(30)[0] == 120
    row.strategy = "block"
    row.save()
    assert due(30)[0] == 100


def test_deeper_work_restarts_the_count_of_what_it_includes():
    plant.cost(current_interval=100)
    plant.cost(part=None, work="overhaul", current_interval=250)
    plant.unit()
    assert due(1, count=5) == [100, 200, 350, 450, 600]
    assert due(1, "overhaul", 2) == [250, 500]


def test_nothing_relies_on_deeper_work_that_is_overdue():
    plant.cost(current_interval=100, max_interval=100)
    plant.cost(part=None, work="overhaul", current_interval=250, max_interval=250)
    card("repair", 160)
    assert due(260)[0] == 260


def test_issued_work_never_moves_and_is_not_listed_twice():
    row = plant.cost(current_interval=100)
    plant.unit()
    due(1)
    order = issue_job(Job.objects.first())
    for interval in (20, 300):
        row.current_interval = interval
        row.save()
        assert due(1, count=2) == [100, 100 + interval]
        assert Job.objects.first().order == order


def test_work_ordered_far_ahead_hides_no_work_before_it():
    plant.cost(current_interval=100)
    due_on = START + dt.timedelta(350)
    WorkOrder.objects.create(
        title="Swap", equipment=plant.unit(), element=plant.element(), kind="repair", due_on=due_on
    )
    assert due(1, count=4) == [100, 200, 350, 450]


def test_retiring_a_unit_cancels_its_work_from_that_day():
    plant.cost(current_interval=100)
    unit = plant.unit()
    due(1)
    order = issue_job(Job.objects.first())
    unit.retired_on = START + dt.timedelta(250)
    unit.save()
    assert due(1) == [100, 200]
    unit.retired_on = START + dt.timedelta(100)
    unit.save()
    assert due(1) == []
    order.refresh_from_db()
    assert order.status == "cancelled"


def test_a_unit_of_unknown_age_is_scheduled_and_marked():
    plant.cost(current_interval=100)
    plant.unit(commissioned_on=None)
    recalculate()
    job = Job.objects.first()
    assert (job.due_on, job.age_known) == (timezone.localdate() + dt.timedelta(100), False)


@pytest.mark.parametrize(
    ("renewed", "expected"), [((2020, 10, 1), (2020, 10, 31)), ((2020, 3, 10), (2020, 4, 9))]
)
def test_a_daylight_saving_change_does_not_shift_a_date(renewed, expected, settings):
    settings.TIME_ZONE = "Europe/Warsaw"
    plant.cost(current_interval=30, max_interval=30)
    moment = dt.datetime(*renewed, tzinfo=timezone.get_default_timezone())
    card("repair", moment)
    recalculate(moment + dt.timedelta(2))
    assert Job.objects.first().due_on == dt.date(*expected)


def test_rounding_to_days_never_crosses_a_limit():
    assert [whole_days(30.6), whole_days(30.6, maximum=30.6), whole_days(30.4, minimum=30.4)] == [31, 30, 31]
    assert whole_days(0.2) == 1


@pytest.mark.parametrize(("maximum", "expected"), [(None, [150, 250]), (120, [100, 150])])
def test_an_order_made_by_hand_hides_no_statutory_date(maximum, expected):
    plant.cost(current_interval=100, max_interval=maximum)
    fields = {"equipment": plant.unit(), "element": plant.element(), "due_on": START + dt.timedelta(150)}
    WorkOrder.objects.create(title="Swap", kind="repair", **fields)
    assert due(1, count=2) == expected
