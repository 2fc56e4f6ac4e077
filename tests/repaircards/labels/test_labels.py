import io

import pytest
from pypdf import PdfReader

from directories.models import Location
from repaircards.labels import sheets
from repaircards.labels.codes import is_local, qr_svg
from tests import plant

pytestmark = pytest.mark.django_db


def test_a_code_gives_each_role_its_next_step_even_after_a_new_serial(browse, client):
    unit = plant.unit()
    url, unit.serial = f"/scan/{unit.pk}/", "A/7 #2"
    unit.save()
    assert client.get(url).url == f"/login/?next={url}"
    assert browse("requester").get(url, follow=True).context["form"]["equipment"].value() == "A/7 #2"
    assert browse("viewer").get(url).url == unit.get_absolute_url()
    assert "/report/?equipment=A%2F7%20%232" in browse("technician").get(url).text


@pytest.mark.parametrize(("size", "per_page"), [("small", [24, 1]), ("large", [8, 8, 8, 1])])
def test_sheets_hold_the_units_in_service_at_a_location(size, per_page, api, settings, monkeypatch):
    settings.PUBLIC_URL, encoded = "https://cmms.example", []
    monkeypatch.setattr(sheets, "qr_svg", lambda address: encoded.append(address) or qr_svg(address))
    line = Location.objects.create(code="LINE", parent=Location.objects.create(code="SHOP"))
    units = [plant.unit(f"U-{number:02}", location=line, name="#panic()") for number in range(25)]
    plant.unit("U-elsewhere"), plant.unit("U-retired", location=line, retired_on=plant.START)
    response = api("viewer").get("/api/v1/labels/", {"location": "SHOP", "size": size})
    pages = PdfReader(io.BytesIO(response.content)).pages
    assert [page.extract_text().count("U-") for page in pages] == per_page
    assert encoded == [f"https://cmms.example/scan/{unit.pk}/" for unit in units]
    assert "Labels-Warning" not in response


def test_codes_that_lead_to_localhost_come_with_a_warning(browse, api):
    plant.unit()
    assert "no phone can open" in browse("planner").get("/labels/", headers={"Host": "localhost:8000"}).text
    assert (
        "no phone" in api("planner").get("/api/v1/labels/", headers={"Host": "127.0.0.1"})["Labels-Warning"]
    )
    hosts = ("[::1]", "192.168.1.5", "cmms.plant")
    assert [is_local(f"http://{host}/") for host in hosts] == [True, False, False]


def test_an_empty_sheet_is_refused(api):
    assert "No unit in service" in api("planner").get("/api/v1/labels/").text
