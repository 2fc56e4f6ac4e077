"""The real server behind a reverse proxy, with only CMMS_PUBLIC_URL set."""

import http.client
import json
import re
import threading
from contextlib import closing
from http.cookies import SimpleCookie
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlencode

import pytest

from tests.processes import Program, free_port

pytestmark = pytest.mark.process
HOST = "cmms.example.com:8443"
PUBLIC_URL = f"https://{HOST}"
PASSWORD = "a pump needs its grease"
FORWARDED = {"X-Forwarded-For": "192.0.2.1", "X-Forwarded-Proto": "https", "X-Forwarded-Host": HOST}
# What each kind of proxy puts in a request. With no Host, it is the server's own address.
PROXIES = {
    "passes nothing": {},
    "names the container": {"Host": "cmms_web:8000"},
    "passes the host without its port": {"Host": "cmms.example.com"},
    "passes X-Forwarded only": {"Host": "app7.corp.example.net:8000"} | FORWARDED,
    "passes all": {"Host": HOST} | FORWARDED,
}


def call(port, method, path, body=None, headers=()):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as line:
        line.request(method, path, body, dict(headers))
        answer = line.getresponse()
        answer.text = answer.read().decode()
        return answer


class Relay(BaseHTTPRequestHandler):
    """It stands where TLS would end; the server behind it cannot tell the difference."""

    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        headers = {name: value for name, value in self.headers.items() if name != "Host"} | self.server.adds
        answer = call(self.server.behind, self.command, self.path, body, headers)
        self.send_response_only(answer.status)
        for name, value in answer.getheaders():
            if name != "Transfer-Encoding":
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(answer.text.encode())

    do_POST = do_GET


class Browser:
    def __init__(self, port, origin=PUBLIC_URL):
        self.port, self.origin, self.cookies = port, origin, SimpleCookie()

    def open(self, path, form=None):
        headers = {"Cookie": "; ".join(f"{name}={each.value}" for name, each in self.cookies.items())}
        if form:
            headers |= {"Origin": self.origin, "Content-Type": "application/x-www-form-urlencoded"}
        answer = call(self.port, "POST" if form else "GET", path, form and urlencode(form), headers)
        for cookie in answer.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        return answer

    def submit(self, path, **fields):
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)', self.open(path).text)[1]
        return self.open(path, fields | {"csrfmiddlewaretoken": token})


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    return Program(tmp_path_factory.mktemp("proxied"), CMMS_PUBLIC_URL=PUBLIC_URL)


@pytest.fixture(scope="module")
def proxy(program):
    port = free_port()
    with (
        program.started("serve", "--port", port) as server,
        ThreadingHTTPServer(("127.0.0.1", 0), Relay) as proxy,
    ):
        assert PUBLIC_URL in server.stdout.readline()
        proxy.behind, proxy.adds = port, {}
        threading.Thread(target=proxy.serve_forever, args=[0.01], daemon=True).start()
        admin, first = Browser(proxy.server_port), {"password1": PASSWORD, "password2": PASSWORD}
        admin.submit("/setup/", username="boss", code=server.stdout.readline().split()[-1], **first)
        for code in ("PUMP", "FAN"):
            assert admin.submit("/groups/add/", code=code, clock="calendar").status == 302
        yield proxy
        proxy.shutdown()


@pytest.mark.parametrize("kind", PROXIES)
def test_people_sign_in_and_links_carry_the_public_address(proxy, kind):
    proxy.adds, browser = PROXIES[kind], Browser(proxy.server_port)
    assert browser.open("/groups").headers["Location"] == "/groups/"
    assert browser.open("/groups/").headers["Location"] == "/login/?next=/groups/"
    answer = browser.submit("/login/", username="boss", password=PASSWORD, next=f"{PUBLIC_URL}/groups/")
    assert answer.headers["Location"] == f"{PUBLIC_URL}/groups/"
    assert "max-age=31536000" in answer.headers["Strict-Transport-Security"]
    assert all(browser.cookies["__Host-sessionid"][flag] for flag in ("secure", "httponly", "samesite"))
    listed = json.loads(browser.open("/api/v1/groups/?page_size=1").text)
    assert listed["next"].startswith(f"{PUBLIC_URL}/api/v1/groups/?")
    assert browser.open("/static/cmms/tokens.css").status == 200


def test_a_visitor_who_came_by_plain_http_is_sent_to_https(proxy):
    proxy.adds = {"X-Forwarded-Proto": "http"}
    browser = Browser(proxy.server_port)
    assert browser.open("/login/?next=/").headers["Location"] == f"{PUBLIC_URL}/login/?next=/"
    assert browser.open("/healthz").status == 200


def test_a_program_that_came_by_plain_http_is_refused(proxy):
    proxy.adds = {"X-Forwarded-Proto": "http"}
    answer = Browser(proxy.server_port).open("/api/v1/groups/")
    assert (answer.status, PUBLIC_URL in json.loads(answer.text)["detail"]) == (400, True)


def test_every_cookie_is_bound_to_the_host_and_hidden_from_scripts(proxy):
    proxy.adds, browser = {}, Browser(proxy.server_port)
    browser.submit("/login/", username="boss", password=PASSWORD)
    browser.submit("/account/sign-out-elsewhere/", current_password=PASSWORD)
    assert set(browser.cookies) == {"__Host-sessionid", "__Host-csrftoken", "__Host-messages"}
    assert all(each["secure"] and each["httponly"] for each in browser.cookies.values())
    assert "signed in here only" in browser.open("/account/").text
    assert browser.cookies["__Host-messages"].value == ""


def test_another_sites_name_and_forms_are_refused(proxy):
    proxy.adds = {"Host": "elsewhere.example"}
    assert Browser(proxy.server_port).open("/login/").status == 400
    proxy.adds = PROXIES["passes all"]
    for origin in ("https://elsewhere.example", f"http://{HOST}"):
        assert Browser(proxy.server_port, origin).submit("/login/", username="boss").status == 403


def test_the_server_still_answers_at_its_own_address(proxy):
    assert call(proxy.behind, "GET", "/healthz").status == 200
    local = Browser(proxy.behind, f"http://127.0.0.1:{proxy.behind}")
    assert "This field is required" in local.submit("/login/", username="boss").text  # past the CSRF check


def test_the_server_refuses_a_huge_upload_before_it_arrives(proxy):
    headers = {"Content-Length": str(2**30), "Content-Type": "multipart/form-data; boundary=x"}
    assert call(proxy.behind, "POST", "/requests/add/", headers=headers).status == 413


def test_the_deployment_check_is_clean_with_nothing_silenced(program):
    assert "no issues (0 silenced)" in program("check", "--deploy", "--fail-level", "WARNING")
