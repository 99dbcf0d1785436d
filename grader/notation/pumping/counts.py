"""Reads the counts to pump by: "0, 2", "down", "i = p + 1" or "xy^2z"."""

import re
from collections.abc import Iterator, Sequence

from grader.formal.pumping.amounts import Amount
from grader.notation.markup.span import Span
from grader.notation.pumping.amounts import Names, read_amount
from grader.notation.pumping.statements import Statement

MOST_COUNTS = 8

# A pumped word in place of its count: xy^2z, uv^0xy^0z, and the same with other textbooks' letters.
_PUMPED_WORD = re.compile(
    r"(?:x ?y ?\^(?P<a>.+?) ?z|u ?v ?\^(?P<b>.+?) ?(?:w|x ?y ?\^(?P=b) ?z|w ?x ?\^(?P=b) ?y))"
)
_SPELLED_COUNTS = dict.fromkeys(("xz", "uw", "uxz", "uwy"), 0) | dict.fromkeys(
    ("xyyz", "uvvw", "uvvxyyz", "uvvwxxy"), 2
)
# A reason in brackets, such as "(gives more a's)". With a number or a direction it could be another count.
_REMARK = (
    r"(?i) +\((?![^()]*\b(?:up|down|prime|or|if|else|twice|one|two|zero)\b)"
    r"(?=[^()]*[a-z]{4} [a-z])[a-z' ]+\)$"
)
_DIRECTIONS = {"down": 0, "up": 2}


def read_counts(statements: Sequence[Statement], names: Names) -> tuple[Amount, ...]:
    items = [item for statement in statements for item in _items(statement.value)]
    items = [item for item in items if not _is_general(item)]
    directions = [item for item in items if item.text.lower() in _DIRECTIONS]
    counts = [_count(item, names) for item in items if item not in directions]
    for direction in directions if counts else ():
        # In "pump up, with i = 3" the 3 says how far.
        if not (0 in counts if direction.text.lower() == "down" else set(counts) - {0, 1}):
            raise direction.error(f"No count pumps {direction.text}. List the counts, as in “pump: 0, 2”.")
    distinct = tuple(dict.fromkeys(counts or (_DIRECTIONS[item.text.lower()] for item in directions)))
    if not distinct:
        raise statements[0].whole.error("The count is missing. Write a number, as in “pump: 2”.")
    if len(distinct) > MOST_COUNTS:
        raise statements[0].whole.error(f"There are too many counts: the limit is {MOST_COUNTS}.")
    return distinct


def _items(value: Span) -> Iterator[Span]:
    if grouped := re.search(r"[1-9],[0-9]{3}\b", value.text):
        raise value[grouped.start() :].error("Put a space between two counts, and no comma inside one.")
    if slash := re.fullmatch(r"[0-9]+ ?/ ?[0-9]+", value.text):
        raise value.error(f"“{slash[0][:20]}” could be a fraction. Put a comma between two counts.")
    value = value.sub(r"(?i)^(?:with|by|to|for|using)(?: |$)", "").sub(_REMARK, "")
    value = value.sub(r"(?i)(?:\bi|^[jklmnt]) *[=∈] *| times$|(?<=,) (?:or|and) |:$", "")
    value = value.unwrapped(r"^((?:xy|uv)[^=,;]*?) *=(?!.* (?:or|and) )[^=,;]*$").unwrapped(
        r"^\(([^()]*,[^()]*)\)$"
    )
    value = value.sub(r"(?i) *\((?:pump )?(up|down)\)", lambda remark: f",{remark[1]}")
    value = value.unwrapped(r"^[{\[]([^{}]*)[}\]]$").sub(r"\| ?v ?\| ?\+ ?\| ?[xy] ?\|", "(|vy|)")
    if value.text:
        yield from (part.strip() for part in value.split(r",(?![^(]*\))|[;&]| or | and "))


def _is_general(item: Span) -> bool:
    """Whether this is xy^iz, which waits for a statement such as "i = 2"."""
    pumped = _PUMPED_WORD.fullmatch(item.text)
    return pumped is not None and (pumped["a"] or pumped["b"]) in ("i", "{i}")


def _count(item: Span, names: Names) -> Amount:
    if (spelled := _SPELLED_COUNTS.get(item.text.replace(" ", ""))) is not None:
        return spelled
    if pumped := _PUMPED_WORD.fullmatch(item.text):
        item = item[slice(*pumped.span("a" if pumped["a"] else "b"))]
    return read_amount(item, names)
