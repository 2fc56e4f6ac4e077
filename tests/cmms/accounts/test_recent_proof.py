import pytest
from django.urls import reverse

from cmms.accounts.models import Authenticator, Identity, Token, User

NEW = "a seal needs its water"


@pytest.fixture
def rui(db):
    rui = User.objects.create_user("rui", "rui@example.com")
    Authenticator.objects.create(user=rui, secret="A" * 32, last_step=0)
    Identity.objects.create(user=rui, issuer="https://login.example.com", subject="rui")
    return rui


@pytest.fixture
def admin(wait, signed_in, ana):
    """Signed in eleven minutes ago."""
    User.objects.filter(pk=ana.pk).update(role="admin")
    wait(minutes=11)
    return signed_in


def accounts():
    return [list(model.objects.values()) for model in (User, Authenticator, Identity, Token)]


@pytest.mark.parametrize(
    ("url", "given"),
    [
        ("/people/add/", {"username": "eve", "role": "admin", "password": NEW}),
        ("/people/ID/edit/", {"username": "rui", "role": "viewer", "email": "e@example.com", "version": 1}),
        ("/people/ID/password/", {"password": NEW}),
        ("/account/tokens/add/", {"name": "ERP"}),
    ],
)
def test_a_form_that_gives_a_way_in_opens_after_the_password(admin, rui, password, url, given):
    url, before = url.replace("ID", str(rui.pk)), accounts()
    for page in (admin.get(url), admin.post(url, given), admin.post(url, given | {"current_password": "no"})):
        assert list(page.context["form"].fields) == ["current_password"]
    assert admin.post(url, {"current_password": password}).url == url
    assert accounts() == before
    admin.post(url, given)
    assert accounts() != before


@pytest.mark.parametrize(
    ("action", "event"),
    [
        ("reset-link", "reset link made"),
        ("two-step/off", "second step turned off"),
        ("unlink", "sign-on unlinked"),
    ],
)
def test_a_button_that_gives_a_way_in_acts_after_the_password(admin, rui, password, logged, action, event):
    url = f"/people/{rui.pk}/{action}/"
    for given, acts in [
        ({}, False),
        ({"current_password": "no"}, False),
        ({"current_password": password}, True),
    ]:
        admin.post(url, given)
        assert (event in [line["event"] for line in logged()]) == acts


def test_a_backup_is_downloaded_after_the_password(admin, password):
    url = "/backups/none.zip/download/"
    assert "Show that it is you" in admin.get(url).text
    assert admin.post(url, {"current_password": password}).url == "/backups/"
    assert admin.get(url).status_code == 404


def test_the_proof_renews_the_key_and_outlasts_a_form_that_it_opened(admin, rui, visitor, password, wait):
    url = f"/people/{rui.pk}/password/"
    (copy := visitor()).cookies["sessionid"] = admin.session.session_key
    admin.post(url, {"current_password": password})
    assert (admin.who, copy.who) == ("ana", None)
    wait(minutes=6)
    assert "current_password" in admin.get(url).context["form"].fields
    assert admin.post(url, {"password": NEW}).status_code == 302
    wait(minutes=5)
    assert "Nothing was saved" in admin.post(url, {"password": NEW}).text


def test_the_api_is_no_way_round_for_a_browser_and_stays_open_to_a_token(admin, ana, rui, visitor):
    script = visitor(headers={"Authorization": f"Token {Token.issue(ana)}"})
    for method, url, given in [
        ("post", "people/", {"username": "eve"}),
        ("patch", f"people/{rui.pk}/", {"email": "e@example.com"}),
        ("post", f"people/{rui.pk}/password/", {"password": NEW}),
        ("post", "tokens/", {"name": "ERP"}),
    ]:
        refused, done = (
            getattr(client, method)(f"/api/v1/{url}", given, content_type="application/json")
            for client in (admin, script)
        )
        assert (refused.status_code, done.status_code // 100) == (403, 2)
    assert admin.get("/api/v1/people/").status_code == 200


def test_someone_with_no_password_must_sign_in_again(wait, browse, rui):
    admin = browse("admin")
    wait(minutes=11)
    before = accounts()
    for url in (f"/people/{rui.pk}/two-step/off/", "/account/"):
        assert (
            "sign out and in again"
            in admin.post(url, {"current_password": "", "email": "e@example.com"}).text
        )
    assert accounts() == before


def test_someone_with_no_password_gets_no_key_to_scan_that_they_could_not_confirm(wait, browse):
    client, url = browse("technician"), reverse("totp-on")
    assert "otpauth:" in client.get(url).text
    wait(minutes=6)
    page = client.get(url).text
    assert ("otpauth:" in page, "sign out and in again" in page) == (False, True)


def test_an_admins_own_password_always_takes_the_old_one(admin, ana):
    admin.sign_in()
    assert admin.post(f"/people/{ana.pk}/password/", {"password": NEW}).url == "/account/password/"
