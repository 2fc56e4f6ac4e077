import socketserver
import threading
from email import message_from_bytes

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import transaction
from django.utils import timezone

from cmms import environment
from cmms.accounts.models import User
from cmms.background.outgoing import RETRY_AFTER
from cmms.notifications.events import Event
from cmms.notifications.mailing import send_waiting_mail
from cmms.notifications.models import Mail, Notice
from cmms.notifications.sending import notify

pytestmark = pytest.mark.django_db


class Smtp(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"RCPT") and self.server.is_full:
                self.wfile.write(b"452 mailbox full\r\n")
                continue
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                self.server.messages.append(message_from_bytes(b"".join(iter(self.rfile.readline, b".\r\n"))))
            self.wfile.write(b"250 ok\r\n")


@pytest.fixture
def smtp(settings):
    with socketserver.TCPServer(("127.0.0.1", 0), Smtp) as server:
        server.messages, server.is_full = [], False
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        settings.DEFAULT_FROM_EMAIL, settings.PUBLIC_URL = "cmms@example.com", "https://cmms.example.com"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def reader(name="ana", **fields):
    return User.objects.create(username=name, **{"email": f"{name}@example.com", **fields})


def test_a_repeat_does_nothing_unless_the_first_was_rolled_back():
    ana = reader()
    with transaction.atomic():
        notify(Event.DUE, [ana], "never happened", "/", once="1")
        transaction.set_rollback(True)
    for subject in ("first", "second"):
        notify(Event.DUE, [ana, ana], subject, "/", once="1")
    assert [notice.subject for notice in ana.notices.all()] == ["first"]
    assert not Mail.objects.exists()  # no mail server is set


def test_each_person_is_told_as_they_chose(smtp):
    people = [reader(channel, notice_choices={"due": channel}) for channel in ("email", "app", "off")]
    notify(Event.DUE, [*people, reader("gone", is_active=False), reader("unreachable", email="")], "S", "/")
    send_waiting_mail()
    assert {notice.person.username for notice in Notice.objects.all()} == {"email", "app", "unreachable"}
    assert [message["To"] for message in smtp.messages] == ["email@example.com"]


def test_waiting_notices_make_one_message_with_peoples_text_only_in_the_body(smtp):
    ana = reader()
    notify(Event.ASSIGNED, [ana], "Насос\r\nBcc: spy@example.com\r\n.\r\n", "/work-orders/1/")
    notify(Event.DUE, [ana], "Belt", "/work-orders/2/")
    send_waiting_mail(), send_waiting_mail()
    [message] = smtp.messages
    assert message["Subject"] == "Adaptive CMMS: Work assigned, Work due"
    assert "spy" not in str(message.items())
    body = message.get_payload(decode=True).decode()
    assert "Насос" in body
    assert "https://cmms.example.com/work-orders/2/" in body


def test_mail_is_retried_later_and_in_the_end_given_up(smtp, browse):
    smtp.is_full = True
    notify(Event.DUE, [reader()], "S", "/")
    send_waiting_mail(), send_waiting_mail()
    assert (Mail.objects.get().attempts, Mail.objects.get().state) == (1, "waiting")
    assert "mailbox full" in browse("admin").get("/email/").text
    for _wait in RETRY_AFTER:
        Mail.objects.update(next_try_at=timezone.now())
        send_waiting_mail()
    assert (Mail.objects.get().attempts, Mail.objects.get().state) == (7, "failed")


def test_only_one_worker_takes_a_message(smtp):
    notify(Event.DUE, [reader()], "S", "/")
    assert [mail.claim() for mail in (Mail.due().get(), Mail.due().get())] == [True, False]


def test_the_test_button_reports_what_happened(smtp, browse, api):
    assert "no e-mail address" in browse("admin").post("/email/test/", follow=True).text
    User.objects.update(email="admin@example.com")
    assert "was sent to admin@example.com" in browse("admin").post("/email/test/", follow=True).text
    smtp.is_full = True
    assert "mailbox full" in api("admin").post("/api/v1/email/test/").text
    assert len(smtp.messages) == 1


def test_the_bell_counts_until_the_notices_are_seen(browse, person):
    notify(Event.REQUEST_DECIDED, [person("requester")], "<b>Leak</b>", "/")
    notify(Event.DUE, [person("planner")], "Not yours", "/")
    client, one_new = browse("requester"), '1<span class="unseen"> new'
    assert one_new in client.get("/").text
    page = client.get("/notifications/").text
    assert "&lt;b&gt;Leak" in page
    assert ">New<" in page
    assert "Not yours" not in page
    assert one_new not in client.get("/").text


def test_the_api_lists_and_marks_only_ones_own(api, person):
    for subject in "ab":
        notify(Event.DUE, [person("planner"), person("manager")], subject, "/")
    client, about_a = api("planner"), [notice.pk for notice in Notice.objects.filter(subject="a")]
    assert client.post("/api/v1/notifications/read/", {"ids": about_a}).status_code == 204
    assert [
        each["subject"] for each in client.get("/api/v1/notifications/?is_read=false").json()["results"]
    ] == ["b"]
    client.post("/api/v1/notifications/read/")
    assert [notice.person.username for notice in Notice.objects.filter(is_read=False)] == ["manager"] * 2


def test_the_mail_server_is_read_from_its_url(monkeypatch):
    monkeypatch.setenv("CMMS_EMAIL_URL", "smtp+tls://cmms%40example.com:p%2Fw@mail.example.com")
    monkeypatch.delenv("CMMS_EMAIL_FROM", raising=False)
    assert environment.mail_server() == environment.MailServer(
        "mail.example.com", 587, "smtp+tls", "cmms@example.com", "p/w", "cmms@example.com"
    )


@pytest.mark.parametrize(
    "url", ["host", "imap://host:1", "smtp://u:hunter2/x@host", "smtp://", "smtp://host"]
)
def test_a_wrong_mail_setting_is_named_without_its_password(monkeypatch, url):
    monkeypatch.setenv("CMMS_EMAIL_URL", url)
    monkeypatch.delenv("CMMS_EMAIL_FROM", raising=False)
    with pytest.raises(ImproperlyConfigured, match=r"CMMS_EMAIL_(URL|FROM)") as refusal:
        environment.mail_server()
    assert "hunter2" not in str(refusal.value)
