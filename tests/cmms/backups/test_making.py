import json
import sqlite3
import stat
from contextlib import closing, contextmanager
from zipfile import ZipFile

import pytest
from django.contrib.sessions.models import Session
from django.core.files.base import ContentFile
from django.core.management import CommandError

from cmms import disk
from cmms.backups import archive
from directories.models import Equipment
from repaircards.attachments.files import attach
from repaircards.attachments.models import Attachment
from repaircards.models import Card
from tests.scratch import cmms, installation


def stored_column(path, table, column):
    with archive.verified(path) as backup:
        at = backup.manifest.tables[table].columns.index(column)
        return [row[at] for row in backup.rows(table)]


def before_first(monkeypatch, method, action):
    """Act once, just before the backup first calls that method of its writer."""
    real = getattr(archive.Writer, method)

    def interrupted(*arguments):
        monkeypatch.setattr(archive.Writer, method, real)
        action()
        return real(*arguments)

    monkeypatch.setattr(archive.Writer, method, interrupted)


@contextmanager
def files_limited_to(size):
    """The system then refuses a write halfway, as on a full disk."""
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def test_it_is_private_and_lets_nobody_in(plant, tmp_path):
    (plant / "secret-key").write_text("key-of-this-server")
    Session.objects.create(pk="session-of-an-admin", expire_date="2100-01-01T00:00Z")
    cmms("backup", path := tmp_path / "plant.zip")
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    with ZipFile(path) as file:
        everything = b"".join(map(file.read, file.namelist()))
        manifest = json.loads(file.read("manifest.json"))
    assert b"key-of-this-server" not in everything
    assert b"session-of-an-admin" not in everything
    assert manifest["tables"]["repaircards_card"]["rows"] == Card.objects.count() > 1000


def test_a_writer_does_not_wait_and_is_not_seen(plant, tmp_path, monkeypatch):
    def write():
        with closing(sqlite3.connect(plant / "cmms.sqlite3", timeout=0)) as other, other:
            other.execute("UPDATE repaircards_card SET description = 'later'")

    before_first(monkeypatch, "add_table", write)
    cmms("backup", path := tmp_path / "plant.zip")
    assert Card.objects.filter(description="later").exists()
    assert "later" not in stored_column(path, "repaircards_card", "description")


def test_every_attachment_in_it_has_its_file_though_they_come_and_go(plant, tmp_path, monkeypatch):
    unit, real = Equipment.objects.first(), archive.Writer.add_upload
    deleted_late = Attachment.objects.first()

    def add(name):
        return attach(unit, [ContentFile(name.encode(), name)], None)[0]

    def replace_on_sight(writer, folder, name):
        """Twice, a file is deleted between the reading of its row and its copying."""
        if doomed := Attachment.objects.filter(file=name, name__in=["first", "second"]).first():
            doomed.delete()
            add("second" if doomed.name == "first" else "third")
        return real(writer, folder, name)

    add("first")
    monkeypatch.setattr(archive.Writer, "add_upload", replace_on_sight)
    before_first(monkeypatch, "add_table", deleted_late.delete)
    path = tmp_path / "plant.zip"
    assert "Warning" not in cmms("backup", path)
    names = stored_column(path, "repaircards_attachment", "name")
    assert (names[0], names[-1]) == (deleted_late.name, "third")
    with archive.verified(path) as backup:
        sizes = [
            len(backup.upload(name).read()) for name in stored_column(path, "repaircards_attachment", "file")
        ]
    assert sizes == stored_column(path, "repaircards_attachment", "size")


def test_a_file_that_the_server_has_lost_is_named_and_stops_nothing(plant, tmp_path):
    name = Attachment.objects.first().file.name
    (plant / "uploads" / name).unlink()
    path = tmp_path / "plant.zip"
    assert f"{name} is missing" in cmms("backup", path)
    assert f"{name} was already missing" in cmms("restore", "--check", path)


def test_no_file_is_overwritten_unasked_or_by_a_backup_that_fails(plant, tmp_path):
    (folder := tmp_path / "stick").mkdir()
    (path := folder / "plant.zip").write_text("yesterday's")
    with pytest.raises(CommandError, match="already exists"):
        cmms("backup", path)
    for target in (path, folder / "new.zip"):
        with files_limited_to(100_000), pytest.raises(CommandError, match=f"{target}: File too large"):
            cmms("backup", target, "--overwrite")
    assert [(file, file.read_text()) for file in folder.iterdir()] == [(path, "yesterday's")]
    cmms("backup", path, "--overwrite")
    assert "is whole" in cmms("restore", "--check", path)


def test_overwriting_spares_the_database_itself(plant):
    with pytest.raises(CommandError, match="part of the installation"):
        cmms("backup", plant / "cmms.sqlite3", "--overwrite")
    assert (plant / "cmms.sqlite3").read_bytes().startswith(b"SQLite")


def test_an_empty_database_does_not_replace_a_backup(original, tmp_path):
    (path := tmp_path / "plant.zip").write_bytes(original.backup.read_bytes())
    with installation(tmp_path / "wrong"), pytest.raises(CommandError, match="database is empty"):
        cmms("backup", path, "--overwrite")
    assert path.read_bytes() == original.backup.read_bytes()


def test_a_name_taken_meanwhile_is_left_alone(tmp_path):
    path = tmp_path / "plant.zip"
    with pytest.raises(FileExistsError), disk.whole_file(path, overwrite=False):
        path.write_text("another's")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["another's"]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("uploads", "is a folder"),
        ("no/x.zip", r"no/x.zip: No such file"),
        ("uploads/x.zip", "among the uploads"),
    ],
)
def test_a_bad_place_is_named(plant, name, cause):
    with pytest.raises(CommandError, match=cause):
        cmms("backup", plant / name)
