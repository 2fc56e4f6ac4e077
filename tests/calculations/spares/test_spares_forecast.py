import re

import numpy as np
import pytest

from calculations.models import Job, Stream
from directories.parts.models import ElementPart, Part
from tests import plant
from tests.foreseen import aged, fitted, job
from tests.planned import due_in, on, settle

pytestmark = pytest.mark.django_db


def part(quantity, **fields):
    made = Part.objects.create(code="OIL", **fields)
    ElementPart.objects.create(group=plant.group(), element=plant.element(), part=made, quantity=quantity)
    return made


def need(api, **query):
    return api("viewer").get("/api/v1/reports/spares/", query).json()["parts"][0]


def test_planned_demand_is_counted_and_its_stock_offered_as_the_minimum(api, browse):
    for number, day in enumerate((10, 15, 100)):
        due_in(day, every=600, serial=f"P-{number}")
    oil = part(0.25, lead_time_days=14)
    settle()
    found = need(api)
    assert (found["planned"], found["stock"], found["is_partial"]) == (0.75, 0.5, True)
    assert found["for_failures"] is None
    client = browse("planner")
    offer = re.search(r'href="([^"]*/minimum/[^"]*)"', client.get("/annual-plan/spares/").text)[1]
    form = client.get(offer).context["form"]
    client.post(offer, {field.name: field.value() for field in form})
    oil.refresh_from_db()
    assert oil.minimum_level == 0.5


def test_failures_match_a_simulation_of_the_fitted_law(api):
    plant.unit(commissioned_on=on(-812))
    for ago in (717, 607, 505, 417, 297, 198, 93, 0):
        plant.card("failure", plant.days_ago(ago))
    plant.cost(planned_cost=1000, failure_cost=1000)
    part(2, lead_time_days=30)
    settle()
    assert not Job.objects.exists()
    lives = Stream.objects.get().advice.law.quantile(np.random.default_rng(1).random((20_000, 30)))
    simulated = (lives.cumsum(axis=1) < 365).sum(axis=1).mean()
    assert need(api)["for_failures"] == pytest.approx(2 * simulated, rel=0.02)
    assert need(api, service_level=99.9)["stock"] > need(api, service_level=60)["stock"]
    assert api("viewer").get("/api/v1/reports/spares/", {"service_level": 100}).status_code == 400


@pytest.mark.parametrize("overhaul_day", [90, 100])
def test_an_overhaul_takes_the_parts_of_the_job_that_it_absorbs(api, overhaul_day):
    due_in(overhaul_day, every=900, part=None, work="overhaul")
    due_in(100, every=600)
    part(2)
    settle()
    assert [each.work for each in Job.objects.filter(due_on__lt=on(365))] == ["overhaul"]
    assert need(api)["planned"] == 2


@pytest.mark.parametrize(
    ("work", "for_whole_unit", "own_day", "planned"),
    [
        ("maintenance", None, None, 0),
        ("repair", None, None, 2),
        ("overhaul", 1, None, 2),
        ("overhaul", 5, None, 5),
        ("overhaul", None, 50, 2),
        ("overhaul", None, 51, 4),
    ],
)
def test_work_on_the_whole_unit_takes_a_part_once(api, work, for_whole_unit, own_day, planned):
    unit, oil = aged("P-1", 100), part(2)
    plant.cost()
    plant.card("maintenance", plant.days_ago(5))
    if for_whole_unit:
        ElementPart.objects.create(group=unit.group, part=oil, quantity=for_whole_unit)
    fitted(scale=1000)
    Job.objects.create(
        group=unit.group, equipment=unit, work=work, due_on=on(50), is_next=True, age_known=True
    )
    if own_day:
        job(unit, own_day)
    assert need(api)["planned"] == planned
