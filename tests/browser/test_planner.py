import datetime as dt
import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browsing import PHONE, scrolls_sideways, serious_violations

pytestmark = pytest.mark.browser


def test_a_planner_approves_a_change_moves_a_job_orders_spares_and_prints_the_year(demo_site, visit):
    page = visit(demo_site, "planner")
    page.get_by_role("link", name="Decide").click()
    assert not serious_violations(page)
    page.get_by_label("Note").first.fill("Agreed with the shop")
    page.get_by_role("button", name="Approve").first.click()
    expect(page.get_by_text("Approved:")).to_be_visible()

    page.goto("/annual-plan/?group=TRAFO")
    assert not serious_violations(page)
    page.locator("a.mark.maintenance").last.click()
    page.get_by_role("link", name="Move or pin").click()
    day = dt.date.fromisoformat(page.get_by_label("Day").input_value()) - dt.timedelta(14)
    page.get_by_label("Day").fill(day.isoformat())
    page.get_by_label("Why").fill("The crane is here")
    page.get_by_role("button", name="Show the cost").click()
    expect(page.locator("#quote")).to_contain_text("an expected")
    page.get_by_role("button", name="Pin to this day").click()
    expect(page.get_by_text("The crane is here")).to_be_visible()

    page.goto("/annual-plan/workload/?group=TRAFO&all=moved")
    expect(page.locator("#moved")).to_contain_text("Pinned by hand")
    page.get_by_role("link", name="Spares", exact=True).click()
    page.get_by_role("link", name="Set as minimum").first.click()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Saved.")).to_be_visible()

    page.get_by_role("link", name="Year", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF").click()
    assert (
        "Air compressor" in PdfReader(io.BytesIO(download.value.path().read_bytes())).pages[0].extract_text()
    )
    page.goto("/revisions/?group=MOTOR")
    expect(page.get_by_text("Agreed with the shop")).to_be_visible()

    page.set_viewport_size(PHONE)
    for path in ("", "workload/", "changes/", "done/"):
        page.goto(f"/annual-plan/{path}")
        assert not scrolls_sideways(page), path
