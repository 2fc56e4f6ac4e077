import base64
import datetime as dt
import hmac

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.utils import timezone

from cmms import environment
from cmms.accounts import totp
from cmms.accounts.models import Authenticator, RecoveryCode
from cmms.accounts.passwords import reset_path
from cmms.accounts.roles import Role


class Phone:
    """An authenticator app, worked out apart from the product's library."""

    def __init__(self, key):
        self.key = base64.b32decode(key.replace(" ", ""))

    def code(self, steps_ahead=0):
        step = int(timezone.now().timestamp()) // 30 + steps_ahead
        digest = hmac.digest(self.key, step.to_bytes(8), "sha1")
        return f"{(int.from_bytes(digest[digest[-1] % 16 :][:4]) & 0x7FFFFFFF) % 10**6:06}"


@pytest.fixture
def phone(wait, signed_in, password):
    phone = Phone(signed_in.get("/account/two-step/on/").context["key"])
    answer = signed_in.post("/account/two-step/on/", {"code": phone.code(), "current_password": password})
    phone.recovery_codes = answer.context["codes"]
    wait(minutes=5)
    return phone


def enter(browser, code):
    assert browser.sign_in().url == "/login/code/"
    browser.post("/login/code/", {"code": code})
    return browser.who


def test_the_known_answer_of_rfc_6238(monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: dt.datetime.fromtimestamp(59, dt.UTC))
    assert totp.step_of(base64.b32encode(b"1234567890" * 2).decode(), "287 082") == 1


def test_turning_it_on_takes_a_code_and_the_password_and_ends_other_sessions(signed_in, visitor, password):
    (other := visitor()).sign_in()
    shown = signed_in.get("/account/two-step/on/").context
    assert f"secret={shown['key'].replace(' ', '')}" in shown["address"]
    right = {"code": Phone(shown["key"]).code(), "current_password": password}
    for wrong in ({"code": "é"}, {"current_password": "wrong"}):
        assert list(signed_in.post("/account/two-step/on/", right | wrong).context["form"].errors) == [*wrong]
    assert not Authenticator.objects.exists()
    signed_in.post("/account/two-step/on/", right)
    assert (signed_in.who, other.who, enter(other, right["code"])) == ("ana", None, None)
    assert signed_in.get("/account/two-step/on/").url == "/account/"  # the key is not shown again


def test_the_password_alone_opens_nothing_and_the_code_leads_on(phone, visitor, password, logged):
    browser = visitor()
    assert browser.post("/login/code/", {"code": phone.code()}).url == "/login/"
    browser.post("/login/", {"username": "ana", "password": password, "next": "/equipment/"})
    assert (browser.who, browser.get("/equipment/").status_code) == (None, 302)
    assert {"event": "code asked for", "person": "ana"}.items() <= logged()[-1].items()
    assert browser.post("/login/code/", {"code": phone.code()}).url == "/equipment/"
    assert browser.who == "ana"


def test_a_code_works_once_and_only_near_its_time(phone, visitor):
    entered = [enter(visitor(), phone.code(steps)) for steps in (-2, 2, -1, -1, 1, 0)]
    assert entered == [None, None, "ana", None, "ana", None]


def test_a_recovery_code_works_once_and_is_not_stored(phone, visitor):
    code = phone.recovery_codes[3]
    assert code.replace(" ", "") not in str(list(RecoveryCode.objects.values()))
    assert [enter(visitor(), code.replace("O", "0").lower()), enter(visitor(), code)] == ["ana", None]


def test_guessing_is_stopped_though_the_password_is_right_each_time(phone, visitor):
    for _try in range(10):
        enter(visitor(), "guess")
    (browser := visitor()).sign_in(HTTP_X_FORWARDED_FOR="192.0.2.9")
    answer = browser.post("/login/code/", {"code": phone.code()}, HTTP_X_FORWARDED_FOR="192.0.2.9")
    assert (answer.status_code, browser.who) == (429, None)


