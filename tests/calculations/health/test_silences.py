import datetime as dt

import numpy as np
import pytest
from django.utils import timezone

from calculations.health.checks import silences
from calculations.models import Stream
from calculations.refit.runs import recalculate
from directories.models import Equipment, Group
from tests import plant


def test_steady_logs_raise_false_alarms_as_rarely_as_stated(monkeypatch):
    monkeypatch.setattr(silences, "FALSE_ALARM_CHANCE", 0.05)
    logs = np.random.default_rng(1).exponential(30, (4000, 15))
    assert np.mean([silences.improbably_long(waits).any() for waits in logs]) == pytest.approx(0.05, abs=0.01)


def log(unit, days):
    for day in days:
        plant.card("failure", day, on=unit)


@pytest.mark.django_db
def test_observing_from_the_end_of_a_gap_takes_it_out_of_the_fit(health):
    log(plant.unit(), [*range(10, 200, 10), *range(1000, 1200, 10)])
    log(plant.unit("STEADY"), range(15, 1200, 50))
    (finding,) = health.findings("gaps")
    assert (finding["subject"], len(finding["cards"])) == ("P-1", 2)
    assert "810 days" in finding["note"]
    recalculate(plant.day(1200))
    before = Stream.objects.get().exposure
    health.fix("gaps")
    recalculate(plant.day(1200))
    assert plant.unit().observed_from == plant.day(1000).date()
    assert before - Stream.objects.get().exposure == pytest.approx(1000)
    assert plant.unit().history.first().history_user.username == "planner"
    assert health.findings("gaps") == []


@pytest.mark.django_db
def test_a_log_that_begins_years_after_commissioning_is_a_gap_for_every_unit_then_in_service(health):
    for number in range(6):
        log(plant.unit(f"OLD-{number}"), range(1500 + number, 1800, 100))
    plant.unit("QUIET")
    plant.unit("NEW", commissioned_on=plant.day(1600).date())
    assert health.fix("gaps") == 7
    assert {unit.serial for unit in Equipment.objects.filter(observed_from=None)} == {"NEW"}


@pytest.mark.django_db
def test_the_quiet_years_of_a_fleets_first_unit_are_no_gap(health):
    log(plant.unit(), [900])
    for number in range(30):
        log(plant.unit(f"N-{number}", commissioned_on=plant.day(1000).date()), [1010 + 10 * number])
    assert health.findings("gaps") == []


@pytest.mark.django_db
def test_a_log_that_stopped_is_ended_at_its_last_card(health):
    log(plant.unit(), range(10, 200, 10))
    log(plant.unit("LIVE", of="FAN"), [plant.days_ago(days) for days in (400, 200, 100)])
    log(plant.unit("GONE", of="OLD", retired_on=plant.day(30).date()), [5, 10])
    assert [finding["subject"] for finding in health.findings("ended-log")] == ["PUMP"]
    for day in (plant.START, timezone.localdate() + dt.timedelta(1)):
        assert health.preview("ended-log", options={"ends_on": str(day)})["refused"] == 1
    health.fix("ended-log")
    assert Group.objects.get(code="PUMP").record_ends_on == plant.day(190).date()
    assert health.findings("ended-log") == []


@pytest.mark.django_db
def test_one_stray_card_does_not_cost_a_unit_its_whole_log(health):
    log(plant.unit(), [*range(10, 400, 10), 1500])
    assert (health.fix("gaps"), health.preview("gaps", options={"give_up_most": True})["fixable"]) == (0, 1)
    health.fix("ended-log", options={"ends_on": str(plant.day(390).date())})
    assert health.findings("gaps") == []


@pytest.mark.django_db
def test_a_unit_whose_cards_stop_before_its_groups_is_retired(health):
    log(plant.unit("SOLD"), range(10, 200, 10))
    log(plant.unit("KEPT"), range(15, 1500, 50))
    log(plant.unit("RELIABLE"), [100])
    assert [finding["subject"] for finding in health.findings("silent-units")] == ["SOLD"]
    health.fix("silent-units")
    assert plant.unit("SOLD").retired_on == plant.day(190).date()
    assert health.findings("silent-units") == []
