"""The commands of docker-compose.yml as local processes, on real PostgreSQL and Redis."""

import json
import os
import shutil
import socket
import subprocess
import urllib.request
import uuid
from contextlib import contextmanager
from urllib.parse import urlsplit

import psycopg
import pytest
import yaml

from tests.processes import ROOT, Program, wait_until
from tests.shared import unavailable

pytestmark = pytest.mark.services
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


@pytest.fixture
def database_url():
    if not (server := os.environ.get("CMMS_TEST_POSTGRES_URL")):
        unavailable("set CMMS_TEST_POSTGRES_URL to a PostgreSQL server on which tests may create databases")
    name = f"test_cmms_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        parts = urlsplit(server)
        yield f"{parts.scheme}://{parts.netloc}/{name}?{parts.query}"
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def redis_on(port):
    if not shutil.which("redis-server"):
        unavailable("redis-server is not on PATH")
    command = [*SERVICES["redis"]["command"], "--bind", "127.0.0.1", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert any("Ready to accept" in line for line in server.stdout)
            yield
        finally:
            server.terminate()


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def test_a_card_reaches_the_schedule_through_celery_and_beat_recovers_a_lost_message(database_url, tmp_path):
    port = free_port()
    program = Program(tmp_path, CMMS_DATABASE_URL=database_url, CMMS_REDIS_URL=f"redis://127.0.0.1:{port}/0")
    program("adduser", "planner", "--role", "planner")
    headers = {
        "Authorization": f"Token {program('token', 'planner').strip()}",
        "Content-Type": "application/json",
    }

    def started(service):
        module, *arguments = SERVICES[service]["command"]
        return program.started(*arguments, module=module)

    with program.serving() as site:

        def call(name, **fields):
            body = json.dumps(fields).encode() if fields else None
            with urllib.request.urlopen(
                urllib.request.Request(f"{site.url}/api/v1/{name}/", body, headers)
            ) as answer:
                return json.load(answer)

        def next_due():
            return [job["due_on"] for job in call("schedule")["results"][:1]]

        with redis_on(port), started("worker"):
            call("groups", code="PUMP")
            call("equipment", serial="P-1", group="PUMP", commissioned_on="2020-01-01")
            call("costs", group="PUMP", work="overhaul", current_interval=100, max_interval=100)
            wait_until(lambda: next_due() == ["2020-04-10"])

        # With Redis down the card is still saved, and its message is lost.
        call("cards", equipment="P-1", kind="overhaul", started_at="2021-01-01T00:00Z", completed=True)
        assert next_due() == ["2020-04-10"]
        with redis_on(port), started("worker"), started("beat"):
            wait_until(lambda: next_due() == ["2021-04-11"])
    assert not (tmp_path / "cmms.sqlite3").exists()
