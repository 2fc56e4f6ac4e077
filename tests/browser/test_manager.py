import pytest
from playwright.sync_api import expect

from tests.browsing import PHONE, scrolls_sideways, serious_violations

pytestmark = pytest.mark.browser


def figure(page, panel, name):
    return page.locator(f"#{panel} dl > div").filter(has=page.get_by_text(name, exact=True)).locator("dd")


def amount(locator):
    return float(locator.inner_text().split()[0].replace(",", ""))


def test_a_managers_day(demo_site, visit):
    page = visit(demo_site, "manager")
    expect(page.locator(".flowing > section").first).to_have_id("last-year")
    failures = figure(page, "last-year", "Failures")
    count = failures.inner_text().strip()
    failures.get_by_role("link").click()
    expect(page.locator(".pages")).to_contain_text(f"of {count}")

    page.goto("/indicators/")
    page.get_by_role("link", name="Norms").click()
    page.get_by_role("link", name="Add norm").click()
    page.get_by_label("Indicator", exact=False).select_option("mttr_hours")
    page.get_by_label("Target").fill("1")
    page.get_by_role("button", name="Save").click()
    page.goto("/indicators/")
    expect(figure(page, "summary", "MTTR, hours")).to_contain_text("off norm: 1")

    page.get_by_role("link", name="Budget and risk").click()
    limit = round(0.8 * amount(figure(page, "summary", "Planned work")))
    losses = amount(figure(page, "summary", "Cost of failures"))
    page.get_by_label("Money for planned work").fill(str(limit))
    page.get_by_role("button", name="Filter").click()
    expect(page.locator("#deferred tbody tr").first).to_be_visible()
    assert amount(figure(page, "summary", "Planned work")) <= limit
    assert amount(figure(page, "summary", "Cost of failures")) > losses
    page.get_by_role("link", name="Save this budget").click()
    page.get_by_label("Name").fill("A lean year")
    page.get_by_role("button", name="Save").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")

    page.goto("/outlook/risks/")
    cell = page.locator(".matrix a").first
    count = int(amount(cell))
    cell.click()
    expect(page.locator("#risks tbody tr")).to_have_count(min(count, 15))
    assert not serious_violations(page)

    page.get_by_role("link", name="Keep or replace").click()
    page.locator("#units tbody a").first.click()
    expect(page.locator("#courses tbody tr")).to_have_count(3)

    page.get_by_role("link", name="Self-audit").click()
    page.locator(".row-link").first.click()
    before = amount(figure(page, "total", "Points"))
    page.get_by_role("link", name="Edit").click()
    page.get_by_label("Do the lessons reach like units").select_option("4")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Saved Audit")).to_be_visible()
    assert amount(figure(page, "total", "Points")) == before + 180 / 5
    page.get_by_role("link", name="Add action").click()
    page.get_by_label("Audit element").select_option("people")
    page.get_by_label("What to do").fill("Train a second electrician")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Audit of").first.click()
    expect(page.locator("#actions")).to_contain_text("Train a second electrician")
    page.set_viewport_size(PHONE)
    assert not scrolls_sideways(page)
    assert not serious_violations(page)
