import pytest

from cmms.accounts.first_admin import setup_code
from cmms.accounts.models import Token, User

pytestmark = pytest.mark.django_db
ADMIN = {"username": "boss", "password1": "tr0ub4dor-mill", "password2": "tr0ub4dor-mill"}


def test_a_new_installation_leads_to_creating_the_admin_once(client):
    assert client.get("/equipment/", follow=True).redirect_chain[-1][0] == "/setup/"
    assert "Getting to a first plan" in client.post("/setup/", ADMIN, follow=True).text
    client.post("/setup/", ADMIN | {"username": "second"})
    assert list(User.objects.values_list("username", "role")) == [("boss", "admin")]


@pytest.mark.parametrize("origin", [{"REMOTE_ADDR": "192.0.2.1"}, {"HTTP_X_FORWARDED_FOR": "192.0.2.1"}])
def test_from_another_machine_set_up_needs_the_printed_code(client, origin):
    client.post("/setup/", ADMIN | {"code": "guess"}, **origin)
    assert not User.objects.exists()
    client.post("/setup/", ADMIN | {"code": setup_code()}, **origin)
    assert User.objects.exists()


def test_the_set_up_code_has_128_bits():
    assert len(bytes.fromhex(setup_code())) * 8 == 128


def test_a_token_is_not_stored_and_ends_with_its_owner(client, person):
    user = person("viewer")
    key = Token.issue(user)
    assert key not in str(Token.objects.values().get())

    def status(key):
        return client.get("/api/v1/groups/", headers={"Authorization": f"Token {key}"}).status_code

    assert (status(key), status("wrong")) == (200, 401)
    User.objects.update(is_active=False)
    assert status(key) == 401
