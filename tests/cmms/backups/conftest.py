import shutil
import sys
from importlib import import_module
from pathlib import Path

import psycopg
import pytest

from tests.scratch import (
    cmms,
    every_upload,
    every_value,
    installation,
    new_postgres_database,
    postgres_server,
)
from tests.stored import RELEASES


@pytest.fixture(autouse=True)
def _own_databases(django_db_blocker, settings):
    settings.MIGRATION_MODULES = {}  # even under --nomigrations
    with django_db_blocker.unblock():
        yield


class Original:
    """The stored synthetic plant, brought up to date, and a backup of it. No test changes either."""

    def __init__(self, scratch):
        self.folder, self.backup = RELEASES[0].unpack(scratch / "data"), scratch / "plant.zip"
        with installation(self.folder):
            cmms("migrate")
            cmms("backup", self.backup)
            self.values, self.uploads = every_value(), every_upload(self.folder)
        shutil.rmtree(self.folder / "backups", ignore_errors=True)
        (self.folder / "last-backup.json").unlink()


@pytest.fixture(scope="session")
def original(tmp_path_factory, django_db_blocker):
    with django_db_blocker.unblock():
        return Original(tmp_path_factory.mktemp("original"))


@pytest.fixture
def plant(original, tmp_path):
    """The data folder of a copy of it, which is the current installation."""
    with installation(shutil.copytree(original.folder, tmp_path / "plant")) as folder:
        yield folder


@pytest.fixture(scope="session")
def shared_database():
    with new_postgres_database(postgres_server()) as url:
        yield url


@pytest.fixture
def postgres_url(shared_database):
    """An empty database. Emptying one is far quicker than dropping it, which waits for a checkpoint."""
    yield shared_database
    with psycopg.connect(shared_database) as database:
        database.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public")


LATER_MIGRATION = """
from django.db import migrations, models

class Migration(migrations.Migration):
    dependencies = [("repaircards", {last!r})]
    operations = [{operations}]
"""


@pytest.fixture
def later_release(tmp_path, monkeypatch):
    """later_release(operations, ...) gives this program a further migration for each text of operations."""
    package, folder, names = import_module("repaircards.migrations"), tmp_path / "migrations", []
    latest = max(path.stem for path in Path(package.__file__).parent.glob("0*.py"))

    def add(*each):
        folder.mkdir()
        for number, operations in enumerate(each):
            text = LATER_MIGRATION.format(last=[latest, *names][-1], operations=operations)
            names.append(f"900{number}_later")
            (folder / f"{names[-1]}.py").write_text(text)
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(folder)])
        # The loader reloads the package, which would reset its path.
        monkeypatch.setattr("django.db.migrations.loader.reload", lambda module: module)

    yield add
    for name in names:
        sys.modules.pop(f"repaircards.migrations.{name}", None)
