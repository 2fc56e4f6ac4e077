import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.utils import timezone

from cmms.accounts.first_admin import setup_code
from cmms.accounts.models import Attempt, User
from cmms.accounts.throttling import forget_old_attempts


def behind_proxy(number):
    return {"HTTP_X_FORWARDED_FOR": f"192.0.2.{number}"}


def mistype(browser, times, name="ana", **origin):
    return [browser.sign_in(name, "wrong", **origin).status_code for _try in range(times)]


@pytest.mark.parametrize("name", ["ana", "nobody"])
def test_ten_wrong_passwords_stop_even_the_right_one_whether_or_not_the_name_exists(ana, visitor, name):
    browser = visitor()
    assert mistype(browser, 11, name) == [200] * 10 + [429]
    assert "Wait 15 minutes" in browser.sign_in(name.upper()).text
    assert (browser.sign_in(name).status_code, browser.who) == (429, None)


def test_the_lock_ends_by_itself_however_often_it_is_tried(ana, visitor, wait):
    browser = visitor()
    mistype(browser, 10)
    wait(minutes=14)
    assert set(mistype(browser, 12)) == {429}
    wait(minutes=2)
    assert browser.sign_in().status_code == 302


def test_a_right_password_forgives_earlier_typos(ana, visitor):
    for _day in range(2):
        mistype(browser := visitor(), 9)
        assert browser.sign_in().status_code == 302


@pytest.mark.any_database
def test_one_persons_typos_do_not_lock_out_a_plant_that_shares_an_address(ana, visitor):
    mistype(visitor(), 105, "rui")
    assert visitor().sign_in().status_code == 302


def test_one_machine_cannot_lock_an_account_but_guesses_from_many_do(ana, visitor):
    mistype(visitor(), 30, **behind_proxy(1))
    assert visitor().sign_in(**behind_proxy(2)).status_code == 302
    for machine in (3, 4):
        mistype(visitor(), 8, **behind_proxy(machine))
    assert visitor().sign_in(**behind_proxy(5)).status_code == 429


@pytest.mark.any_database
def test_an_address_that_tries_many_names_is_stopped_until_a_command_unlocks_it(ana, visitor, command):
    browser = visitor()
    for number in range(100):
        mistype(browser, 1, f"name{number}", **behind_proxy(1))
    assert [visitor().sign_in(**behind_proxy(machine)).status_code for machine in (1, 2)] == [429, 302]
    command("unlock")
    assert visitor().sign_in(**behind_proxy(1)).status_code == 302


def test_an_admin_sees_the_lock_and_lifts_it(ana, visitor, browse, command):
    admin, unlock = browse("admin"), f"/people/{ana.pk}/unlock/"
    for lift in (lambda: admin.post(unlock), lambda: command("unlock", "ana")):
        assert unlock not in admin.get(f"/people/{ana.pk}/").text
        mistype(visitor(), 10)
        assert unlock in admin.get(f"/people/{ana.pk}/").text
        lift()
        assert visitor().sign_in().status_code == 302


@pytest.mark.django_db(transaction=True)
def test_guesses_sent_at_once_get_no_more_tries(ana, visitor):
    mistype(visitor(), 8)
    start = threading.Barrier(6)

    def guess(_number):
        start.wait()
        try:
            return mistype(visitor(), 1)[0]
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(guess, range(6))).count(429) >= 4


def test_the_set_up_code_cannot_be_guessed_at_leisure(visitor, password):
    admin = {"username": "boss", "password1": password, "password2": password}
    for code in [*"0123456789", setup_code()]:
        page = visitor().post("/setup/", admin | {"code": code}, **behind_proxy(1)).text
    assert "Too many tries" in page
    assert not User.objects.exists()


@pytest.mark.parametrize("url", ["/account/password/", "/account/", "/account/sign-out-elsewhere/"])
def test_a_borrowed_browser_cannot_be_used_to_guess_the_password(signed_in, url):
    for _try in range(11):
        page = signed_in.post(url, {"current_password": "guess", "email": "thief@example.com"}).text
    assert "Too many tries" in page


def test_neither_the_log_nor_the_database_keeps_what_was_typed(ana, visitor, password, logged):
    visitor().sign_in(password, "ana")  # the boxes mixed up
    visitor().sign_in("ana", "nearly right", **behind_proxy(7))
    kept = str(list(Attempt.objects.values()))
    visitor().sign_in()
    assert [(line["event"], line.get("person"), line["address"]) for line in logged()] == [
        ("wrong password", None, "127.0.0.1"),
        ("wrong password", "ana", "192.0.2.7"),
        ("signed in", "ana", "127.0.0.1"),
    ]
    assert not any(secret in f"{logged()}{kept}" for secret in (password, "nearly"))


def test_old_tries_are_forgotten(db, wait):
    Attempt.objects.create(account="old", made_at=timezone.now())
    wait(minutes=61)
    Attempt.objects.create(account="new", made_at=timezone.now())
    forget_old_attempts()
    assert Attempt.objects.get().account == "new"