@pytest.mark.parametrize("meanwhile", ["time passes", "the password changes"])
def test_a_half_finished_sign_in_lapses(phone, visitor, wait, command, meanwhile):
    (browser := visitor()).sign_in()
    wait(minutes=11) if meanwhile == "time passes" else command("setpassword", "ana")
    assert browser.post("/login/code/", {"code": phone.code()}).url == "/login/"
    assert browser.who is None


def test_a_reset_link_is_no_way_round_it(phone, ana, visitor):
    ana.refresh_from_db()
    browser, new = visitor(), "quite another phrase"
    browser.post(browser.get(reset_path(ana)).url, {"new_password1": new, "new_password2": new})
    assert (browser.sign_in("ana", new).url, browser.who) == ("/login/code/", None)


def test_new_recovery_codes_replace_the_old(phone, signed_in, visitor, password):
    given = {"current_password": password, "code": phone.code()}
    new = signed_in.post("/account/two-step/recovery-codes/", given).context["codes"]
    assert [enter(visitor(), codes[0]) for codes in (phone.recovery_codes, new)] == [None, "ana"]


def test_turning_it_off_takes_both_steps(phone, signed_in, visitor, password):
    right = {"current_password": password, "code": phone.recovery_codes[0]}
    for wrong in ({"current_password": "wrong"}, {"code": "guess"}):
        assert signed_in.post("/account/two-step/off/", right | wrong).status_code == 200
    signed_in.post("/account/two-step/off/", right)
    assert visitor().sign_in().url == "/"


def test_an_admin_turns_it_off_for_a_lost_phone(phone, ana, signed_in, visitor, browse, logged):
    browse("admin").post(f"/people/{ana.pk}/two-step/off/")
    assert {"event": "second step turned off", "person": "ana", "by": "admin"}.items() <= logged()[-1].items()
    assert (signed_in.who, visitor().sign_in().url) == (None, "/")


def test_the_command_turns_it_off_only_when_asked(phone, visitor, command):
    assert visitor().sign_in("ana", command("setpassword", "ana")).url == "/login/code/"
    assert visitor().sign_in("ana", command("setpassword", "ana", "--no-two-step")).url == "/"


def test_where_it_is_compulsory_nothing_else_opens_first(signed_in, password, settings, api, browse):
    settings.TWO_STEP_ROLES = {"planner"}
    for answer in (signed_in.get("/"), signed_in.get("/account/"), signed_in.post("/account/tokens/add/")):
        assert answer.url == "/account/two-step/on/"
    assert "two-step" in signed_in.get("/api/v1/equipment/").json()["detail"]
    assert [each.get("/api/v1/equipment/").status_code for each in (api("planner"), browse("viewer"))] == [
        200
    ] * 2
    assert browse("planner").post("/logout/").url == "/login/"
    page = signed_in.get("/account/two-step/on/")
    assert ("Your role needs" in page.text, "Cancel" in page.text) == (True, False)
    given = {"code": Phone(page.context["key"]).code(), "current_password": password}
    codes = signed_in.post("/account/two-step/on/", given).context["codes"]
    assert (signed_in.get("/account/").status_code, signed_in.who) == (200, "ana")
    signed_in.post("/account/two-step/off/", given | {"code": codes[0]})
    assert signed_in.get("/account/").url == "/account/two-step/on/"


def test_the_variable_names_roles_or_all(monkeypatch):
    for text, roles in {"": [], "Admin, manager": ["admin", "manager"], "all": Role.values}.items():
        monkeypatch.setenv("CMMS_TWO_STEP_ROLES", text)
        assert environment.two_step_roles() == set(roles)
    monkeypatch.setenv("CMMS_TWO_STEP_ROLES", "admins")
    with pytest.raises(ImproperlyConfigured, match="CMMS_TWO_STEP_ROLES has 'admins'"):
        environment.two_step_roles()
