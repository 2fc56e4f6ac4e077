import re

import numpy as np
import pytest

from calculations.models import Job, Stream
from directories.parts.models import ElementPart, Part
from tests import plant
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
