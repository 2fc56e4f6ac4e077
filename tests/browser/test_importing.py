"""The public logs, unedited, through the wizard to a plan."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browsing import PHONE, scrolls_sideways, serious_violations
from tests.shared import shared_file

pytestmark = pytest.mark.browser


def preview(page, name):
    page.goto("/import/")
    page.get_by_label("Spreadsheet").set_input_files(shared_file(f"data/{name}"))
    press(page, "Preview")


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def says(page, text):
    expect(page.get_by_role("status").filter(has_text=text)).to_be_visible()


def end_the_log(page, last_day):
    expect(page.get_by_role("group", name=re.compile(f"What happened after .*{last_day}"))).to_be_visible()
    page.get_by_label("The record ends there").check()
    press(page, "Show the recommendations")
    expect(page.get_by_role("heading", name="Intervals")).to_be_visible()


def printed_plan(page):
    return page.request.get("/schedule/export/?format=pdf").body()


def test_the_excavator_log_alone_gives_recommendations_and_can_be_undone(empty_site, visit):
    page = visit(empty_site, "planner")
    page.get_by_role("link", name="Import your repair log").click()
    assert not serious_violations(page)
    preview(page, "excavators/excavators.csv")

    says(page, "Rows with problems")
    expect(page.get_by_label("What it holds")).to_have_value("cards")
    expect(page.get_by_label("PM01")).to_have_value("failure")
    expect(page.get_by_label("PM02")).to_have_value("repair")
    assert not serious_violations(page)
    for code in ("PM04", "PM05", "PM06", "PM13"):
        page.get_by_label(code).select_option("inspection")
    press(page, "Check again")
    says(page, "5,485 added")
    press(page, "Import")
    end_the_log(page, "2012")
    expect(page.locator("#records")).to_contain_text("Whole unit")
    assert printed_plan(page).startswith(b"%PDF-")

    page.goto("/import/1/undo/")
    press(page, "Undo the import")
    says(page, "is undone")
    assert page.request.get("/api/v1/equipment/").json()["results"] == []

    preview(page, "excavators/excavators-cleaned.csv")
    expect(page.get_by_role("region", name="Problems").get_by_role("row", name="3454")).to_contain_text(
        "shift"
    )
    with page.expect_download() as download:
        page.get_by_role("link", name="All rows left out").click()
    assert "\n3454," in Path(download.value.path()).read_text(encoding="utf-8")


def test_the_turbine_logs_and_costs_give_a_plan_on_a_phone(empty_site, visit):
    page = visit(empty_site, "planner", PHONE)
    for year, count in ((2016, 16), (2017, 12)):
        preview(page, f"wind-turbines/htw-failures-{year}.csv")
        says(page, f"{count} added")
        expect(page.get_by_label("Kind: value for all rows")).to_have_value("failure")
        assert not scrolls_sideways(page)
        press(page, "Import")
        end_the_log(page, year)

    preview(page, "wind-turbines/HTW_Costs.csv")
    says(page, "5 added")
    page.get_by_text("Other fields").click()
    page.get_by_label("Current interval: value for all rows").fill("300")
    press(page, "Import")
    says(page, "Ready to import")
    press(page, "Import")
    expect(page.get_by_role("heading", name="Intervals")).to_be_visible()
    expect(page.locator("#records")).to_contain_text("300 days")

    costs = {row["element"]: row for row in page.request.get("/api/v1/costs/").json()["results"]}
    assert (costs["GEARBOX"]["planned_cost"], costs["GEARBOX"]["failure_cost"]) == (20000, 100000)
    assert (
        sum(fit["failures"] + fit["left_out"] for fit in page.request.get("/api/v1/fits/").json()["results"])
        >= 28
    )
    page.goto("/schedule/")
    expect(page.locator("#records")).to_contain_text("T06")
    assert printed_plan(page).startswith(b"%PDF-")
