import pytest
from playwright.sync_api import expect

from tests.browsing import PHONE, scrolls_sideways, serious_violations

pytestmark = pytest.mark.browser


def test_a_part_taken_on_a_phone_reaches_the_reorder_list_and_is_received(demo_site, visit):
    planner = visit(demo_site, "planner")
    planner.goto(
        "/work-orders/add/?title=New+separator&equipment=C-101&element=oil-separator&kind=maintenance"
    )
    planner.get_by_role("button", name="Save").click()
    expect(planner.get_by_role("heading", level=1)).to_contain_text("New separator")
    planner.goto("/stock-movements/add/?part=SEP-75&kind=count&quantity=2")
    planner.get_by_role("button", name="Save").click()
    expect(planner.get_by_role("heading", level=1)).to_contain_text("Count")

    phone = visit(demo_site, "technician", PHONE)
    phone.get_by_label("Find anything").fill("new separator")
    phone.keyboard.press("Enter")
    phone.get_by_role("link", name="New separator").first.click()
    expect(phone.get_by_text("is under warranty")).to_be_visible()
    phone.get_by_role("button", name="Take 1 pc SEP-75").click()
    expect(phone.locator("#parts")).to_contain_text("1 pc · 195")
    assert not scrolls_sideways(phone)
    assert not serious_violations(phone)

    planner.goto("/parts/reorder/")
    planner.get_by_role("link", name="SEP-75").click()
    planner.get_by_role("link", name="Receive").click()
    planner.get_by_label("Quantity").fill("4")
    planner.get_by_role("button", name="Save").click()
    expect(planner.get_by_role("heading", level=1)).to_contain_text("Receipt")
    planner.goto("/parts/reorder/")
    expect(planner.get_by_role("table")).not_to_contain_text("SEP-75")
    assert not serious_violations(planner)
