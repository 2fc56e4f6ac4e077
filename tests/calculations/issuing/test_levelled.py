import pytest

from calculations.issuing.levelled import issue_once_levelled
from calculations.refit.runs import recalculate, refit_stale_groups
from calculations.resources.models import GroupRules
from tests import plant
from tests.planned import due_in, settle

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
