import numpy as np
import pytest

from calculations.models import Job, Revision, Stream
from calculations.refit.runs import recalculate
from tests import plant

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]

RENEWED = 1000


def repaired_units(restoration=0.7, **row):
    """Kijima I histories, then a renewal, after which P-0 is never repaired and P-1 just was."""
    random = np.random.default_rng(3)
    for number in range(8):
        unit, day, virtual = plant.unit(f"P-{number}"), 0.0, 0.0
        while (
            day := day + (gap := 300 * ((virtual / 300) ** 3 + random.exponential()) ** (1 / 3) - virtual)
        ) < RENEWED:
            plant.card("failure", day, on=unit)
            virtual += (1 - restoration) * gap
        plant.card("repair", RENEWED, on=unit)
    plant.card("failure", RENEWED + 190, on=plant.unit("P-1"))
    return plant.cost(**{"strategy": "imperfect", "planned_cost": 1200, "failure_cost": 1000, **row})


def refit(age=200):
    recalculate(plant.day(RENEWED + age))
    return Stream.objects.get()


def due_at_age(serial):
    job = Job.objects.get(equipment__serial=serial, is_next=True)
    return (job.due_on - plant.day(RENEWED).date()).days


def test_a_unit_just_repaired_is_due_later_than_one_of_equal_age_that_was_not():
    repaired_units()
    stream = refit()
    assert stream.repair_verdict == "usable"
    assert stream.restoration_low < 0.7 < stream.restoration_high
    assert stream.near_best_low < stream.interval < stream.near_best_high
    plant.card("failure", RENEWED + 390, on=plant.unit("P-1"))
    stream = refit(400)
    assert due_at_age("P-0") == 400 < due_at_age("P-1")
    assert due_at_age("P-1") == round(stream.unit_waits[str(plant.unit("P-1").pk)][1])


def test_dates_stay_put_without_new_evidence_and_due_work_becomes_overdue():
    repaired_units()
    refit()
    revisions = Revision.objects.count()
    refit(210)
    assert Revision.objects.count() == revisions
    refit(500)
    fell_due = due_at_age("P-0")
    refit(540)
    assert due_at_age("P-0") == fell_due <= 500


def test_limits_hold_in_real_age():
    row = repaired_units()
    interval = refit().applied_interval
    row.max_interval = row.min_interval = round(interval)
    row.save()
    refit()
    assert due_at_age("P-0") == due_at_age("P-1") == round(interval)
    row.max_interval = row.min_interval = None
    row.max_failure_probability = 0.3
    row.save()
    stream = refit()
    assert stream.failure_probability <= 0.3 + 1e-9
    assert max(wait for _renewed, wait in stream.unit_waits.values()) <= stream.applied_interval


def test_where_repairs_restore_nothing_the_plan_is_that_of_minimal_repair_and_says_so(browse):
    row = repaired_units(restoration=0)
    stream = refit()
    assert (stream.repair_verdict, stream.unit_waits) == ("may_restore_nothing", {})
    assert "The plan assumes minimal repair" in browse("viewer").get(stream.get_absolute_url()).text
    row.strategy = "minimal"
    row.law = "weibull"
    row.save()
    assert refit().interval == pytest.approx(stream.interval)


def test_the_repairs_tab_and_the_api_show_each_units_virtual_age(browse, api):
    repaired_units()
    stream = refit()
    assert "A repair undoes about" in browse("viewer").get(f"/fits/{stream.pk}/repairs/").text
    ages = {
        each["equipment"]: each
        for each in api("viewer").get(f"/api/v1/fits/{stream.pk}/evidence/").json()["unit_ages"]
    }
    assert ages["P-0"]["virtual_age"] == pytest.approx(200, abs=0.05)
    assert ages["P-1"]["virtual_age"] == pytest.approx(190 * (1 - stream.restoration) + 10, abs=0.05)
