"""Work orders, requests and photos for tests."""

import io

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from repaircards.models import Card
from repaircards.orders.failures import open_repair
from repaircards.orders.templates import create_order
from tests import plant

TIMES = {"started_at": "2021-03-01T10:00", "finished_at": "2021-03-01T14:00"}


def planned(kind="repair", part="seal", **fields):
    fields = {"title": "Change the seal", "equipment": plant.unit(), **fields}
    return create_order(kind=kind, element=part and plant.element(part), **fields)


def broken(at=400):
    card = Card(equipment=plant.unit(), kind="failure", started_at=plant.day(at), element=plant.element())
    return open_repair(card)


def act(client, order, action, **given):
    response = client.post(f"/api/v1/work-orders/{order.pk}/{action}/", given)
    order.refresh_from_db()
    return response


def photo_bytes(size=(900, 600), kind="JPEG", **options):
    file = io.BytesIO()
    Image.new("RGB", size, "teal").save(file, kind, **options)
    return file.getvalue()


def photo(name="leak.jpg"):
    return SimpleUploadedFile(name, photo_bytes())


PHOTO = {"name": "leak.jpg", "mimeType": "image/jpeg", "buffer": photo_bytes()}


def listed(page, what, **query):
    """What the API lists for whoever is signed in on this browser page."""
    return page.request.get(f"/api/v1/{what}/", params=query).json()["results"]
