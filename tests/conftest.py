import pytest
from django.apps import apps
from django.db import connection, transaction
from django.test import Client
from hypothesis import settings
from matplotlib.figure import Figure
from rest_framework.test import APIClient

from calculations.demo.loading import load_demo
from cmms.accounts.models import Token, User

pytest_plugins = ["tests.processes", "tests.demo_site", "tests.browsing"]

BLANK_CHART = '<svg xmlns="http://www.w3.org/2000/svg" width="6" height="4"/>'
SLOW_KINDS = ("browser", "process", "services", "any_database")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.get_closest_marker("django_db") or {"db", "transactional_db"} & set(item.fixturenames):
            item.add_marker(pytest.mark.database)
    # Slow files first, so that the last minute does not leave a core idle.
    slow = {item.path for item in items if any(map(item.get_closest_marker, SLOW_KINDS))}
    items.sort(key=lambda item: item.path not in slow)


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup):
    """Tables are emptied by deleting their rows, because PostgreSQL takes seconds to truncate them all."""
    quoted = connection.ops.quote_name
    connection.ops.sql_flush = lambda style, tables, **_: [f"DELETE FROM {quoted(each)}" for each in tables]


@pytest.fixture
def blank_charts(monkeypatch):
    """For tests that open every page and look at no chart. Drawing would take a fifth of their time."""
    monkeypatch.setattr(Figure, "savefig", lambda figure, file, **options: file.write(BLANK_CHART))


@pytest.fixture
def person(db):
    """person("planner") is the user of that name and role."""
    return lambda role: User.objects.get_or_create(username=role, defaults={"role": role})[0]


@pytest.fixture
def browse(person):
    """browse("planner") is a signed-in test client."""

    def client_of(role):
        client = Client()
        client.force_login(person(role))
        return client

    return client_of


@pytest.fixture
def api(person):
    """api("planner") is an API client with a token."""
    return lambda role: APIClient(headers={"Authorization": f"Token {Token.issue(person(role))}"})


@pytest.fixture(scope="session")
def demo_rows(django_db_setup, django_db_blocker):
    """Building the demo takes seconds, and putting its rows back far less."""
    own = [model for model in apps.get_models(True) if model._meta.app_label not in ("auth", "contenttypes")]
    with django_db_blocker.unblock(), transaction.atomic():
        load_demo()
        rows = {model: list(model._base_manager.all()) for model in own if not model._meta.proxy}
        transaction.set_rollback(True)
    return rows


@pytest.fixture(scope="module")
def demo_plant(demo_rows, django_db_blocker):
    """The demo plant for a whole module; each test's own writes are rolled back."""
    with django_db_blocker.unblock(), transaction.atomic():
        for model, rows in demo_rows.items():
            for batch in range(0, len(rows), 200):
                # Raw, as `loaddata` inserts, so that automatic dates keep their values.
                model._base_manager._insert(rows[batch : batch + 200], model._meta.concrete_fields, raw=True)
        yield
        transaction.set_rollback(True)
