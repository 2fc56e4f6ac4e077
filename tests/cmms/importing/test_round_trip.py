"""Whatever the product exports, it imports again unchanged: every importable type of the demo plant."""

import io
import json

import pytest
from django.apps import apps
from django.db import connection
from django.utils import timezone

from cmms.importing.files import download_template
from cmms.importing.instructions import Instructions
from cmms.importing.pipeline.cells import read_field
from cmms.importing.pipeline.headings import likeliest_target, with_all_columns
from cmms.importing.pipeline.identity import comparable
from cmms.importing.targets import targets
from cmms.records.exports import ExportRequest, export
from cmms.tables import read_table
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


@pytest.fixture
def in_warsaw(settings):
    settings.TIME_ZONE = "Europe/Warsaw"
    assert str(timezone.get_default_timezone()) == "Europe/Warsaw"


def test_an_empty_database_is_filled_from_the_exports(in_warsaw):
    ordered = in_order_of_need()
    files = {each.name: export(each.record_type, ExportRequest("csv")) for each in ordered}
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


def as_understood(target, file_format):
    table = read_table(io.BytesIO(export(target.record_type, ExportRequest(file_format))))
    given = with_all_columns(target, table, Instructions())
    parsed = {name: read_field(target, target.slots[name], table, given) for name in given.columns}
    assert table.rows
    assert not table.bad_rows
    assert not [problem for column in parsed.values() for problem in column.problems]
    return {name: list(map(comparable_if_float, column.values)) for name, column in parsed.items()}


def comparable_if_float(value):
    """A spreadsheet keeps 15 digits."""
    return comparable(value) if isinstance(value, float) else value


@pytest.mark.parametrize("target", targets().values(), ids=targets())
@pytest.mark.any_database
def test_every_format_gives_the_import_the_same_values(target, in_warsaw):
    assert as_understood(target, "xlsx") == as_understood(target, "json") == as_understood(target, "csv")


@pytest.mark.parametrize("name", targets())
def test_an_export_is_recognised_and_adds_nothing_to_its_own_plant(name):
    batch = loaded("", export(targets()[name].record_type, ExportRequest("csv")))
    assert (batch.what, batch.report.present, batch.journal) == (name, batch.report.rows, [])
    assert not [note for note in batch.report.notes if "not read" in note["message"]]


@pytest.mark.parametrize("name", targets())
def test_a_blank_template_names_its_type(name, person):
    batch = load(name, download_template(person("admin"), name, "xlsx" if name == "cards" else "csv").content)
    assert (batch.report.refusal, batch.report.rows) == ("", 0)
    assert likeliest_target(targets().values(), batch.survey["headings"]).name == name
