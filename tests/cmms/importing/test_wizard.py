"""The wizard and the API, with the worker's duty run in turn."""

import datetime as dt
import errno
import json
from unittest.mock import Mock

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError
from django.utils import timezone
from filelock import FileLock

from cmms.importing import worker
from cmms.importing.models import Import
from cmms.importing.pipeline import bulk
from cmms.tables import Limits
from directories.models import Group, Location
from repaircards.models import Card
from tests import plant

pytestmark = pytest.mark.django_db
LOG = "Asset;Order type;Date;Short text\nA;PM01;01/02/2021;<b>leak</b>\nA;Z9;03/02/2021;\n"
CLEAN = "equipment,kind,started_at\nA,failure,2021-01-01\n"


def file(text, name="log.csv"):
    return SimpleUploadedFile(name, text.encode())


def upload(client, text, **fields):
    url = client.post("/import/", {"file": file(text), **fields}).url
    worker.run_waiting_imports()
    return url


def submit(client, url, button, **changes):
    form = client.get(url).context["form"]
    shown = {field.html_name: field.value() for field in form if field.value()}
    assert client.post(url, {**shown, **changes, button: ""}).status_code == 302
    worker.run_waiting_imports()
    return client.get(url)


def test_a_file_is_questioned_mapped_previewed_imported_and_its_mapping_used_again(browse):
    client = browse("planner")
    url = upload(client, LOG)
    assert "“01/02/2021” is ambiguous" in client.get(url).text
    page = submit(client, url, "check", **{"answer-0": "day-first"})
    assert "“Z9” is none of" in page.text
    assert "<b>leak" not in page.text

    page = submit(client, url, "import", **{"value-kind-1": "overhaul"})
    assert "Ready to import" in page.text
    assert not Card.objects.exists()
    submit(client, url, "import", save_as="Monthly")
    assert list(Card.objects.values_list("kind", "started_at__day")) == [("overhaul", 3), ("failure", 1)]

    question = client.get(url + "progress/")["HX-Redirect"]
    assert client.post(question, {"answer": "ended"}).url == "/plan/working/"
    assert Group.objects.get().record_ends_on == dt.date(2021, 2, 3)

    page = client.get(later := upload(client, LOG + "A;z9;04/03/2021;\n"))
    assert "“Monthly” is used" in page.text
    assert "1 added, 2 already there" in page.text
    submit(client, later, "import")
    client.post(later + "log-end/", {"answer": "ended"})
    assert Group.objects.get().record_ends_on == dt.date(2021, 3, 4)
    client.post(later + "undo/")
    assert (Group.objects.get().record_ends_on, Card.objects.count()) == (dt.date(2021, 2, 3), 2)


def test_a_recent_log_of_known_units_lands_on_the_recommendations(browse):
    plant.unit("A")
    client = browse("planner")
    url = upload(client, CLEAN.replace("2021-01-01", str(plant.days_ago(5).date())))
    submit(client, url, "import")
    assert client.get(url + "progress/")["HX-Redirect"] == "/plan/working/"


def test_a_table_of_unknown_headings_is_mapped_by_hand(browse):
    client = browse("planner")
    url = upload(client, "Thing,When,At,Sort\nA,2021-01-01,14:30,PM02\n")
    assert "Say what it is" in client.get(url).text
    assert "Choose a column" in submit(client, url, "check", what="cards").text
    columns = {"column-equipment": "Thing", "column-started_at": "When", "time-started_at": "At"}
    submit(client, url, "check", **columns, **{"column-kind": "Sort"})
    submit(client, url, "import")
    assert Card.objects.values_list("kind", "started_at__hour").get() == ("repair", 14)


def test_unreadable_and_oversized_files_are_refused_with_the_cause(browse, monkeypatch):
    client = browse("planner")
    url = upload(client, "%PDF-1.7")
    assert "Save the table as CSV or XLSX" in client.get(url).text
    folder = Import.objects.get().folder
    client.post(url, {"discard": ""})
    assert not folder.exists()
    monkeypatch.setattr(Limits, "file_bytes", 10)
    assert "larger than" in client.post("/import/", {"file": file(CLEAN)}).text
    assert not Import.objects.exists()


def test_who_sees_imports(browse, api, person):
    url = upload(browse("manager"), CLEAN)
    for role, status in (("planner", 200), ("technician", 403), ("viewer", 403)):
        assert browse(role).get(url).status_code == status
        assert api(role).get("/api/v1/imports/").status_code == status
        assert ("/import/?what=cards" in browse(role).get("/cards/").text) == (status == 200)
    assert "/import/?what" not in browse("planner").get("/fits/").text
    Location.objects.create(code="north").people.add(person("planner"))
    assert browse("planner").get(url).status_code == 404
    assert browse("planner").get("/import/template/?what=people").status_code == 404


