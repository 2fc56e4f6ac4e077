import hashlib
import json
import re
from pathlib import Path
from zipfile import ZipFile

import psycopg
import pytest
from django.core.files.base import ContentFile
from django.core.management import CommandError
from django.db import connection

from cmms.aside.tasks import Answer, Task
from cmms.backups.tables import Table
from directories.models import Equipment, Group
from repaircards.attachments.files import attach
from repaircards.models import Card
from tests.processes import Program
from tests.scratch import cmms, every_upload, every_value, installation

CARDS = "tables/repaircards_card.jsonl"


def rewritten(source, target, change):
    """A copy in which `change(members, manifest)` has had its way."""
    with ZipFile(source) as file:
        members = {name: file.read(name) for name in file.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    change(members, manifest)
    with ZipFile(target, "w") as file:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            file.writestr(name, content)
    return target


def holding(name, content, rows=None):
    """A change that keeps the manifest in step."""

    def change(members, manifest):
        members[name], manifest["sha256"][name] = content, hashlib.sha256(content).hexdigest()
        if rows is not None:
            manifest["tables"][Path(name).stem]["rows"] = rows

    return change


def test_replacing_is_asked_for_and_can_be_undone(plant, original, tmp_path):
    Card.objects.update(description="since the backup")
    attach(Equipment.objects.first(), [ContentFile(b"new", "new.txt")], None)
    (plant / "uploads" / next(iter(original.uploads))).write_bytes(b"rotten")
    changed = every_value(), every_upload(plant)
    (plant / "aside").mkdir()
    (plant / "aside" / "page.answer").write_bytes(Answer(b"of the data that is replaced").packed())
    with pytest.raises(CommandError, match=r"already holds data. Add --replace"):
        cmms("restore", original.backup)
    assert (every_value(), every_upload(plant)) == changed

    safety = re.search(r"saved in (.*)", cmms("restore", original.backup, "--replace"))[1]
    assert (every_value(), every_upload(plant)) == (original.values, original.uploads)
    assert Task("page", {}).answer() is None
    with installation(tmp_path / "elsewhere") as folder:
        cmms("restore", safety)
        assert (every_value(), every_upload(folder)) == changed


def test_a_restore_that_fails_at_its_last_step_changes_nothing(plant, original, tmp_path, later_release):
    Card.objects.update(description="since the backup")
    before = every_value()
    backup = rewritten(original.backup, tmp_path / "x.zip", holding("uploads/attachments/new", b"new"))
    later_release("migrations.RunSQL('SELECT no_such_column')")
    with pytest.raises(CommandError, match=r"Nothing was restored.*no_such_column"):
        cmms("restore", backup, "--replace")
    assert (every_value(), every_upload(plant)) == (before, original.uploads)


def test_a_damaged_database_is_set_aside_and_put_back_if_the_restore_fails(plant, original, tmp_path):
    (plant / "cmms.sqlite3").write_bytes(wreck := b"not a database" * 1000)
    with pytest.raises(CommandError, match="database is damaged"):
        cmms("token", "admin")
    with pytest.raises(CommandError, match="Add --replace"):
        cmms("restore", original.backup)
    orphans = holding("tables/directories_group.jsonl", b"", rows=0)
    with pytest.raises(CommandError, match=r"Nothing was restored.*invalid foreign key"):
        cmms("restore", rewritten(original.backup, tmp_path / "x.zip", orphans), "--replace")
    assert (plant / "cmms.sqlite3").read_bytes() == wreck

    aside = re.search(r"now in (.*)", cmms("restore", original.backup, "--replace"))[1]
    assert Path(aside, "cmms.sqlite3").read_bytes() == wreck
    assert every_value() == original.values


@pytest.mark.process
def test_a_running_server_can_be_backed_up_but_must_be_stopped_for_a_restore(plant, tmp_path):
    with Program(plant, CMMS_NIGHTLY_BACKUPS="0").serving():
        cmms("backup", tmp_path / "plant.zip")
        with pytest.raises(CommandError, match="Stop `cmms serve`"):
            cmms("restore", tmp_path / "plant.zip", "--replace")


BAD_CONTENTS = {
    "is not a backup": lambda members, manifest: manifest.pop("format"),
    "by a newer release": lambda members, manifest: manifest.update(format_version=99),
    r"newer release \(0": lambda members, manifest: manifest["migrations"].append(["cmms", "9000_later"]),
    "manifest cannot be read": lambda members, manifest: manifest.update(tables=7),
    "card.jsonl is missing": lambda members, manifest: members.pop(CARDS),
    "card.jsonl does not match": lambda members, manifest: members.update({CARDS: b" " + members[CARDS]}),
    "row count": holding(CARDS, b""),
    "repaircards_card is not as": lambda members, manifest: manifest["tables"].pop("repaircards_card"),
    "'stray' is no path": lambda members, manifest: members.update(stray=b""),
    "'uploads/../outside' is no path": holding("uploads/../outside", b""),
    "'uploads//outside' is no path": holding("uploads//outside", b""),
    "'uploads/C:outside' is no path": holding("uploads/C:outside", b""),
}


@pytest.mark.parametrize("cause", BAD_CONTENTS)
def test_a_bad_backup_is_refused_before_anything_is_touched(original, tmp_path, cause):
    backup = rewritten(original.backup, tmp_path / "bad.zip", BAD_CONTENTS[cause])
    with installation(tmp_path / "data") as folder:
        with pytest.raises(CommandError, match=cause):
            cmms("restore", backup)
        assert connection.introspection.table_names() == []
    assert every_upload(folder) == {}


def test_a_cut_flipped_or_foreign_file_is_named(original, tmp_path):
    whole, path = original.backup.read_bytes(), tmp_path / "bad.zip"
    at = whole.index(CARDS.encode()) + 1000
    for content, cause in [
        (whole[:-100], "its end is missing"),
        (whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :], "damaged: tables/repaircards_card"),
        (b"", "is not a backup"),
        (b"serial,group\n", "is not a backup"),
    ]:
        path.write_bytes(content)
        with pytest.raises(CommandError, match=cause):
            cmms("restore", "--check", path)


