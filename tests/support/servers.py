"""A PostgreSQL, a PgBouncer and a Redis that the test starts, and so may stop, freeze or empty."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def _program(name):
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    found = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    return found or (debian and debian[-1]) or pytest.skip(f"{name} is not installed")


class OwnPostgres:
    def __init__(self, folder):
        self._folder, self.port = folder, free_port()
        self.user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root

    @property
    def url(self):
        return f"postgresql://grader@127.0.0.1:{self.port}/grader"

    def _run(self, name, *arguments):
        command = [_program(name), *map(str, arguments)]
        subprocess.run(command, user=self.user, cwd=self._folder, check=True, stdout=subprocess.DEVNULL)

    def create(self, password):
        _program("initdb")
        if self.user:
            shutil.chown(self._folder, self.user)
        (self._folder / "password").write_text(password or "unused")
        access = ["--username=grader", "--pwfile=password", "--auth-local=trust"]
        access.append(f"--auth-host={'scram-sha-256' if password else 'trust'}")
        self._run("initdb", "--no-sync", "--encoding=UTF8", "--locale=C.UTF-8", *access, "data")
        self.start()
        self._run("createdb", "--host", self._folder, "--port", self.port, "--username=grader", "grader")

    def start(self):
        options = f"-p {self.port} -h 127.0.0.1 -k {self._folder}"
        self._run("pg_ctl", "start", "--pgdata=data", "--log=log", "--timeout=600", "--options", options)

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


def _wait_for_port(process, port):
    while True:
        assert process.poll() is None, f"{process.args[0]} did not start"
        with suppress(ConnectionError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.05)


@contextmanager
def own_pgbouncer(postgres):
    """The URL of a PgBouncer in transaction mode, whose clients take turns on two server connections."""
    port = free_port()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        Path(folder, "pgbouncer.ini").write_text(
            f"[databases]\ngrader = host=127.0.0.1 port={postgres.port} user=grader\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
            "auth_type = any\npool_mode = transaction\ndefault_pool_size = 2\nserver_round_robin = 1\n"
        )
        command = [_program("pgbouncer"), "--quiet", "pgbouncer.ini"]
        with subprocess.Popen(command, cwd=folder, user=postgres.user) as process:
            try:
                _wait_for_port(process, port)
                yield f"postgresql://grader@127.0.0.1:{port}/grader"
            finally:
                process.kill()


class OwnRedis:
    """Speaks TLS if given `certificate`, a file that holds a private key and its certificate."""

    def __init__(self, certificate=None):
        self.port, self._certificate = free_port(), certificate
        self.url = f"{'rediss' if certificate else 'redis'}://127.0.0.1:{self.port}/0"
        self.start()

    def start(self):
        options = ["--port", str(self.port)]
        if self._certificate:
            options = ["--port", "0", "--tls-port", str(self.port), "--tls-auth-clients", "no"]
            options += ["--tls-cert-file", self._certificate, "--tls-key-file", self._certificate]
        command = [_program("redis-server"), *options, "--bind", "127.0.0.1", "--save", ""]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _wait_for_port(self.process, self.port)

    def kill(self):
        self.process.kill()
        self.process.wait()


@contextmanager
def own_redis(certificate=None):
    server = OwnRedis(certificate)
    try:
        yield server
    finally:
        server.kill()
