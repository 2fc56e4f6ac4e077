from itertools import pairwise

import pytest
from django.urls import reverse
from django.utils import timezone

from calculations.approvals.models import Override
from calculations.fixed_plans.models import FixedPlan
from calculations.levelling import duty, reach, storing
from calculations.levelling.models import Placement
from calculations.levelling.pins import pin_job, unpin_job
from calculations.models import Job, Revision, Stream
from calculations.refit.runs import recalculate, refit_stale_groups
from calculations.resources.models import Crew, CrewTask, GroupRules, WorkingWeek
from calculations.schedule.actions import issue_job
from cmms.days import start_of
from directories.models import Cost
from tests import plant
from tests.planned import days, due_in, jobs, limit_to, on, settle, window

pytestmark = pytest.mark.django_db


def rules(**fields):
    return GroupRules.objects.create(group=plant.group(), **fields)


def crew(hours):
    CrewTask.objects.create(crew=Crew.objects.create(code="MECH", weekly_hours=hours))


def everything():
    return list(Job.with_included.order_by("pk").values())


def two_jobs_ten_days_apart(setup_cost):
    due_in(40, every=600)
    due_in(50, every=600, part="belt")
    rules(setup_cost=setup_cost)
    settle()


def test_a_plant_that_sets_nothing_keeps_its_best_dates():
    due_in(40)
    due_in(41, part="belt")
    settle()
    assert days() == [40, 240, 440, 640]
    assert not Placement.objects.exists()


def test_jobs_share_a_stop_and_say_at_what_price(api):
    two_jobs_ten_days_apart(setup_cost=50)
    assert days()[0] == days("belt")[0] in (40, 50)  # one of the two keeps its day
    moved = Job.objects.exclude(reason="").get()
    assert (moved.reason, moved.price) == ("shared_stop", round(100 * (10 / 600) ** 2, 2))
    summary = api("viewer").get("/api/v1/reports/workload/").json()["summary"]
    assert (summary["stops"], summary["stops_saved"]) == (1, 1)
    assert summary["saving"] == pytest.approx(50 - 100 * (10 / 600) ** 2)


def test_jobs_stay_apart_when_the_set_up_is_worth_less_than_the_move():
    two_jobs_ten_days_apart(setup_cost=0.01)
    assert (days()[0], days("belt")[0]) == (40, 50)


def test_recalculating_unchanged_data_moves_nothing():
    two_jobs_ten_days_apart(setup_cost=50)
    before, revisions = everything(), Revision.objects.count()
    settle()
    assert (everything(), Revision.objects.count()) == (before, revisions)


def test_a_failure_drops_the_placement_without_waiting_for_levelling():
    two_jobs_ten_days_apart(setup_cost=50)
    plant.card("failure", timezone.now())
    refit_stale_groups()
    assert (jobs()[0].reason, jobs()[0].due_on) == ("", jobs()[0].best_on)
    assert days()[0] > 400


def test_a_card_saved_during_the_search_is_not_overwritten(monkeypatch):
    search = duty.planner.plan

    def interrupted(*args, **options):
        plant.card("failure", timezone.now())
        refit_stale_groups()
        return search(*args, **options)

    monkeypatch.setattr(duty.planner, "plan", interrupted)
    two_jobs_ten_days_apart(setup_cost=50)
    assert days()[0] > 400


