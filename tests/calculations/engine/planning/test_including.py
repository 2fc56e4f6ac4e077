import pytest

from calculations.engine.planning.jobs import Depth, Job
from calculations.engine.planning.planner import plan
from calculations.engine.planning.plant import Plant


def job(**fields):
    return Job(**{"unit": "P", "element": "seal", "due": 20, "interval": 400, "cost": 100} | fields)


@pytest.mark.parametrize(
    ("other", "paid"),
    [
        ({"element": None}, 100),
        ({"separate": True, "series": "plan"}, 100),
        ({"element": "belt"}, 200),
        ({"element": None, "depth": Depth.MAINTENANCE}, 200),
    ],
)
def test_work_of_the_same_depth_is_done_once_where_one_job_covers_the_other(other, paid):
    assert plan([job(), job(due=24, **other)], Plant()).outcome.work_cost == paid


def test_separate_work_is_never_done_by_an_overhaul():
    jobs = [job(separate=True), job(element=None, depth=Depth.OVERHAUL)]
    assert plan(jobs, Plant()).outcome.work_cost == 200
