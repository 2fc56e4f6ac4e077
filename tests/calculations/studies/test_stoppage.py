import datetime as dt
import math

import pytest

from calculations.models import Stream
from calculations.refit.runs import recalculate
from calculations.reports.scope import PeriodForm
from calculations.risk.models import RiskPolicy
from calculations.risk.register import coming_year, register
from directories.feeds.models import UnitFeed
from directories.models import Location
from repaircards.meters.models import Reading
from tests import plant

pytestmark = pytest.mark.django_db
PAIR = {"targets": ["P-1", "P-2"], "days": 365.25}


@pytest.fixture
def supply():
    """The cost row of two transformers, one of which feeds both pumps."""
    feeder, _idle = plant.unit("T-1", "TRAFO"), plant.unit("T-2", "TRAFO")
    for serial in PAIR["targets"]:
        UnitFeed.objects.create(feeder=feeder, fed=plant.unit(serial))
    return plant.cost("coil", of="TRAFO", failure_hours=10)


def rates(**by_unit):
    return [{"unit": name.replace("_", "-"), "failures_per_year": rate} for name, rate in by_unit.items()]


def test_the_chance_agrees_with_the_formula_for_a_common_feeder(supply, studies):
    study = studies.run("stoppage", rates(T_1=0.1, P_1=0.5, P_2=0.7), **PAIR)
    both = (1 - math.exp(-0.5)) * (1 - math.exp(-0.7))
    assert study["result"]["probability"] == pytest.approx(1 - math.exp(-0.1) * (1 - both))
    assert "not independent" in study["conclusion"]
    assert "T-1" in study["conclusion"]


def test_a_unit_without_a_rate_is_unknown_and_not_safe(supply, studies):
    assert "cannot be told" in studies.run("stoppage", **PAIR)["conclusion"]
    study = studies.run("stoppage", rates(P_1=0.5, P_2=0.7), **PAIR)
    assert "at least" in study["conclusion"]
    assert "unknown, not zero, for: T-1" in study["notes"][0]


def test_a_rate_per_hour_on_the_meter_becomes_one_per_year(studies):
    plant.group("FORK", clock="hours")
    truck = plant.unit("F-1", "FORK")
    plant.cost(of="FORK")
    for days in range(0, 1001, 100):
        Reading.objects.create(equipment=truck, read_at=plant.day(days), value=5 * days)
    plant.wearing_out(on=truck)
    recalculate(plant.day(1000) + dt.timedelta(hours=1))
    [unit] = studies.run("stoppage", targets=["F-1"])["result"]["units"]
    assert unit["failures_per_year"] == pytest.approx(Stream.objects.get().failure_rate * 5 * 365.25)
    assert unit["failures_per_year"] == pytest.approx(365.25 / 102, rel=0.3)


def test_the_loss_enters_the_failure_cost_once_and_moves_the_risk(supply, studies, person):
    plant.wearing_out(on=plant.unit("T-1"), part="coil")
    table = [{"unit": "T-1", "loss_per_hour": 999}, {"unit": "P-1", "loss_per_hour": 100}]
    study = studies.run("stoppage", table, joint_loss=300, **PAIR)
    assert "1,000" in studies.proposal(study)["changes"][0]
    assert len(studies.apply(study)) == 1
    supply.refresh_from_db()
    assert supply.failure_cost == 1000 + (100 + 300) * 10 / 2
    assert supply.history.first().history_user == person("planner")
    assert "Study" in supply.history.first().history_change_reason
    assert studies.apply(study) == []

    recalculate()
    form = PeriodForm({}, None)
    form.require_valid()
    risks, _unknown = register(coming_year(form.scope), RiskPolicy.load())
    assert {risk.consequence for risk in risks} == {3000}

    assert "replaces" in studies.apply(studies.run("stoppage", joint_loss=100, **PAIR))[0]
    supply.refresh_from_db()
    assert supply.failure_cost == 1500
    studies.apply(studies.run("stoppage", joint_loss=0, **PAIR))
    supply.refresh_from_db()
    assert supply.failure_cost == 1000


def test_studies_of_two_lines_add_up_in_their_common_group(supply, studies):
    UnitFeed.objects.create(feeder=plant.unit("T-2"), fed=plant.unit("P-3"))
    studies.apply(studies.run("stoppage", joint_loss=300, **PAIR))
    studies.apply(studies.run("stoppage", joint_loss=100, targets=["P-3"]))
    supply.refresh_from_db()
    assert supply.failure_cost == 1000 + (300 + 100) * 10 / 2


def test_what_changed_after_the_proposal_was_read_is_not_applied(supply, studies):
    study = studies.run("stoppage", joint_loss=300, **PAIR)
    digest = studies.proposal(study)["digest"]
    supply.failure_cost = 2000
    supply.save()
    response = studies.client.post(f"/api/v1/studies/{study['id']}/apply/", {"digest": digest})
    assert response.status_code == 409
    assert studies.proposal(study)["applied"] == []


def test_a_person_limited_to_a_location_learns_nothing_beyond_it(supply, studies, person, api):
    whole = studies.run("stoppage", joint_loss=300, **PAIR)
    shop = Location.objects.create(code="SHOP", kind="shop")
    for serial in PAIR["targets"]:
        pump = plant.unit(serial)
        pump.location = shop
        pump.save()
    person("planner").locations.add(shop)
    for page in ("result", "pdf", "proposal"):
        assert studies.client.get(f"/api/v1/studies/{whole['id']}/{page}/").status_code == 404
    own = studies.run("stoppage", rates(P_1=0.5, P_2=0.7), joint_loss=300, **PAIR)
    assert "T-1" not in str(own)
    assert "independent cannot be told" in own["conclusion"]
    assert studies.apply(own) == []
    assert [each["id"] for each in studies.client.get("/api/v1/studies/").json()["results"]] == [own["id"]]
    assert studies.client.get("/api/v1/unit-feeds/").json()["count"] == 0
    assert "targets" in studies.refusal("stoppage", targets=["T-1"])


def test_a_stated_rate_of_zero_is_known(supply, studies):
    study = studies.run("stoppage", rates(T_1=0, P_1=0.5, P_2=0.7), **PAIR)
    assert "days is 20%" in study["conclusion"]


def test_a_study_that_states_no_loss_takes_none_out(supply, studies):
    studies.apply(studies.run("stoppage", joint_loss=300, **PAIR))
    assert studies.apply(studies.run("stoppage", rates(T_1=0.1), **PAIR)) == []
