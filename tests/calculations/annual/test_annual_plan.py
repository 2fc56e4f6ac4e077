import datetime as dt
import io
import zipfile

import pytest
from django.utils import timezone
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from calculations.annual.models import ApprovedPlan, PlanLine
from cmms.days import start_of
from directories.models import Equipment
from tests import plant
from tests.planned import due_in, limit_to, on, settle

pytestmark = pytest.mark.django_db


def approve(client, **fields):
    given = {"number": "27/1", "starts_on": on(0), "ends_on": on(100)}
    return client.post("/api/v1/approved-plans/", given | fields)


def test_the_grid_puts_each_job_in_its_month_and_text_stays_text(browse):
    due_in(40, every=600)
    due_in(-40, every=600, serial="=1+1")
    settle()
    client = browse("viewer")
    content = client.get("/annual-plan/?format=xlsx").content
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0)
    rows = {row[0]: row[1:] for row in sheet.to_python()}
    assert rows["P-1"].index("R") == (on(40).month - on(0).month) % 12
    assert (rows["=1+1"][0], rows["Cost"][-1]) == ("R", 200)
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    for page, title in (("", "Annual plan"), (f"month/?month={on(40):%Y-%m}&", "Monthly plan")):
        pdf = client.get(f"/annual-plan/{page or '?'}format=pdf").content
        text = PdfReader(io.BytesIO(pdf)).pages[0].extract_text()
        assert all(words in text for words in (title, "P-1", "Approved by"))


def test_the_plan_of_one_location_is_not_headed_as_the_whole_plants(api, person):
    limit_to(person("planner"), due_in(40))
    settle()
    assert approve(api("manager"), location="SHOP").status_code == 201
    for name in ("annual-plan", "plan-against-done"):
        about = api("viewer").get(f"/api/v1/reports/{name}/", {"plan": "27/1"}).json()["about"]
        assert "SHOP" in about
        assert "Whole plant" not in about


def test_only_a_manager_approves_and_the_plan_is_then_frozen(api):
    due_in(40)
    assert "latest changes" in str(approve(api("manager")).json())
    settle()
    assert approve(api("planner")).status_code == 403
    url = f"/api/v1/approved-plans/{approve(api('manager')).json()['id']}/"
    assert api("manager").patch(url, {"ends_on": on(300)}).status_code == 400
    assert api("admin").delete(url).status_code in (403, 405)
    plant.card("failure", timezone.now())
    settle()
    frozen = api("viewer").get("/api/v1/reports/annual-plan/", {"plan": "27/1"}).json()
    assert [job["due_on"] for job in frozen["jobs"]] == [str(on(40))]


def test_the_plan_is_compared_with_the_cards(api, person):
    for number in range(1, 7):
        due_in(10 if number < 6 else 90, serial=f"P-{number}")
    settle()
    approve(api("manager"))
    # The plan as if approved 50 days ago, so that its jobs were due 40 days ago.
    past = dt.timedelta(50)
    for line in PlanLine.objects.all():
        PlanLine.objects.filter(pk=line.pk).update(due_on=line.due_on - past)
    ApprovedPlan.objects.update(starts_on=on(-50), approved_on=on(-50), created_at=timezone.now() - past)
    units = Equipment.objects.in_bulk(field_name="serial")
    plant.card("repair", start_of(on(-38)), on=units["P-1"], cost=130)
    plant.card("repair", start_of(on(-20)), on=units["P-2"], cost=90)
    plant.card("failure", start_of(on(-45)), on=units["P-3"], cost=999)
    plant.card("overhaul", start_of(on(-42)), None, on=units["P-4"])
    report = api("viewer").get("/api/v1/reports/plan-against-done/").json()
    fates = ["on_time", "late", "failed_first", "included", "missed", "to_come"]
    assert [line["fate"] for line in report["lines"]] == fates
    assert (report["summary"]["on_time"], report["summary"]["actual_cost"]) == (pytest.approx(1 / 3), 220)
    assert [card["work"] for card in report["not_in_plan"]] == ["overhaul"]

    limit_to(person("viewer"), units["P-2"])
    for name, table in (("plan-against-done", "lines"), ("annual-plan", "jobs")):
        seen = api("viewer").get(f"/api/v1/reports/{name}/", {"plan": "27/1"}).json()[table]
        assert {row["equipment"] for row in seen} == {"P-2"}
