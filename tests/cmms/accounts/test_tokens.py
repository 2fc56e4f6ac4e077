import base64
import datetime as dt

import pytest
from django.core.management import CommandError
from django.utils import timezone
from rest_framework.test import APIClient

from cmms.accounts.models import Token
from cmms.records.models import Submission


def is_stored(key):
    return key in str([*Submission.objects.values(), *Token.objects.values()])


def test_a_token_made_in_the_browser_is_shown_once(browse):
    client, given = browse("viewer"), {"name": "ERP", "submission": "one"}
    response = client.post("/account/tokens/add/", given)
    [(_label, key)] = response.context["secrets"]
    assert "no-store" in response["Cache-Control"]
    assert APIClient(headers={"Authorization": f"Token {key}"}).get("/api/v1/equipment/").status_code == 200
    assert key not in client.post("/account/tokens/add/", given, follow=True).text
    assert (Token.objects.count(), is_stored(key)) == (1, False)


def test_the_api_gives_a_key_once_and_lists_only_ones_own_tokens(api):
    viewer, planner = api("viewer"), api("planner")
    first, retry = (
        viewer.post("/api/v1/tokens/", {"name": "ERP"}, headers={"Idempotency-Key": "k"}).json() for _ in "12"
    )
    assert (retry["key"], is_stored(first["key"])) == (None, False)
    listed = viewer.get("/api/v1/tokens/").json()["results"]
    assert [token["person"] for token in listed] == ["viewer", "viewer"]
    assert planner.delete(f"/api/v1/tokens/{listed[0]['id']}/").status_code == 404
    assert viewer.delete(f"/api/v1/tokens/{listed[0]['id']}/").status_code == 204
    assert not Token.objects.filter(digest=Token.digest_of(first["key"])).exists()


def test_the_commands_are_logged_and_print_only_the_secret(command, logged, visitor):
    password, key = command("adduser", "rui", "--role", "viewer"), command("token", "rui")
    assert [(line["event"], line["person"]) for line in logged()] == [
        ("person added", "rui"),
        ("token issued", "rui"),
    ]
    assert not [secret for secret in (password, key) if secret in str(logged())]
    assert len(base64.urlsafe_b64decode(f"{password}==")) * 8 >= 128
    assert visitor().sign_in("rui", password).status_code == 302
    assert visitor(headers={"Authorization": f"Token {key}"}).who == "rui"


def test_a_token_works_through_its_last_day_in_the_plants_zone(
    browse, command, visitor, monkeypatch, settings
):
    def set_clock(moment):
        monkeypatch.setattr(timezone, "now", lambda: dt.datetime.fromisoformat(moment))

    def ask(key):
        return visitor(headers={"Authorization": f"Token {key}"}).get("/api/v1/tokens/")

    settings.TIME_ZONE = "Asia/Tokyo"
    set_clock("2040-03-02T14:59Z")
    browser = browse("viewer")
    page = browser.post("/account/tokens/add/", {"name": "ERP", "valid_until": "2040-03-02"})
    keys = [page.context["secrets"][0][1], command("token", "viewer", "--valid-until", "2040-03-02")]
    lasting = command("token", "viewer")
    for key in keys:
        assert [each["valid_until"] for each in ask(key).json()["results"]] == [
            None,
            "2040-03-02",
            "2040-03-02",
        ]
    assert "Expired" not in browser.get("/account/").text
    set_clock("2040-03-02T15:00Z")
    for answer in map(ask, keys):
        assert (answer.status_code, "valid until 2040-03-02" in answer.json()["detail"]) == (401, True)
    assert ask(lasting).status_code == 200
    assert browser.get("/account/").text.count("Expired") == 2


def test_a_last_day_in_the_past_is_refused(browse, api, command):
    given = {"name": "ERP", "valid_until": "2020-01-01"}
    assert "is in the past" in browse("viewer").post("/account/tokens/add/", given).text
    assert "is in the past" in api("viewer").post("/api/v1/tokens/", given).json()["valid_until"][0]
    with pytest.raises(CommandError, match="is in the past"):
        command("token", "viewer", "--valid-until", "2020-01-01")


def test_a_token_makes_none_that_outlives_it(person):
    key = Token.issue(person("viewer"), valid_until=dt.date(2090, 6, 1))
    client = APIClient(headers={"Authorization": f"Token {key}"})
    for asked, given in [(None, "2090-06-01"), ("2091-01-01", "2090-06-01"), ("2090-01-01", "2090-01-01")]:
        answer = client.post("/api/v1/tokens/", {"name": "ERP", "valid_until": asked}).json()
        assert answer["valid_until"] == str(Token.objects.first().valid_until) == given