def test_a_run_that_fails_changes_nothing_and_says_so(monkeypatch, browse):
    two_jobs_ten_days_apart(setup_cost=50)
    window("blackout", days()[0], days()[0])
    recalculate()
    before = everything()
    monkeypatch.setattr(storing, "write_jobs", lambda *args: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        duty.level_work()
    recalculate()
    assert everything() == before
    assert "Levelling failed" in browse("planner").get("/annual-plan/workload/").text


def test_weeks_keep_within_crew_hours_and_working_days(api):
    for number in range(6):
        due_in(60, serial=f"P-{number}", planned_hours=8)
    crew(16)
    WorkingWeek.objects.create(pk=1, saturday=False, sunday=False)
    settle()
    levelled = Job.objects.filter(due_on__lte=on(400))
    weeks = [job.due_on.isocalendar()[:2] for job in levelled]
    assert max(map(weeks.count, weeks)) == 2
    assert {job.due_on.weekday() for job in levelled} <= set(range(5))
    assert "crew_hours" in {job.reason for job in levelled}
    assert api("viewer").get("/api/v1/reports/workload/").json()["overloads"] == []


def test_a_job_unpinned_before_the_next_run_leaves_its_blackout_again():
    due_in(100, every=600)
    window("blackout", 95, 130)
    settle()
    pin_job(jobs()[0], on(60), None)
    unpin_job(jobs()[0])
    settle()
    assert days()[0] == 94


def test_moves_of_work_with_no_cost_have_no_price(api):
    due_in(100, every=600, planned_cost=None, failure_cost=None)
    window("blackout", 95, 130)
    settle()
    summary = api("viewer").get("/api/v1/reports/workload/").json()["summary"]
    assert (summary["stops"], summary["price"], summary["saving"]) == (1, None, None)


def test_a_job_that_does_not_fit_stays_and_is_named(browse):
    due_in(60, planned_hours=30)
    crew(10)
    settle()
    assert (days()[0], jobs()[0].misfit) == (60, "crew_hours")
    assert "not fit" in browse("planner").get("/").text


def test_no_gap_passes_a_statutory_limit_even_beyond_the_levelled_months():
    due_in(100, every=120, max_interval=120)
    window("blackout", 80, 130)
    settle()
    assert days()[0] == 79
    assert max(after - before for before, after in pairwise(days())) <= 120
    assert jobs()[0].reason == "blackout"


def test_work_brought_forward_under_a_limit_gets_a_follow_up():
    due_in(400, every=400, max_interval=400)
    settle()
    assert days() == [400]
    pin_job(jobs()[0], on(250), None)
    settle()
    assert (days(), jobs()[1].reason) == ([250, 650], "follow_up")


def test_a_passed_statutory_date_is_shown_and_the_job_stays_overdue(browse):
    due_in(-5, max_interval=200)
    rules(setup_cost=50)
    settle()
    assert days()[0] == -5
    assert "past its statutory limit" in browse("planner").get("/schedule/").text


def test_an_overhaul_in_a_shutdown_does_the_work_that_it_includes():
    due_in(100, every=1000, part=None, work="overhaul", planned_cost=5000, failure_cost=50000)
    plant.cost("seal", current_interval=1000)
    plant.card("repair", start_of(on(-880)))
    rules(setup_cost=500)
    window("shutdown", 110, 112)
    settle()
    overhaul, seal = jobs(None)[0], jobs()[0]
    assert (overhaul.reason, seal.reason, seal.included) == ("shutdown", "included", True)
    assert on(110) <= overhaul.due_on == seal.due_on <= on(112)
    assert not Job.objects.filter(pk=seal.pk).exists()
    pin_job(overhaul, on(200), None)
    assert Job.objects.filter(pk=seal.pk).exists()


def test_issued_work_never_moves_and_a_fixed_plan_is_never_put_off():
    due_in(40)
    FixedPlan.objects.create(title="Test", group=plant.group(), every=1, period="years", starts_on=on(44))
    settle()
    issue_job(jobs()[0])
    window("blackout", 35, 45)
    settle()
    assert (days()[0], days(None)[0]) == (40, 34)


def test_a_move_is_quoted_pinned_kept_and_dropped_by_a_renewal(api):
    due_in(40, every=600)
    settle()
    client, url = api("planner"), f"/api/v1/schedule/{jobs()[0].pk}/pin/"
    assert client.get(url, {"day": on(100)}).json()["cost"] == 1.0  # a tenth of the interval
    assert api("technician").post(url, {"day": on(100)}).status_code == 403
    assert client.post(url, {"day": on(100), "note": "Crane"}).status_code == 201
    row = Cost.objects.get()
    row.current_interval = 700
    row.save()
    settle()
    assert (days()[0], jobs()[0].best_on, jobs()[0].pinned) == (100, on(140), True)
    recalculate(start_of(on(-700)))
    settle()
    assert days()[0] == 100
    plant.card("failure", timezone.now())
    settle()
    assert not jobs()[0].pinned
    assert client.get("/api/v1/reports/workload/").json()["lapsed_pins"][0]["note"] == "Crane"


def test_a_pin_outlasts_a_what_if_while_other_groups_are_levelled():
    due_in(-360, every=600)
    plant.card("repair", start_of(on(-560)))
    settle()
    pin_job(jobs()[0], on(100), None)
    recalculate(start_of(on(-700)))
    plant.unit("F-1", of="FAN")
    refit_stale_groups()
    assert duty.level_work()
    settle()
    assert (days()[0], jobs()[0].pinned) == (100, True)


def test_a_pin_can_be_removed(api):
    due_in(40)
    settle()
    pin_job(jobs()[0], on(50), None)
    url = f"/api/v1/schedule/{jobs()[0].pk}/pin/"
    assert [api("planner").delete(url).status_code for _ in range(2)] == [204, 400]
    assert days()[0] == 40


@pytest.mark.parametrize(("day", "said"), [(51, "statutory"), (-1, "from today"), (300, "cannot pass")])
def test_an_impossible_move_is_refused(api, day, said):
    due_in(40, max_interval=210)
    settle()
    response = api("planner").post(f"/api/v1/schedule/{jobs()[0].pk}/pin/", {"day": on(day)})
    assert said in response.json()["day"][0]
    assert days()[0] == 40


def test_levelling_never_stretches_an_overridden_interval():
    due_in(40)
    Override.objects.create(
        group=plant.group(), element=plant.element(), work="repair", interval=200, reason="Warranty"
    )
    window("blackout", 30, 41)
    settle()
    assert days()[:2] == [29, 229]


def test_a_new_limit_wins_over_a_pin():
    due_in(40)
    settle()
    pin_job(jobs()[0], on(90), None)
    row = Cost.objects.get()
    row.max_interval = 210
    row.save()
    refit_stale_groups()
    assert (days()[0], jobs()[0].misfit) == (50, "pin_refused")


def test_nesting_is_a_choice_with_a_price(browse):
    due_in(40, every=100, work="maintenance")
    plant.cost("belt", current_interval=310, max_interval=310)
    chosen = rules()
    settle()
    assert "If the intervals were nested" in browse("planner").get(chosen.get_absolute_url()).text
    assert not Stream.objects.exclude(nested_interval=None).exists()
    chosen.nest_cycles = True
    chosen.save()
    settle()
    belt, seal = Stream.objects.order_by("element__code")

    def price(short):
        return 365.25 * 100 * ((short / 100 - 1) ** 2 / short + (3 * short / 310 - 1) ** 2 / (3 * short))

    best = min(range(80, 104), key=price)
    assert (seal.nested_interval, belt.nested_interval) == (best, 3 * best)
    assert seal.nesting_price == pytest.approx(price(best))
    assert days("belt")[1] - days("belt")[0] == 3 * best


def test_a_planner_of_one_shop_reaches_no_further(api, person):
    limit_to(person("planner"), due_in(40))
    due_in(40, serial="P-2")
    rules(setup_cost=10)
    window("blackout", 39, 41)
    settle()
    client = api("planner")
    assert client.post(f"/api/v1/schedule/{jobs(serial='P-2')[0].pk}/pin/", {"day": on(9)}).status_code == 404
    assert {row["equipment"] for row in client.get("/api/v1/reports/workload/").json()["moved"]} == {"P-1"}
    period = {"title": "Stop", "kind": "shutdown", "starts_on": on(1), "ends_on": on(2)}
    assert client.post("/api/v1/calendar-periods/", period).status_code == 400
    assert client.post("/api/v1/calendar-periods/", period | {"location": "SHOP"}).status_code == 201
    assert client.patch("/api/v1/working-week/", {"sunday": False}).status_code == 400


def test_a_plant_with_too_many_jobs_levels_the_nearest_and_says_so(monkeypatch, browse):
    monkeypatch.setattr(reach, "MOST_JOBS", 1)
    due_in(40)
    window("holiday", 40, 40), window("holiday", 240, 240)
    settle()
    assert days()[0] in (39, 41)
    assert days()[1:] == [240, 440, 640]
    assert "too many jobs to level at once" in browse("planner").get(reverse("workload")).text


def test_levelling_rewrites_only_the_units_with_news():
    due_in(40), due_in(60, serial="P-2")
    window("holiday", 40, 40)
    settle()
    untouched = Placement.objects.filter(equipment__serial="P-1").order_by("pk")
    before = list(untouched.values())
    window("holiday", 60, 60)
    settle()
    assert days(serial="P-2")[0] in (59, 61)
    assert before
    assert list(untouched.values()) == before
