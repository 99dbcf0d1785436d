"""A real `grader serve` through its API: one answer at a time, then a whole class at once.

The answers are all different: conversions to CNF for three assignments of the ready course, 60% of them
with a slip. Each grade is also sent to a webhook. The client runs on the same machine.
Arguments, both optional: the backend, and the sizes of the bursts.
"""

import http.client
import json
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from pathlib import Path
from random import Random
from statistics import quantiles
from tempfile import TemporaryDirectory

import psutil
from sqlalchemy import func, select

from grader import load_assignment
from grader.courses.coursework.authoring.importing import import_files
from grader.courses.integrations.tokens import create_token
from grader.courses.integrations.webhooks import add_webhook
from grader.notation.grammars.writing import write_grammar
from grader.store.schema import open_database
from grader.store.settings import Settings
from grader.store.shipped import shipped_folder
from grader.store.tables.work import Job, Result
from tests.benchmarks.measuring import print_head, print_row
from tests.support.answers import slip
from tests.support.conversions import disguised
from tests.support.databases import redis_url, scratch_postgres
from tests.support.grammars import grammar
from tests.support.receiver import receiving
from tests.support.service import eventually, running

STUDENTS, AT_ONCE, IDLE_ANSWERS = 1000, 50, 100
TASKS = [
    next(shipped_folder("assignments").glob(f"*-{name}.toml"))
    for name in ("chomsky-normal-form", "keeping-the-empty-word", "dropping-the-empty-word")
]


def different_answers(count):
    random, answers = Random(0), {}
    models = {path.stem: grammar(load_assignment(path).solve()) for path in TASKS}
    while len(answers) < count:
        slug = random.choice(list(models))
        answer = slip(models[slug], random) if random.random() < 0.6 else models[slug]
        answers[write_grammar(disguised(answer, random))] = slug
    return [(f"s{n % STUDENTS}", slug, answer) for n, (answer, slug) in enumerate(answers.items())]


class Client(threading.local):
    """A connection for each thread. It is plain http.client, to leave the cores to the service."""

    def __init__(self, url, token):
        self._connection = http.client.HTTPConnection(url.removeprefix("http://"), timeout=60)
        self._headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

    def ask(self, method, path, body=None):
        self._connection.request(method, f"/api/v1/{path}", body and json.dumps(body), self._headers)
        reply = self._connection.getresponse()
        content = json.load(reply)
        self._connection.close()
        assert reply.status < 300, content
        return content

    def submit(self, work):
        """The seconds until the receipt, and its id."""
        student, slug, answer = work
        began, body = time.monotonic(), {"student": student, "answer": answer}
        receipt = self.ask("POST", f"courses/load/assignments/{slug}/submissions", body)
        return time.monotonic() - began, receipt["id"]

    def seconds_to_verdict(self, work):
        time.sleep(0.1)
        began, (_, number) = time.monotonic(), self.submit(work)
        while self.ask("GET", f"submissions/{number}")["status"] == "queued":
            time.sleep(0.01)
        return time.monotonic() - began


class Bench:
    def __init__(self, service, session, receiver, token):
        self.service, self.session, self.receiver = service, session, receiver
        self.client = Client(service.url, token)

    def count(self, column):
        found = self.session.scalar(select(func.count(column)))
        self.session.commit()
        return found

    def megabytes(self):
        processes = psutil.Process(self.service.process.pid).children(recursive=True)
        sizes = [process.memory_full_info() for process in processes]
        return sum(getattr(size, "pss", size.rss) for size in sizes) / 1e6

    def cpu_seconds(self):
        spent = Counter(web=0, worker=0, sweeper=0)
        for process in psutil.Process(self.service.process.pid).children(recursive=True):
            for part in spent.keys() & process.cmdline():
                spent[part] += sum(process.cpu_times()[:4])
        return spent

    def burst(self, answers):
        before = self.count(Result.id)
        eventually(lambda: len(self.receiver.messages) == before)
        began, peak, cpu_before = time.monotonic(), 0, self.cpu_seconds()
        with ThreadPoolExecutor(AT_ONCE) as pool:
            sent = [pool.submit(self.client.submit, work) for work in answers]
            while not all(one.done() for one in sent) or self.count(Job.id):
                assert time.monotonic() - began < len(answers) / 5, "the burst is not being graded"
                peak = max(peak, self.megabytes())
                time.sleep(1)
        graded = time.monotonic() - began
        waits, receipts = zip(*(one.result() for one in sent), strict=True)
        eventually(lambda: len(self.receiver.messages) >= before + len(answers))
        delivered = time.monotonic() - began
        announced = Counter(one.event["data"]["id"] for one in self.receiver.messages[before:])
        assert announced == (owed := Counter(set(receipts))), (announced - owed, owed - announced)
        assert self.count(Result.id) - before == len(announced) == len(answers)
        assert not self.service.output.count('"level"'), self.service.output
        cpu = " + ".join(
            f"{1000 * spent / len(answers):.1f}" for spent in (self.cpu_seconds() - cpu_before).values()
        )
        return (
            f"{percentile(waits, 95):.2f} s",
            f"{graded:.0f} s",
            f"{delivered:.0f} s",
            f"{peak:.0f} MB",
            cpu,
        )


def percentile(values, rank):
    return quantiles(values, n=100, method="inclusive")[rank - 1]


@contextmanager
def bench_on(backend):
    postgres = scratch_postgres() if backend == "postgresql" else nullcontext()
    with TemporaryDirectory() as folder, postgres as url, receiving() as receiver:
        settings = Settings(
            data=Path(folder),
            database_url=url,
            broker_url=url and redis_url(),
            allow_private_urls=True,
            log_level="warning",
        )
        with open_database(settings).session() as session:
            course = import_files(session, "load", TASKS)[0].saved.course
            token = create_token(session, course, "", None)
            add_webhook(session, course, receiver.url, None)
            session.commit()
            with running(settings, quietly=True) as service:
                bench = Bench(service, session, receiver, token)
                bench.client.seconds_to_verdict(("first", TASKS[0].stem, "S -> a"))  # the worker is up
                yield bench


def main(backend=None, *sizes):
    sizes = list(map(int, sizes)) or [2000, 20_000]
    answers = different_answers(IDLE_ANSWERS + sum(sizes))
    for name in [backend] if backend else ["sqlite", "postgresql"]:
        with bench_on(name) as bench:
            idle = list(map(bench.client.seconds_to_verdict, answers[:IDLE_ANSWERS]))
            median, high = (f"{percentile(idle, rank) * 1000:.0f} ms" for rank in (50, 95))
            print(f"\n{name}, idle, submit to verdict: median {median}, 95th percentile {high}\n")
            print_head(
                "Answers",
                "Receipt, 95th percentile",
                "All graded",
                "All delivered",
                "Peak memory",
                "CPU ms an answer: web + worker + deliveries",
            )
            start = IDLE_ANSWERS
            for size in sizes:
                print_row(f"{size:,}", *bench.burst(answers[start : start + size]))
                start += size


if __name__ == "__main__":
    main(*sys.argv[1:])
