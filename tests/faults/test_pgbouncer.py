"""The service behind a real PgBouncer in transaction mode."""

import psycopg

from grader.store.database import Database
from grader.store.settings import Settings
from tests.support.classroom import RIGHT
from tests.support.servers import own_pgbouncer, own_postgres, own_redis
from tests.support.service import eventually, run_grader, running
from tests.support.traffic import traffic_to


def test_migrating_grading_leading_and_backing_up_need_no_session_of_their_own(tmp_path):
    with own_postgres() as postgres, own_pgbouncer(postgres) as url, own_redis() as redis:
        settings = Settings(
            data=tmp_path, database_url=url, broker_url=redis.url, worker_processes=2, allow_private_urls=True
        )
        with running(settings) as first, running(settings, "sweeper") as second:
            with traffic_to(first.url, Database(settings, pool_size=0)) as traffic:
                for number in range(15):  # psycopg would prepare a statement at its sixth use
                    traffic.send(f"s{number}", RIGHT, "correct")
                traffic.assert_each_graded_once()
            assert traffic.refusals == 0
            assert "15 submissions" in run_grader(settings, "backup", tmp_path / "copy.zip").stdout
            assert "the database failed" not in first.output + second.output

            leader, standby = sorted((first, second), key=lambda one: '"leading"' not in one.output)
            leader.stop()
            eventually(lambda: '"leading"' in standby.output)
        with psycopg.connect(url) as connection:
            assert connection.execute("SELECT name FROM pg_prepared_statements").fetchall() == []
