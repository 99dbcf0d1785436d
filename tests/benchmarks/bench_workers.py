"""Ten separately started workers of eight processes each, on a PostgreSQL with its default settings."""

import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import psycopg

from grader.store.database import Database
from grader.store.settings import Settings
from tests.benchmarks.measuring import print_head, print_row
from tests.support.classroom import RIGHT
from tests.support.servers import own_postgres, own_redis
from tests.support.service import eventually, running
from tests.support.traffic import traffic_to

PROCESSES = 8
ANSWERS = 200
IDLE_SECONDS = 20

CONNECTIONS = "SELECT count(*) - 1 FROM pg_stat_activity WHERE backend_type = 'client backend'"
TRANSACTIONS = "SELECT xact_commit + xact_rollback FROM pg_stat_database WHERE datname = 'grader'"


def measure(folder, stack):
    postgres, redis = stack.enter_context(own_postgres()), stack.enter_context(own_redis())
    places = {"data": folder, "database_url": postgres.url, "broker_url": redis.url}
    settings = Settings(**places, worker_processes=PROCESSES, allow_private_urls=True)
    url = stack.enter_context(running(settings, "web", "--port", 0, quietly=True)).url
    watcher = stack.enter_context(psycopg.connect(postgres.url, autocommit=True))
    workers = []

    def ask(query):
        return watcher.execute(query).fetchone()[0]

    def count_workers():
        return ask("SELECT count(*) FROM heartbeats")

    def idle_rate(wanted):
        while len(workers) < wanted:
            workers.append(stack.enter_context(running(settings, "worker", quietly=True)))
        eventually(lambda: count_workers() == wanted, 600, progress=count_workers)
        time.sleep(12)  # PostgreSQL can take 10 s to add a transaction to its statistics
        before = ask(TRANSACTIONS)
        time.sleep(IDLE_SECONDS)
        return f"{(ask(TRANSACTIONS) - before) / IDLE_SECONDS:.0f}"

    print_head("Measure", "Value")
    print_row("Transactions a second, 1 idle worker", idle_rate(1))
    print_row("Transactions a second, 10 idle workers", idle_rate(10))
    print_row("Connections, idle", str(ask(CONNECTIONS)))
    peak = 0
    with traffic_to(url, Database(settings, pool_size=0)) as traffic, ThreadPoolExecutor(12) as pool:
        sent = pool.map(lambda n: traffic.send(f"s{n}", RIGHT, "correct"), range(ANSWERS))

        def all_delivered():
            nonlocal peak
            peak = max(peak, ask(CONNECTIONS))
            return len(traffic.receiver.messages) >= ANSWERS

        eventually(all_delivered, progress=lambda: len(traffic.receiver.messages))
        list(sent)
        traffic.assert_each_graded_once()
    print_row(f"Most connections during {ANSWERS} answers", f"{peak} of {ask('SHOW max_connections')}")
    print_row("Sweepers that ever led", str(sum('"leading"' in one.output for one in workers)))
    print_row(
        "Warnings and errors",
        str(sum(one.output.count(word) for one in workers for word in ('"warning"', '"error"'))),
    )
    for worker in workers:
        worker.process.terminate()  # all at once, which is quicker than in turn


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as servers:
        measure(Path(scratch), servers)
