import csv
import io
import json

import icalendar
import pytest
from django.core.exceptions import ValidationError
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from calculations.refit.runs import recalculate
from calculations.schedule.records import Schedule
from cmms.records.exports import ExportRequest, export
from directories.models import Location
from tests import plant

pytestmark = pytest.mark.django_db
HOSTILE = '=1+1 #panic("x") *b* $y$'


@pytest.fixture(autouse=True)
def mill(db):
    site = Location.objects.create(code="SITE")
    shop = Location.objects.create(code="SHOP", name="Цех №2", parent=site)
    plant.cost(current_interval=10, planned_cost="12.50", planned_hours=2)
    plant.cost(of="FAN", current_interval=10, planned_cost=None, failure_cost=None)
    plant.unit("P-1", name="Насос", location=shop)
    plant.unit("P-2", name="Pompe Łódź é")
    plant.unit("F-1", of="FAN", name=HOSTILE)
    recalculate(plant.day(0))


def plan(file_format, **filters):
    return export(Schedule(), ExportRequest(file_format, filters))


def pages(**filters):
    return [
        " ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(plan("pdf", **filters))).pages
    ]


def test_the_pdf_leaves_out_columns_that_no_job_fills():
    assert "Due Unit Element Work " in (printed := pages(group="FAN")[0])
    assert "Hours" not in printed


def test_the_pdf_has_headers_page_numbers_totals_and_signatures():
    printed = pages()
    assert len(printed) > 2
    for number, page in enumerate(printed, start=1):
        assert f"Page {number} of {len(printed)}" in page
        assert "Due Unit Location Element Work Hours Cost" in page or "Total" not in page
    whole = " ".join(printed)
    # 2020 has 36 tenth days; two pumps at 12.50 and 2 h each time, and a fan with no cost.
    assert "Total 108 jobs 144.0 900.00" in whole
    assert "36 jobs have no known cost" in whole
    assert "Approved by" in printed[-1]


def test_names_print_as_typed():
    whole = " ".join(pages(to="2020-01-15"))
    for text in ("Насос", "Цех №2", "Pompe Łódź é", HOSTILE):
        assert text in whole


def test_a_plan_is_for_a_period_and_a_group_or_a_location_with_what_is_inside_it():
    def rows(**filters):
        return [(row["equipment"], row["due_on"]) for row in json.loads(plan("json", **filters))]

    period = {"from": "2020-01-21", "to": "2020-01-31"}
    assert rows(**period, location="site") == [("P-1", "2020-01-21"), ("P-1", "2020-01-31")]
    assert {serial for serial, _ in rows(**period, group="FAN")} == {"F-1"}
    assert "No work is due" in pages(to="2020-01-05")[0]


def test_the_other_formats_hold_the_same_jobs():
    listed = list(csv.DictReader(io.StringIO(plan("csv").decode("utf-8-sig"))))
    book = CalamineWorkbook.from_filelike(io.BytesIO(plan("xlsx")))
    jobs = book.get_sheet_by_index(0).to_python()[1:]
    events = icalendar.Calendar.from_ical(plan("ics")).events
    assert len(listed) == len(jobs) == len({event["uid"] for event in events}) == 108
    assert HOSTILE in jobs[0]
    assert book.get_sheet_by_index(1).to_python()[-1] == ["Total", 108, 144, 900]


def test_a_period_beyond_the_schedule_is_said_to_be_incomplete():
    warnings = []
    export(Schedule(), ExportRequest("csv", {"to": "2030-01-01"}, warn=warnings.append))
    assert warnings == ["The schedule is complete only up to 31 Jan 2022."]


@pytest.mark.parametrize(
    ("filters", "cause"),
    [
        ({"from": "2020-02-01", "to": "2020-01-01"}, "ends before it starts"),
        ({"group": "PMUP"}, "no equipment group"),
    ],
)
def test_a_wrong_request_is_refused_instead_of_printing_an_empty_plan(filters, cause):
    with pytest.raises(ValidationError, match=cause):
        plan("pdf", **filters)
