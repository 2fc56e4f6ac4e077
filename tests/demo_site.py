"""`cmms demo` with its worker. It takes seconds to start, so modules take turns with one server."""

import os
import shutil
import sqlite3
from contextlib import closing

import pytest
from filelock import FileLock

from tests.processes import Program, wait_until

AT_REST = """SELECT NOT EXISTS (SELECT 1 FROM calculations_stalemark)
    AND NOT EXISTS (SELECT 1 FROM calculations_groupplan WHERE leased_until IS NOT NULL)
    AND NOT EXISTS (SELECT 1 FROM calculations_levellingrun WHERE leased_until IS NOT NULL)
    AND EXISTS (SELECT 1 FROM calculations_levellingrun WHERE levelled_at IS NOT NULL)"""


def serving_demo(folder):
    return Program(folder).serving("demo", module="tests.quick_passwords")


def database_in(folder):
    return closing(sqlite3.connect(folder / "demo" / "cmms.sqlite3", timeout=60))


def wait_for_the_worker(folder):
    """One duty wakes the next, so a single look could fall between them."""
    looks = []
    with database_in(folder) as database:
        wait_until(lambda: looks.extend(database.execute(AT_REST).fetchone()) or looks[-8:] == [1] * 8)


@pytest.fixture(scope="session")
def demo_folder(tmp_path_factory):
    """Built once for all of xdist's workers, whose temporary folders lie side by side."""
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    folder = shared / "demo-template"
    with FileLock(shared / "demo-template.lock"):
        if not folder.exists():
            with serving_demo(building := tmp_path_factory.mktemp("demo-building")):
                wait_for_the_worker(building)
            building.rename(folder)
    return folder


@pytest.fixture(scope="session")
def fresh_database(demo_folder, tmp_path_factory):
    """Of a copy, because opening it makes files that another worker would copy."""
    folder = shutil.copytree(demo_folder, tmp_path_factory.mktemp("demo-fresh"), dirs_exist_ok=True)
    with database_in(folder) as database:
        yield database


@pytest.fixture(scope="session")
def running_demo(demo_folder, tmp_path_factory):
    folder = shutil.copytree(demo_folder, tmp_path_factory.mktemp("demo"), dirs_exist_ok=True)
    with serving_demo(folder) as site:
        yield site


@pytest.fixture(scope="module")
def demo_site(running_demo, demo_folder, fresh_database):
    """One module may change the plant, which is then put back."""
    yield running_demo
    folder = running_demo.program.folder
    wait_for_the_worker(folder)
    shutil.copytree(demo_folder / "demo" / "uploads", folder / "demo" / "uploads", dirs_exist_ok=True)
    with database_in(folder) as used:
        fresh_database.backup(used)
