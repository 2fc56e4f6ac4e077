import re

import pytest

from calculations.alerts.wiring import remind_of_unissued_jobs
from calculations.models import Job, Revision
from calculations.refit.runs import recalculate
from cmms.notifications.models import Notice
from directories.models import Location
from tests import plant


@pytest.fixture(autouse=True)
def _people(person):
    person("planner"), person("technician")
    Location.objects.create(code="elsewhere").people.add(person("manager"))


def test_a_first_import_is_quiet_and_a_later_change_is_told(browse):
    plant.unit(), plant.cost(current_interval=400)
    recalculate(plant.day(1))
    last = plant.wearing_out()
    recalculate(plant.day(last + 1))
    assert Revision.objects.filter(interval_moved=True).exists()
    assert not Notice.objects.exists()
    plant.card("failure", last + 60)
    recalculate(plant.day(last + 61))
    notice = Notice.objects.get()
    assert (notice.person.username, notice.event) == ("planner", "interval_changed")
    assert re.fullmatch(r"PUMP · Current repair: seal. Every \d+ days, was \d+ days", notice.subject)
    assert browse("planner").get(notice.url).status_code == 200


def test_a_group_makes_one_notice_however_many_intervals_moved(browse):
    plant.unit()
    costs = [plant.cost(part, current_interval=400) for part in ("seal", "belt")]
    recalculate(plant.day(1))
    for cost in costs:
        cost.max_interval = 100
        cost.save()
    recalculate(plant.day(2))
    assert Notice.objects.get().subject == "PUMP: 2 intervals changed"
    assert browse("planner").get(Notice.objects.get().url).context["table"].paginator.count >= 2


def test_overdue_jobs_without_an_order_are_counted_once_a_week():
    Job.objects.create(
        group=plant.group(),
        equipment=plant.unit(),
        work="repair",
        due_on=plant.START,
        is_next=True,
        age_known=True,
    )
    remind_of_unissued_jobs(), remind_of_unissued_jobs()
    notice = Notice.objects.get()
    assert (notice.person.username, notice.subject[:15]) == ("planner", "1 scheduled job")
