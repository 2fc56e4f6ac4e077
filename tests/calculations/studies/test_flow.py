import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculations.studies.kinds import KINDS
from calculations.studies.models import Study
from cmms import tables
from tests import plant

pytestmark = pytest.mark.django_db
BANK = {"sample_minutes": 10, "steps": 4, "step_kvar": 50}


def upload(client, text):
    sent = {
        "kind": "capacitor-bank",
        "inputs": json.dumps(BANK),
        "file": SimpleUploadedFile("a.csv", text.encode()),
    }
    return client.post("/api/v1/studies/run/", sent, format="multipart")


def test_a_file_is_read_as_people_save_it_and_unused_columns_are_named(api):
    study = upload(api("planner"), "Time;Reactive load;Voltage\n0:00;60,5;1,02\n0:10;80;1,01\n").json()
    assert [row["reactive_load"] for row in study["table"]] == [60.5, 80]
    assert "Columns that were not used: Time." in study["notes"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("reactive_load,voltage\n60,1\nlots,1\n", "Line 3"),
        ("reactive_load,voltage\n60,1\n,1\n", "is empty"),
        ("reactive_load,voltage\n60,400\n70,400\n", "Voltage"),
        ("reactive_load,voltage\n60,1\n70,\n", "Voltage"),
        ("kvar,voltage\n60,1\n70,1\n", "no column"),
        ("%PDF-1.4", "document"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(api, text, cause):
    response = upload(api("planner"), text)
    assert cause in " ".join(response.json()["table"])
    assert not Study.objects.exists()


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_has_a_blank_table_and_refuses_nonsense(kind, studies, browse):
    client = browse("planner")
    blank = client.get(f"/studies/new/{kind}/template/").content
    columns = list(KINDS[kind].layout.columns)
    assert tables.read_table(io.BytesIO(blank), known_headings=columns).headings == columns
    assert studies.client.get("/api/v1/studies/template/", {"kind": kind}).status_code == 200
    assert client.post(f"/studies/new/{kind}/", {}).context["form"].errors
    assert "colour" in studies.refusal(kind, colour="red")
    for odd in ({"a": 1}, "nan", -1, "\0"):
        assert studies.refusal(kind, **dict.fromkeys(KINDS[kind].settings(user=None).fields, odd))


def test_running_again_keeps_the_table_and_users_text_stays_text(studies, browse):
    plant.unit("<b>$x^$")
    first = studies.run("stoppage", [{"unit": "<b>$x^$", "failures_per_year": 2}], targets=["<b>$x^$"])
    client, url = browse("planner"), f"/studies/{first['id']}/again/"
    form = client.get(url).context["form"]
    shown = {field.html_name: field.value() for field in form if field.value() is not None}
    page = client.post(url, shown | {"days": 365.25}, follow=True)
    assert "is 86%" in page.text
    assert "<b>$" not in page.text
    assert Study.objects.count() == 2


def test_technicians_see_no_studies(browse, api):
    assert "/studies/" in browse("planner").get("/").text
    assert "/studies/" not in browse("technician").get("/").text
    assert api("technician").get("/api/v1/studies/").status_code == 403


def test_a_refused_form_asks_for_its_file_again(browse):
    sent = {"targets": "nobody", "days": 1, "table": SimpleUploadedFile("a.csv", b"unit\nP-1\n")}
    assert "Choose the file again" in browse("planner").post("/studies/new/stoppage/", sent).text
