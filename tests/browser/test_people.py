import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from playwright.sync_api import expect

from tests.browsing import PHONE, scrolls_sideways, serious_violations

pytestmark = pytest.mark.browser


def press(page, name):
    page.get_by_role("button", name=name).click()


def test_a_new_technician_sees_their_shop_and_hears_of_their_work(demo_site, visit):
    admin, site = visit(demo_site, "admin"), replace(demo_site, password="a long first password")
    admin.goto("/people/add/")
    admin.get_by_label("Username").fill("rui")
    admin.get_by_label("Password").fill(site.password)
    admin.get_by_label("Role").select_option("technician")
    admin.get_by_label("Pulp shop").check()
    assert not serious_violations(admin)
    press(admin, "Save")
    expect(admin.get_by_text("Saved rui.")).to_be_visible()
    admin.goto("/work-orders/add/?equipment=P-101&kind=repair&assignee=rui&title=Check+the+seal")
    press(admin, "Save")
    expect(admin.get_by_role("heading", name="Check the seal")).to_be_visible()

    rui = visit(site, "rui", PHONE)
    rui.get_by_role("link", name="Notifications 1 new").click()
    rui.get_by_role("link", name="Check the seal").click()
    expect(rui.get_by_role("link", name="Notifications", exact=True)).to_be_visible()
    rui.goto("/account/")
    assert (serious_violations(rui), scrolls_sideways(rui)) == ([], False)
    rui.get_by_role("link", name="New token").click()
    rui.get_by_label("Name").fill("Phone")
    press(rui, "Create token")
    headers = {"Authorization": f"Token {rui.get_by_label('Token').input_value()}"}
    units = rui.request.get("/api/v1/equipment/", headers=headers).json()["results"]
    assert {unit["location"] for unit in units} == {"PULP"}
    rui.get_by_role("link", name="Done").click()
    press(rui, "Revoke Phone")
    expect(rui.get_by_text("Revoked Phone.")).to_be_visible()
    assert rui.request.get("/api/v1/equipment/", headers=headers).status == 401


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.send_response(204)
        self.end_headers()


def test_the_worker_delivers_a_webhooks_test(demo_site, visit):
    admin = visit(demo_site, "admin")
    with HTTPServer(("127.0.0.1", 0), Receiver) as receiver:
        threading.Thread(target=receiver.handle_request, daemon=True).start()
        admin.goto("/webhooks/add/")
        admin.get_by_label("Name").fill("Local")
        admin.get_by_label("Address", exact=False).first.fill(f"http://127.0.0.1:{receiver.server_port}/")
        admin.get_by_label("Low stock").check()
        admin.get_by_label("Allow private addresses").check()
        press(admin, "Save")
        press(admin, "Send a test")
        expect(admin.get_by_text("Sent", exact=True)).to_be_visible()
    assert not serious_violations(admin)
