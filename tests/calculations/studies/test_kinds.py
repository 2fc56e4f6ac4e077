import datetime as dt

import numpy as np
import pytest
from django.utils import timezone
from scipy import stats

from calculations.engine.studies.step_stress.model import Design, StepStressModel, simulate_test
from calculations.models import Job, Stream
from calculations.refit.runs import recalculate
from directories.models import Cost
from repaircards.meters.models import Meter, Reading
from repaircards.models import WorkOrder
from tests import plant

pytestmark = pytest.mark.django_db

GENERATORS = [
    {"unit": "G-1", "fuel_rate": 0.2, "higher: efficiency": 42},
    {"unit": "G-2", "fuel_rate": 0.3, "higher: efficiency": 30},
]
LIMITS = {"min_load": 20, "rated_load": 100}
# One step goes in and out every two hours: 24 switchings a day, less the last.
SQUARE_WAVE = [{"reactive_load": 50 * (sample // 6 % 2)} for sample in range(144)]
BANK = {"sample_minutes": 10, "steps": 1, "step_kvar": 50, "band": 0.6, "delay_minutes": 0}


@pytest.fixture
def generators():
    return [plant.unit(row["unit"], "GEN") for row in GENERATORS]


def test_a_profile_is_shared_and_the_worst_unit_gets_one_order(generators, studies):
    study = studies.run("load-sharing", GENERATORS, load=[80, 160], fuel_price=10, **LIMITS)
    assert study["result"]["loads"] == [[60, 20], [100, 60]]
    assert study["result"]["money_saved"] == pytest.approx(24 * 20 * (0.3 - 0.2) * 10)
    assert "Repair G-2 first, but not at the peak" in study["conclusion"]
    assert len(studies.apply(study)) == 1
    assert studies.apply(studies.run("load-sharing", GENERATORS, load=80, **LIMITS)) == []
    assert WorkOrder.objects.get().equipment == generators[1]
    assert studies.client.delete(f"/api/v1/studies/{study['id']}/").status_code == 409


def test_the_log_alone_scores_a_group(generators, studies):
    plant.card("failure", plant.days_ago(30), on=generators[0])
    study = studies.run("load-sharing", group="GEN", load=80, **LIMITS)
    assert study["result"]["repair_first"] == "G-1"
    assert "cannot be told" in study["conclusion"]


def test_an_impossible_load_is_refused_with_the_range(generators, studies):
    assert "40 to 200 MW" in studies.refusal("load-sharing", GENERATORS, load=250, **LIMITS)["load"]


@pytest.mark.parametrize("load", [",", "nan", "much", "null"])
def test_a_load_that_is_no_number_is_refused(load, generators, studies):
    assert list(studies.refusal("load-sharing", GENERATORS, load=load, **LIMITS)) == ["load"]


def life_test():
    test = simulate_test(StepStressModel(3, 9000, 5), Design(120, 100), 9500, np.random.default_rng(1))
    pairs = zip(test.times.tolist(), test.removed.tolist(), strict=True)
    return [{"time": time, "failed": 1, "removed": removed} for time, removed in pairs]


def test_a_life_test_gives_new_equipment_an_interval(studies):
    plant.unit(commissioned_on=timezone.localdate() - dt.timedelta(5))
    plant.cost()
    recalculate()
    assert Stream.objects.get().applied_interval is None
    settings = {"group": "PUMP", "element": "seal", "change_time": 9500, "hours_a_day": 12}
    study = studies.run("life-test", life_test(), **settings)
    assert len(studies.apply(study)) == 1
    assert studies.apply(study) == []
    cost = Cost.objects.get()
    mean = study["result"]["fit"]["mean_life"]
    assert mean["low"] < stats.invweibull.mean(3, scale=9000) < mean["high"]
    assert cost.prior_mean_life == pytest.approx(mean["value"] / 12, rel=0.005)
    assert (cost.prior_wear_out, cost.prior_sureness) == ("clear", "fairly_sure")
    recalculate()
    assert 0 < Stream.objects.get().applied_interval < cost.prior_mean_life
    assert "time_unit" in studies.refusal("life-test", life_test(), time_unit="meter", **settings)


def test_a_test_without_a_fit_says_why_and_sets_nothing(studies):
    study = studies.run("life-test", life_test(), group=plant.group().code, change_time=10)
    assert "nothing failed before" in study["conclusion"]
    assert studies.apply(study) == []


def test_a_test_is_planned_without_a_table(studies):
    plan = {"units_on_test": 40, "failures": 30, "shape": 2.5, "scale": 1000, "acceleration": 4}
    study = studies.run("life-test", **plan)
    assert 500 < study["result"]["plan"]["change_time"] < 1500
    assert studies.client.get(f"/api/v1/studies/{study['id']}/pdf/").content.startswith(b"%PDF")
    assert "failures" in studies.refusal("life-test", **plan | {"failures": 41})


def test_the_switching_rate_becomes_a_date_that_the_meter_can_bring_forward(studies):
    bank, today = plant.unit("K-1", "CAP"), timezone.localdate()
    settings = {**BANK, "equipment": "K-1", "rated_cycles": 3160, "used_cycles": 2000}
    study = studies.run("capacitor-bank", SQUARE_WAVE, **settings)
    assert study["result"]["threshold"]["switchings_per_day"] == 23
    assert len(studies.apply(study)) == 2
    assert studies.apply(study) == []
    recalculate()
    assert [job.due_on for job in Job.objects.filter(equipment=bank)] == [today + dt.timedelta(100)]

    assert Reading.objects.get().value == 2000
    Reading.objects.create(equipment=bank, meter=Meter.objects.get(), read_at=plant.days_ago(100), value=200)
    recalculate()
    assert (Job.objects.get(equipment=bank).due_on - today).days == pytest.approx(1160 / 18, abs=2)

    again = studies.run(
        "capacitor-bank", SQUARE_WAVE, **settings | {"used_cycles": None, "rated_cycles": 1500}
    )
    assert "Move" in studies.apply(again)[0]
    recalculate()
    assert [job.due_on for job in Job.objects.filter(equipment=bank)] == [today]


def test_renewed_contactors_do_not_inherit_the_cycles_of_the_old_ones(studies):
    bank, element = plant.unit("K-1", "CAP"), plant.element("contactors", "CAP")
    meter = Meter.objects.create(equipment=bank, name="Contactor cycles", kind="usage", unit="cycles")
    for days, value in ((100, 2000), (0, 3000)):
        Reading.objects.create(equipment=bank, meter=meter, read_at=plant.days_ago(days), value=value)
    settings = {**BANK, "equipment": "K-1", "element": element.code}
    assert studies.run("capacitor-bank", SQUARE_WAVE, **settings)["result"]["used_cycles"] == 3000
    plant.card("repair", plant.days_ago(10), element.code, bank)
    again = studies.run("capacitor-bank", SQUARE_WAVE, **settings)
    assert again["result"]["used_cycles"] == pytest.approx(100, abs=1)


def test_edited_rules_are_used_and_bad_ones_are_named(studies):
    idle = studies.run("capacitor-bank", SQUARE_WAVE, rules="balanced, *, *, *, stay, *", **BANK)
    assert idle["result"]["fuzzy"]["switchings_per_day"] == 0
    bad = {"rules": "huge, *, *, *, up, *", "terms": "reactive, short, 1, 2"}
    assert "huge" in studies.refusal("capacitor-bank", SQUARE_WAVE, rules=bad["rules"], **BANK)["rules"]
    assert "six" in studies.refusal("capacitor-bank", SQUARE_WAVE, terms=bad["terms"], **BANK)["terms"]
