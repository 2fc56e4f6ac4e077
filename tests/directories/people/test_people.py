import threading

import pytest
from django.core.exceptions import ValidationError
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client

from cmms.accounts.models import Token, User
from cmms.accounts.roles import Ability
from cmms.importing.models import Import
from cmms.notifications.events import Event
from cmms.notifications.sending import notify
from cmms.records.history import history_of
from directories.models import Location
from directories.people.audience import people_who_can
from directories.people.models import Person
from repaircards.models import WorkOrder
from tests import plant
from tests.cmms.importing.loading import load

PASSWORD = "correct horse battery"


@pytest.fixture
def places(db):
    site = Location.objects.create(code="SITE")
    return {code: Location.objects.create(code=code, parent=site) for code in ("A", "B")} | {"SITE": site}


def test_a_person_added_in_the_browser_signs_in_and_sees_only_their_location(browse, places):
    plant.unit("MINE", location=places["A"]), plant.unit("THEIRS", location=places["B"])
    given = {"username": "ana", "role": "technician", "is_active": "on", "limited_to": ["A"]}
    weak = browse("admin").post("/people/add/", given | {"password": "123"})
    assert list(weak.context["form"].errors) == ["password"]
    assert browse("admin").post("/people/add/", given | {"password": PASSWORD}).status_code == 302
    ana = Client()
    assert ana.login(username="ana", password=PASSWORD)
    page = ana.get("/equipment/").text
    assert "MINE" in page
    assert "THEIRS" not in page


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ({"username": "ADMIN"}, "username"),
        ({"limited_to": ["nowhere"]}, "limited_to"),
        ({"role": "admin", "limited_to": ["A"]}, "limited_to"),
        ({"email": "a@example.com\nBcc: b@example.com"}, "email"),
        ({"is_superuser": True}, "is_superuser"),
    ],
)
def test_an_impossible_person_is_refused(api, places, given, field):
    response = api("admin").post("/api/v1/people/", {"username": "ana"} | given)
    assert (response.status_code, list(response.json())) == (400, [field])
    assert User.objects.count() == 1


@pytest.mark.parametrize("change", [{"role": "viewer"}, {"is_active": False}])
def test_the_last_admin_stays(api, person, change):
    client, url = api("admin"), f"/api/v1/people/{person('admin').pk}/"
    User.objects.create(username="gone", role="admin", is_active=False)
    assert "last admin" in client.patch(url, change).text
    assert client.delete(url).status_code in (403, 405)
    User.objects.create(username="second", role="admin")
    assert client.patch(url, change).status_code == 200


@pytest.mark.django_db(transaction=True)
def test_two_admins_cannot_demote_each_other_at_once():
    admins = [Person.objects.create(username=name, role="admin") for name in "ab"]
    start, refusals = threading.Barrier(2), []

    def demote(admin):
        admin.role = "viewer"
        start.wait()
        try:
            admin.save()
        except ValidationError as refusal:
            refusals.append(refusal)
        finally:
            connection.close()

    threads = [threading.Thread(target=demote, args=[admin]) for admin in admins]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)
    assert (len(refusals), User.objects.filter(role="admin").count()) == (1, 1)


def test_changes_are_in_the_history_and_a_stale_edit_conflicts(api, browse, person, places):
    url = f"/api/v1/people/{person('viewer').pk}/"
    assert api("admin").patch(url, {"role": "planner", "limited_to": ["a"]}).json()["limited_to"] == ["A"]
    changed, created = history_of(Person.objects.get(username="viewer"))
    assert [(change.old, change.new) for change in changed.changes] == [("Viewer", "Planner")]
    assert (changed.by, changed.reason) == (person("admin"), "Locations: Whole plant → A")
    assert (created.created, created.by) == (True, None)
    assert api("admin").patch(url, {"limited_to": [], "version": 1}).status_code == 409
    stale = {"username": "viewer", "role": "viewer", "version": 1}
    assert "Someone else changed" in browse("admin").post(f"/people/{person('viewer').pk}/edit/", stale).text
    assert api("admin").get(url).json()["limited_to"] == ["A"]


def test_a_new_password_ends_sessions_and_is_shown_nowhere(api, browse, person):
    viewer, admin, pk = browse("viewer"), browse("admin"), person("viewer").pk
    assert api("admin").post(f"/api/v1/people/{pk}/password/", {"password": "viewer"}).status_code == 400
    assert api("admin").post(f"/api/v1/people/{pk}/password/", {"password": PASSWORD}).status_code == 204
    assert viewer.get("/").status_code == 302
    assert viewer.login(username="viewer", password=PASSWORD)
    pages = [f"/people/{pk}/", f"/people/{pk}/edit/", "/people/export/?format=csv", "/api/v1/people/"]
    shown = "".join(admin.get(url).text for url in pages) + str(list(Person.history.values()))
    assert "A new password was set." in shown
    assert PASSWORD not in shown
    assert person("viewer").password not in shown


def test_an_admin_who_sets_their_own_password_stays_signed_in(browse, person):
    admin = browse("admin")
    assert admin.post(f"/people/{person('admin').pk}/password/", {"password": PASSWORD}).status_code == 302
    assert admin.get("/people/").status_code == 200


def test_deactivating_ends_sessions_and_tokens(api, browse, person):
    in_browser, by_token = browse("planner"), api("planner")
    api("admin").patch(f"/api/v1/people/{person('planner').pk}/", {"is_active": False})
    assert (in_browser.get("/").status_code, by_token.get("/api/v1/equipment/").status_code) == (302, 401)


