"""Explaining an error reply from an LMS, and deciding whether to try again."""

import json
from datetime import timedelta
from typing import Any

from grader.lms.delivering import Outcome
from grader.lms.lti.vendors import COLUMN_IS_GONE, SLOW_DOWN, Refusal, Vendor
from grader.lms.outgoing import Reply

_THROTTLE_PAUSE = timedelta(seconds=10)
_MESSAGE_KEYS = ("error_description", "message", "errorMessage", "reason", "errors", "error")

# A 404 is retried unless the vendor says that the column is gone: it has other causes, which pass.
_ANY_REFUSALS = (
    Refusal(
        401, "", "The LMS does not accept our access token. Its administrator should check the registration."
    ),
    Refusal(
        403, "", "The LMS does not let this tool write to the column. Check that its grade service is on."
    ),
    Refusal(404, "", "The LMS does not find the column. If it was deleted there, forget it here."),
    Refusal(409, "", "The LMS holds a score with a later time. Check this server's clock."),
    Refusal(410, "", COLUMN_IS_GONE, "give up"),
    Refusal(429, "", SLOW_DOWN, "slow down"),
)


def what_it_said(reply: Reply) -> str:
    """Describe an error reply. Only a JSON message is quoted: a whole page might be private."""
    try:
        said: Any = json.loads(reply.body)
    except (ValueError, RecursionError):
        said = None
    while said and isinstance(said, dict | list):
        said = said[0] if isinstance(said, list) else next(filter(None, map(said.get, _MESSAGE_KEYS)), None)
    return f"It answered {reply.status}" + (f": “{said[:200]}”" if said and isinstance(said, str) else ".")


def refusal_in(reply: Reply, vendor: Vendor) -> Refusal:
    body = reply.body.decode(errors="replace").lower()
    for refusal in (*vendor.refusals, *_ANY_REFUSALS):
        if reply.status == refusal.status and refusal.words in body:
            return refusal
    meaning = "The LMS has a problem of its own." if reply.status >= 500 else "The LMS refused the score."
    return Refusal(reply.status, "", meaning)


def is_throttled(reply: Reply | None, vendor: Vendor) -> bool:
    return reply is not None and refusal_in(reply, vendor).remedy == "slow down"


def outcome_of(reply: Reply, vendor: Vendor) -> Outcome:
    """What becomes of a refused score. Most are retried: they pass once someone publishes or enrols."""
    refusal = refusal_in(reply, vendor)
    cause = f"{refusal.meaning} {what_it_said(reply)}"
    if refusal.remedy == "give up":
        return Outcome("failed", cause)
    outcome = Outcome.retry_after(reply, cause)
    return (
        outcome._replace(pause=outcome.pause or _THROTTLE_PAUSE) if is_throttled(reply, vendor) else outcome
    )
