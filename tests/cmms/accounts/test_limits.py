"""Limits on requests, the headers of answers, and whose address a request has."""

import ssl
from types import SimpleNamespace

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from kombu import Connection
from redis import ConnectionPool

from cmms import environment
from cmms import settings as shipped
from cmms.web import rates
from cmms.web.proxy import client_network
from tests import plant

pytestmark = pytest.mark.django_db


@pytest.fixture
def clock(settings, monkeypatch):
    settings.RATE_LIMIT, settings.ANONYMOUS_RATE_LIMIT = 3, 2
    clock = SimpleNamespace(seconds=620, monotonic=lambda: clock.seconds)
    monkeypatch.setattr(rates, "time", clock)
    monkeypatch.setattr(rates, "tally", rates.Tally())
    return clock


def statuses(client, url, times, **origin):
    return [client.get(url, **origin).status_code for _call in range(times)]


def test_each_token_and_each_person_has_an_allowance_per_minute(clock, api, browse, logged):
    script, another, browser = api("planner"), api("planner"), browse("planner")
    for client, url in ((script, "/api/v1/groups/"), (another, "/api/v1/account/"), (browser, "/account/")):
        assert statuses(client, url, 4) == [200, 200, 200, 429]
        assert client.get(url)["Retry-After"] == "40"
    assert "Try again in 40 s" in browser.get("/api/v1/groups/").json()["detail"]
    assert [(line["event"], line["person"]) for line in logged()] == [("rate limit reached", "planner")] * 3
    clock.seconds += 40
    assert statuses(script, "/api/v1/groups/", 1) == [200]


def test_strangers_are_limited_by_address_and_route_and_health_checks_never(clock, ana, client, api):
    assert statuses(client, "/feeds/0/my-work.ics", 3) == [404, 404, 429]
    assert statuses(client, "/login/", 3) == [200, 200, 429]
    assert statuses(client, "/login/", 1, HTTP_X_FORWARDED_FOR="192.0.2.1") == [200]
    assert statuses(client, "/healthz", 3) == [200] * 3
    keys = ["Token a", "Token b", "Token c", "Token", "Bearer d"]
    wrong = [client.get("/api/v1/groups/", headers={"Authorization": key}).status_code for key in keys]
    assert wrong == [401, 401, 429, 429, 429]
    assert statuses(api("viewer"), "/api/v1/groups/", 1) == [200]


def test_the_shipped_limits_pass_a_burst_of_cards_and_a_shift_signing_in(clock, settings, rf, ana):
    settings.RATE_LIMIT, settings.ANONYMOUS_RATE_LIMIT = shipped.RATE_LIMIT, shipped.ANONYMOUS_RATE_LIMIT
    request = rf.get("/")
    assert not any(rates.seconds_to_wait(request, caller) for caller in [ana] * 3000 + [None] * 50 * 5)


def test_a_large_request_is_refused_with_the_limit_and_a_large_file_is_not(api, browse, client):
    large, planner = "x" * 3 * 2**20, api("planner")
    answer = planner.post("/api/v1/groups/", {"code": "G", "name": large})
    assert (answer.status_code, "larger than 2.5" in answer.json()["detail"]) == (413, True)
    upload = f"/equipment/{plant.unit().pk}/attach/"
    for sender, url, status in ((client, "/login/", 413), (browse("planner"), upload, 302)):
        assert (
            sender.post(url, {"uploads": SimpleUploadedFile("a.txt", large.encode())}).status_code == status
        )


def test_a_strangers_upload_is_turned_away_unread(visitor):
    browser = visitor(enforce_csrf_checks=True)
    browser.cookies["csrftoken"] = "a" * 32
    answer = browser.post("/requests/add/", {"uploads": SimpleUploadedFile("a.txt", b"a")})
    assert (answer.url.startswith("/login/"), hasattr(answer.wsgi_request, "_files")) == (True, False)


@pytest.mark.parametrize(
    "url", ["/", "/login/", "/api/v1/groups/", "/groups/export/?format=csv", "/nowhere/"]
)
def test_no_answer_may_be_stored_framed_sniffed_or_run_inline_code(browse, url):
    answer = browse("planner").get(url)
    policy = dict(part.split(maxsplit=1) for part in answer["Content-Security-Policy"].split("; "))
    assert (policy["default-src"], "unsafe" in str(policy)) == ("'self'", False)
    assert {policy[name] for name in ("object-src", "base-uri", "frame-ancestors")} == {"'none'"}
    assert ("no-store" in answer["Cache-Control"], answer["X-Content-Type-Options"]) == (True, "nosniff")


def test_a_static_file_has_the_policy_and_may_be_stored(client):
    answer = client.head("/static/cmms/icon.svg")
    assert "frame-ancestors 'none'" in answer["Content-Security-Policy"]
    assert (answer.status_code, "no-store" in answer["Cache-Control"]) == (200, False)


def test_trace_is_refused(client):
    assert [client.trace(url).status_code for url in ("/healthz", "/login/forgotten/")] == [405, 405]


