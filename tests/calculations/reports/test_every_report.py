import io
import zipfile

import pytest

from calculations.reports.report import Report
from cmms.subjects import declared
from directories.models import Equipment, Location
from tests.plant import unit

pytestmark = pytest.mark.django_db
REPORTS = {each.name: each for each in declared("EXPORTS") if isinstance(each, Report)}
NEEDED = {"unit-history": {"equipment": "P-101"}, "budget": {"limit": 40_000}}


def fetch(client, name, **query):
    return client.get(f"/api/v1/reports/{name}/", NEEDED.get(name, {}) | query)


@pytest.mark.parametrize("name", REPORTS)
def test_a_plant_with_no_log_has_every_report(name, api):
    unit("P-101", commissioned_on=None)
    client = api("viewer")
    assert {fetch(client, name, format=each).status_code for each in Report.formats} == {200}
    for bad in ({"format": "doc"}, {"equipment": "nope"}, {"grop": "PUMP"}, {"from": "0001-01-01"}):
        assert fetch(client, name, **bad).status_code == 400


@pytest.mark.usefixtures("demo_plant")
@pytest.mark.parametrize("name", REPORTS)
class TestOnTheDemo:
    @pytest.mark.any_database
    def test_files_hold_users_text_as_text(self, name, api):
        Equipment.objects.filter(serial="P-101").update(serial="=1+1", name='#panic("$x$") <b>')
        client, query = api("viewer"), {"equipment": "=1+1"} if name == "unit-history" else {}
        assert set(fetch(client, name, **query).json()) == {
            "about",
            "notes",
            *(each.key for each in REPORTS[name].layouts),
        }
        assert fetch(client, name, format="pdf", **query).content.startswith(b"%PDF")
        workbook = zipfile.ZipFile(io.BytesIO(fetch(client, name, format="xlsx", **query).content))
        sheets = [workbook.read(path) for path in workbook.namelist() if "worksheets/sheet" in path]
        assert len(sheets) > 1
        assert not any(b"<f>" in sheet for sheet in sheets)

    def test_other_locations_stay_hidden(self, name, api, person):
        Location.objects.get(code="PULP").people.add(person("viewer"))
        client = api("viewer")
        text = fetch(client, name).text
        hidden = Equipment.objects.exclude(location__code="PULP").values_list("serial", flat=True)
        assert "about" in text
        assert not [serial for serial in hidden if serial in text]
        assert fetch(client, name, equipment=hidden[0]).status_code == 400
