import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calculations.health import pages
from calculations.health.checks import CHECKS
from calculations.models import Stream
from calculations.refit.runs import recalculate

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("demo_plant")]


def test_fixing_the_demos_flaws_leaves_its_lives_as_they_were(health):
    def lives():
        return list(Stream.objects.order_by("pk").values_list("failures", "censored"))

    before, found = lives(), health.counts()
    assert found.keys() >= {"duplicates", "breakdowns", "keywords", "no-type", "no-cost"}
    assert not found.keys() & {"gaps", "ended-log"}
    health.fix("duplicates")
    health.fix("keywords")
    health.fix("breakdowns", q="contractor")
    recalculate()
    assert lives() == before


def test_every_check_has_a_page_and_survives_odd_queries(browse):
    client = browse("planner")
    for name in CHECKS:
        for page in ("", "fix/", "judge/"):
            assert client.get(f"/data-health/{name}/{page}?group=FAN&page=x", follow=True).status_code == 200
    odd = client.get("/data-health/no-type/fix/", {"group": "<b>9", "q": "\0", "keys": "x"}, follow=True)
    assert "There is no equipment group" in odd.text
    assert "<b>9" not in odd.text
    assert client.get("/data-health/nothing/").status_code == 404
    assert "weaken these fits" in client.get("/data-health/notice/").text


def test_a_list_of_findings_takes_as_many_queries_for_one_row_as_for_many(browse, monkeypatch):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            client.get("/data-health/keywords/fix/")
        return len(captured)

    client = browse("planner")
    many = queries()
    monkeypatch.setattr(pages, "PAGE_SIZE", 1)
    assert queries() == many
