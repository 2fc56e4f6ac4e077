import json

import pytest
from django.db import connection

from cmms import bulk
from cmms.records.exports import ExportRequest, export
from cmms.records.types import record_types
from directories.models import Group
from tests import plant

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def five_groups_in_parts_of_two(db, monkeypatch):
    monkeypatch.setattr(bulk, "RECORDS_AT_ONCE", 2)
    for code in "CAEBD":
        plant.group(code)


def test_parts_keep_the_order_and_skip_what_was_deleted_meanwhile():
    groups = bulk.read_in_parts(Group.objects.order_by("-code"))
    assert next(groups).code == "E"
    plant.group("B").delete()
    assert [group.code for group in groups] == ["D", "C", "A"]


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite hands over a row at a time.")
def test_an_export_never_has_the_driver_hold_all_its_records():
    def noting(execute, sql, parameters, many, context):
        result, cursor = execute(sql, parameters, many, context), context["cursor"]
        if len(cursor.description) > 1:
            held.append(cursor.rowcount)
        return result

    held = []
    groups = next(each for each in record_types().values() if each.model is Group)
    with connection.execute_wrapper(noting):
        content = export(groups, ExportRequest("json"))
    assert [row["code"] for row in json.loads(content)] == list("ABCDE")
    assert held == [2, 2, 1]
