import datetime as dt
import json

import numpy as np
import pytest
from django.core.management import CommandError, call_command

from calculations.indicators.ledger import Ledger, unit_indicators
from directories.models import Equipment, FailureType, Location
from repaircards.meters.models import Reading
from repaircards.models import WorkOrder
from tests.plant import START, card, day, group, unit

pytestmark = pytest.mark.django_db


def on(number):
    return START + dt.timedelta(number)


def stop(kind, at, hours, **fields):
    return card(kind, at, finished_at=day(at) + dt.timedelta(hours=hours), **fields)


def tally(first=10, last=19, serial="P-1"):
    [found] = unit_indicators(Equipment.objects.filter(serial=serial), on(first), on(last)).values()
    return found


def test_a_case_worked_by_hand():
    accident = FailureType.objects.create(name="Hit", prevented_by="none")
    stop("failure", 9.75, 10, cost=999)  # 4 of its hours fall in the period, and nothing else of it
    stop("failure", 12, 6, cost=500)
    stop("failure", 12, 6, cost=500)
    stop("maintenance", 12.125, 5, cost=100)  # overlaps by 3 hours
    stop("failure", 15, 2, cost=50, failure_type=accident)
    stop("failure", 19.875, 7)  # 3 of its hours
    stop("failure", 20, 1, cost=999)
    found = tally()
    assert (found.failures, found.accidents, found.downtime_hours) == (3, 1, 4 + 8 + 2 + 3)
    assert found.mtbf_hours == pytest.approx((240 - 17) / 3)
    assert found.mttr_hours == pytest.approx((6 + 2 + 7) / 3)
    assert found.availability == pytest.approx(223 / 240)
    assert (found.cost, found.failure_cost, found.unpriced, found.reactive_share) == (650, 550, 1, 0.75)


def test_no_data_is_none():
    card("failure", 12)
    card("repair", 12)
    found = tally()
    assert (found.failures, found.mtbf_hours, found.reactive_share) == (1, 240, 1)
    assert {found.mttr_hours, found.availability, found.cost, found.compliance, found.backlog} == {None}
    quiet, unborn = tally(30, 39), tally(-20, -10)
    assert (quiet.failures, quiet.mtbf_hours, quiet.availability) == (0, None, 1)
    assert (unborn.failures, unborn.availability) == (None, None)


def test_a_unit_with_no_data_does_not_flatter_the_pool():
    stop("failure", 12, 24, cost=100)
    card("failure", 12, on=unit("P-2"))
    pooled = Ledger(Equipment.objects.all(), on(10), on(19)).tally()
    assert (pooled.availability, pooled.cost_per_year) == pytest.approx((0.9, 3652.5))


def test_two_elements_at_one_instant_are_two_failures():
    for part in ("seal", "bearing", None):
        card("failure", 12, part)
    assert tally().failures == 2


def test_only_observed_time_counts():
    unit(observed_from=on(12), retired_on=on(16))
    stop("failure", 11.5, 24)
    stop("failure", 16.5, 24)
    found = tally()
    assert (found.observed_hours, found.downtime_hours, found.failures) == (108, 12, 1)


def test_downtime_matches_counting_hour_by_hour():
    random, down = np.random.default_rng(1), np.zeros((3, 30 * 24), dtype=bool)
    for position in range(3):
        for hour, length in zip(random.integers(0, 600, 25), random.integers(1, 40, 25), strict=True):
            stop("repair", hour / 24, int(length), on=unit(f"P-{position}"))
            down[position, hour : hour + length] = True
    ledger = Ledger(Equipment.objects.all(), on(10), on(19))
    assert [ledger.tally([at]).downtime_hours for at in range(3)] == down[:, 240:480].sum(axis=1).tolist()
    assert ledger.tally().availability == pytest.approx(1 - down[:, 240:480].mean())


def test_per_unit_of_work_counts_only_where_readings_reach():
    group(clock="km")
    for at, value in ((0, 0), (15, 3000)):
        Reading.objects.create(equipment=unit(), read_at=day(at), value=value)
    for at in (11, 13, 18):
        card("failure", at, cost=100)
    found = tally()
    assert (found.usage, found.usage_unit, found.mtbf_usage, found.cost_per_usage) == (1000, "km", 500, 0.2)


def test_compliance_and_backlog():
    for due, status, done in (
        (12, "completed", 12.9),
        (13, "closed", 14),
        (14, "open", 0),
        (15, "cancelled", 0),
    ):
        made = card("repair", done) if done else None
        fields = {"due_on": on(due), "status": status, "card": made, "planned_hours": 3}
        WorkOrder.objects.create(title="Job", equipment=unit(), kind="repair", **fields)
    found = tally()
    assert (found.compliance, found.backlog, found.backlog_hours) == (1 / 3, 1, 3)


def test_the_api_is_paged_and_scoped(api, person, django_assert_max_num_queries):
    shop = Location.objects.create(code="A")
    for number in range(30):
        stop("failure", 12, 2, on=unit(f"P-{number:02}", location=shop if number < 20 else None))
    shop.people.add(person("viewer"))
    client = api("viewer")
    with django_assert_max_num_queries(16):
        body = client.get("/api/v1/kpis/", {"from": on(10), "to": on(19), "page_size": 15}).json()
    assert (body["count"], len(client.get(body["next"]).json()["results"])) == (20, 5)
    assert body["results"][0].items() >= {"equipment": "P-00", "mtbf_hours": 238, "cost": None}.items()
    for bad in ({"from": "x"}, {"from": on(2), "to": on(1)}, {"group": "nope"}, {"form": on(1)}):
        assert client.get("/api/v1/kpis/", bad).status_code == 400


def test_the_command_says_which_period_it_used(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("cmms.management.base.prepare_database", lambda: None)
    call_command("export", "kpis", output=tmp_path / "empty.csv")
    stop("failure", 12, 2, cost=70)
    call_command("export", "kpis", "--to", "2020-01-20", output=tmp_path / "kpis.json")
    [row] = json.loads((tmp_path / "kpis.json").read_text())
    assert (row["failures"], row["mtbf_hours"], row["mttr_hours"], row["cost"]) == (1, 478, 2, 70)
    assert "2020-01-01 to 2020-01-20" in capsys.readouterr().err
    with pytest.raises(CommandError, match="json, csv, xlsx"):
        call_command("export", "kpis", format="ics")
