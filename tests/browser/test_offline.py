"""Reports made with no signal."""

import datetime as dt

import pytest
from playwright.sync_api import expect

from tests.browsing import PHONE, scrolls_sideways, serious_violations, sign_in
from tests.processes import wait_until
from tests.repaircards.crew import PHOTO, listed

pytestmark = pytest.mark.browser
HAS_COPY = "async () => Boolean(navigator.serviceWorker.controller && await caches.match('/offline/'))"


def report(page, text):
    page.get_by_label("What happened").fill(text)
    page.get_by_role("button", name="Report failure").dblclick()


def report_offline(page, serial, text):
    page.goto(f"/report/?equipment={serial}")
    page.context.set_offline(True)
    report(page, text)
    expect(page.get_by_text("when the signal returns")).to_be_visible()


def test_a_code_scanned_with_no_signal_becomes_one_card_with_its_time_and_photo(demo_site, visit):
    page = visit(demo_site, "technician", PHONE)
    unit = listed(page, "equipment", q="F-101")[0]
    wait_until(lambda: page.evaluate(HAS_COPY))
    page.context.set_offline(True)
    page.goto(f"/scan/{unit['id']}/")
    expect(page.get_by_label("Unit")).to_have_value("F-101")
    assert not scrolls_sideways(page)
    assert not serious_violations(page)
    now = dt.datetime.now(dt.UTC)
    page.clock.set_fixed_time(now - dt.timedelta(hours=2))
    page.get_by_label("What broke").select_option("v-belts")
    page.get_by_label("Photos or files").set_input_files(PHOTO)
    report(page, "Snapped underground")
    expect(page.get_by_text("when the signal returns")).to_be_visible()
    page.reload()
    expect(page.get_by_text("when the signal returns")).to_be_visible()

    page.clock.set_fixed_time(now)
    page.context.set_offline(False)
    expect(page.get_by_text("Sent.")).to_be_visible()
    [card] = listed(page, "cards", q="Snapped underground")
    age = now - dt.datetime.fromisoformat(card["started_at"])
    assert (card["element"], age.total_seconds()) == ("v-belts", pytest.approx(7200, abs=300))
    [order] = listed(page, "work-orders", q="Snapped underground")
    assert [file["name"] for file in listed(page, "attachments", order=order["id"])] == ["leak.jpg"]


def test_an_answer_lost_on_the_way_back_makes_no_second_card(demo_site, visit):
    page = visit(demo_site, "technician", PHONE, service_workers="block")
    page.goto("/report/?equipment=F-102")
    page.route("**/report/", lambda route: (route.fetch(), route.abort()), times=1)
    report(page, "Answer lost")
    expect(page.get_by_text("when the signal returns")).to_be_visible()
    assert len(listed(page, "cards", q="Answer lost")) == 1
    page.goto("/my-work/")
    expect(page.get_by_text("Sent.")).to_be_visible()
    assert len(listed(page, "cards", q="Answer lost")) == 1


def test_a_report_outlives_its_session_and_waits_for_its_own_author(demo_site, visit):
    page = visit(demo_site, "technician", PHONE)
    report_offline(page, "F-103", "Session over")
    page.context.clear_cookies()
    page.context.set_offline(False)
    page.get_by_role("link", name="Sign in").click()
    sign_in(page, demo_site, "manager")
    expect(page.get_by_text("Someone else's report")).to_be_visible()
    assert not listed(page, "cards", q="Session over")
    page.context.clear_cookies()
    page.goto("/")
    sign_in(page, demo_site, "technician")
    wait_until(lambda: page.request.get("/outbox/session/", max_redirects=0).ok)
    assert len(wait_until(lambda: listed(page, "cards", q="Session over"))) == 1


def test_a_refused_report_is_kept_until_it_is_corrected(demo_site, visit):
    page = visit(demo_site, "technician", PHONE)
    page.goto("/report/?equipment=F-105")
    page.get_by_text("Photo, time and failure type").click()
    page.get_by_label("When").fill("1950-01-01T10:00")
    page.context.set_offline(True)
    report(page, "Wrong year")
    expect(page.get_by_text("when the signal returns")).to_be_visible()
    page.context.set_offline(False)
    expect(page.get_by_text("before F-105 was commissioned")).to_be_visible()
    page.goto("/my-work/")
    page.get_by_role("link", name="Correct it").click()
    expect(page.get_by_label("What happened")).to_have_value("Wrong year")
    page.get_by_label("When").fill("")
    page.get_by_role("button", name="Report failure").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Wrong year")
    assert page.evaluate("outbox.all()") == []
    assert len(listed(page, "cards", q="Wrong year")) == 1
