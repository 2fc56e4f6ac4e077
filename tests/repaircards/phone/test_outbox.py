import pytest
from django.contrib.staticfiles import finders
from django.utils import timezone
from PIL import Image

from repaircards.models import Card
from tests import plant

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(("age", "seconds"), [("7200", 7200), ("-5", 0), ("soon", 0)])
def test_a_report_sent_again_later_is_one_card_with_its_first_time(age, seconds, browse):
    client, report = browse("technician"), {"equipment": plant.unit().serial, "submission": "k"}
    answers = [
        client.post("/report/", report, headers={"Report-Age": each}).json() for each in (age, "99999")
    ]
    card = Card.objects.get()
    assert answers == [{"next": card.order.get_absolute_url()}] * 2
    assert (timezone.now() - card.started_at).total_seconds() == pytest.approx(seconds, abs=60)


def test_a_refusal_names_its_field_and_leaves_the_key_usable(browse):
    client, report = browse("technician"), {"equipment": "P-1", "submission": "k"}
    refusal = client.post("/report/", report, headers={"Report-Age": "0"})
    assert (refusal.status_code, refusal.json()) == (422, {"errors": ["Unit: There is no unit “P-1”."]})
    plant.unit()
    assert client.post("/report/", report, headers={"Report-Age": "0"}).status_code == 200


def test_the_manifest_is_public_and_its_icons_have_their_sizes(client):
    for icon in client.get("/manifest.webmanifest").json()["icons"]:
        with Image.open(finders.find(icon["src"].removeprefix("/static/"))) as image:
            assert f"{image.width}x{image.height}" == icon["sizes"]


def test_the_service_worker_names_its_charset(client):
    assert client.get("/service-worker.js")["Content-Type"] == "text/javascript; charset=utf-8"
