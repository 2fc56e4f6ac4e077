import http.client
import socket
from contextlib import closing
from dataclasses import replace
from urllib.parse import urlsplit

import pytest
from django.core.exceptions import ImproperlyConfigured

from cmms import environment
from cmms.accounts.models import Authenticator, Identity, User
from cmms.accounts.oidc.provider import _discover
from tests.sign_on import CLIENT_ID, CLIENT_SECRET, new_key, running_provider


@pytest.fixture(scope="module")
def server():
    with running_provider() as provider:
        yield provider


@pytest.fixture(autouse=True)
def provider(server, settings):
    server.reset()
    _discover.cache_clear()
    settings.OIDC = environment.SignOn(server.url, CLIENT_ID, CLIENT_SECRET, "Acme")
    return server


def way_back(address):
    """Where the provider sends the browser."""
    parts = urlsplit(address)
    with closing(http.client.HTTPConnection(parts.netloc)) as line:
        line.request("GET", f"{parts.path}?{parts.query}")
        return line.getresponse().headers["Location"]


def sign_on(browser, next_url=""):
    answer = browser.get(way_back(browser.get("/login/oidc/", {"next": next_url}).url), follow=True)
    return browser.who, answer


def link(browser, password):
    leaving = browser.post("/account/sign-on/link/", {"current_password": password})
    return browser.get(way_back(leaving["Refresh"].partition("url=")[2]), follow=True)


def admit_newcomers(settings, *domains):
    settings.OIDC = replace(settings.OIDC, role="requester", domains=frozenset(domains))


def test_a_prepared_account_is_linked_by_its_verified_address_and_then_by_subject(ana, visitor, provider):
    assert "Sign in with Acme" in visitor().get("/login/").text
    who, answer = sign_on(visitor(), "/equipment/")
    assert (who, answer.redirect_chain[-1][0]) == ("ana", "/equipment/")
    provider.claims |= {"email": "married@example.com", "role": "admin"}
    who, answer = sign_on(visitor(), "https://elsewhere.example/")
    assert (who, answer.redirect_chain[-1][0], User.objects.get().role) == ("ana", "/", "planner")


@pytest.mark.parametrize("verified", [False, "false", None])
def test_an_unverified_address_takes_over_no_account(ana, visitor, provider, settings, verified):
    admit_newcomers(settings, "*")
    provider.claims |= {"email_verified": verified, "preferred_username": "ana"}
    assert (sign_on(visitor())[0], User.objects.count(), Identity.objects.count()) == (None, 1, 0)


def test_an_address_that_passed_to_someone_else_opens_nothing(ana, visitor, provider):
    sign_on(visitor())
    provider.claims["sub"] = "43"
    assert sign_on(visitor())[0] is None


def test_an_account_in_use_is_linked_only_from_inside(signed_in, visitor, provider, password):
    who, answer = sign_on(visitor())
    assert (who, "Sign in with your password first" in answer.text) == (None, True)
    assert "Refresh" not in signed_in.post("/account/sign-on/link/", {"current_password": "wrong"})
    assert "You can now sign in with Acme" in link(signed_in, password).text
    assert (provider.asked["prompt"], sign_on(visitor())[0]) == ("login", "ana")
    signed_in.post("/account/sign-on/unlink/", {"current_password": password})
    assert sign_on(visitor())[0] is None


def test_a_sign_on_belongs_to_one_account_until_an_admin_unlinks_it(ana, visitor, browse, password):
    sign_on(hers := visitor())
    User.objects.create_user("rui", password=password)
    (rui := visitor()).sign_in("rui")
    assert "belongs to another account" in link(rui, password).text
    browse("admin").post(f"/people/{ana.pk}/unlink/")
    link(rui, password)
    assert (hers.who, sign_on(visitor())[0]) == (None, "rui")


def test_a_stranger_gets_no_account_unless_a_role_and_their_domain_are_set(ana, visitor, provider, settings):
    provider.claims |= {"email": "Ana@plant.example", "given_name": "Ana", "family_name": "Reis"}
    assert "No account here" in sign_on(visitor())[1].text
    admit_newcomers(settings, "ant.example")
    assert sign_on(visitor())[0] is None
    admit_newcomers(settings, "plant.example")
    provider.claims["email_verified"] = False
    assert sign_on(visitor())[0] is None
    provider.claims["email_verified"] = True
    new = User.objects.get(username=sign_on(visitor())[0])
    assert (new.username, str(new), new.role, new.has_password) == ("Ana2", "Ana Reis", "requester", False)


def test_someone_without_a_password_cannot_give_themselves_one(ana, visitor, provider, settings, wait):
    admit_newcomers(settings, "*")
    provider.claims = {"sub": "7", "preferred_username": "rui <b>", "email": ["no", "text"]}
    assert sign_on(browser := visitor())[0] == "ruib"
    assert [browser.post(f"/account/{path}/").url for path in ("password", "sign-on/unlink")] == [
        "/account/"
    ] * 2
    assert browser.post("/account/sign-out-elsewhere/").status_code == 302
    wait(minutes=11)
    assert "sign out and in again" in browser.post("/account/sign-out-elsewhere/").text


@pytest.mark.parametrize("is_linked", [True, False])
def test_someone_who_left_gets_neither_in_nor_a_new_account(ana, visitor, settings, is_linked):
    admit_newcomers(settings, "*")
    if is_linked:
        sign_on(visitor())
    User.objects.update(is_active=False)
    who, answer = sign_on(visitor())
    assert (who, "not active" in answer.text, User.objects.count()) == (None, True, 1)


def test_the_second_step_follows_a_sign_on_too(ana, visitor):
    Authenticator.objects.create(user=ana, secret="A" * 32, last_step=0)
    who, answer = sign_on(visitor())
    assert (who, answer.redirect_chain[-1][0]) == (None, "/login/code/")


