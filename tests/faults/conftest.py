"""One real `grader serve` for each pairing of database and broker. Every test must leave it working."""

from contextlib import ExitStack

import psutil
import pytest
import redis
import requests

from grader.outboxes.waking import embedded_socket
from grader.store.schema import open_database
from grader.store.settings import Settings
from tests.support.servers import free_port, own_postgres, own_redis
from tests.support.service import STALL_SECONDS, eventually, running, troublemaker
from tests.support.traffic import traffic_to


class Rig:
    def __init__(self, backend, folder, stack):
        self.postgres = self.redis = None
        if backend == "postgresql":
            self.postgres, self.redis = stack.enter_context(own_postgres()), stack.enter_context(own_redis())
        self.settings = Settings(
            data=folder,
            database_url=self.postgres and self.postgres.url,
            broker_url=self.redis and self.redis.url,
            allow_private_urls=True,
            worker_processes=2,
            task_seconds=4,
        )
        self.database = open_database(self.settings)
        stack.callback(self.database.engine.dispose)
        self._stack, self._port = stack, free_port()
        self.start()

    def start(self):
        with troublemaker():
            self.service = self._stack.enter_context(running(self.settings, "serve", "--port", self._port))
        self.url = self.service.url

    def down(self):
        return requests.get(f"{self.url}/readyz", timeout=STALL_SECONDS).json()["down"]

    def everything(self):
        supervisor = psutil.Process(self.service.process.pid)
        return [supervisor, *supervisor.children(recursive=True)]

    def part(self, name):
        """The part's process, then its children."""
        supervisor = psutil.Process(self.service.process.pid)
        (found,) = [child for child in supervisor.children() if name in child.cmdline()]
        return [found, *found.children()]

    def broker_process(self):
        return psutil.Process(self.redis.process.pid) if self.redis else self.part("broker")[1]

    def broker_client(self):
        return redis.Redis.from_url(
            self.redis.url if self.redis else f"unix://{embedded_socket(self.settings)}"
        )


@pytest.fixture(
    scope="package",
    params=[pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in ("sqlite", "postgresql")],
)
def rig(request, tmp_path_factory):
    with ExitStack() as stack:
        yield Rig(request.param, tmp_path_factory.mktemp("rig"), stack)


@pytest.fixture
def traffic(rig):
    eventually(lambda: not rig.down())
    earlier = len(rig.service.output)
    with traffic_to(rig.url, rig.database) as traffic:
        yield traffic
    print(rig.service.output[earlier:])  # pytest shows it when the test fails