def send(client, text, **fields):
    fields = {name: json.dumps(value) if isinstance(value, dict) else value for name, value in fields.items()}
    return client.post("/api/v1/imports/", {"file": file(text), **fields}, format="multipart")


def finished(client, response):
    assert response.status_code == 202, response.json()
    worker.run_waiting_imports()
    return client.get(f"/api/v1/imports/{response.json()['id']}/").json()


def test_the_api_checks_imports_returns_rejected_rows_and_undoes(api):
    client = api("planner")
    body = finished(client, send(client, LOG, values={"kind": {"PM01": "failure"}}, create_missing=True))
    assert (body["state"], body["what"]) == ("checked", "cards")
    assert body["report"]["questions"][0]["choices"] == ["day-first", "month-first"]
    url = f"/api/v1/imports/{body['id']}/"
    body = finished(client, client.post(url + "run/", {"date_order": "day-first", "skip_bad_rows": True}))
    assert (body["state"], body["report"]["added"], body["report"]["rejected"]) == ("done", 1, 1)
    assert "A;Z9;03/02/2021" in client.get(url + "rejected/").text
    assert client.post(url + "run/", {}).status_code == client.delete(url).status_code == 409

    assert client.post(url + "save-mapping/", {"name": "SAP"}).status_code == 200
    again = send(client, LOG, mapping="sap", values={"kind": {"Z9": "repair"}}, dry_run=True)
    assert finished(client, again)["report"]["added"] == 1
    assert client.post(url + "undo/").json()["state"] == "undone"
    assert not Card.objects.exists()
    assert client.get("/api/v1/imports/template/?what=cards&format=csv").text.startswith(
        "\ufeffequipment,kind,"
    )


@pytest.mark.parametrize(
    "fields",
    [{"what": "fits"}, {"columns": "[1]"}, {"constants": {"cost": 5}}, {"colums": "{}"}, {"mapping": "none"}],
)
def test_the_api_refuses_malformed_instructions(api, fields):
    assert send(api("planner"), CLEAN, **fields).status_code == 400


class Killed(BaseException):
    pass


def test_a_worker_that_dies_leaves_nothing_and_is_not_sent_back_for_ever(api, monkeypatch):
    client, insert = api("planner"), bulk.insert

    def insert_and_die(*arguments):
        insert(*arguments)
        raise Killed

    monkeypatch.setattr(bulk, "insert", insert_and_die)
    response = send(client, CLEAN, create_missing=True)
    for _ in range(worker.MOST_ATTEMPTS):
        with pytest.raises(Killed):
            worker.run_waiting_imports()
        assert not Group.objects.exists()
    assert "worker stopped" in finished(client, response)["report"]["refusal"]


def test_outages_do_not_use_up_an_imports_attempts(api, monkeypatch):
    response = send(client := api("planner"), CLEAN, create_missing=True)
    with monkeypatch.context() as patch:
        patch.setattr(bulk, "insert", Mock(side_effect=OperationalError("the connection is lost")))
        for _ in range(worker.MOST_ATTEMPTS + 1):
            with pytest.raises(OperationalError):
                worker.run_waiting_imports()
    assert finished(client, response)["state"] == "done"


def test_an_import_that_fills_the_disk_says_so_and_is_not_repeated(api, monkeypatch):
    monkeypatch.setattr(bulk, "insert", Mock(side_effect=OSError(errno.ENOSPC, "No space left on device")))
    response = send(client := api("planner"), CLEAN, create_missing=True)
    assert "disk is full" in finished(client, response)["report"]["refusal"]
    assert not Group.objects.exists()


def test_a_file_that_another_worker_holds_is_left_to_it(api):
    response = send(client := api("planner"), CLEAN, create_missing=True)
    with FileLock(Import.objects.get().folder / "lock"):
        assert finished(client, response)["state"] == "importing"
    assert finished(client, response)["state"] == "done"


def test_only_old_drafts_are_forgotten(api):
    client = api("planner")
    old, done, recent = (
        finished(client, send(client, CLEAN, create_missing=True, dry_run=dry))["id"]
        for dry in (True, False, True)
    )
    Import.objects.filter(pk__in=[old, done]).update(created_at=timezone.now() - dt.timedelta(days=15))
    worker.forget_old_drafts()
    assert set(Import.objects.values_list("pk", flat=True)) == {done, recent}
