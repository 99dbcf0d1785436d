"""A PostgreSQL and a Redis that the test starts, and so may stop, freeze or empty."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
import redis


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def _program(name):
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return shutil.which(name) or (debian and debian[-1]) or pytest.skip(f"{name} is not installed")


class OwnPostgres:
    def __init__(self, folder):
        self._folder, self.port = folder, free_port()
        self._user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root

    @property
    def url(self):
        return f"postgresql://grader@127.0.0.1:{self.port}/grader"

    def _run(self, name, *arguments):
        command = [_program(name), *map(str, arguments)]
        subprocess.run(command, user=self._user, cwd=self._folder, check=True, stdout=subprocess.DEVNULL)

    def create(self, password):
        _program("initdb")
        if self._user:
            shutil.chown(self._folder, self._user)
        (self._folder / "password").write_text(password or "unused")
        access = ["--username=grader", "--pwfile=password", "--auth-local=trust"]
        access.append(f"--auth-host={'scram-sha-256' if password else 'trust'}")
        self._run("initdb", "--no-sync", "--encoding=UTF8", "--locale=C.UTF-8", *access, "data")
        self.start()
        self._run("createdb", "--host", self._folder, "--port", self.port, "--username=grader", "grader")

    def start(self):
        options = f"-p {self.port} -h 127.0.0.1 -k {self._folder}"
        self._run("pg_ctl", "start", "--pgdata=data", "--log=log", "--options", options)

    def crash(self):
        self._run("pg_ctl", "stop", "--pgdata=data", "--mode=immediate")


@contextmanager
def own_postgres(password=None):
    # Not under pytest's folder, which another user cannot enter.
    with tempfile.TemporaryDirectory() as folder:
        server = OwnPostgres(Path(folder))
        server.create(password)
        try:
            yield server
        finally:
            with suppress(subprocess.CalledProcessError):
                server.crash()


class OwnRedis:
    def __init__(self):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.start()

    def start(self):
        options = ["--port", str(self.port), "--bind", "127.0.0.1", "--save", ""]
        self.process = subprocess.Popen([_program("redis-server"), *options], stdout=subprocess.DEVNULL)
        while not self._answers():
            assert self.process.poll() is None, "redis-server did not start"
            time.sleep(0.05)

    def _answers(self):
        with suppress(redis.ConnectionError), redis.Redis.from_url(self.url) as client:
            return client.ping()

    def kill(self):
        self.process.kill()
        self.process.wait()


@contextmanager
def own_redis():
    server = OwnRedis()
    try:
        yield server
    finally:
        server.kill()
