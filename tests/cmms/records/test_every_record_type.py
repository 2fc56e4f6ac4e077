"""What every declared type of record inherits, checked on the demo plant, which must have one of each."""

import json

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from cmms.records import pages
from cmms.records.types import record_types

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("demo_plant")]
ALL = record_types()
WRITABLE = [name for name, record_type in ALL.items() if record_type.write]
UNUSED = {"name": "Twin", "code": "twin", "number": 99, "year": 2100, "work": "inspection"}


def queries_of(client, url):
    with CaptureQueriesContext(connection) as queries:
        assert client.get(url).status_code == 200
    return len(queries)


def first_record(name, person):
    record = ALL[name].visible_to(person("admin")).first()
    assert record is not None, f"the demo plant has no {name}"
    return record


def add_twin_of(record):
    """Where the demo has a single row. It differs in what must be unique."""
    record.pk = None
    vars(record).update({name: value for name, value in UNUSED.items() if name in vars(record)})
    type(record)._base_manager.bulk_create([record])


@pytest.mark.parametrize("name", ALL)
@pytest.mark.any_database
def test_lists_take_as_many_queries_for_one_row_as_for_many(name, browse, api, person, monkeypatch):
    page, client = browse("admin"), api("admin")
    if (records := ALL[name].visible_to(person("admin"))).count() == 1:
        add_twin_of(records.get())
    many = queries_of(page, ALL[name].url("list"))
    monkeypatch.setattr(pages, "PAGE_SIZE", 1)
    assert many == queries_of(page, ALL[name].url("list"))
    assert queries_of(client, f"/api/v1/{name}/") == queries_of(client, f"/api/v1/{name}/?page_size=1")


@pytest.mark.parametrize("name", ALL)
def test_lists_sort_by_any_column_and_survive_odd_queries(name, browse):
    client = browse("admin")
    queries = [{"sort": f"-{column}"} for column in ALL[name].columns]
    queries += [
        {"page": "x"},
        {"page": "9999"},
        {"q": "Ж%_'\\\0"},
        {"from": "0001-01-01", "to": "9999-12-31"},
    ]
    queries.append(dict.fromkeys(ALL[name].filters, "<b>9999999999999999999999"))
    for query in queries:
        response = client.get(ALL[name].url("list"), query)
        assert response.status_code == 200
        assert "<b>9" not in response.text


@pytest.mark.parametrize("name", ALL)
def test_a_record_has_a_page_and_an_api_route(name, browse, api, person):
    record = first_record(name, person)
    assert browse("admin").get(record.get_absolute_url()).status_code == 200
    body = api("admin").get(f"/api/v1/{name}/{record.pk}/").json()
    assert set(body) >= {*ALL[name].fields, *ALL[name].computed}


@pytest.mark.parametrize("name", ALL)
@pytest.mark.any_database
def test_every_format_exports(name, browse, api):
    client = browse("admin")
    for file_format in ALL[name].formats:
        response = client.get(ALL[name].url("export"), {"format": file_format})
        assert response["Content-Disposition"] == f'attachment; filename="{name}.{file_format}"'
        if file_format == "json":
            assert len(json.loads(response.content)) == api("admin").get(f"/api/v1/{name}/").json()["count"]


@pytest.mark.parametrize("name", [name for name in WRITABLE if name != "stock-movements"])  # never edited
def test_what_the_api_gives_it_takes_back_unchanged(name, api, person):
    url, client = f"/api/v1/{name}/{first_record(name, person).pk}/", api("admin")
    before = client.get(url).json()
    response = client.put(url, before)
    assert response.status_code == 200, response.json()
    assert response.json() | {"version": 0} == before | {"version": 0}


@pytest.mark.parametrize("name", WRITABLE)
@pytest.mark.any_database
def test_an_edit_form_saved_untouched_changes_nothing(name, browse, api, person):
    record, client = first_record(name, person), browse("admin")
    before = api("admin").get(f"/api/v1/{name}/{record.pk}/").json()
    form = client.get(ALL[name].url("edit", record.pk)).context["form"]
    shown = {
        field.html_name: field.value()
        for field in form
        if field.value() not in (None, False) or field.value() == 0
    }
    response = client.post(ALL[name].url("edit", record.pk), shown)
    assert response.status_code == 302, response.context["form"].errors
    assert client.get(record.get_absolute_url()).status_code == 200
    assert api("admin").get(f"/api/v1/{name}/{record.pk}/").json() | {"version": 0} == before | {"version": 0}


@pytest.mark.parametrize("name", WRITABLE)
@pytest.mark.any_database
def test_an_empty_record_is_refused_by_field(name, browse, api):
    assert browse("admin").post(ALL[name].url("add"), {}).context["form"].errors
    response = api("admin").post(f"/api/v1/{name}/", {})
    assert response.status_code == 400
    assert set(response.json()) <= {*ALL[name].fields, "non_field_errors"}
