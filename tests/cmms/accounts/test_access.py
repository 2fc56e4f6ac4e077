"""Every role on every route, against rules that are written here and not read from the views.

A new route needs no edit, unless it is public or open to a role that these rules keep out.
"""

import copy
import re
from fnmatch import fnmatchcase

import pytest
from django.db import connection, transaction
from django.template.backends.django import Template
from django.test import Client

from cmms.api.serializers import serializer_for
from cmms.records.types import record_types
from directories.models import Equipment
from tests.routes import NO_SUCH_ID, all_routes

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]

# Paths of pages, and of the API without its prefix. ? stands for an id, and * for anything.
PUBLIC = """/login/* /logout/ /setup/ /healthz /api/schema/ /feeds/?/my-work.ics /feeds/?/schedule.ics
    /manifest.webmanifest /service-worker.js /offline/"""
OWN = "/ /account/* /tokens/* /notifications/*"
ADMINS_ONLY = "/people/* /webhooks/* /webhook-deliveries/* /email/* /backups/*"
REQUESTERS_USE = f"{OWN} /requests/* /attachments/* /scan/* /outbox/* /search/"
MAY_SUBMIT = {"viewer": f"{OWN} /calculators/*", "requester": REQUESTERS_USE}
PLANNERS_SUBMIT = """/groups/* /elements/* /failure-types/* /failure-groups/* /costs/*
    /equipment/ /equipment/add/ /equipment/?/ /equipment/?/edit/ /equipment/?/delete/ /job-templates/*
    /locations/ /locations/add/ /locations/?/*
    /schedule/?/issue/ /import* /requests/?/accept/ /requests/?/merge/ /requests/?/decline/"""
TECHNICIANS_SUBMIT = """/report/ /cards/add/ /schedule/?/done/ /schedule/?/complete/ /readings/add/
    /requests/add/"""
EVERYONE_READS = {"equipment", "groups", "locations", "cards", "work-orders", "schedule", "fits", "revisions"}

ROUTES = all_routes()
WRITES = re.compile(r"\s*(INSERT|UPDATE|DELETE)")


def among(paths, route):
    return any(fnmatchcase(route.path, path) for path in paths.split())


def guarded_calls():
    return [(method, route) for route in ROUTES if not among(PUBLIC, route) for method in route.methods]


def must_be_refused(role, method, route):
    if among(ADMINS_ONLY, route):
        return role != "admin"
    if among(PLANNERS_SUBMIT, route) and method != "GET" and role in ("requester", "viewer", "technician"):
        return True
    return role == "requester" and not among(REQUESTERS_USE, route)


def must_be_let_in(role, method, route):
    if role == "admin" or among(OWN, route):
        return not (role == "requester" and "calendar" in route.path)
    if among(ADMINS_ONLY, route) or role == "requester":
        return role == "requester" and route.path in ("/requests/", "/requests/add/")
    if among(TECHNICIANS_SUBMIT, route):
        return role != "viewer"
    if role == "manager" or (role == "planner" and among(PLANNERS_SUBMIT, route)):
        return True
    return method == "GET" and any(
        among(f"/{name}/ /{name}/?/ /{name}/export/", route) for name in EVERYONE_READS
    )


@pytest.fixture(autouse=True)
def _blank_pages(monkeypatch, blank_charts):
    """Only the status counts here, and drawing thousands of pages would take most of the time."""
    monkeypatch.setattr(Template, "render", lambda *arguments, **options: "")


def call(client, method, url):
    """The response, and whether it wrote to the database. The writes are undone."""
    statements, cookies = [], copy.deepcopy(client.cookies)

    def note(execute, sql, *rest):
        statements.append(sql)
        return execute(sql, *rest)

    with transaction.atomic(), connection.execute_wrapper(note):
        response = client.generic(method, url, QUERY_STRING="q=nothing-is-called-this")
        transaction.set_rollback(True)
    client.cookies = cookies  # a renewed session key went with the writes
    return response, any(map(WRITES.match, statements))


def test_without_signing_in_only_the_public_routes_answer(person):
    person("admin")  # or every page would lead to the set-up
    client, wrong = Client(), []
    for method, route in guarded_calls():
        response, _wrote = call(client, method, route.url())
        to_login = response.status_code == 302 and response.url.startswith("/login/")
        if not (response.status_code == 401 if route.is_api else to_login):
            wrong.append((method, route.shape, response.status_code))
    assert not wrong
    assert len(guarded_calls()) > 400
    assert [client.get(url).status_code for url in ("/login/", "/healthz", "/feeds/0/my-work.ics")] == [
        200,
        200,
        404,
    ]


@pytest.mark.parametrize("role", ["requester", "viewer", "technician", "planner", "manager", "admin"])
def test_each_role_is_let_in_and_kept_out_as_the_rules_say(role, browse):
    client, wrong = browse(role), []
    for method, route in guarded_calls():
        # No record has this id, so someone who is let in gets 404 and someone who is not gets 403.
        status = call(client, method, route.url())[0].status_code
        if must_be_refused(role, method, route):
            is_right = status in (403, 405)
        else:
            is_right = status < 500 and not (status == 403 and must_be_let_in(role, method, route))
        if not is_right:
            wrong.append((method, route.shape, status))
    assert not wrong


@pytest.mark.parametrize("role", MAY_SUBMIT)
def test_viewers_and_requesters_change_only_their_own_things(role, browse, demo_plant):
    """A route that does not refuse them may neither write nor look at what was sent."""
    client, wrong = browse(role), []
    for method, route in guarded_calls():
        if method == "GET" or among(MAY_SUBMIT[role], route):
            continue
        model = route.record_type.model if route.record_type else Equipment
        response, wrote = call(client, method, route.url(getattr(model.objects.first(), "pk", NO_SUCH_ID)))
        takes_input = route.is_api or hasattr(response.wsgi_request, "_post")
        if wrote or (takes_input and response.status_code not in (403, 405)):
            wrong.append((method, route.shape, response.status_code))
    assert not wrong


def test_the_api_takes_no_value_for_a_computed_field():
    """Such as a status, or who made a request."""
    writable = [
        (record_type.name, name)
        for record_type in record_types().values()
        for name, field in serializer_for(record_type)().fields.items()
        if record_type.write and name in record_type.computed and not field.read_only
    ]
    assert not writable
