"""Every type of column, also those that no table has yet, between the two databases."""

import datetime as dt
import itertools
import json
import math
import uuid
from contextlib import contextmanager
from decimal import Decimal
from zipfile import ZipFile

import pytest
from django.apps.registry import Apps
from django.db import connection, models

from cmms.backups import archive
from cmms.backups.tables import Table
from tests.scratch import installation

pytestmark = pytest.mark.services
SAMPLES = {
    "text": ["", " a\tb\r\nc\\N \\. \"'%s ", "\u2028насос 泵 🔧", "\\u0000", "007"],
    "short": ["abc", "🔧🔧🔧"],
    "whole": [0, -(2**63), 2**63 - 1],
    "real": [0.1 + 0.2, 5e-324, 1.7976931348623157e308, 3.0, math.inf, -math.inf],
    "money": [Decimal("0.00"), Decimal("-0.10"), Decimal("9999999999999.99"), Decimal("1e18")],
    "flag": [True, False],
    "day": [dt.date.min, dt.date(2024, 2, 29), dt.date.max],
    "moment": [
        dt.datetime(2025, 10, 26, 1, 30, 0, 1, dt.timezone(dt.timedelta(hours=5, minutes=45))),
        dt.datetime(987, 1, 1, tzinfo=dt.UTC),
    ],
    "clock": [dt.time.min, dt.time.max],
    "span": [dt.timedelta(0), dt.timedelta(days=-40_000, microseconds=1)],
    "token": [uuid.UUID(int=1), uuid.UUID("12345678-1234-1234-1234-1234567890e1")],
    "address": ["192.0.2.1", "2001:db8::1"],
    "blob": [b"", bytes(range(256))],
    "tree": [{"é": [1, 0.1, None, True, "🔧\n", 2**70]}, [], "\\u0000", 0, "null"],
}


class Sample(models.Model):
    text = models.TextField(null=True)  # noqa: DJ001
    short = models.CharField(max_length=3, null=True)  # noqa: DJ001
    whole = models.BigIntegerField(null=True)
    real = models.FloatField(null=True)
    money = models.DecimalField(max_digits=21, decimal_places=2, null=True)
    flag = models.BooleanField(null=True)
    day = models.DateField(null=True)
    moment = models.DateTimeField(null=True)
    clock = models.TimeField(null=True)
    span = models.DurationField(null=True)
    token = models.UUIDField(null=True)
    address = models.GenericIPAddressField(null=True)
    blob = models.BinaryField(null=True)
    tree = models.JSONField(null=True)

    class Meta:
        app_label = "samples"
        apps = Apps()


@contextmanager
def new_table(folder, url):
    with installation(folder, url), connection.schema_editor() as editor:
        editor.execute("DROP TABLE IF EXISTS samples_sample")
        editor.create_model(Sample)
        yield


@pytest.fixture
def carry(tmp_path, postgres_url):
    """Saves (column, value) pairs in one database, and gives what another reads, with the misfits."""

    def run(pairs, source, target):
        table, misfits, urls = Table(Sample), [], {"sqlite": None, "postgresql": postgres_url}
        with new_table(tmp_path / "from", urls[source]), (tmp_path / "x.zip").open("w+b") as file:
            for column, value in pairs:
                Sample.objects.create(**{column: value})
            with archive.Writer(file) as writer:
                writer.add_table(table.name, table.read(connection))
            lines = ZipFile(file).read(f"tables/{table.name}.jsonl").splitlines()
        with new_table(tmp_path / "to", urls[target]):
            table.fill(list(table.fields), map(json.loads, lines), misfits.append)
            assert Sample.objects.filter(tree__isnull=True).count() == sum(c != "tree" for c, _ in pairs)
            rows = Sample.objects.order_by("pk").values()
            return [(column, row[column]) for (column, _), row in zip(pairs, rows, strict=True)], misfits

    return run


def test_every_value_arrives_equal_in_each_direction(carry):
    pairs = [(column, value) for column, values in SAMPLES.items() for value in values]
    for source, target in itertools.product(["sqlite", "postgresql"], repeat=2):
        assert carry(pairs, source, target) == (pairs, []), (source, target)


def test_what_only_one_database_holds_is_kept_there_and_named_in_the_other(carry):
    only_sqlite = [("text", "a\0"), ("short", "abc "), ("tree", {"\0": "\ud83d"})]
    assert carry(only_sqlite, "sqlite", "sqlite") == (only_sqlite, [])
    nearest, misfits = carry(only_sqlite, "sqlite", "postgresql")
    assert nearest == [("text", "a\ufffd"), ("short", "abc"), ("tree", {"\ufffd": "\ufffd"})]
    assert len(misfits) == 3
    assert misfits[1] == "samples_sample, row 2, short: PostgreSQL holds only 3 characters there."

    only_postgresql = [("money", Decimal("12345678901234567.89")), ("real", math.nan)]
    (money, (_, real)), misfits = carry(only_postgresql, "postgresql", "postgresql")
    assert (money, math.isnan(real), misfits) == (only_postgresql[0], True, [])
    nearest, misfits = carry(only_postgresql, "postgresql", "sqlite")
    assert (nearest, len(misfits)) == ([("money", Decimal("12345678901234600")), ("real", None)], 2)
