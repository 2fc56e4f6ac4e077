import pytest
from playwright.sync_api import expect

from tests.browsing import PHONE, scrolls_sideways, serious_violations

pytestmark = pytest.mark.browser


def test_a_planner_follows_the_notice_merges_one_duplicate_and_dismisses_the_other(demo_site, visit):
    page = visit(demo_site, "planner", PHONE)
    page.goto("/fits/")
    page.get_by_role("link", name="See the findings").click()
    page.get_by_role("link", name="Likely duplicates").click()
    findings = page.locator(".findings > li")
    expect(findings).to_have_count(2)
    assert not serious_violations(page)

    findings.first.get_by_role("checkbox").check()
    page.get_by_role("button", name="Preview the fix").click()
    expect(findings).to_contain_text(["takes in"])
    assert not scrolls_sideways(page)
    page.get_by_role("button", name="Fix 1 finding").click()
    expect(page.get_by_text("Fixed 1 finding.")).to_be_visible()
    expect(findings).to_have_count(1)

    page.get_by_role("button", name="Mark as fine").click()
    expect(page.get_by_text("1 finding will move")).to_be_visible()
    page.get_by_role("button", name="Mark as fine").click()
    expect(page.get_by_text("Nothing found.")).to_be_visible()
    page.get_by_role("link", name="Marked as fine").click()
    expect(findings).to_have_count(1)
