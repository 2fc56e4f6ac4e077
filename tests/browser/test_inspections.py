import pytest
from playwright.sync_api import expect

from tests.browsing import PHONE, scrolls_sideways, serious_violations

pytestmark = pytest.mark.browser


def test_a_standby_generator_goes_from_the_questions_to_scheduled_work(demo_site, visit):
    page = visit(demo_site, "planner")
    page.goto("/costs/?group=GEN&work=inspection&element=transfer-switch")
    page.locator(".row-link").click()
    page.get_by_role("link", name="Answer the questions").click()
    page.get_by_label("No, only a check finds it").check()
    page.get_by_label("Yes, it waits to be called on").check()
    page.get_by_label("Loss a day while faulty").fill("120")
    page.get_by_label("Chance that a test breaks it").fill("2")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("less than or equal to 0.5")).to_be_visible()
    assert not serious_violations(page)
    page.get_by_label("Chance that a test breaks it").fill("0.002")
    page.get_by_role("button", name="Save").click()

    expect(page.locator("#verdict")).to_contain_text("by at most a quarter", timeout=30_000)
    page.get_by_role("button", name="Use Standby test").click()
    expect(page.locator("#verdict")).to_contain_text("A planner picked this policy", timeout=30_000)
    expect(page.locator("#changes li").first).to_contain_text("Standby test")
    expect(page.get_by_text("Updating the plan")).to_have_count(0)
    assert not serious_violations(page)
    page.set_viewport_size(PHONE)
    assert not scrolls_sideways(page)

    page.locator("#next a").last.click()
    expect(page.locator("#inspection-policy")).to_contain_text("Standby test: Check every")
    page.goto("/inspections/availability/?group=PUMP")
    expect(page.locator("#what-if")).to_contain_text("Today")
    assert not serious_violations(page)
    assert not scrolls_sideways(page)