def test_another_time_zone_is_pointed_out(original, settings):
    settings.TIME_ZONE = "Asia/Tokyo"
    assert "zone was UTC and is Asia/Tokyo here" in cmms("restore", "--check", original.backup)


@pytest.mark.services
def test_the_move_to_postgresql_and_back(plant, postgres_url, tmp_path, monkeypatch):
    deleted = Group.objects.create(code="GONE")
    deleted_id = deleted.pk
    deleted.delete()
    Card.objects.filter(pk=1).update(description="a\0b")
    cmms("backup", there := tmp_path / "there.zip")
    Card.objects.filter(pk=1).update(description="a\N{REPLACEMENT CHARACTER}b")
    expected = every_value(), every_upload(plant)

    with installation(tmp_path / "server", postgres_url) as folder:
        with psycopg.connect(postgres_url), pytest.raises(CommandError, match="whatever else is connected"):
            cmms("restore", there)
        with pytest.raises(CommandError, match=r"(?s)repaircards_card, row 1, description: .* NUL.*--adapt"):
            cmms("restore", there)
        assert connection.introspection.table_names() == []
        assert "repaircards_card, row 1, description" in cmms("restore", there, "--adapt")
        assert (every_value(), every_upload(folder)) == expected

        read = Table.read

        def read_while_another_writes(table, database):
            monkeypatch.setattr(Table, "read", read)
            connection.cursor().execute("SET lock_timeout = '5s'")
            assert Card.objects.update(description="later")
            return read(table, database)

        monkeypatch.setattr(Table, "read", read_while_another_writes)
        cmms("backup", back := tmp_path / "back.zip")
        assert Group.objects.create(code="NEW").pk == deleted_id + 1
        cmms("recalculate")

    with installation(tmp_path / "laptop") as folder:
        cmms("restore", back)
        assert (every_value(), every_upload(folder)) == expected
        assert Group.objects.create(code="NEW").pk == deleted_id + 1
