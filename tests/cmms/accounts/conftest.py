import datetime as dt
import json

import pytest
from django.core.management import call_command
from django.test import Client

from cmms.accounts.models import User
from tests.calendar_time import Days

PASSWORD = "a pump needs its grease"


class Visitor(Client):
    def sign_in(self, name="ana", password=PASSWORD, **origin):
        return self.post("/login/", {"username": name, "password": password}, **origin)

    @property
    def who(self):
        return self.get("/api/v1/account/").json().get("username")


@pytest.fixture
def password():
    return PASSWORD


@pytest.fixture
def ana(db):
    return User.objects.create_user("ana", "ana@example.com", PASSWORD, role="planner")


@pytest.fixture
def visitor(db):
    """visitor() is a new browser."""
    return Visitor


@pytest.fixture
def signed_in(ana):
    browser = Visitor()
    browser.sign_in()
    return browser


@pytest.fixture
def wait(monkeypatch):
    """The clock stands still, and wait(minutes=5) moves it."""
    days = Days(monkeypatch)

    def move(**span):
        days.now += dt.timedelta(**span)

    return move


@pytest.fixture
def logged(caplog):
    """logged() is the security log so far."""
    return lambda: [json.loads(line.message) for line in caplog.records if line.name == "cmms.security"]


@pytest.fixture
def command(monkeypatch, capsys):
    monkeypatch.setattr("cmms.management.base.prepare_database", lambda: None)

    def run(*arguments):
        call_command(*arguments)
        return capsys.readouterr().out.strip()

    return run
