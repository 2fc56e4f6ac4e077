import re

import pytest
from django.contrib.sessions.models import Session
from django.db import OperationalError, connection

from cmms.background.duties import duties


def test_an_unused_session_ends_and_the_worker_clears_it(wait, signed_in, visitor):
    wait(days=3)
    signed_in.get("/account/", headers={"HX-Request": "true"})  # a page that polls
    (fresh := visitor()).sign_in()
    wait(days=1, minutes=1)
    duties()["forget-sessions"].run()
    assert (Session.objects.count(), signed_in.who, fresh.who) == (1, None, "ana")


def test_use_extends_a_session_up_to_its_lifetime(wait, signed_in):
    seen = []
    for _visit in range(5):
        wait(days=3)
        seen.append(signed_in.who)
    assert seen == ["ana"] * 4 + [None]


def test_a_page_is_shown_even_if_its_use_cannot_be_noted(wait, signed_in):
    def full_disk(execute, sql, *rest):
        if sql.startswith("UPDATE"):
            raise OperationalError("database or disk is full")
        return execute(sql, *rest)

    wait(days=1)
    with connection.execute_wrapper(full_disk):
        assert signed_in.who == "ana"


def test_signing_in_again_changes_the_key(signed_in):
    before = signed_in.session.session_key
    signed_in.sign_in()
    assert Session.objects.get().pk != before


def test_sessions_do_not_come_back_with_a_reactivated_person(ana, signed_in, api):
    for is_active in (False, True):
        api("admin").patch(f"/api/v1/people/{ana.pk}/", {"is_active": is_active})
    assert signed_in.who is None


def test_people_sign_out_their_other_browsers_and_an_admin_all(ana, signed_in, visitor, browse, password):
    (other := visitor()).sign_in()
    admin = browse("admin")
    assert "Signed in: 2" in signed_in.get("/account/").text
    signed_in.post("/account/sign-out-elsewhere/", {"current_password": password})
    assert (signed_in.who, other.who) == ("ana", None)
    assert admin.post(f"/people/{ana.pk}/sign-out/", follow=True).request["PATH_INFO"] == f"/people/{ana.pk}/"
    assert signed_in.who is None


def test_people_see_where_they_are_signed_in(wait, signed_in, visitor, browse):
    wait(hours=1)
    visitor().sign_in(REMOTE_ADDR="192.0.2.7")
    browse("viewer")
    listed = re.findall(r"</time> · ([^<]*)", signed_in.get("/account/").text)
    assert listed == ["192.0.2.7", "127.0.0.1 · this one"]


def test_signing_out_elsewhere_ends_a_copy_of_ones_own_cookie(signed_in, visitor, password):
    (copy := visitor()).cookies["sessionid"] = signed_in.session.session_key
    assert copy.who == "ana"
    signed_in.post("/account/sign-out-elsewhere/", {"current_password": password})
    assert (signed_in.who, copy.who) == ("ana", None)


@pytest.mark.parametrize("action", ["reset-link", "two-step/off", "unlink", "unlock"])
def test_an_admin_cannot_skip_their_own_password_by_the_people_pages(browse, person, action):
    assert browse("admin").post(f"/people/{person('admin').pk}/{action}/").status_code == 404
