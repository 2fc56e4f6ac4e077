import datetime as dt

import pytest
from playwright.sync_api import expect

from tests.browsing import PHONE, scrolls_sideways, serious_violations

pytestmark = pytest.mark.browser


def test_a_fleet_goes_from_the_question_to_scheduled_work(demo_site, visit):
    page = visit(demo_site, "planner")
    page.goto("/systems/add/")
    page.get_by_label("Name").fill("Yard trucks")
    page.get_by_label("Add every unit of a group").select_option("FORK")
    page.get_by_label("Units needed").fill("7")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Plan a mission").click()
    start = dt.datetime.now(dt.UTC).date() + dt.timedelta(14)
    page.get_by_label("Name").fill("Stocktaking")
    page.get_by_label("Starts on").fill(str(start))
    page.get_by_label("Length in days").fill("45")
    page.get_by_label("Acceptable risk").fill("5")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("less than or equal to 0.99")).to_be_visible()
    page.get_by_label("Acceptable risk").fill("0.05")
    page.get_by_role("button", name="Save").click()

    expect(page.locator("#verdict")).to_contain_text("Risk after this work")
    expect(page.get_by_text("Updating the plan")).to_have_count(0)
    assert not serious_violations(page)
    count = page.locator("#replacements tbody tr").count()
    page.get_by_role("button", name="Make the work orders").click()
    expect(page.locator("#verdict")).to_contain_text("No further work is needed")
    expect(page.locator("#ordered li")).to_have_count(count)
    expect(page.get_by_text("Updating the plan")).to_have_count(0)
    order = page.locator("#ordered a").first.get_attribute("href")

    page.goto(f"/schedule/?group=FORK&state=issued&to={start - dt.timedelta(1)}")
    page.locator("tr", has=page.locator(f'a[href="{order}"]')).locator(".row-link").click()
    page.get_by_role("link", name="Stocktaking").click()
    expect(page.locator("#ordered")).to_contain_text("cut the risk")


def test_a_simulation_runs_on_the_worker_and_another_is_cancelled(demo_site, visit):
    page = visit(demo_site, "planner", PHONE)

    def start(missions, runs):
        page.goto("/simulations/add/?system=Forklift+fleet&days=30&risk=0.1")
        page.get_by_label("Missions in a row").fill(missions)
        page.get_by_label("Runs").fill(runs)
        page.get_by_role("button", name="Save").click()

    start("1000", "800")
    expect(page.locator("#run h2")).to_have_text("Running")
    page.get_by_role("button", name="Cancel the simulation").click()
    expect(page.locator("#run h2")).to_have_text("Cancelled")
    start("12", "100")
    expect(page.locator("#run")).to_contain_text("±")
    assert not scrolls_sideways(page)
    assert not serious_violations(page)
