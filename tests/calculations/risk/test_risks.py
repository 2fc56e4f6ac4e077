import pytest

from calculations.risk.models import RiskPolicy
from tests.foreseen import aged, fitted, job
from tests.plant import cost

pytestmark = pytest.mark.django_db
RISKS, POLICY = "/api/v1/reports/risks/", "/api/v1/risk-policy/"


@pytest.fixture
def pumps(db):
    cost(strategy="minimal", failure_cost=5000, failure_hours=12)
    cost("belt", planned_cost=None, failure_cost=None)
    old, _ = aged("OLD", 1500), aged("NEW", 10)
    fitted(1000)
    job(old, 0)


def test_a_unit_is_placed_by_its_age_and_its_planned_work(pumps, api):
    body = api("viewer").get(RISKS).json()
    new, old = body["risks"]
    assert (new["frequency"], old["frequency"]) == pytest.approx((0.375**2 - 0.01**2, 0.365**2))
    assert (old["equipment"], old["band"], old["unattended_band"]) == ("OLD", "tolerable", "intolerable")
    assert [(cell["row"], cell["column"], cell["count"]) for cell in body["cells"] if cell["count"]] == [
        (3, 2, 2)
    ]
    assert "no known consequence: PUMP · belt" in " ".join(body["notes"])
    assert api("viewer").get(RISKS, {"cell": "0-0"}).json()["risks"] == []


def test_the_matrix_can_be_set_in_hours_and_cell_by_cell(pumps, api):
    bands = [["negligible", "undesirable"], ["tolerable", "intolerable"]]
    given = {"consequence": "hours", "frequency_edges": [0.135], "consequence_edges": [8], "bands": bands}
    assert api("planner").patch(POLICY, given).status_code == 403
    assert api("manager").patch(POLICY, given).status_code == 200
    risks = api("viewer").get(RISKS).json()["risks"]
    assert [(risk["consequence"], risk["band"]) for risk in risks] == [
        (12, "intolerable"),
        (12, "undesirable"),
    ]


@pytest.mark.parametrize(
    "bad",
    [
        {"limits": [1, 2]},
        {"frequency_edges": [2, 1]},
        {"consequence_edges": ["1"]},
        {"bands": [["x"]]},
        {"bands": 5},
    ],
)
def test_a_bad_matrix_is_refused_by_field(api, bad):
    assert set(api("manager").patch(POLICY, bad).json()) == set(bad)


def test_the_form_reads_rows_as_the_page_shows_them(browse):
    client, url = browse("manager"), "/outlook/risks/settings/"
    given = {
        "consequence": "cost",
        "frequency_edges": "0.5",
        "consequence_edges": "9",
        "limits": "1 2 3",
        "version": 1,
    }
    assert set(client.post(url, given | {"bands": "1 2\n3 4"}).context["form"].errors) == {"bands"}
    assert set(client.post(url, given | {"limits": "1,000 2"}).context["form"].errors) == {"limits"}
    assert client.post(url, given | {"bands": "3 4\n1 2"}).status_code == 302
    assert RiskPolicy.load().bands[0] == ["negligible", "tolerable"]
    assert client.get(url).context["form"]["bands"].value() == "3 4\n1 2"
