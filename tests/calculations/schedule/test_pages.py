import datetime as dt

import pytest
from django.utils import timezone

from calculations.models import Job
from calculations.refit.runs import refit_stale_groups
from repaircards.models import Card, WorkOrder
from tests import plant

pytestmark = pytest.mark.django_db


@pytest.fixture
def job(db):
    plant.cost(current_interval=100, max_interval=100)
    plant.card("repair", plant.days_ago(110))
    refit_stale_groups()
    return Job.objects.first()


def opened_form(client, job):
    form = client.get(f"/schedule/{job.pk}/done/").context["form"]
    return {
        "started_at": timezone.now().strftime("%Y-%m-%dT%H:%M"),
        "task": form["task"].value(),
        "cost": "85",
    }


def test_overdue_comes_from_the_date(job, api):
    assert job.due_on == timezone.localdate() - dt.timedelta(10)
    listed = api("viewer").get("/api/v1/schedule/").json()["results"]
    assert [each["overdue"] for each in listed] == [True, False, False, False]
    assert api("viewer").get("/api/v1/schedule/?state=overdue").json()["count"] == 1


def test_completing_a_job_creates_its_card_and_the_next_date(job, browse):
    client = browse("technician")
    client.post(f"/schedule/{job.pk}/done/", opened_form(client, job))
    made = Card.objects.first()
    assert (made.kind, made.element, made.cost, made.completed) == ("repair", job.element, 85, True)
    refit_stale_groups()
    assert Job.objects.first().due_on == timezone.localdate() + dt.timedelta(100)


def test_a_job_whose_date_moved_while_its_form_was_open_is_still_recorded(job, browse):
    client = browse("technician")
    form = opened_form(client, job)
    plant.card("failure", plant.days_ago(50))
    refit_stale_groups()
    assert not Job.objects.filter(pk=job.pk).exists()
    client.post(f"/schedule/{job.pk}/done/", form)
    assert Card.objects.filter(cost=85).count() == 1


def test_two_people_cannot_both_complete_one_job(job, browse):
    first, second = browse("technician"), browse("planner")
    forms = opened_form(first, job), opened_form(second, job)
    first.post(f"/schedule/{job.pk}/done/", forms[0])
    refit_stale_groups()
    assert "done by someone else" in second.post(f"/schedule/{job.pk}/done/", forms[1]).text
    assert Card.objects.filter(cost=85).count() == 1


def test_a_job_is_issued_once_and_completing_it_completes_its_order(job, api):
    client = api("planner")
    assert client.post(f"/api/v1/schedule/{job.pk}/issue/").status_code == 201
    assert client.post(f"/api/v1/schedule/{job.pk}/issue/").status_code == 400
    made = client.post(f"/api/v1/schedule/{job.pk}/complete/", {"cost": 85}).json()
    order = WorkOrder.objects.get()
    assert (order.status, order.card_id, order.due_on) == ("completed", made["id"], job.due_on)


def test_completing_an_issued_inspection_asks_what_its_close_out_asks(job, api):
    Job.objects.filter(pk=job.pk).update(work="inspection")
    client, url = api("planner"), f"/api/v1/schedule/{job.pk}/"
    order = client.post(f"{url}issue/").json()["order"]
    client.post(f"/api/v1/work-orders/{order}/move/", {"status": "in_progress"})
    assert "whether a fault" in client.post(f"{url}complete/").json()["fault_found"][0]
    assert "fault/" in client.post(f"{url}complete/", {"fault_found": True}).json()["fault_found"][0]
    assert client.post(f"{url}complete/", {"fault_found": False}).status_code == 201
    done = WorkOrder.objects.get()
    assert (done.status, done.card.started_at) == ("completed", done.started_at)


def test_an_impossible_completion_is_refused_and_the_job_stays(job, api):
    response = api("technician").post(
        f"/api/v1/schedule/{job.pk}/complete/", {"started_at": "2150-01-01T00:00Z"}
    )
    assert "future" in response.json()["started_at"][0]
    assert Job.objects.filter(pk=job.pk).exists()


def test_the_calendar_shows_a_few_jobs_a_day_and_counts_the_rest(job, browse):
    for number in range(2, 8):
        plant.card("repair", plant.days_ago(110), on=plant.unit(f"P-{number}"))
    refit_stale_groups()
    page = browse("viewer").get("/schedule/calendar/", {"month": job.due_on.isoformat()[:7]})
    cell = next(day for week in page.context["weeks"] for day in week if day["date"] == job.due_on)
    assert ([each.equipment.serial for each in cell["jobs"]], cell["more"]) == (
        ["P-1", "P-2", "P-3", "P-4"],
        3,
    )
    assert browse("viewer").get("/schedule/calendar/", {"month": "0000-13"}).status_code == 200
