"""What a roster's preview shows: staff's choices so far, and as many rows as fit on a page."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from hashlib import sha256
from typing import NamedTuple

from markupsafe import escape

from grader.courses.people.roster.columns import Use, Uses
from grader.courses.people.roster.headings import MEANINGS
from grader.courses.people.roster.planning import Plan, Step
from grader.courses.people.roster.reading import Status
from grader.courses.people.roster.tables import Table

USES: dict[Use, str] = dict([("ask", "Choose…"), ("unused", "Not read"), *MEANINGS.items()])
VERDICTS = {"": None, "enrol": True, "leave": False}
MOST_STATUSES_SHOWN = 30

_ROW_MARKUP_BYTES = 350


class Part(NamedTuple):
    """Some of a plan's steps: those that are shown, by their index in the plan, and how many there are."""

    shown: dict[int, Step]
    total: int


@dataclass
class Outcome:
    plan: Plan

    def __post_init__(self) -> None:
        steps = list(enumerate(self.plan.steps))
        # What changes most comes first, in case not all of it fits.
        steps.sort(key=lambda pair: pair[1].action == "keep" or (pair[1].is_doubtful and not pair[1].changes))
        self.skipped = _fitting([pair for pair in steps if pair[1].action == "skip"], 80_000)
        self.doubtful = _fitting([pair for pair in steps if pair[1].is_doubtful], 220_000)
        plain = [(index, step) for index, step in steps if step.action != "skip" and not step.is_doubtful]
        self.plain = _fitting(plain, 120_000)
        self.counts = Counter(step.action for _, step in plain)
        self.without_address = sum(step.action == "add" and not step.row.email for _, step in plain)
        self.digest = self.plan.digest()


def _fitting(steps: list[tuple[int, Step]], room: int) -> Part:
    shown = {}
    for index, step in steps:
        room -= _ROW_MARKUP_BYTES + len(escape(f"{[*vars(step.row).values()]}{step.note}").encode())
        if room < 0:
            break
        shown[index] = step
    return Part(shown, len(steps))


def uses_in(sent: Mapping[str, str], table: Table) -> Uses:
    by_name: dict[str, Use] = {use: use for use in USES}
    return {c.place: by_name.get(sent.get(f"column{c.place}", ""), "ask") for c in table.columns}


def field_of(status: Status) -> str:
    """The name of the status's field, which stays the same when other columns are read differently."""
    return f"status{status.column.place}-{sha256(status.value.encode()).hexdigest()[:12]}"


def with_verdicts_in(sent: Mapping[str, str], statuses: list[Status]) -> list[Status]:
    shown, rest = statuses[:MOST_STATUSES_SHOWN], statuses[MOST_STATUSES_SHOWN:]
    return [
        status._replace(is_current=VERDICTS.get(sent.get(field_of(status), "?"), status.is_current))
        for status in shown
    ] + rest


def examples_of(cells: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, cells)))[:2]


def letters_of(place: int) -> str:
    """A column's name in a spreadsheet: A for 0, AA for 26."""
    return (letters_of(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)
