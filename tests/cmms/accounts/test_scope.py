"""A person limited to one location finds no other location's unit, wherever a GET can take them."""

import base64
import html
import io
import re
import zipfile
from urllib.parse import parse_qsl, urljoin, urlsplit

import pytest
from pypdf import PdfReader

from calculations.reports.report import Report
from cmms.records.types import record_types
from cmms.subjects import declared
from directories.models import Equipment
from directories.people.models import Person
from tests.routes import all_routes

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("demo_plant")]
PLACE = "PM1"  # shares its groups with other locations
PART_OF_EVERY_SERIAL = "-1"
REPORTS = {each.name for each in declared("EXPORTS") if isinstance(each, Report)}
CHART = re.compile(rb'src="data:image/svg\+xml;base64,([^"]+)')
LINK = re.compile(r'(?:href|hx-get|src|data-suggest|data-options)="([/?][^"#]*)')


def text_of(response):
    content = response.getvalue()
    if content.startswith(b"%PDF"):
        return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            content = b" ".join(map(archive.read, archive.namelist()))
    return b" ".join([content, *map(base64.b64decode, CHART.findall(content))]).decode(errors="replace")


def sample_ids(model, person):
    """The first and last of the records that the person may see, and of the others."""
    visible = set(model.visible_to(person).values_list("pk", flat=True))
    hidden = set(model.objects.values_list("pk", flat=True)) - visible
    return {pick(ids) for ids in (visible, hidden) if ids for pick in (min, max)}


def starting_points(person):
    for route in all_routes():
        # test_every_report.py asks the API for each report.
        if "GET" not in route.methods or route.shape.startswith(("/api/schema/", "/api/v1/reports/")):
            continue
        if "*" in route.shape:
            model = route.record_type.model if route.record_type else Equipment
            yield from map(route.url, sample_ids(model, person))
        else:
            yield f"{route.shape}?page_size=1000" if route.is_api else route.shape
            if route.pattern.name not in REPORTS:  # which are slow, and have no search
                yield f"{route.shape}?q={PART_OF_EVERY_SERIAL}"
    for record_type in record_types().values():
        yield from (f"{record_type.url('export')}?format={each}" for each in record_type.formats)


def kind_of(url):
    """Links that differ only in ids and values lead to the same code, so one of them is followed."""
    parts = urlsplit(url)
    names = frozenset(name for name, _value in parse_qsl(parts.query)) - {"page", "sort"}
    return re.sub(r"\d+", "*", parts.path), names if len(names) < 3 else None


def crawl(client, urls):
    waiting = list(dict.fromkeys(urls))
    known = set(map(kind_of, waiting))
    for url in waiting:
        response = client.get(url)
        text = text_of(response)
        yield url, text
        for link in [*LINK.findall(text), response.get("Location", "")]:
            target = urljoin(url, html.unescape(link))
            if kind_of(target) not in known and not target.startswith("/static/"):
                known.add(kind_of(target))
                waiting.append(target)


def any_serial_of(units):
    return re.compile(r"\b(?:{})\b".format("|".join(re.escape(unit.serial) for unit in units)))


@pytest.mark.any_database
def test_no_page_file_picker_feed_or_api_answer_names_a_unit_elsewhere(browse):
    manager = Person.objects.get(username="manager")
    manager.limited_to = [PLACE]
    manager.save()
    client = browse("manager")
    feeds = [urlsplit(url).path for url in client.post("/api/v1/account/calendar/").json().values()]
    own = any_serial_of(Equipment.objects.filter(location__code=PLACE))
    others = any_serial_of(Equipment.objects.exclude(location__code=PLACE))

    pages = dict(crawl(client, [*starting_points(manager), *feeds]))

    assert not {url: found[0] for url, text in pages.items() if (found := others.search(text))}
    # The search can find a serial in each kind of answer, so finding none above means something.
    exports = [f"/schedule/export/?format={each}" for each in ("pdf", "xlsx", "csv", "ics")]
    for url in ["/equipment/", "/equipment/options/", "/api/v1/cards/?page_size=1000", feeds[1], *exports]:
        assert own.search(pages[url]), url
    assert any('<g id="figure_1">' in text for text in pages.values())
