import io
import os
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from directories.models import Location
from repaircards.attachments import files
from repaircards.attachments.models import Attachment
from tests import plant
from tests.repaircards.crew import photo, photo_bytes

pytestmark = pytest.mark.django_db


@pytest.fixture
def upload(api):
    def send(file, role="technician", **owner):
        owner = owner or {"equipment": plant.unit().serial}
        return api(role).post("/api/v1/attachments/upload/", {"file": file, **owner}, format="multipart")

    return send


def content_of(response):
    return b"".join(response.streaming_content)


def test_a_photo_is_kept_as_sent_and_previewed_upright(upload, browse):
    exif = Image.Exif()
    exif[0x0112] = 6  # the phone was held upright
    sent = photo_bytes(exif=exif)
    number, client = upload(SimpleUploadedFile("течь.jpg", sent)).json()["id"], browse("viewer")
    original = client.get(f"/attachments/{number}/content/")
    assert (original["Content-Type"], content_of(original)) == ("image/jpeg", sent)
    assert Image.open(io.BytesIO(content_of(client.get(f"/attachments/{number}/preview/")))).size == (
        320,
        480,
    )
    assert f'<img src="/attachments/{number}/preview/"' in client.get(plant.unit().get_absolute_url()).text


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("page.html", b"<script>alert(1)</script>"),
        ("drawing.svg", b'<svg xmlns="http://www.w3.org/2000/svg"/>'),
        ("not-a-photo.png", b"<html>"),
        ("cut-short.jpg", photo_bytes()[:300]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_anything_else_is_only_ever_a_download(name, content, upload, api):
    number = upload(SimpleUploadedFile(name, content, "image/png")).json()["id"]
    response = api("viewer").get(f"/api/v1/attachments/{number}/content/")
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"].startswith("attachment")
    assert response["Content-Security-Policy"].startswith("sandbox")
    assert (response["Cache-Control"], response["X-Content-Type-Options"]) == ("no-store", "nosniff")
    assert content_of(response) == content


def test_an_enormous_picture_is_not_unpacked(upload, monkeypatch):
    monkeypatch.setattr(files, "MOST_PIXELS", 1000)
    assert upload(SimpleUploadedFile("a.png", photo_bytes(kind="PNG"))).json()["image_type"] == ""


def test_a_file_over_the_limit_is_refused_by_name(upload, browse, monkeypatch):
    monkeypatch.setattr(files, "LARGEST_MEGABYTES", 0)
    assert "“leak.jpg” is larger" in upload(photo()).json()["file"][0]
    page = browse("technician").post(f"/equipment/{plant.unit().pk}/attach/", {"uploads": [photo()]})
    assert "“leak.jpg” is larger" in page.text
    assert not Attachment.objects.exists()


def test_a_unit_s_documents_follow_its_permissions(upload, browse, person):
    url = f"/attachments/{upload(photo()).json()['id']}/content/"
    Location.objects.create(code="OTHER").people.add(person("manager"))
    assert [browse(role).get(url).status_code for role in ("requester", "manager")] == [404, 404]
    assert [upload(photo(), role).status_code for role in ("requester", "manager", "viewer")] == [
        400,
        400,
        403,
    ]


def test_a_file_is_removed_by_its_sender_or_a_planner(upload, api, django_capture_on_commit_callbacks):
    url = f"/api/v1/attachments/{upload(photo(), 'manager').json()['id']}/"
    stored = Path(Attachment.objects.get().file.path)
    assert (api("technician").delete(url).status_code, stored.exists()) == (403, True)
    with django_capture_on_commit_callbacks(execute=True):
        api("planner").delete(url)
    assert not stored.exists()


def test_files_and_their_folders_reach_the_disk_before_the_row(upload, monkeypatch, settings):
    flushed = {}
    monkeypatch.setattr(
        os, "fsync", lambda handle: flushed.update({os.fstat(handle).st_ino: Attachment.objects.count()})
    )
    upload(photo())
    kept = Attachment.objects.get()
    paths = [Path(kept.file.path), Path(kept.preview.path)]
    paths += [*(folder for path in paths for folder in path.parents[:3]), Path(settings.MEDIA_ROOT).parent]
    assert flushed == {path.stat().st_ino: 0 for path in paths}
