"""docker-compose.yml's commands and settings, as plain processes that share only PostgreSQL and Redis."""

import json
import os
import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import yaml
from sqlalchemy import select

from grader.store.database import Database
from grader.store.settings import Settings
from grader.store.tables.service import Heartbeat, Leader
from tests.support.classroom import RIGHT
from tests.support.servers import free_port, own_postgres, own_redis
from tests.support.service import eventually, run_grader, running
from tests.support.traffic import traffic_to

COMPOSE = Path(__file__).parents[2] / "docker-compose.yml"
OPERATORS = {
    "POSTGRES_PASSWORD": "p@ss/word",
    "GRADER_SECRET_KEY": "a key from the operator",
    "GRADER_ALLOW_PRIVATE_URLS": "1",
}


def services_on_loopback(postgres, redis, port):
    text = re.sub(r"\$\{(\w+):[-?][^}]*}", lambda name: OPERATORS.get(name[1], '""'), COMPOSE.read_text())
    local = {
        "postgres:5432": f"127.0.0.1:{postgres.port}",
        "redis:6379": f"127.0.0.1:{redis.port}",
        "0.0.0.0": "127.0.0.1",
        "8000": str(port),
    }
    return yaml.safe_load(re.sub("|".join(map(re.escape, local)), lambda found: local[found[0]], text))[
        "services"
    ]


def test_every_setting_is_passed_on():
    passed = yaml.safe_load(COMPOSE.read_text())["services"]["worker"]["environment"]
    assert Settings().as_environment().keys() - passed.keys() == {"GRADER_DATA"}  # the image sets it


def is_healthy(service, settings, *more):
    _, program, *arguments = *service["healthcheck"]["test"], *more
    command = [sys.executable, *(["-m", "grader"] if program == "grader" else []), *arguments]
    environment = {**os.environ, **settings.as_environment()}
    return subprocess.run(command, env=environment, capture_output=True).returncode == 0


def test_one_web_and_two_workers_grade_and_deliver_each_answer_once(tmp_path, monkeypatch):
    with own_postgres(OPERATORS["POSTGRES_PASSWORD"]) as postgres, own_redis() as redis, ExitStack() as stack:
        services = services_on_loopback(postgres, redis, free_port())
        monkeypatch.setenv("PGPASSWORD", services["web"]["environment"]["PGPASSWORD"])

        def settings(name, folder):
            return Settings.from_environment(
                services[name]["environment"] | {"GRADER_DATA": tmp_path / folder}
            )

        def start(name, folder, *more):
            return stack.enter_context(running(settings(name, folder), *services[name]["command"][1:], *more))

        assert run_grader(settings("migrate", "m"), *services["migrate"]["command"][1:]).returncode == 0
        web = start("web", "w")
        database = Database(web.settings)
        stack.callback(database.engine.dispose)
        traffic = stack.enter_context(traffic_to(web.url, database))
        assert is_healthy(services["web"], web.settings)
        assert not is_healthy(services["worker"], settings("worker", "a"))
        workers = [start("worker", folder, "--name", folder) for folder in "ab"]
        # Waits in the database, since each run of the health check starts a process.
        eventually(lambda: len(traffic.rows(select(Heartbeat.id))) == 2 and traffic.rows(select(Leader.id)))
        assert is_healthy(services["worker"], workers[0].settings)

        def graded_by(worker):
            entries = [json.loads(line) for line in worker.output.splitlines() if line.startswith("{")]
            return [entry["submission"] for entry in entries if entry["message"] == "graded"]

        with ThreadPoolExecutor(8) as pool:
            while not all(map(graded_by, workers)):
                assert len(traffic.receipts) < 2000, "one worker never took a job"
                list(pool.map(lambda n: traffic.send(f"s{n % 20}", RIGHT, "correct"), range(40)))
        traffic.assert_each_graded_once()

        assert Counter(graded_by(workers[0]) + graded_by(workers[1])) == Counter(list(traffic.receipts))
        assert not [path for path in tmp_path.glob("*/*") if path.suffix != ".log"]

        # The workers share this host, so the check needs a name where a container needs none.
        workers[0].stop()
        assert not is_healthy(services["worker"], workers[0].settings, "a")
        assert is_healthy(services["worker"], workers[1].settings, "b")
        logs = "".join(part.output for part in (web, *workers))
        assert not re.search(r"p@ss|a key from|grader_\w{48}|whsec_", logs)
