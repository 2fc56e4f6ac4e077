"""Whatever the product exports, it imports again unchanged: every importable type of the demo plant."""

import json

import pytest
from django.apps import apps
from django.db import connection
from django.utils import timezone

from cmms.importing.files import download_template
from cmms.importing.pipeline.headings import likeliest_target
from cmms.importing.targets import targets
from cmms.records.exports import ExportRequest, export
from tests.cmms.importing.loading import load, loaded

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("demo_plant")]


def in_order_of_need():
    waiting, ordered = dict(targets()), []
    while waiting:
        for name, target in list(waiting.items()):
            fields = map(target.record_type.model_field, target.slots)
            needed = {field.related_model for field in fields if field and field.is_relation}
            others = [each.model for each in waiting.values() if each is not target]
            if not any(issubclass(model, tuple(needed)) for model in others):
                ordered.append(waiting.pop(name))
                break
        else:
            pytest.fail(f"These need each other: {list(waiting)}")
    return ordered


def contents(target):
    rows = json.loads(export(target.record_type, ExportRequest("json")))
    names = [name for name, slot in target.slots.items() if not slot.is_extra]
    return sorted(json.dumps({name: row[name] for name in names}) for row in rows)


def empty_the_database():
    with connection.cursor() as cursor:
        for model in apps.get_models(include_auto_created=True):
            if model._meta.app_label not in ("auth", "contenttypes"):
                cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")


@pytest.mark.parametrize("file_format", ["csv", "xlsx", "json"])
def test_an_empty_database_is_filled_from_the_exports(file_format, settings):
    settings.TIME_ZONE = "Europe/Warsaw"
    assert str(timezone.get_default_timezone()) == "Europe/Warsaw"
    ordered = in_order_of_need()
    files = {each.name: export(each.record_type, ExportRequest(file_format)) for each in ordered}
    before = {each.name: contents(each) for each in ordered}
    empty_the_database()
    for target in ordered:
        assert loaded(target.name, files[target.name]).report.rows == len(before[target.name])
    after = {each.name: contents(each) for each in ordered}
    changed = {
        name: sorted(set(before[name]) ^ set(after[name]))[:2]
        for name in after
        if before[name] != after[name]
    }
    assert not changed, changed


@pytest.mark.parametrize("name", targets())
def test_an_export_is_recognised_and_adds_nothing_to_its_own_plant(name):
    batch = loaded("", export(targets()[name].record_type, ExportRequest("csv")))
    assert (batch.what, batch.report.present, batch.journal) == (name, batch.report.rows, [])
    assert not [note for note in batch.report.notes if "not read" in note["message"]]


@pytest.mark.parametrize("name", targets())
def test_a_blank_template_names_its_type(name, person):
    batch = load(name, download_template(person("admin"), name, "xlsx").content)
    assert (batch.report.refusal, batch.report.rows) == ("", 0)
    assert likeliest_target(targets().values(), batch.survey["headings"]).name == name
