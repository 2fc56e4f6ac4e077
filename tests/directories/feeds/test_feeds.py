import io

import pytest
from django.core.management import call_command

from directories.feeds.models import UnitFeed
from tests import plant

pytestmark = pytest.mark.django_db


def test_a_feed_joins_two_different_units_once(api, browse):
    feeder, _fed, client = plant.unit("T-1"), plant.unit("P-1"), api("planner")
    answers = [
        client.post("/api/v1/unit-feeds/", {"feeder": "T-1", "fed": fed}) for fed in ("P-1", "P-1", "T-1")
    ]
    assert [answer.status_code for answer in answers] == [201, 400, 400]
    assert "Feeds <a" in browse("technician").get(feeder.get_absolute_url()).text


def test_feeds_import_and_a_second_import_adds_none(tmp_path):
    for serial in ("T-1", "P-1", "P-2"):
        plant.unit(serial)
    file = tmp_path / "feeds.csv"
    file.write_text("feeder,fed\nT-1,P-1\nT-1,P-2\n")
    for _time in range(2):
        call_command("import", "unit-feeds", str(file), stdout=io.StringIO())
    assert [str(feed) for feed in UnitFeed.objects.all()] == ["T-1 → P-1", "T-1 → P-2"]
