import datetime as dt
from itertools import product

import pytest
from django.utils import timezone

from calculations.models import GroupPlan
from calculations.refit.status import plan_status
from calculations.refit.warnings import plans_with_warnings, warnings_about
from cmms.days import start_of
from directories.models import Group

pytestmark = pytest.mark.django_db


def test_the_query_finds_exactly_the_plans_that_have_a_warning(settings):
    settings.TIME_ZONE = "Pacific/Auckland"
    today = timezone.localdate()
    days = [None, *(today + dt.timedelta(offset) for offset in (-40, -31, -30, -2, -1, 0, 1, 5))]
    findings = [{"last_card_at": day and start_of(day)} for day in days]
    findings += [{"failed_at": timezone.now()}, {"log_looks_ended": True}]
    findings += [{"units_unread": 1}, {"units_failed_unread": 1}]
    gaps = [
        (ends, resumes) for ends, resumes in product(days, days) if not resumes or (ends and ends < resumes)
    ]
    cases = list(product(gaps, ("calendar", "hours"), findings))
    groups = Group.objects.bulk_create(
        Group(code=str(number), clock=clock, record_ends_on=ends, record_resumes_on=resumes)
        for number, ((ends, resumes), clock, _found) in enumerate(cases)
    )
    plans = GroupPlan.objects.bulk_create(
        GroupPlan(group=group, **case[-1]) for group, case in zip(groups, cases, strict=True)
    )
    expected = {plan.pk for plan in plans if warnings_about(plan)}
    assert 0 < len(expected) < len(plans)
    assert {plan.pk for plan in plans_with_warnings()} == expected


def test_many_troubled_groups_make_a_short_list_in_few_queries(browse, django_assert_num_queries):
    groups = Group.objects.bulk_create(Group(code=f"G{number:02}", clock="hours") for number in range(60))
    GroupPlan.objects.bulk_create(GroupPlan(group=group, units_unread=2) for group in groups)
    GroupPlan.objects.filter(group__code="G59").update(failed_at=timezone.now(), units_unread=0)
    with django_assert_num_queries(3):
        status = plan_status()
    assert [group.code for group, _warning in status["plan_warnings"]] == ["G59", "G00", "G01"]
    assert plan_status(among=groups[:5])["more_groups"] == 2
    assert "57 more groups have warnings" in browse("planner").get("/").text
    assert "10 more groups have warnings" in browse("planner").get("/status/").text
