import datetime as dt

import numpy as np
import pytest

from calculations.indicators.models import Norm
from directories.models import Location
from tests.plant import START, card, group, unit

pytestmark = pytest.mark.django_db
DAYS = {"from": START + dt.timedelta(100), "to": START + dt.timedelta(199)}


@pytest.fixture
def report(api):
    return lambda name, **query: api("viewer").get(f"/api/v1/reports/{name}/", DAYS | query).json()


@pytest.fixture
def shop(db):
    """P-1 fails four times on a line of the shop, P-2 once in the shop, and F-1 never, elsewhere."""
    shop = Location.objects.create(code="SHOP")
    first = unit("P-1", location=Location.objects.create(code="LINE", parent=shop))
    for at, part in ((95, "seal"), (110, "seal"), (120, "seal"), (125, "shaft"), (190, "seal")):
        card("failure", at, part, first, cost=1000 if part == "shaft" else 100)
    card("failure", 121, "seal", unit("P-2", location=shop), cost=50)
    card("repair", 150, "belt", unit("F-1", "FAN"), cost=30)
    return shop


def test_locations_pool_what_is_inside_them(shop, report):
    body = report("indicators")
    assert [(row["location"], row["mtbf_hours"]) for row in body["locations"]] == [
        ("SHOP", 960),
        ("LINE", 600),
    ]
    assert [(row["group"], row["mtbf_hours"]) for row in body["groups"]] == [("FAN", None), ("PUMP", 960)]
    assert (body["summary"]["mtbf_hours"], body["summary"]["cost"]) == (1440, 1380)
    assert [month["failures"] for month in body["periods"]] == [2, 2, 0, 1]


def test_the_most_particular_norm_applies(shop, report):
    Norm.objects.create(indicator="reactive_share", target=100)
    Norm.objects.create(indicator="mtbf_hours", target=5000)
    Norm.objects.create(indicator="mtbf_hours", target=2400, location=shop)

    def missed():
        return {row["equipment"]: row["off_norm"] for row in report("indicators")["units"]}

    assert missed() == {"P-1": "mtbf_hours", "P-2": "", "F-1": ""}
    Norm.objects.create(indicator="mtbf_hours", target=500, group=group())
    assert not any(missed().values())


def test_each_count_of_failures_leads_to_as_many_cards(shop, browse):
    client = browse("viewer")
    parts = [
        part
        for url in ("/indicators/", "/indicators/causes/")
        for part in client.get(url, DAYS).context["parts"]
    ]
    cells = [
        cell
        for part in parts
        for row in part.get("rows", ())
        for cell in row
        if cell.column.name == "failures"
    ]
    assert len(cells) == 10
    for cell in cells:
        assert client.get(cell.url).context["table"].paginator.count == int(cell.text)


def test_pareto_and_repeats(shop, report):
    body = report("causes", within=20)
    assert [(row["name"], row["running_share"]) for row in body["pareto"]] == [
        ("seal · PUMP", 0.8),
        ("shaft · PUMP", 1),
    ]
    [repeat] = body["repeats"]
    assert (repeat["equipment"], repeat["repeats"], repeat["shortest_days"], repeat["cost"]) == (
        "P-1",
        2,
        10,
        200,
    )
    assert [row["cost"] for row in report("causes", measure="cost")["pareto"]] == [1000, 350, 30]
    assert report("causes", measure="repair_hours")["pareto"] == []


def test_the_regression_is_that_of_numpy(report):
    jobs, lost = np.array([1, 2, 3, 5, 6]), np.array([900, 750, 500, 260, 40])
    for count, cost in zip(jobs.tolist(), lost.tolist(), strict=True):
        card("failure", 101, on=unit(f"P-{count}"), cost=cost)
        for number in range(count):
            card("repair", 110 + number, on=unit(f"P-{count}"), cost=20)
    [line] = report("cost-frequency")["regressions"]
    expected = np.polyfit(jobs * 3.6525, (lost + 20 * jobs) * 3.6525, 1)
    assert [line["slope"], line["intercept"]] == pytest.approx(expected)
    assert "cost less" in line["reading"]


def test_who_may_set_which_norm(shop, api, person):
    norm = {"indicator": "availability", "target": 99}
    assert api("planner").post("/api/v1/norms/", norm).status_code == 403
    assert "target" in api("manager").post("/api/v1/norms/", norm | {"target": 101}).json()
    plant_wide = api("manager").post("/api/v1/norms/", norm).json()["id"]
    assert "indicator" in api("manager").post("/api/v1/norms/", norm).json()
    shop.people.add(person("manager"))
    client, url = api("manager"), f"/api/v1/norms/{plant_wide}/"
    assert client.get(url).status_code == 200
    assert client.patch(url, {"location": "SHOP"}).status_code == client.delete(url).status_code == 400
    assert client.post("/api/v1/norms/", norm | {"location": "LINE"}).status_code == 201
