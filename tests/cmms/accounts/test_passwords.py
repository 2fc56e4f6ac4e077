import datetime as dt
import re

import pytest
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from cmms.accounts.models import ResetRequest, Token, User
from cmms.accounts.passwords import reset_path, send_reset_links

NEW = "quite another phrase"
TWICE = {"new_password1": NEW, "new_password2": NEW}


@pytest.fixture
def mail(settings, mailoutbox):
    settings.EMAIL_HOST, settings.PUBLIC_URL = "mail.example.com", "https://cmms.example.com"
    settings.ALLOWED_HOSTS = ["*"]
    return mailoutbox


def choose(browser, link):
    opened = browser.get(link)
    return browser.post(opened.url, TWICE) if opened.status_code == 302 else opened


def test_a_change_takes_the_current_password_and_signs_out_other_browsers(signed_in, visitor, password):
    (other := visitor()).sign_in()

    def errors(**given):
        page = signed_in.post("/account/password/", TWICE | {"current_password": password} | given)
        return list(page.context["form"].errors) if page.status_code == 200 else []

    assert errors(current_password="wrong") == ["current_password"]
    assert errors(new_password2="something else") == ["new_password2"]
    for weak in ("eleven char", "1qaz2wsx3edc", "ana@example.com"):
        assert errors(new_password1=weak, new_password2=weak) == ["new_password2"]
    assert (other.who, errors()) == ("ana", [])
    assert (signed_in.who, other.who) == ("ana", None)
    assert [other.sign_in("ana", each).status_code for each in (password, NEW)] == [200, 302]


@pytest.mark.parametrize("word", ["Maintenance", "AdaptiveCMMS", "Administrator", "technician", "Riverside"])
def test_an_obvious_word_adds_nothing_to_a_passwords_length(settings, word):
    settings.PUBLIC_URL = "https://cmms.riverside-mill.example"
    with pytest.raises(ValidationError, match="easy to guess here"):
        validate_password(f"{word} of 11 more")
    validate_password(f"{word} and 12 more")


def test_a_mailed_link_leads_to_the_public_address_and_works_once(signed_in, visitor, mail, logged):
    browser = visitor()
    browser.post("/login/forgotten/", {"email": "ANA@example.com"}, HTTP_HOST="elsewhere.example")
    send_reset_links(), send_reset_links()
    [message] = mail
    path = re.search(r"https://cmms\.example\.com(/\S+)", message.body)[1]
    assert message.to == ["ana@example.com"]
    assert choose(browser, path).url == "/login/"
    assert (browser.who, signed_in.who) == (None, None)
    assert "no longer works" in choose(visitor(), path).text
    assert browser.sign_in("ana", NEW).status_code == 302
    assert path.split("/")[-2] not in f"{logged()}{list(ResetRequest.objects.values())}"


def test_asking_does_the_same_whoever_has_the_address(ana, visitor, mail):
    User.objects.create_user("gone", "gone@example.com", "a password", is_active=False)
    User.objects.create_user("sso", "sso@example.com")
    seen = set()
    for name in ("ana", "gone", "sso", "nobody"):
        with CaptureQueriesContext(connection) as queries:
            answer = visitor().post("/login/forgotten/", {"email": f"{name}@example.com"}, follow=True)
        seen.add((answer.status_code, str(*answer.context["messages"]), len(queries)))
    assert (len(seen), mail) == (1, [])
    send_reset_links()
    assert [message.to for message in mail] == [["ana@example.com"]]


def test_a_mailbox_cannot_be_flooded(ana, visitor, mail):
    answers = [visitor().post("/login/forgotten/", {"email": ana.email}).status_code for _ask in range(5)]
    send_reset_links()
    assert (answers, len(mail)) == ([302, 302, 302, 429, 429], 3)


def test_a_link_waits_for_the_mail_server_but_not_for_ever(ana, mail, monkeypatch, wait):
    def refuse(_message):
        raise ConnectionRefusedError

    ResetRequest.objects.create(email=ana.email, next_try_at=timezone.now())
    with monkeypatch.context() as outage:
        outage.setattr("django.core.mail.EmailMessage.send", refuse)
        send_reset_links()
    for minutes in (2, 60):
        wait(minutes=minutes)
        send_reset_links()
    assert (len(mail), ResetRequest.objects.count()) == (1, 0)


@pytest.mark.parametrize("missing", ["EMAIL_HOST", "PUBLIC_URL"])
def test_without_mail_or_a_public_address_the_page_sends_people_to_an_admin(
    ana, visitor, mail, settings, missing
):
    setattr(settings, missing, "")
    assert "Ask an admin" in visitor().post("/login/forgotten/", {"email": ana.email}).text
    assert not ResetRequest.objects.exists()


@pytest.mark.parametrize("change", [{"is_active": False}, {"email": "new@example.com"}, "an hour"])
def test_a_link_goes_stale(ana, visitor, monkeypatch, logged, change):
    path = reset_path(ana)
    if change == "an hour":
        later = default_token_generator._now() + dt.timedelta(minutes=61)
        monkeypatch.setattr(default_token_generator, "_now", lambda: later)
    else:
        User.objects.update(**change)
    assert "no longer works" in choose(visitor(), path).text
    assert logged()[-1]["event"] == "wrong reset link"


def test_an_admin_adds_someone_with_a_link_in_place_of_a_password(browse, visitor):
    admin = browse("admin")
    added = admin.post("/people/add/", {"username": "rui", "role": "technician", "is_active": "on"})
    [(_label, link)] = admin.post(f"{added.url}reset-link/").context["secrets"]
    choose(browser := visitor(), link)
    browser.sign_in("rui", NEW)
    assert browser.who == "rui"


def test_a_command_lets_a_locked_out_admin_back_in(signed_in, visitor, command):
    for _try in range(10):
        visitor().sign_in("ana", "wrong")
    assert visitor().sign_in("ana", command("setpassword", "ana")).status_code == 302
    assert signed_in.who is None


def test_the_address_that_links_go_to_changes_only_with_the_password(ana, signed_in, visitor, password):
    shown = {field.name: field.value() or "" for field in signed_in.get("/account/").context["form"]}
    script = visitor(headers={"Authorization": f"Token {Token.issue(ana)}"})

    def in_browser(**given):
        return signed_in.post("/account/", shown | given).status_code == 302

    def by_token(**given):
        return script.patch("/api/v1/account/", given, content_type="application/json").status_code == 200

    for number, change in enumerate((in_browser, by_token)):
        address = f"new{number}@example.com"
        assert not change(email=address)
        assert not change(email=address, current_password="wrong")
        assert User.objects.get().email != address
        assert change(email=address, current_password=password)
        assert User.objects.get().email == address
    assert not by_token(email="other@example.com", current_password="\ud800")
    assert by_token(first_name="Ana", email=address)
