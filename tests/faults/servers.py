"""Servers of the test's own, which it may kill, freeze and starve. They run docker-compose.yml's commands."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import pytest
import redis
import yaml

from tests.processes import ROOT, free_port, wait_until
from tests.shared import unavailable

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


class Server:
    """A process and its children. What they print is shown if a test fails."""

    def __init__(self, command, **options):
        self.command, self.options, self.process = command, options, None

    def is_ready(self):
        return True

    def launch(self):
        self.process = subprocess.Popen(self.command, start_new_session=True, **self.options)
        return self

    def wait(self):
        wait_until(lambda: self.process.poll() is not None or self.is_ready())
        assert self.process.poll() is None, f"{self.command} ended"

    def start(self):
        self.launch().wait()

    def signal_all(self, number):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, number)

    def kill(self):
        if self.process:
            self.signal_all(signal.SIGKILL)
            self.process.wait()
            self.process = None

    @contextmanager
    def down(self):
        self.kill()
        try:
            yield
        finally:
            self.start()

    def freeze(self):
        self.signal_all(signal.SIGSTOP)

    def thaw(self):
        self.signal_all(signal.SIGCONT)

    def children(self):
        listed = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        return [int(pid) for file in listed for pid in file.read_text().split()]


class Redis(Server):
    def __init__(self):
        if not shutil.which("redis-server"):
            unavailable("redis-server is not on PATH")
        port = free_port()
        self.url = f"redis://127.0.0.1:{port}/0"
        command = [*SERVICES["redis"]["command"], "--bind", "127.0.0.1", "--port", str(port)]
        super().__init__(command, stdout=subprocess.DEVNULL)

    def is_ready(self):
        with suppress(redis.ConnectionError), redis.Redis.from_url(self.url) as client:
            return client.ping()

    def is_nudged(self, duty):
        with redis.Redis.from_url(self.url) as client:
            return client.exists(f"cmms:nudged:{duty}")

    def messages_for(self, duty):
        with redis.Redis.from_url(self.url) as client:
            return sum(f"'{duty}'".encode() in message for message in client.lrange("celery", 0, -1))


class Postgres(Server):
    """It refuses to run as root, so its folder is one that another user can reach."""

    def __init__(self):
        found = [
            shutil.which("initdb"),
            *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True),
        ]
        if not (initdb := next(filter(None, found), None)):
            unavailable("PostgreSQL's initdb is neither on PATH nor under /usr/lib/postgresql")
        self.user = "postgres" if os.geteuid() == 0 else None
        self.folder, port = self.own(Path(tempfile.mkdtemp(prefix="cmms-postgres-"))), free_port()
        self.url = f"postgresql://cmms@127.0.0.1:{port}/postgres"
        options, data = {"user": self.user, "cwd": self.folder}, ["-D", self.folder / "data"]
        new = [initdb, *data, "-U", "cmms", "--auth=trust", "--no-sync", "--no-locale", "--encoding=UTF8"]
        subprocess.run(new, check=True, stdout=subprocess.DEVNULL, **options)
        name, *arguments = SERVICES["postgres"]["command"]
        # Without fsync (-F), which guards against a power cut and not against a crash.
        local = [*data, "-h", "127.0.0.1", "-p", str(port), "-k", "", "-F"]
        super().__init__([Path(initdb).resolve().with_name(name), *arguments, *local], **options)

    def own(self, folder):
        if self.user:
            shutil.chown(folder, self.user)
        return folder

    def is_ready(self):
        with suppress(psycopg.OperationalError):
            return self.sql("SELECT 1")

    def kill(self):
        """The immediate shutdown: no checkpoint, and recovery from the log at the next start."""
        if self.process:
            self.process.send_signal(signal.SIGQUIT)
            self.process.wait()
            self.process = None

    def sql(self, statement):
        with psycopg.connect(self.url, autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None

    @contextmanager
    def holding(self, statement):
        """Keeps that statement's locks. Yields a function that waits until someone is held up by them."""
        connection = psycopg.connect(self.url)
        try:
            connection.execute(statement)
            holder = connection.info.backend_pid
            blocked = f"SELECT pid FROM pg_stat_activity WHERE {holder} = ANY(pg_blocking_pids(pid))"
            yield lambda: wait_until(lambda: self.sql(blocked))[0][0]
        finally:
            connection.close()


def product(program, service, *arguments):
    own = {"0.0.0.0": "127.0.0.1"}
    command = [own.get(word, word) for word in SERVICES[service]["command"]]
    return Server([sys.executable, "-m", *command, *arguments], env=program.env, cwd=program.cwd)


class SmallDisk:
    """A file system of a few megabytes, where the test may mount one."""

    def __init__(self, folder, megabytes):
        self.folder, self.filler = folder, folder / "filler"
        folder.mkdir(exist_ok=True)
        command = ["mount", "-t", "tmpfs", "-o", f"size={megabytes}m", "tmpfs", folder]
        self.is_mounted = os.geteuid() == 0 and subprocess.run(command).returncode == 0

    def __enter__(self):
        return self

    def __exit__(self, *problem):
        if self.is_mounted:
            subprocess.run(["umount", "--lazy", self.folder], check=True)

    def require(self):
        if not self.is_mounted:
            pytest.skip("filling a disk needs the right to mount a tmpfs")

    @contextmanager
    def full(self):
        self.require()
        try:
            with self.filler.open("wb", buffering=0) as file, suppress(OSError):
                while True:
                    file.write(bytes(2**16))
            yield
        finally:
            self.filler.unlink()
