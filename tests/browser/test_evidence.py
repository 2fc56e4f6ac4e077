import pytest
from playwright.sync_api import expect

from tests.browsing import PHONE, scrolls_sideways, serious_violations

pytestmark = pytest.mark.browser


def test_an_engineer_gives_an_estimate_in_years_and_back_tests_the_plant(demo_site, visit):
    page = visit(demo_site, "planner")
    page.goto("/fits/?group=TRAFO")
    page.get_by_role("link", name="Tap changer").click()
    stream = page.url
    page.get_by_role("link", name="How sure").click()
    expect(page.get_by_text("There is nothing to estimate yet")).to_be_visible()
    page.get_by_role("link", name="Give an estimate").click()
    page.get_by_label("Expected life").fill("20")
    page.get_by_label("Counted in").select_option("years")
    page.get_by_label("How it fails").select_option("clear")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Saved")).to_be_visible()
    page.goto(f"{stream}certainty/")
    expect(page.get_by_text("the advice rests on an engineer's estimate")).to_be_visible()
    expect(page.get_by_text("20 years (7,305 days)")).to_contain_text("still weighs")

    page.set_viewport_size(PHONE)
    page.goto("/fits/backtest/")
    page.get_by_role("button", name="Run the back-test").click()
    expect(page.get_by_alt_text("Calibration plot")).to_be_visible()
    assert not scrolls_sideways(page)
    assert not serious_violations(page)
