import pytest

from calculations.fixed_plans.models import FixedPlan
from calculations.issuing.actions import save_policy
from calculations.issuing.levelled import issue_once_levelled
from calculations.issuing.models import IssuingPolicy, IssuingRun
from calculations.levelling import reach
from calculations.levelling.duty import level_work
from calculations.levelling.models import LevellingRun
from calculations.refit.runs import recalculate, refit_stale_groups
from calculations.resources.models import GroupRules
from tests import plant
from tests.planned import due_in, on, settle, window

pytestmark = pytest.mark.django_db


def test_no_order_is_issued_before_its_job_is_levelled():
    due_in(3)
    GroupRules.objects.create(group=plant.group(), setup_cost=50)
    recalculate()
    assert issue_once_levelled() == []
    settle()
    assert len(issue_once_levelled()) == 1


def test_a_group_that_waits_for_levelling_holds_up_no_other():
    due_in(3)
    GroupRules.objects.create(group=plant.group(), setup_cost=50)
    settle()
    plant.cost(of="FAN", current_interval=100)
    refit_stale_groups()
    assert len(issue_once_levelled()) == 1


@pytest.fixture
def too_many_jobs(monkeypatch):
    """Levelling stops before day 30, and the job of day 60 falls on a holiday."""
    monkeypatch.setattr(reach, "MOST_JOBS", 0)
    due_in(30, every=600), due_in(60, every=600, serial="P-2")
    window("holiday", 60, 60)
    settle()


def issue_ahead(days, planner):
    save_policy(IssuingPolicy(pk=1, lead_days=days), planner)


def catch_up():
    refit_stale_groups()
    assert level_work()
    return {order.equipment.serial: order.due_on for order in issue_once_levelled()}


def test_levelling_reaches_as_far_as_a_new_lead_time_before_anything_is_issued(too_many_jobs, person):
    issue_ahead(70, person("planner"))
    assert issue_once_levelled() == []
    assert catch_up() in ({"P-1": on(30), "P-2": on(59)}, {"P-1": on(30), "P-2": on(61)})
    assert reach.lead_warning() == ""


def yearly_plan(starts_in, lead_days):
    fields = {"every": 1, "period": "years", "starts_on": on(starts_in), "lead_days": lead_days}
    return FixedPlan.objects.create(title="Test", group=plant.group(), equipment=plant.unit(), **fields)


def test_levelling_reaches_as_far_as_the_lead_time_of_a_fixed_plan(too_many_jobs):
    yearly_plan(60, lead_days=70)
    assert catch_up() == {"P-1": on(59)}


def test_a_lead_time_beyond_any_reach_is_kept_and_the_planner_is_told(
    too_many_jobs, monkeypatch, person, browse
):
    monkeypatch.setattr(reach, "MOST_JOBS_FOR_A_LEAD", 1)
    issue_ahead(70, person("planner"))
    assert catch_up() == {"P-1": on(30), "P-2": on(60)}
    assert LevellingRun.objects.get().stops_on <= on(30)  # going further would have gained nothing
    for page in ("/schedule/", "/schedule/issuing/", "/annual-plan/workload/"):
        assert "issued up to 70 days ahead" in browse("planner").get(page).text


def test_a_group_that_changes_faster_than_it_is_levelled_still_gets_its_orders_each_day():
    due_in(3)
    rules = GroupRules.objects.create(group=plant.group(), setup_cost=50)
    settle()
    rules.save()
    refit_stale_groups()
    assert issue_once_levelled() == []
    IssuingRun.objects.update(day=on(-1))
    levelled = LevellingRun.objects.get().refits
    LevellingRun.objects.update(refits={group: str(plant.days_ago(2)) for group in levelled})
    assert issue_once_levelled() == []
    LevellingRun.objects.update(refits=levelled)
    assert len(issue_once_levelled()) == 1
