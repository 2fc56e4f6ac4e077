import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browsing import PHONE

pytestmark = pytest.mark.browser


def test_a_failure_reported_on_a_phone_moves_the_schedule_unasked(demo_site, visit):
    planner = visit(demo_site, "planner")
    planner.goto("/schedule/?equipment=F-104&q=belts")
    due_before = planner.locator("#records time").first.inner_text()

    page = visit(demo_site, "technician", PHONE)
    page.get_by_role("link", name="Report a failure").first.click()
    page.get_by_label("Unit").select_option("F-104")
    page.get_by_label("What broke").select_option(label="V-belts")
    page.get_by_label("What happened").fill("Belt snapped")
    page.get_by_role("button", name="Report failure").click()
    expect(page.get_by_text("is recorded")).to_be_visible()

    planner.reload()
    expect(planner.locator("#records time").first).not_to_have_text(due_before)
    planner.goto("/revisions/?group=FAN")
    expect(planner.get_by_role("row").nth(1)).to_contain_text("1 new failure")


def test_a_planner_completes_a_job_from_the_calendar_and_prints_the_plan(demo_site, visit):
    page = visit(demo_site, "planner")
    page.goto("/schedule/calendar/?state=forecast&group=BRK&work=maintenance")
    while not page.locator(".calendar a").count():
        page.get_by_role("link", name="Next").click()
    page.locator(".calendar a").first.click()
    page.get_by_role("link", name="Record as done").click()
    page.get_by_label("Notes").fill("Greased the linkage")
    page.get_by_role("button", name="Save").click()
    page.goto("/cards/?q=linkage")
    expect(page.get_by_role("row").nth(1)).to_contain_text("Operating mechanism")

    page.goto("/schedule/print/")
    page.get_by_label("Location").select_option("SUB")
    with page.expect_download() as download:
        page.get_by_role("button", name="PDF to sign").click()
    text = PdfReader(io.BytesIO(download.value.path().read_bytes())).pages[0].extract_text()
    assert "Feeder breaker" in text
    assert "Stock pump" not in text


def test_the_first_visitor_creates_the_admin(program, visit):
    with program.serving() as site:
        page = visit(site, None)
        page.get_by_label("Username").fill("boss")
        for field in page.locator("[type=password]").all():
            field.fill("tr0ub4dor-mill")
        page.get_by_role("button", name="Create and sign in").click()
        expect(page.get_by_role("heading", name="Getting to a first plan")).to_be_visible()
