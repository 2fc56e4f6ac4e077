"""The real program, run in a data folder of its own."""

import json
import os
import re
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


@dataclass
class Site:
    url: str
    password: str
    program: "Program"
    announcement: str


class Program:
    def __init__(self, folder, cwd=ROOT, **variables):
        inherited = {
            name: value for name, value in os.environ.items() if not name.startswith(("CMMS_", "DJANGO_"))
        }
        own = {"CMMS_DATA_DIR": str(folder), "CMMS_TIME_ZONE": "UTC", "OPENBLAS_NUM_THREADS": "1"}
        self.folder, self.cwd, self.env = folder, cwd, inherited | own | variables

    def run(self, *arguments, stdin=""):
        command = [sys.executable, "-m", "cmms", *map(str, arguments)]
        return subprocess.run(
            command, env=self.env, cwd=self.cwd, input=stdin, capture_output=True, text=True
        )

    def __call__(self, *arguments, stdin=""):
        """The output of a command that must succeed."""
        result = self.run(*arguments, stdin=stdin)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def json(self, *arguments, stdin=""):
        return json.loads(self(*arguments, stdin=stdin))

    @contextmanager
    def started(self, *arguments, module="cmms"):
        command = [sys.executable, "-m", module, *map(str, arguments)]
        with subprocess.Popen(
            command, env=self.env, cwd=self.cwd, stdout=subprocess.PIPE, text=True
        ) as process:
            try:
                yield process
            finally:
                process.terminate()

    @contextmanager
    def serving(self, command="serve", password="", module="cmms"):
        with self.started(command, "--port", 0, module=module) as server:
            announcement = server.stdout.readline()
            assert "http://" in announcement, "the server did not start"
            if command == "demo":
                password = server.stdout.readline().split()[-1]
            yield Site(re.search(r"http://[^/]+", announcement)[0], password, self, announcement)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, seconds=60, pause=0.05):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(pause)
    return result


@pytest.fixture
def program(tmp_path):
    return Program(tmp_path / "data")


@pytest.fixture
def empty_site(program):
    """`cmms serve` with no records and one person, planner."""
    password = program("adduser", "planner", "--role", "planner").strip()
    with program.serving(password=password) as site:
        yield site
