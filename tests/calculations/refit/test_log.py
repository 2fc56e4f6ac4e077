"""From stored cards to lives, on cases worked out by counting days."""

import datetime as dt

import pytest

from calculations.refit.log import GroupLog, stream_key
from directories.models import FailureGroup, FailureType
from tests import plant
from tests.plant import START, card, day

pytestmark = pytest.mark.django_db


def history(part="seal", work="repair", until=100):
    log = GroupLog(plant.group(), day(until))
    return log.history.stream(stream_key(part and plant.element(part).pk, work))


def lives(*args, **kwargs):
    found = history(*args, **kwargs).lives
    return [
        (round(a, 6), round(b, 6), c) for a, b, c in zip(found.entry, found.exit, found.failed, strict=True)
    ]


def after(days):
    return START + dt.timedelta(days)


def test_deeper_and_whole_unit_work_renews_and_shallower_work_does_not():
    card("maintenance", 10)
    card("inspection", 15)
    card("repair", 18, "bearing")
    card("overhaul", 20, None)
    card("failure", 50)
    assert lives() == [(0, 20, False), (0, 30, True), (0, 50, False)]


def test_unfinished_work_renews_nothing_and_an_open_failure_counts():
    card("repair", 10, completed=False)
    card("failure", 40, completed=False)
    assert lives() == [(0, 40, True), (0, 60, False)]


def test_downtime_is_not_age_and_overlaps_count_once():
    card("inspection", 10, finished_at=day(14))
    card("maintenance", 12, "bearing", finished_at=day(15))
    card("failure", 50, finished_at=day(52))
    assert lives() == [(0, 45, True), (0, 48, False)]


def test_a_failure_type_takes_its_depth_from_its_group_and_accidents_count_in_no_fit():
    fouling = FailureGroup.objects.create(name="Fouling", prevented_by="maintenance")
    card("failure", 30, failure_type=FailureType.objects.create(name="Clogged", failure_group=fouling))
    crash = FailureType.objects.create(name="Crash", failure_group=fouling, prevented_by="none")
    card("failure", 60, failure_type=crash, finished_at=day(70))
    assert lives(work="maintenance") == [(0, 30, True), (0, 60, False)]
    assert lives(work="repair") == [(0, 90, False)]


def test_a_failure_goes_to_the_whole_unit_when_only_that_has_a_cost_row():
    plant.cost(part=None)
    card("failure", 30)
    assert lives(None) == [(0, 30, True), (30, 100, False)]
    plant.cost()
    assert lives(None) == [(0, 100, False)]
    assert lives() == [(0, 30, True), (0, 70, False)]


def test_the_remedy_on_a_card_overrides_the_strategy():
    card("failure", 30, remedy="repaired")
    card("failure", 40, None, remedy="replaced")
    assert lives() == [(0, 30, True), (30, 40, False), (0, 60, False)]


def test_a_life_of_unknown_age_is_left_out_unless_the_cost_row_vouches_for_it():
    plant.unit(observed_from=after(20))
    card("failure", 50)
    assert (lives(), len(history().left_out.unit)) == ([(0, 50, False)], 1)
    plant.cost(first_life="commissioning")
    assert lives() == [(20, 50, True), (0, 50, False)]


def test_cards_before_observation_fix_ages_only():
    plant.unit(observed_from=after(20))
    card("failure", 12)
    card("failure", 50)
    assert lives() == [(8, 38, True), (0, 50, False)]


def test_minimal_repair_with_no_commissioning_date_says_that_age_is_assumed():
    plant.unit(commissioned_on=None, observed_from=after(10))
    card("failure", 40, None)
    assert lives(None) == [(0, 30, True), (30, 90, False)]
    assert history(None).age_assumed


def test_retirement_censors_but_keeps_the_failure_of_that_day():
    plant.unit(retired_on=after(60))
    assert lives() == [(0, 60, False)]
    card("failure", 60.5)
    card("failure", 80)
    assert lives() == [(0, 60.5, True)]


def test_a_log_that_ends_is_noticed_and_can_be_cut_there():
    for moment in (10, 30, 50):
        card("failure", moment)
    assert not GroupLog(plant.group(), day(100)).looks_ended
    assert GroupLog(plant.group(), day(1000)).looks_ended
    group = plant.group()
    group.record_ends_on = after(59)
    group.save()
    assert not GroupLog(group, day(1000)).looks_ended
    assert lives(until=1000)[-1][1] == pytest.approx(10, abs=1e-4)


def test_a_hidden_failure_happened_since_the_inspection_before_the_one_that_found_it():
    card("inspection", 20, None)
    card("inspection", 50)
    card("failure", 50.1, found_at_inspection=True)
    card("failure", 70)
    assert history().lives.last_working == pytest.approx([20, 19.9, 30])
