import json
import socket
import stat
import urllib.error
import urllib.request

import pytest

from tests.processes import Program

pytestmark = pytest.mark.process


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    program = Program(tmp_path_factory.mktemp("installed"))
    program("adduser", "ana", "--role", "viewer")
    return program


def test_a_calculator_needs_no_database_and_writes_nothing(program):
    case = {"life": {"law": "weibull", "shape": 2, "scale": 100}, "planned_cost": 1, "failure_cost": 4}
    # With shape 2 the best interval is scale * sqrt(planned / failure).
    assert program.json("calc", "minimal-repair", stdin=json.dumps([case]))[0]["interval"] == pytest.approx(
        50
    )
    assert not program.folder.exists()


def test_serve_is_private_by_default_and_takes_a_printed_token(installed):
    headers = {"Authorization": f"Token {installed('token', 'ana').strip()}"}
    with installed.serving() as site:
        assert site.url.startswith("http://127.0.0.1:")
        assert json.load(urllib.request.urlopen(f"{site.url}/healthz")) == {"status": "ok"}
        request = urllib.request.Request(f"{site.url}/api/v1/cards/", headers=headers)
        assert json.load(urllib.request.urlopen(request))["results"] == []
        with pytest.raises(urllib.error.HTTPError) as missing:
            urllib.request.urlopen(f"{site.url}/nowhere/")
        assert b"URLconf" not in missing.value.read()
        too_large = urllib.request.Request(f"{site.url}/login/", b"", {"Content-Length": str(600 * 2**20)})
        with pytest.raises(urllib.error.HTTPError, match="413"):
            urllib.request.urlopen(too_large, timeout=30)
    assert stat.S_IMODE((installed.folder / "secret-key").stat().st_mode) == 0o600


@pytest.mark.parametrize(
    ("arguments", "stdin", "cause"),
    [
        (["calc", "fit"], "{", "not JSON"),
        (
            ["calc", "fit"],
            '[{"times": [1], "events": [1]}, {"times": [0], "events": [1]}]',
            "2.times.1: Must be",
        ),
        (["adduser", "ANA", "--role", "admin"], "", "already exists"),
        (["recalculate", "--as-of", "31/01/2026"], "", "not a date such as"),
        (["export", "fits", "--format", "pdf"], "", "not as “pdf”"),
        (["export", "fits", "-o", "/nowhere/fits.json"], "", "No such file or directory"),
    ],
)
def test_a_refusal_names_its_cause_and_has_no_traceback(installed, arguments, stdin, cause):
    result = installed.run(*arguments, stdin=stdin)
    assert (result.returncode != 0, result.stdout) == (True, "")
    assert cause in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize("name", ["CMMS_TIME_ZONE", "CMMS_DATABASE_URL", "CMMS_PUBLIC_URL"])
def test_a_bad_setting_is_named(name, tmp_path):
    result = Program(tmp_path, **{name: "nonsense"}).run("recalculate")
    assert result.stderr.startswith(f"cmms: {name}")


def test_a_port_in_use_is_named(installed):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Try another --port" in installed.run("serve", "--port", taken.getsockname()[1]).stderr
