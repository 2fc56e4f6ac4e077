import pytest

from calculations.audit.models import Audit
from calculations.audit.questions import Area, Dimension
from directories.models import Location

pytestmark = pytest.mark.django_db


def scores(score, **areas):
    return {area: dict.fromkeys(Dimension.values, areas.get(area, score)) for area in Area.values}


def test_points_are_weighted_and_compared_with_the_last_audit_there(api):
    client = api("manager")
    first = Audit.objects.create(held_on="2024-01-01", scores=scores(2))
    first.actions.create(area="people", title="Still open")
    first.actions.create(area="people", title="Done", done_on="2024-02-01")
    Audit.objects.create(held_on="2024-06-01", scores=scores(0), location=Location.objects.create(code="A"))
    made = client.post(
        "/api/v1/audits/", {"held_on": "2025-01-01", "scores": scores(4, people=1, planning=0)}
    ).json()
    result = client.get(f"/api/v1/audits/{made['id']}/result/").json()
    assert result["total"] == {"points": 1000 - 135 - 110, "most": 1000, "before": 500, "change": 255}
    assert [row["change"] for row in result["areas"][:3]] == [70, -45, -55]
    assert {row["area"] for row in result["weakest"]} == {"people"}
    assert [action["title"] for action in result["actions"]] == ["Still open"]
    assert len({row["question"] for row in client.get("/api/v1/audits/questions/").json()}) == 35


def test_an_open_question_is_no_zero(browse):
    client, answers = browse("manager"), {f"people_{dimension}": 0 for dimension in Dimension.values}
    page = client.post(
        "/audits/add/", {"held_on": "2025-01-01", "planning_intent": 4, **answers}, follow=True
    )
    audit = Audit.objects.get()
    assert (audit.points_in(Area.PEOPLE), audit.points_in(Area.PLANNING), audit.points) == (0, None, None)
    assert "6 of 35 questions" in page.text
    assert client.get(f"/audits/{audit.pk}/print/").content.startswith(b"%PDF")


@pytest.mark.parametrize(
    "bad", [[], "", {"x": {}}, {"people": 3}, {"people": {"intent": 5}}, {"people": {"intent": True}}]
)
def test_bad_scores_are_refused(api, bad):
    assert set(api("manager").post("/api/v1/audits/", {"held_on": "2025-01-01", "scores": bad}).json()) == {
        "scores"
    }


def test_a_limited_manager_sees_no_audit_of_the_whole_plant(browse, person):
    audit = Audit.objects.create(held_on="2024-01-01")
    Location.objects.create(code="A").people.add(person("manager"))
    client = browse("manager")
    assert {client.get(f"/audits/{audit.pk}/{page}").status_code for page in ("", "print/")} == {404}
    assert "limited to some locations" in client.post("/audits/add/", {"held_on": "2025-01-01"}).text
