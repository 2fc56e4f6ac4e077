import re
from pathlib import Path

import pytest
from celery import signals
from django.core.management import CommandError
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from cmms.backups.archive import verified
from cmms.backups.schema import applied_migrations
from cmms.backups.tables import Table
from cmms.celery import held_until_exit
from repaircards.models import Card
from tests.scratch import cmms, every_value, installation

# A changed id leaves PostgreSQL with checks pending, and the next migration then alters their table.
CONVERT = """migrations.RunSQL(
    "UPDATE repaircards_card SET description = 'was: ' || description, id = id + 100000 WHERE id = 1"
)"""
RENAME = """migrations.RenameField("card", "version", "edition"),
    migrations.AddField("card", "shift", models.IntegerField(default=3))"""


def first_card_converted(original):
    with connection.cursor() as cursor:
        cursor.execute("SELECT description, edition, shift FROM repaircards_card WHERE id = 100001")
        return cursor.fetchall() == [(f"was: {original.values['repaircards.Card'][0]['description']}", 1, 3)]


def test_a_backup_restores_in_a_later_release(original, tmp_path, later_release):
    later_release(CONVERT, RENAME)
    with installation(tmp_path / "data"):
        cmms("restore", original.backup)
        assert first_card_converted(original)


@pytest.mark.services
def test_also_on_postgresql_and_in_the_place_of_other_data(original, tmp_path, later_release, postgres_url):
    with installation(tmp_path / "data", postgres_url):
        cmms("adduser", "ana", "--role", "admin")
        later_release(CONVERT, RENAME)
        assert "saved in" in cmms("restore", original.backup, "--replace")
        assert first_card_converted(original)
        MigrationRecorder(connection).record_applied("cmms", "9000_later")
        with pytest.raises(CommandError, match="restore into a new one"):
            cmms("restore", original.backup, "--replace")


@pytest.mark.parametrize("command", [["migrate"], ["token", "admin"]])
def test_an_upgrade_backs_up_first(plant, original, later_release, command):
    connection.cursor().execute("UPDATE sqlite_sequence SET seq = 500000 WHERE name = 'repaircards_card'")
    later_release(CONVERT, RENAME)
    path = re.search(r"before the upgrade is (.*)", cmms(*command))[1]
    assert first_card_converted(original)
    with verified(Path(path)) as backup:
        stored = backup.manifest.tables["repaircards_card"]
        assert "version" in stored.columns
        assert next(backup.rows("repaircards_card"))[0] == 1
    assert Table(Card).last_id(connection) == stored.last_id == 500_000
    assert "upgrade" not in cmms(*command)


def test_there_is_no_upgrade_without_a_backup_and_no_half_upgrade(plant, original, later_release, tmp_path):
    later_release(CONVERT, "migrations.RunSQL('SELECT no_such_column')")
    before = applied_migrations()
    (plant / "backups").write_text("a file in the folder's place")
    for command in (["migrate"], ["token", "admin"]):
        with pytest.raises(CommandError, match=r"not upgraded, because backing it up failed.*backups"):
            cmms(*command)
    assert "9001_later" in cmms("migrate", "--plan")
    assert "Backed up" in cmms("backup", tmp_path / "as-it-is.zip")
    (plant / "backups").unlink()
    with pytest.raises(CommandError, match="no_such_column"):
        cmms("token", "admin")
    assert (applied_migrations(), every_value()) == (before, original.values)


def test_an_older_program_refuses_a_newer_database_but_can_go_back(plant, original, tmp_path):
    MigrationRecorder(connection).record_applied("cmms", "9000_later")
    for command in (["migrate"], ["token", "admin"], ["backup", tmp_path / "x.zip"]):
        with pytest.raises(CommandError, match=r"newer release .* cmms.9000_later"):
            cmms(*command)
    assert "It is now in" in cmms("restore", original.backup, "--replace")
    assert cmms("token", "admin")


@pytest.mark.parametrize("start", [signals.celeryd_init, signals.beat_init], ids=["worker", "beat"])
def test_celery_keeps_a_restore_away_and_refuses_a_newer_database(plant, original, settings, start):
    settings.REDIS_URL = "redis://never-called"
    with held_until_exit:
        start.send(None)
        with pytest.raises(CommandError, match="any Celery worker"):
            cmms("restore", original.backup, "--replace")
        MigrationRecorder(connection).record_applied("cmms", "9000_later")
        with pytest.raises(SystemExit, match="newer release"):
            start.send(None)
