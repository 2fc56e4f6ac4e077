"""The only connections made here go to the loopback server that the test starts."""

import base64
import hmac
import json
import socket
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from django.utils import timezone

from cmms.notifications.events import Event
from cmms.notifications.sending import notify
from cmms.webhooks import posting
from cmms.webhooks.addresses import is_public, url_problem
from cmms.webhooks.delivering import deliver_waiting
from cmms.webhooks.models import Delivery, Webhook

pytestmark = pytest.mark.django_db
PUBLIC = "93.184.216.34"


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.calls.append(
            (self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"])))
        )
        if self.server.status is None:
            with suppress(OSError):
                while not self.server.ending.wait(0.02):
                    self.wfile.write(b"H")
            return
        self.send_response_only(self.server.status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()


@pytest.fixture(autouse=True)
def receiver(monkeypatch):
    """Also replaces the resolver with `names`, and stops any other connection before it is made."""
    with HTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.calls, server.dialled, server.status, server.ending = [], [], 200, threading.Event()
        server.names = {"127.0.0.1": [["127.0.0.1"]]}

        def resolve(host, port, **_options):
            answers = server.names[host]
            return [(0, 0, 0, "", (ip, port)) for ip in (answers.pop(0) if answers[1:] else answers[0])]

        def connect(address, timeout):
            server.dialled.append(address[0])
            if address != server.server_address:
                raise ConnectionRefusedError("stopped by the test")
            line = socket.socket()
            line.settimeout(timeout)
            line.connect(server.server_address)
            return line

        monkeypatch.setattr(socket, "getaddrinfo", resolve)
        monkeypatch.setattr(socket, "create_connection", connect)
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.ending.set()
        server.shutdown()


def hook(receiver, host="127.0.0.1", scheme="http", **fields):
    url = f"{scheme}://{host}:{receiver.server_port}/in/é?a=1"
    return Webhook.objects.create(url=url, **{"name": "ERP", "allow_private": True, **fields})


def announce():
    notify(Event.LOW_STOCK, [], "Seals are low", "/parts/1/", data={"part": "S-1"})
    deliver_waiting()
    return Delivery.objects.first()


def test_a_message_arrives_once_and_is_signed(receiver, api):
    secret = api("admin").get(f"/api/v1/webhooks/{hook(receiver).pk}/secret/").json()["secret"]
    hook(receiver, name="off", is_active=False), hook(receiver, name="other events", events="due, overdue")
    assert announce().state == "sent"
    deliver_waiting()
    [(path, headers, body)] = receiver.calls
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.{body.decode()}"
    digest = hmac.new(base64.b64decode(secret[6:]), signed.encode(), "sha256").digest()
    assert (path, headers["webhook-signature"]) == (
        "/in/%C3%A9?a=1",
        f"v1,{base64.b64encode(digest).decode()}",
    )
    assert json.loads(body)["type"] == "low_stock"
    assert json.loads(body)["data"] == {"subject": "Seals are low", "url": "/parts/1/", "part": "S-1"}


@pytest.mark.parametrize("status", [500, 404, 307])
def test_a_refusal_or_redirect_is_retried_later_under_the_same_id(receiver, status):
    hook(receiver)
    receiver.status = status
    delivery = announce()
    deliver_waiting()
    assert (delivery.state, len(receiver.calls)) == ("waiting", 1)
    assert str(status) in delivery.problem
    receiver.status = 204
    Delivery.objects.update(next_try_at=timezone.now())
    deliver_waiting()
    assert Delivery.objects.values_list("state", "attempts", "problem").get() == ("sent", 2, "")
    assert len({headers["webhook-id"] for _path, headers, _body in receiver.calls}) == 1


def test_an_answer_that_drips_is_cut_off(receiver, monkeypatch):
    monkeypatch.setattr(posting, "TIMEOUT_SECONDS", 0.3)
    hook(receiver)
    receiver.status = None
    assert announce().problem.startswith("No answer")


def test_https_never_falls_back_to_plain_text(receiver, monkeypatch):
    monkeypatch.setattr(posting, "TIMEOUT_SECONDS", 0.3)
    monkeypatch.setattr(Receiver, "handle", lambda self: receiver.calls.append(self.rfile.read(1)))
    hook(receiver, scheme="https")
    assert announce().problem.startswith("No answer")
    assert receiver.calls == [b"\x16"]  # the first byte of a TLS handshake


@pytest.mark.parametrize("answer", [["127.0.0.1"], [PUBLIC, "127.0.0.1"]])
def test_a_name_that_leads_to_a_private_address_is_not_called(receiver, answer):
    receiver.names["erp.test"] = [answer]
    hook(receiver, "erp.test", allow_private=False)
    delivery = announce()
    assert (delivery.state, receiver.dialled) == ("failed", [])
    assert "127.0.0.1 is a private address" in delivery.problem


def test_the_address_that_was_checked_is_the_one_dialled(receiver):
    receiver.names["erp.test"] = [[PUBLIC], ["127.0.0.1"]]
    hook(receiver, "erp.test", allow_private=False)
    announce()
    assert (receiver.dialled, receiver.calls) == ([PUBLIC], [])


def test_a_receiver_that_is_down_costs_one_try_a_turn(receiver):
    receiver.names["down.test"] = [[PUBLIC]]
    hook(receiver, "down.test", name="down"), hook(receiver)
    notify(Event.DUE, [], "S", "/")
    announce()
    assert (receiver.dialled.count(PUBLIC), len(receiver.calls)) == (1, 2)


def test_which_addresses_are_public():
    private = """127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 224.0.0.1
        255.255.255.255 ::1 :: fe80::1%eth0 fd00::1 fec0::1 ff02::1 ::ffff:10.0.0.1 ::10.0.0.1
        64:ff9b::10.0.0.1 2002:a00:1::"""
    assert not list(filter(is_public, private.split()))
    assert all(map(is_public, [PUBLIC, "172.32.0.1", "2606:2800:220:1::1", f"64:ff9b::{PUBLIC}"]))


def test_which_urls_can_be_saved():
    wrong = [
        "ftp://a/",
        "a.test",
        "http://",
        "http://a:x/",
        "http://u:p@a/",
        "http://a/\r\nX: y",
        "http://a..b/",
    ]
    assert all(url_problem(url, allow_private=True) for url in wrong)
    for url in ("http://localhost/", "http://[::1]:8/", "https://10.0.0.1/"):
        assert url_problem(url, allow_private=False)
        assert not url_problem(url, allow_private=True)
    assert not url_problem("https://erp/hook?x=1", allow_private=False)


def test_adding_testing_and_resending(receiver, browse, api):
    admin = browse("admin")
    given = {
        "name": "ERP",
        "url": f"http://127.0.0.1:{receiver.server_port}/",
        "events": ["due"],
        "is_active": "on",
    }
    assert "private address" in admin.post("/webhooks/add/", given).text
    page = admin.post("/webhooks/add/", given | {"allow_private": "on"}).url
    log = admin.post(f"{page}test/").url
    assert "still being tried" in admin.post(f"{log}resend/").text
    deliver_waiting()
    assert api("admin").post(f"/api/v1{log}resend/").json()["state"] == "waiting"
    assert "no event" in api("admin").patch(f"/api/v1{page}", {"events": "rain"}).text
    api("admin").patch(f"/api/v1{page}", {"is_active": False})
    assert "switched off" in api("admin").post(f"/api/v1{page}test/").text
    deliver_waiting()
    assert ([each.state for each in Delivery.objects.all()], len(receiver.calls)) == (["failed", "sent"], 1)


def test_the_secret_can_be_replaced_and_is_in_no_list_or_history(receiver, browse, api):
    webhook, admin = hook(receiver), browse("admin")
    old = webhook.secret().text
    new = api("admin").post(f"/api/v1/webhooks/{webhook.pk}/secret/").json()["secret"]
    assert old != new
    assert new in admin.get(webhook.get_absolute_url()).text
    shown = [admin.get(url).text for url in ("/api/v1/webhooks/", "/webhooks/export/?format=csv")]
    assert "whsec_" not in str([shown, list(webhook.history.values())])
