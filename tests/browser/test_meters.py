import pytest
from playwright.sync_api import expect

from tests.browsing import PHONE, scrolls_sideways, serious_violations

pytestmark = pytest.mark.browser


def test_a_reading_moves_a_due_date_and_clears_the_stale_flag(demo_site, visit):
    page = visit(demo_site, "technician", PHONE)
    page.goto("/equipment/?q=FL-108")
    page.get_by_role("link", name="FL-108").first.click()
    unit_url = page.url
    forecast = page.locator("#next-work li", has_text="Meter stale").last
    task, before = (
        forecast.get_by_role("link").inner_text(),
        forecast.locator("time").get_attribute("datetime"),
    )
    last = int(page.locator("#meters small").inner_text().split()[0].replace(",", ""))

    page.locator("#meters").get_by_role("link", name="Add reading").click()
    page.get_by_label("Value").fill(str(last - 1))
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("This is below")).to_be_visible()
    assert not scrolls_sideways(page)
    assert not serious_violations(page)
    page.get_by_label("Value").fill(str(last + 1000))
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Saved")).to_be_visible()

    page.goto(unit_url)
    expect(page.get_by_text("Meter stale")).to_have_count(0)
    assert page.locator("#next-work li", has_text=task).locator("time").get_attribute("datetime") < before
