"""From a scanned code to a closed order to a changed interval, as three people do it."""

import datetime as dt
import re

import pytest
from playwright.sync_api import expect

from tests.browsing import DESKTOP, PHONE, scrolls_sideways, serious_violations, sign_in
from tests.processes import wait_until
from tests.repaircards.crew import PHOTO, listed

pytestmark = pytest.mark.browser


def seal_fit(page):
    fits = listed(page, "fits", group="PUMP")
    return next(fit for fit in fits if (fit["element"], fit["work"]) == ("mechanical-seal", "repair"))


def check(page):
    assert not scrolls_sideways(page)
    if page.viewport_size == PHONE:
        assert not serious_violations(page)


def press(page, name):
    """The next step is on screen without scrolling, and on a phone large and under the thumb."""
    button = page.locator(".button", has_text=re.compile(f"^{name}$"))
    expect(button).to_be_visible()
    page.wait_for_load_state()
    if page.viewport_size == PHONE:
        box = button.bounding_box()
        assert box["height"] >= 44
        assert PHONE["height"] / 2 < box["y"] <= PHONE["height"] - box["height"]
    with page.expect_navigation():
        button.click()


@pytest.mark.parametrize(("size", "serial"), [(PHONE, "P-106"), (DESKTOP, "P-108")], ids=["phone", "desktop"])
def test_from_a_scanned_code_to_a_changed_interval(size, serial, demo_site, visit):
    planner = visit(demo_site, "planner", size)
    code, before = f"/scan/{listed(planner, 'equipment', q=serial)[0]['id']}/", seal_fit(planner)
    problem = f"Spraying water at {serial}"

    requester = visit(demo_site, None, size)
    requester.goto(code)
    sign_in(requester, demo_site, "requester")
    requester.get_by_label("What is wrong").fill(problem)
    requester.get_by_label("Photos or files").set_input_files(PHOTO)
    check(requester)
    press(requester, "Send request")

    planner.goto("/")
    planner.get_by_role("link", name=problem, exact=True).click()
    press(planner, "Accept")
    planner.get_by_label("Yes: the unit cannot").check()
    planner.get_by_label("Assignee").select_option("technician")
    check(planner)
    press(planner, "Open work order")

    technician = visit(demo_site, "technician", size)
    technician.goto("/my-work/")
    check(technician)
    technician.goto(code)
    technician.get_by_role("link", name=problem).click()
    press(technician, "Start")
    technician.locator(".files img").scroll_into_view_if_needed()
    expect(technician.locator(".files img")).to_have_js_property("naturalWidth", 480)
    check(technician)
    press(technician, "Close out")
    technician.get_by_label("What broke").select_option("mechanical-seal")
    technician.get_by_label("Failure type").select_option("Seal leak")
    technician.get_by_label("Replaced").check()
    technician.get_by_label("Your hours").fill("2")
    check(technician)
    press(technician, "Complete the work")

    planner.reload()
    press(planner, "Approve and close")
    requester.goto("/")
    expect(requester.get_by_role("listitem").filter(has_text=problem)).to_contain_text("Closed")

    def refitted():
        fit = seal_fit(planner)
        return fit["failures"] == before["failures"] + 1 and fit

    assert wait_until(refitted)["interval"] != pytest.approx(before["interval"], rel=1e-4)
    [card] = listed(planner, "cards", q=problem)
    assert (card["remedy"], card["cost"]) == ("replaced", 96)  # two hours at the technician's last rate

    def next_seal_job():
        jobs = listed(planner, "schedule", equipment=serial)
        return min((job["due_on"] for job in jobs if job["element"] == "mechanical-seal"), default="9999")

    wait_until(lambda: next_seal_job() > str(dt.date.today() + dt.timedelta(days=100)))


def test_checklist_answers_are_saved_on_the_way_to_close_out(demo_site, visit):
    page = visit(demo_site, "technician", PHONE)
    page.goto(f"/work-orders/{listed(page, 'work-orders', q='Q-103 Trip-test')[0]['id']}/")
    press(page, "Start")
    page.get_by_label("OK", exact=True).check()
    page.get_by_label("Opening time").fill("95")
    check(page)
    press(page, "Close out")
    expect(page.get_by_text("Not OK: Opening time, 95 ms (30 to 60 ms)")).to_be_visible()
    expect(page.get_by_label("Faulty element")).to_be_hidden()
    page.get_by_label("Yes: open a repair order").check()
    page.get_by_label("Faulty element").select_option("trip-coil")
    press(page, "Complete the work")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Failure: Trip coil")
