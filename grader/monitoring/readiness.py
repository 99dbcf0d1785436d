"""Which parts of the service are up, for `/readyz` and `grader status`."""

from typing import Literal, NamedTuple

from sqlalchemy.exc import DBAPIError

from grader.monitoring.health import QueueHealth, queue_health
from grader.outboxes.waking import Broker, BrokerError
from grader.store.database import Database

State = Literal["up", "down", "unknown"]


class Readiness(NamedTuple):
    """`health` is None if the database is down, and `broker_error` is None if the broker is up."""

    health: QueueHealth | None
    broker_error: str | None

    def states(self, worker: str | None = None) -> dict[str, State]:
        """The state of each part. Any live worker will do, unless `worker` gives one's name or host."""
        broker = _state(self.broker_error is None)
        if self.health is None:
            return {"database": "down", "broker": broker, "worker": "unknown", "sweeper": "unknown"}
        alive = [one.name for one in self.health.workers if one.is_alive]
        return {
            "database": "up",
            "broker": broker,
            "worker": _state(any(worker in (None, name, *name.split("@")) for name in alive)),
            "sweeper": _state(self.health.sweeper_alive),
        }


def _state(is_up: bool) -> State:
    return "up" if is_up else "down"


def check_readiness(database: Database, broker: Broker) -> Readiness:
    broker_error = None
    try:
        broker.queue_length()
    except BrokerError as error:
        broker_error = str(error)
    try:
        with database.session() as session:
            return Readiness(queue_health(session), broker_error)
    except DBAPIError:
        return Readiness(None, broker_error)
