import datetime as dt
import os
from types import SimpleNamespace

import pytest
from django.test import Client
from django.utils import timezone

from cmms import environment
from cmms.accounts.models import User
from cmms.backups.duty import make_due_backups
from cmms.backups.folder import kept_backups, last_failure
from cmms.status.checks import all_checks
from cmms.status.service_checks import TOO_LITTLE_ROOM
from tests.scratch import cmms


@pytest.fixture
def admin(plant):
    client = Client()
    client.force_login(User.objects.get(username="admin"))
    return client


@pytest.fixture
def turn(plant, monkeypatch, settings):
    """turn("2030-01-02 02:00") runs the duty at that time in Berlin, and gives the times of the backups."""
    settings.TIME_ZONE = "Europe/Berlin"
    User.objects.update(date_joined="2030-01-01T12:00Z")

    def run(time):
        moment = timezone.make_aware(dt.datetime.fromisoformat(time)).astimezone(dt.UTC)
        monkeypatch.setattr(timezone, "now", lambda: moment)
        make_due_backups()
        return [f"{timezone.localtime(kept.made_at):%m-%d %H:%M}" for kept in kept_backups()]

    return run


def test_one_is_made_each_night_and_only_the_oldest_nightly_ones_go(plant, turn, settings):
    settings.NIGHTLY_BACKUPS = 2
    assert turn("2030-01-01 23:00") == turn("2030-01-02 01:59") == []
    assert turn("2030-01-02 02:00") == turn("2030-01-03 01:59") == ["01-02 02:00"]
    others = [plant / "backups" / name for name in ("mine.zip", "cmms-2029-06-01T100000Z-before-restore.zip")]
    for path in [*others, draft := plant / "backups" / ".cmms-2030-01-02T010000Z-nightly.zip.abc.part"]:
        path.touch()
    assert turn("2030-01-09 08:00")[0] == "01-09 08:00"  # it was switched off
    # The clocks go from 02:00 to 03:00.
    assert (
        turn("2030-03-31 03:00") == turn("2030-03-31 04:00") == ["03-31 03:00", "01-09 08:00", "06-01 12:00"]
    )
    assert [path.exists() for path in [*others, draft]] == [True, True, False]
    settings.NIGHTLY_BACKUPS = 0
    assert turn("2030-04-05 03:00")[0] == "03-31 03:00"


def test_a_failure_is_shown_and_tried_again_after_an_hour(plant, turn, settings):
    settings.BACKUP_DIR = plant / "unplugged" / "cmms"
    assert turn("2030-01-02 02:00") == []
    client = Client()
    client.force_login(User.objects.get(username="admin"))
    for page in ("/", "/backups/"):
        assert "unplugged/cmms: No such file or directory" in client.get(page).text
    (plant / "unplugged").mkdir()
    assert turn("2030-01-02 02:59") == []
    assert turn("2030-01-02 03:00") == ["01-02 03:00"]
    assert "No such file" not in client.get("/backups/").text


def test_none_is_made_that_would_fill_the_data_disk(turn, monkeypatch):
    assert turn("2030-01-02 02:00") == ["01-02 02:00"]
    monkeypatch.setattr("shutil.disk_usage", lambda folder: SimpleNamespace(free=TOO_LITTLE_ROOM + 1000))
    assert turn("2030-01-03 02:00") == ["01-02 02:00"]
    assert "would fill the data disk" in last_failure().text


def test_nor_is_a_first_one_whose_uploads_would(plant, turn, monkeypatch):
    (plant / "uploads" / "film").write_bytes(bytes(2**20))
    monkeypatch.setattr("shutil.disk_usage", lambda folder: SimpleNamespace(free=TOO_LITTLE_ROOM + 2**19))
    assert turn("2030-01-02 02:00") == []
    assert "would fill the data disk" in last_failure().text


def test_the_status_page_has_the_age_of_the_last_one(turn, monkeypatch):
    def status_on(day):
        monkeypatch.setattr(timezone, "now", lambda: dt.datetime(2030, 1, day, 13, tzinfo=dt.UTC))
        (check,) = (check for check in all_checks() if check.name == "backups")
        return check.level, check.figures["made_at"], check.summary

    assert status_on(1) == ("ok", None, "None has been made yet. One is made each night.")
    assert status_on(4)[0] == "warning"
    turn("2030-01-05 02:00")
    made_at = dt.datetime(2030, 1, 5, 1, tzinfo=dt.UTC)
    assert [status_on(day)[:2] for day in (5, 6, 7)] == [
        ("ok", made_at),
        ("ok", made_at),
        ("warning", made_at),
    ]


def test_an_admin_asks_for_one_and_downloads_it(admin, plant, tmp_path, settings):
    settings.NIGHTLY_BACKUPS = 0
    assert "None yet" in admin.get("/backups/").text
    assert "on its way" in admin.post("/backups/make/", follow=True).text
    assert kept_backups() == []
    make_due_backups()
    page, (kept,) = admin.get("/backups/").text, kept_backups()
    assert "on its way" not in page
    url = f"/backups/{kept.path.name}/download/"
    assert url in page
    response = admin.get(url)
    assert response["Content-Disposition"].startswith("attachment")
    (tmp_path / "copy.zip").write_bytes(response.getvalue())
    assert "is whole" in cmms("restore", "--check", tmp_path / "copy.zip")
    (plant / "backups" / "mine.zip").touch()
    assert admin.get("/backups/mine.zip/download/").status_code == 404


def test_the_demo_keeps_out_of_the_plants_backup_folder(monkeypatch, tmp_path):
    monkeypatch.setattr(os, "environ", {"CMMS_DATA_DIR": str(tmp_path), "CMMS_BACKUP_DIR": "/srv/backups"})
    environment.switch_to_demo()
    assert environment.backup_dir(environment.data_dir()) == tmp_path / "demo" / "backups"
    assert environment.whole_number("NIGHTLY_BACKUPS", 7) == 0
