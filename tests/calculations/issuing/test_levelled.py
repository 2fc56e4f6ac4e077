import pytest

from calculations.issuing.levelled import issue_once_levelled
from calculations.refit.runs import recalculate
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