def test_the_address_may_come_from_the_profile_of_the_same_person(ana, visitor, provider):
    provider.claims, provider.profile = {"sub": "42"}, provider.claims | {"sub": "43"}
    assert sign_on(visitor())[0] is None
    provider.profile["sub"] = "42"
    assert sign_on(visitor())[0] == "ana"


def test_a_provider_may_want_the_secret_in_the_form(ana, visitor, provider):
    provider.description = {"token_endpoint_auth_methods_supported": ["client_secret_post"]}
    assert sign_on(visitor())[0] == "ana"


@pytest.mark.parametrize(
    ("claims", "cause"),
    [
        ({"nonce": "another"}, "another sign-in"),
        ({"nonce": None}, "another sign-in"),
        ({"aud": "another"}, "Audience"),
        ({"aud": ["cmms", "another"], "azp": "another"}, "another client"),
        ({"aud": ["cmms", "another"]}, "another client"),
        ({"iss": "https://another.example"}, "issuer"),
        ({"exp": 1}, "expired"),
        ({"exp": None}, "exp"),
        ({"sub": None}, "sub"),
        ({"sub": ""}, "subject"),
    ],
)
def test_an_id_token_with_a_wrong_claim_is_refused(ana, visitor, provider, logged, claims, cause):
    provider.claims |= claims
    assert sign_on(visitor())[0] is None
    assert cause in logged()[-1]["cause"]


@pytest.mark.parametrize("claims", [{"aud": ["cmms"]}, {"aud": ["cmms", "another"], "azp": "cmms"}])
def test_an_id_token_may_list_its_audiences(ana, visitor, provider, claims):
    provider.claims |= claims
    assert sign_on(visitor())[0] == "ana"


def test_a_link_on_another_site_leads_only_to_the_sign_in_page(ana, visitor, provider):
    def led_to(site):
        return visitor().get("/login/oidc/?next=/cards/", headers={"Sec-Fetch-Site": site}).url

    assert {led_to("cross-site"), led_to("same-site")} == {"/login/?next=/cards/"}
    assert all(led_to(site).startswith(provider.url) for site in ("same-origin", "none"))


def test_an_id_token_with_a_wrong_signature_is_refused(ana, visitor, provider, logged):
    for provider.signature in [(new_key(), "RS256"), (None, "none"), (CLIENT_SECRET * 4, "HS256")]:
        assert sign_on(visitor())[0] is None
        assert "ID token is refused" in logged()[-1]["cause"]


def test_the_way_back_works_once_soon_and_in_the_browser_that_set_out(ana, visitor, wait):
    first, second = visitor(), visitor()
    backs = [way_back(browser.get("/login/oidc/").url) for browser in (first, second)]
    for browser in (visitor(), second):
        assert "another browser" in browser.get(backs[0], follow=True).text
    assert (second.get(backs[1]).url, first.get(backs[0]).url) == ("/login/", "/")
    late = way_back(first.get("/login/oidc/").url)
    wait(minutes=11)
    assert "took too long" in first.get(late, follow=True).text


def test_a_code_from_another_sign_in_fails_its_pkce_check(ana, visitor, logged):
    stolen = way_back(visitor().get("/login/oidc/").url)
    own = way_back((browser := visitor()).get("/login/oidc/").url)
    browser.get(f"{stolen.partition('&')[0]}&{own.partition('&')[2]}")
    assert (browser.who, "invalid_grant" in logged()[-1]["cause"]) == (None, True)


def test_a_wrong_secret_is_logged_by_its_cause_alone(ana, visitor, settings, logged):
    settings.OIDC = replace(settings.OIDC, secret="outdated")
    assert "Signing in with Acme failed" in sign_on(visitor())[1].text
    assert ("invalid_client" in str(logged()), "outdated" in str(logged())) == (True, False)


@pytest.mark.parametrize("name", ["issuer", "authorization_endpoint"])
def test_a_provider_that_describes_itself_wrongly_is_not_visited(ana, visitor, provider, name):
    provider.description = {name: "http://plain.invalid/"}
    assert visitor().get("/login/oidc/").url == "/login/"


def test_passwords_work_while_the_provider_is_down(ana, visitor, settings):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.OIDC = replace(settings.OIDC, issuer=f"http://127.0.0.1:{deaf.getsockname()[1]}")
        assert "Signing in with Acme failed" in visitor().get("/login/oidc/", follow=True).text
    assert visitor().sign_in().url == "/"


def test_without_the_variables_there_is_no_sign_on(ana, visitor, settings):
    settings.OIDC = environment.sign_on()
    assert "/login/oidc/" not in visitor().get("/login/").text
    assert {visitor().get(f"/login/oidc/{rest}").status_code for rest in ("", "callback/")} == {404}


@pytest.mark.parametrize(
    ("name", "value"),
    [("ISSUER", "http://login.example.com"), ("CLIENT_ID", ""), ("ROLE", "admin"), ("DOMAINS", "")],
)
def test_an_unsafe_setting_is_refused_by_name(monkeypatch, name, value):
    right = {
        "ISSUER": "https://login.example.com/",
        "CLIENT_ID": "c",
        "ROLE": "viewer",
        "DOMAINS": "a.pt, B.pt",
    }
    for each, text in right.items():
        monkeypatch.setenv(f"CMMS_OIDC_{each}", text)
    assert environment.sign_on().domains == {"a.pt", "b.pt"}
    monkeypatch.setenv(f"CMMS_OIDC_{name}", value)
    with pytest.raises(ImproperlyConfigured, match=f"CMMS_OIDC_{name}"):
        environment.sign_on()
