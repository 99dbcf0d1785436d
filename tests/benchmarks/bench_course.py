"""Every page and export of a large course. Arguments choose the databases: sqlite, postgresql."""

import sys
import tempfile
import time
from contextlib import nullcontext
from pathlib import Path
from statistics import median

from sqlalchemy import text

from grader.store.schema import open_database
from grader.store.settings import Settings
from grader.web.app import create_app
from tests.benchmarks.measuring import print_head, print_row
from tests.support.classroom import Classroom
from tests.support.databases import scratch_postgres
from tests.support.large_class import fetch, fill, visits_to

STUDENTS, HOMEWORKS, PROBLEMS, SUBMISSIONS = 1000, 12, 6, 150_000
PAGE_SECONDS, EXPORT_SECONDS = 0.5, 3
REQUESTS = 5


def measure(backend):
    """For each page: the median wall and processor seconds, the queries, and the seconds allowed."""
    server = scratch_postgres() if backend == "postgresql" else nullcontext()
    with server as url, tempfile.TemporaryDirectory() as folder:
        settings = Settings(data=Path(folder), database_url=url)
        database = open_database(settings)
        with database.session() as session:
            large = fill(Classroom(session), STUDENTS, HOMEWORKS, PROBLEMS, SUBMISSIONS)
            if url:
                session.execute(text("ANALYZE"))  # as autovacuum would have during a term
                session.commit()
            app = create_app(settings)
            figures = {visit.name: time_visit(app, visit) for visit in visits_to(app, large)}
        database.engine.dispose()
        app.extensions["grader"].database.engine.dispose()
    return figures


def time_visit(app, visit):
    walls, processor = [], []
    for _ in range(REQUESTS):
        wall, spent = time.perf_counter(), time.process_time()
        response, queries = fetch(app, visit)
        walls.append(time.perf_counter() - wall)
        processor.append(time.process_time() - spent)
    allowed = EXPORT_SECONDS if response.mimetype == "text/csv" else PAGE_SECONDS
    return median(walls), median(processor), queries, allowed


def main(backends):
    results = [measure(backend) for backend in backends]
    print(
        f"{STUDENTS:,} students, {HOMEWORKS} homeworks of {PROBLEMS} problems, {SUBMISSIONS:,} submissions."
    )
    print(
        f"Milliseconds, the median of {REQUESTS} requests; in brackets, the web process's processor time.\n"
    )
    print_head("Page", *backends, "Queries", "Allowed")
    slow = []
    for name in sorted(results[0], key=lambda name: -results[0][name][0]):
        walls, spent, queries, allowed = zip(*(result[name] for result in results), strict=True)
        cells = [f"{wall * 1000:.0f} ({cpu * 1000:.0f})" for wall, cpu in zip(walls, spent, strict=True)]
        print_row(f"`{name}`", *cells, max(queries), round(allowed[0] * 1000))
        slow += [name] if max(walls) > allowed[0] else []
    print(f"\nSlower than allowed: {', '.join(slow) or 'none'}.")


if __name__ == "__main__":
    main(sys.argv[1:] or ["sqlite", "postgresql"])