def test_a_location_that_limits_someone_cannot_be_deleted(api, browse, person, places):
    places["A"].people.add(person("viewer"))
    assert api("planner").delete(f"/api/v1/locations/{places['A'].pk}/").status_code == 409
    assert "limited to it: viewer" in browse("planner").post(f"/locations/{places['A'].pk}/delete/").text
    assert person("viewer").locations.count() == 1
    assert api("planner").delete(f"/api/v1/locations/{places['B'].pk}/").status_code == 204


@pytest.mark.parametrize("change", [{"limited_to": ["A"]}, {"role": "requester"}])
def test_narrowing_access_removes_notices_of_what_may_now_be_hidden(api, person, places, change):
    notify(Event.DUE, [person("planner")], "Work on THEIRS", "/")
    api("admin").patch(f"/api/v1/people/{person('planner').pk}/", change)
    assert not person("planner").notices.exists()


def test_a_person_named_on_a_record_is_no_link(browse, person):
    order = WorkOrder.objects.create(
        title="T", equipment=plant.unit(), kind="repair", assignee=person("manager")
    )
    for url in (order.get_absolute_url(), "/work-orders/", f"/work-orders/{order.pk}/edit/"):
        page = browse("planner").get(url).text
        assert "manager" in page
        assert "/people/" not in page


def test_the_audience_is_those_with_the_ability_who_see_the_place(places):
    for name, role, codes in [
        ("anywhere", "planner", []),
        ("above", "manager", ["SITE", "A"]),
        ("here", "planner", ["A"]),
        ("elsewhere", "planner", ["B"]),
        ("unable", "technician", []),
    ]:
        Person.objects.create(username=name, role=role, limited_to=codes)
    User.objects.create(username="gone", role="planner", is_active=False)

    def names(at):
        return [person.username for person in people_who_can(Ability.PLAN, at)]

    unit = plant.unit(location=places["A"])
    assert names(unit) == names(places["A"]) == names(unit.group) == ["above", "anywhere", "here"]
    assert names(plant.unit("unplaced")) == ["anywhere"]
    assert len(names(None)) == 4


def test_people_change_their_own_details_but_not_their_access(api, browse, person, places):
    client = api("technician")
    given = {"email": "t@example.com", "notice_choices": {"due": "off"}, "role": "admin", "limited_to": ["A"]}
    answer = client.patch("/api/v1/account/", given).json()
    assert (answer["email"], answer["role"], answer["limited_to"]) == ("t@example.com", "technician", [])
    assert (answer["notice_choices"]["due"], answer["notice_choices"]["assigned"]) == ("off", "email")
    for wrong in ({"rain": "off"}, {"due": "pigeon"}, "off"):
        assert client.patch("/api/v1/account/", {"notice_choices": wrong}).status_code == 400
    shown = {field.name: field.value() for field in browse("technician").get("/account/").context["form"]}
    assert (
        browse("technician").post("/account/", shown | {"assigned": "app", "role": "admin"}).url
        == "/account/"
    )
    saved = person("technician")
    assert (saved.role, saved.notice_choices["due"], saved.notice_choices["assigned"]) == (
        "technician",
        "off",
        "app",
    )


def test_an_admin_sees_and_revokes_anybodys_token(api, browse, person):
    planner = api("planner")
    revoke = f"/account/tokens/{Token.objects.get().pk}/revoke/"
    assert revoke in browse("admin").get(f"/people/{person('planner').pk}/").text
    assert browse("manager").post(revoke).status_code == 404
    assert browse("admin").post(revoke).url == f"/people/{person('planner').pk}/"
    assert planner.get("/api/v1/account/").status_code == 401


def test_an_import_keeps_limits_and_its_undoing_keeps_the_last_admin(places, tmp_path, monkeypatch):
    monkeypatch.setattr("cmms.management.base.prepare_database", lambda: None)
    file = tmp_path / "people.csv"
    file.write_text('username,role,limited_to\nboss,admin,[]\nana,planner,"B, A"\nrui,viewer,"[""A""]"\n')
    call_command("import", "people", str(file))
    limits = {person.username: person.limited_to for person in Person.objects.all()}
    assert limits == {"boss": [], "ana": ["A", "B"], "rui": ["A"]}
    with pytest.raises(CommandError, match="last admin"):
        call_command("import", "undo", str(Import.objects.get().pk))
    call_command("import", "people", str(file))
    assert [person.version for person in Person.objects.all()] == [1, 1, 1]


def test_an_import_by_a_person_gives_no_way_into_an_account(person):
    User.objects.create(username="gone", role="admin", is_active=False)
    User.objects.create(username="ana", email="ana@example.com")
    refused = ["ana,,eve@example.com,", "ana,admin,,", "eve,admin,,", "gone,,,yes"]
    admin, before = person("admin"), list(User.objects.values())
    for row in refused:
        report = load("people", f"username,role,email,is_active\n{row}", user=admin).report
        assert "An import cannot" in str(report)
    assert list(User.objects.values()) == before
    load("people", "username,role,email\nana,planner,ana@example.com\nrui,viewer,rui@example.com", user=admin)
    assert (User.objects.get(username="ana").role, User.objects.get(username="rui").role) == (
        "planner",
        "viewer",
    )
