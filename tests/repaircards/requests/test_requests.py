import pytest
from django.test import Client

from cmms.accounts.models import User
from repaircards.models import Card, WorkOrder
from repaircards.requests.models import Request
from tests import plant
from tests.repaircards.crew import photo, planned

pytestmark = pytest.mark.django_db


@pytest.fixture
def ask(browse):
    def send(description="Dripping", serial="P-1", hours_ago=0):
        typed = {"equipment": plant.unit(serial).serial, "description": description, "uploads": photo()}
        browse("requester").post("/requests/add/", typed, headers={"Report-Age": str(3600 * hours_ago)})
        return Request.objects.latest("pk")

    return send


@pytest.fixture
def decide(api):
    def post(asked, decision, **given):
        response = api("planner").post(f"/api/v1/requests/{asked.pk}/{decision}/", given)
        asked.refresh_from_db()
        return response

    return post


def files_of(order, api):
    return api("technician").get("/api/v1/attachments/", {"order": order.pk}).json()["count"]


def test_accepting_a_failure_dates_its_card_when_it_was_noticed(ask, decide, api, browse):
    asked = ask(hours_ago=5)
    assert not Card.objects.exists()
    assert "is_failure" in decide(asked, "accept").json()
    decide(asked, "accept", is_failure=True, element=plant.element().code)
    assert (asked.status, asked.order.card.started_at) == ("accepted", asked.noticed_at)
    assert files_of(asked.order, api) == 1
    page = browse("technician").get(asked.order.get_absolute_url()).text
    assert "leak.jpg" in page
    assert asked.get_absolute_url() in page
    assert "already accepted" in decide(asked, "accept", is_failure=True).text
    assert Card.objects.count() == WorkOrder.objects.count() == 1


def test_what_is_no_failure_makes_no_card_and_renews_nothing(ask, browse):
    browse("planner").post(f"/requests/{ask().pk}/accept/", {"is_failure": "no"})
    assert WorkOrder.objects.values_list("title", "kind", "card").get() == ("Dripping", "other", None)


def test_merged_requests_share_one_order_one_card_and_all_files(ask, decide, api):
    first, second, third = ask("One", hours_ago=9), ask("Two"), ask("Three")
    decide(first, "merge", request=second.pk)
    decide(second, "merge", request=third.pk)
    decide(third, "accept", is_failure=True)
    assert set(Request.objects.values_list("status", "order")) == {("accepted", third.order_id)}
    assert (Card.objects.get().started_at, files_of(third.order, api)) == (first.noticed_at, 3)


def test_a_request_merges_into_unfinished_work(ask, browse, api):
    asked, order = ask(), planned()
    browse("planner").post(f"/requests/{asked.pk}/merge/", {"into": f"order-{order.pk}"})
    assert (order.requests.get().status, files_of(order, api)) == ("merged", 1)


def test_a_request_merges_neither_into_itself_nor_another_unit_nor_a_decided_one(ask, decide):
    asked, elsewhere, declined = ask(), ask(serial="P-2"), ask()
    decide(declined, "decline", answer="No")
    for target in (asked, elsewhere, declined):
        assert decide(asked, "merge", request=target.pk).status_code == 400


def test_declining_needs_a_reason_which_the_requester_sees(ask, decide, browse):
    asked, same = ask(), ask()
    decide(same, "merge", request=asked.pk)
    assert decide(asked, "decline", answer=" ").status_code == 400
    decide(asked, "decline", answer="It is condensation")
    assert "It is condensation" in browse("requester").get(same.get_absolute_url()).text


def test_a_requester_sees_only_their_own_requests_and_files(ask, browse):
    asked, other = ask(), Client()
    other.force_login(User.objects.create(username="other", role="requester"))
    file = asked.attachments.get().pk
    for url in (asked.get_absolute_url(), f"/attachments/{file}/content/", f"/requests/{asked.pk}/attach/"):
        assert (browse("requester").get(url).status_code, other.get(url).status_code) == (200, 404)
    for url in ("/", "/requests/", "/api/v1/requests/", "/requests/export/?format=csv"):
        assert "Dripping" in browse("requester").get(url).text
        assert "Dripping" not in other.get(url).text


def test_a_requester_edits_a_request_only_while_it_waits_and_never_its_status(ask, decide, api):
    asked, client = ask(), api("requester")
    url = f"/api/v1/requests/{asked.pk}/"
    answer = client.patch(url, {"description": "Pouring", "status": "accepted"}).json()
    assert (answer["description"], answer["status"]) == ("Pouring", "waiting")
    assert api("technician").patch(url, {"description": "Mine"}).status_code == 403
    assert client.post(f"{url}accept/", {"is_failure": True}).status_code == 403
    decide(asked, "decline", answer="No")
    assert client.patch(url, {"description": "Again"}).status_code == 403


def test_a_requester_can_search_a_large_plant_for_a_unit(browse):
    for number in range(102):
        plant.unit(f"P-{number}")
    client = browse("requester")
    assert 'data-suggest="/requests/units/"' in client.get("/requests/add/").text
    assert client.get("/requests/units/?q=p-101").json() == {"options": [["P-101", "P-101"]]}
