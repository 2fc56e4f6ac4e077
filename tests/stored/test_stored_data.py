"""Data stored by a release opens whole in every later one."""

import sqlite3
from contextlib import closing

import pytest
from django.test import Client
from django.urls import reverse

from calculations.models import GroupPlan, Job
from cmms.accounts.models import User
from cmms.records.types import record_types
from cmms.subjects import declared
from repaircards.attachments.models import Attachment
from tests.scratch import cmms, every_upload, installation
from tests.stored import RELEASES, THIS_RELEASE

# Where a migration moved a column on purpose, as {(table, column): (table, column)}. None in its place says
# that the migration converts or drops the values, and has a test of its own.
MOVED = {}
NOT_KEPT = ("django_migrations", "django_session", "sqlite_")


def cells(folder):
    """{(table, column): {key: value}}, read without the product's help."""
    found = {}
    with closing(sqlite3.connect(folder / "cmms.sqlite3")) as database:
        for (table,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall():
            if not table.startswith(NOT_KEPT):
                (key,) = database.execute(
                    "SELECT name FROM pragma_table_info(?) WHERE pk", [table]
                ).fetchone()
                cursor = database.execute(f'SELECT "{key}", * FROM "{table}"')
                rows = cursor.fetchall()
                for at, (column, *_) in enumerate(cursor.description):
                    found[table, column] = {row[0]: row[at] for row in rows}
    return found


def lost(stored, now):
    places = {column: MOVED.get(column, column) for column in stored}
    return [
        column
        for column, place in places.items()
        if place and not stored[column].items() <= now.get(place, {}).items()
    ]


def test_this_release_is_stored_with_a_row_in_every_table(tmp_path):
    assert THIS_RELEASE in RELEASES, "run `python -m tests.stored`"
    assert all(cells(THIS_RELEASE.unpack(tmp_path)).values())
    assert every_upload(tmp_path)


def test_a_lost_row_value_or_column_is_noticed():
    stored = {("card", "cost"): {1: 5, 2: 6}}
    for now in ({("card", "cost"): {1: 5}}, {("card", "cost"): {1: 5, 2: 7}}, {}):
        assert lost(stored, now) == [("card", "cost")]


@pytest.mark.parametrize("kept_as", ["data folder", "backup"])
@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.version)
def test_it_opens_whole(release, kept_as, tmp_path, django_db_blocker, blank_charts):
    stored = release.unpack(tmp_path / "stored")
    with django_db_blocker.unblock(), installation(tmp_path / "data") as folder:
        if kept_as == "backup":
            cmms("restore", release.backup)
        else:
            release.unpack(folder)
            cmms("migrate")
        assert lost(cells(stored), cells(folder)) == []
        assert every_upload(folder) == every_upload(stored)

        client = Client()
        client.force_login(User.objects.get(username="admin"))
        pages = ["/", Attachment.objects.first().get_absolute_url()]
        if kept_as == "data folder":  # the same rows as the backup's, so one tour is enough
            pages += [record.get_absolute_url() for record in _one_of_each_type()]
            pages += [reverse(link.route) for link in declared("LINKS")]
        assert [page for page in pages if client.get(page, follow=True).status_code != 200] == []
        for attachment in Attachment.objects.all():
            assert (
                len(client.get(f"/api/v1/attachments/{attachment.pk}/content/").getvalue()) == attachment.size
            )

        Job.objects.all().delete()
        cmms("recalculate")
        assert Job.objects.exists()
        assert not GroupPlan.objects.exclude(failed_at=None).exists()


def _one_of_each_type():
    records = (
        record_type.model._base_manager.order_by("pk").last() for record_type in record_types().values()
    )
    return [record for record in records if hasattr(record, "get_absolute_url")]
