import base64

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
