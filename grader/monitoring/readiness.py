"""Which parts of the service are up."""

from typing import Literal

from sqlalchemy.exc import DBAPIError

from grader.monitoring.health import queue_health
from grader.outboxes.waking import Doorbell
from grader.store.database import Database

State = Literal["up", "down", "unknown"]


def states_of_parts(database: Database, doorbell: Doorbell) -> dict[str, State]:
    broker: State = "down" if doorbell.unanswered() is None else "up"
    try:
        with database.session() as session:
            worker: State = "up" if queue_health(session).worker_alive else "down"
    except DBAPIError:
        return {"database": "down", "broker": broker, "worker": "unknown"}
    return {"database": "up", "broker": broker, "worker": worker}
