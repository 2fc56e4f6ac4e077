"""No page offers a link or a button that the reader's role would be refused."""

import html
import re
from urllib.parse import urlsplit

import pytest
from django.urls import resolve

from cmms.accounts.access import ability_of, is_api
from cmms.accounts.models import User

pytestmark = [pytest.mark.django_db, pytest.mark.any_database, pytest.mark.usefixtures("demo_plant")]

TARGETS = re.compile(r'(href|action|hx-get|hx-post)="(/(?!static/)[^"]*)"')
# Files and calculators take long to make, and lead nowhere new.
NOT_OPENED = re.compile(r"/export/|/job-sheet/|format=|^/calculators/.")


@pytest.mark.parametrize("role", ["requester", "viewer"])
def test_pages_lead_only_where_the_role_may_go(role, client, blank_charts):
    person = User.objects.filter(role=role).first()
    client.force_login(person)
    waiting, seen, wrong = ["/", "/attachments/"], set(), set()
    while waiting:
        response = client.get(page := waiting.pop(0))
        if response.status_code >= 400:
            wrong.add((page, response.status_code))
        if response.status_code != 200 or "text/html" not in response["Content-Type"]:
            continue
        for attribute, target in TARGETS.findall(response.text):
            match = resolve(urlsplit(url := html.unescape(target)).path)
            if not (is_api(match.func) or person.can(ability_of(match.func))):
                wrong.add((page, match.url_name))
            elif attribute == "href" and match.url_name not in seen and not NOT_OPENED.search(url):
                seen.add(match.url_name)
                waiting.append(url)
    assert not wrong
    assert {"requests-list", "account"} <= seen
