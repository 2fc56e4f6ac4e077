"""Installations that this process can switch between, which spares starting the program for each step."""

import io
import os
import uuid
from contextlib import contextmanager, redirect_stderr
from urllib.parse import urlsplit

import dj_database_url
import psycopg
from django.apps import apps
from django.core.management import call_command
from django.db import connections
from django.db.utils import ConnectionHandler
from django.test import override_settings

from tests.shared import unavailable


def postgres_server():
    if not (server := os.environ.get("CMMS_TEST_POSTGRES_URL")):
        unavailable("set CMMS_TEST_POSTGRES_URL to a PostgreSQL server on which tests may create databases")
    return server


@contextmanager
def new_postgres_database(server, copy_of=None):
    """Its URL. `copy_of` is that of another."""
    name, parts = f"test_cmms_{uuid.uuid4().hex}", urlsplit(server)
    with psycopg.connect(server, autocommit=True) as connection:
        template = f"TEMPLATE {urlsplit(copy_of).path[1:]}" if copy_of else ""
        connection.execute(f"CREATE DATABASE {name} {template}")
        try:
            yield f"{parts.scheme}://{parts.netloc}/{name}?{parts.query}"
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def installation(folder, database_url=None):
    """Inside the block, Django's settings and connection are those of that data folder."""
    folder.mkdir(exist_ok=True)
    options = {
        "transaction_mode": "IMMEDIATE",
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF",
    }
    embedded = {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "cmms.sqlite3", "OPTIONS": options}
    database = dj_database_url.parse(database_url) if database_url else embedded
    folders = {"DATA_DIR": folder, "MEDIA_ROOT": folder / "uploads", "BACKUP_DIR": folder / "backups"}
    outer, own = connections["default"], ConnectionHandler({"default": database})["default"]
    connections["default"] = own
    try:
        with override_settings(**folders, MIGRATION_MODULES={}):
            yield folder
    finally:
        own.close()
        connections["default"] = outer


def cmms(*arguments):
    """All that the command prints."""
    with redirect_stderr(io.StringIO()) as output:
        call_command(*map(str, arguments), stdout=output)
    return output.getvalue()


def every_value():
    """As the product itself reads them."""
    models = [model for model in apps.get_models(True) if model._meta.app_label != "sessions"]
    return {model._meta.label: list(model._base_manager.order_by("pk").values()) for model in models}


def every_upload(folder):
    uploads = folder / "uploads"
    return {path.relative_to(uploads): path.read_bytes() for path in uploads.rglob("*") if path.is_file()}