def test_refusals_and_tokens_are_logged_on_one_line_without_keys(browse, api, client, logged, caplog):
    browse("viewer").get("/people/")
    script = api("viewer")
    key = script.post("/api/v1/tokens/", {"name": "two\nlines"}).json()["key"]
    script.delete(f"/api/v1/tokens/{script.get('/api/v1/tokens/').json()['results'][0]['id']}/")
    client.get("/api/v1/groups/", headers={"Authorization": f"Token {key}"})
    assert [(line["event"], line.get("by")) for line in logged()] == [
        ("access refused", "viewer"),
        ("token issued", "viewer"),
        ("token revoked", "viewer"),
        ("wrong token", None),
    ]
    assert (key in caplog.text, "two\nlines" in caplog.text) == (False, False)


def test_refused_input_is_logged_without_its_content(browse, api, logged):
    browse("planner").post("/groups/add/", {"name": "private"})
    api("planner").post("/api/v1/groups/", {"name": "private"})
    assert [(line["event"], line["by"]) for line in logged()] == [("input refused", "planner")] * 2
    assert "private" not in str(logged())


@pytest.mark.parametrize("path", ["/feeds/5ecre7/my-work.ics", "/login/reset/MQ/5ecre7/"])
def test_the_key_in_a_path_that_fails_stays_out_of_the_log(visitor, caplog, path):
    def away(*_statement):
        raise OperationalError("unable to open database file")

    with connection.execute_wrapper(away):
        assert visitor(raise_request_exception=False).get(path).status_code >= 500
    assert (path.partition("5ecre7")[0] in caplog.text, "5ecre7" in caplog.text) == (True, False)


@pytest.mark.parametrize(
    ("public_url", "proxies", "peer", "forwarded", "expected"),
    [
        ("", None, "10.0.0.5", "192.0.2.1", "10.0.0.5"),  # no proxy, so the caller wrote it
        ("", None, "127.0.0.1", "192.0.2.66, 192.0.2.1", "192.0.2.1"),
        ("https://cmms.example", None, "172.18.0.2", "192.0.2.1:5123", "192.0.2.1"),
        ("https://cmms.example", None, "172.18.0.2", "unknown", "172.18.0.2"),
        ("https://cmms.example", 0, "172.18.0.2", "192.0.2.1", "172.18.0.2"),
        ("https://cmms.example", 2, "::1", "192.0.2.66, 192.0.2.1, 10.0.0.1", "192.0.2.1"),
        ("", None, "::ffff:10.0.0.5", "", "10.0.0.5"),
        ("", None, "::1", "2001:db8::1:2:3:4", "2001:db8::/64"),
        ("", None, "::1", "[2001:db8::7]:443", "2001:db8::/64"),
    ],
)
def test_the_callers_address(rf, settings, public_url, proxies, peer, forwarded, expected):
    settings.PUBLIC_URL, settings.PROXIES = public_url, proxies
    assert client_network(rf.get("/", REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=forwarded)) == expected


def test_settings_are_tidied_or_refused_by_name(monkeypatch):
    monkeypatch.setenv("CMMS_PUBLIC_URL", "https://CMMS.example.com:443/")
    assert environment.public_url() == "https://cmms.example.com"
    monkeypatch.setenv("CMMS_RATE_LIMIT", "100/min")
    with pytest.raises(ImproperlyConfigured, match="CMMS_RATE_LIMIT"):
        environment.whole_number("RATE_LIMIT", 1)


@pytest.mark.parametrize(
    ("public_url", "advice"), [("", "Set CMMS_PUBLIC_URL"), ("https://cmms.example.com", "X-Forwarded-Host")]
)
def test_a_refused_host_name_is_told_with_what_to_do(client, settings, public_url, advice):
    settings.PUBLIC_URL = public_url
    answer = client.get("/login/", headers={"Host": "app7.corp.example.net"})
    assert (answer.status_code, answer["Content-Type"]) == (400, "text/plain; charset=utf-8")
    assert "“app7.corp.example.net”" in answer.text
    assert advice in answer.text


def test_a_token_that_nobody_looks_up_does_not_lift_the_limit(client, clock):
    # OPTIONS, which spares working the schema out.
    answers = [client.options("/api/schema/", headers={"Authorization": "Token none"}) for _try in range(3)]
    assert [answer.status_code == 429 for answer in answers] == [False, False, True]


@pytest.mark.parametrize("query", ["", "?ssl_check_hostname=true"])
def test_both_clients_of_redis_are_told_to_check_its_certificate(monkeypatch, query):
    monkeypatch.setenv("CMMS_REDIS_URL", f"rediss://localhost:6380/0{query}")
    url = environment.redis_url()  # only parsed: neither client connects before it is used
    assert Connection(url).ssl["ssl_cert_reqs"] == ssl.CERT_REQUIRED
    assert ConnectionPool.from_url(url).make_connection().cert_reqs == ssl.CERT_REQUIRED


def test_a_wrong_calendar_key_is_logged_without_the_key(visitor, logged, caplog):
    assert visitor().get("/feeds/5ecre7/schedule.ics").status_code == 404
    assert [entry["event"] for entry in logged()] == ["wrong calendar key"]
    assert "5ecre7" not in caplog.text
