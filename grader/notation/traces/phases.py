"""Reads and writes the phases of an exhaustive search.

A phase is a line of forms, or a heading such as "Round 2:" and the lines below it. A form may be written as
the derivation that leads to it, as Linz does: S ⇒ SS ⇒ aSbS.
"""

import re
from collections.abc import Sequence

from grader.formal.grammar import Grammar, SententialForm
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import characters_of, read_form
from grader.notation.grammars.writing import write_form
from grader.notation.markup.lines import on_line, written_lines
from grader.notation.traces.entries import Entry

MAX_FORMS, MAX_PHASES = 500, 50

_HEADING = re.compile(r"(?i)(?:phase|round|level|step) ?(?P<number>\d{1,3}) ?[.:)=]? ?")
_NUMBER = re.compile(r"(?P<number>\d{1,3})(?::|[.)](?: |$)) ?")
_ARROW = re.compile(r"=>|->|[⇒→]")
_NOTHING = ("", "none", "∅", "-")

Phase = Entry[tuple[SententialForm, ...]]


def read_phases(text: str, grammar: Grammar) -> list[Phase]:
    """Read the phases from the first. The start variable may stand before them, as phase 0."""
    signs = characters_of(grammar)
    lines = written_lines(text, signs)
    has_headings = any(_HEADING.match(line.text) for line in lines)
    phases: dict[int, tuple[list[SententialForm], int]] = {}
    current: int | None = None
    count = 0
    for number, line in lines:
        heading, bullet = _HEADING.match(line), _NUMBER.match(line)
        rest = line[opening.end() :] if (opening := heading or bullet) else line
        written = _written_forms(rest, signs)
        if (count := count + len(written)) > MAX_FORMS:
            raise NotationError(f"The answer is too long: the limit is {MAX_FORMS} forms.", number)
        with on_line(number):
            forms = [read_form(chain[-1], grammar) for chain in written]
        if heading:
            current = int(heading["number"])
        elif not has_headings:
            steps = max(map(len, written), default=1) - 1
            is_start = current is None and forms == [(grammar.start,)]
            current = steps or (int(bullet["number"]) if bullet else 0 if is_start else (current or 0) + 1)
        phases.setdefault(current or 0, ([], number))[0].extend(forms)
    return _in_order(phases, grammar)


def _in_order(phases: dict[int, tuple[list[SententialForm], int]], grammar: Grammar) -> list[Phase]:
    numbers = sorted(phases)
    if numbers and phases[numbers[0]][0] == [(grammar.start,)]:
        del numbers[0]
    elif 0 in phases:
        raise NotationError(
            "Phase 1 has what one step makes of the start variable. Number them from 1.", phases[0][1]
        )
    if not numbers:
        raise NotationError("No phase is given. Write a line for each, as in Phase 1: aSb, SS.")
    if len(numbers) > MAX_PHASES:
        raise NotationError(f"The answer is too long: the limit is {MAX_PHASES} phases.")
    for due, number in enumerate(numbers, 1 if len(numbers) == len(phases) else min(phases) + 1):
        if number != due:
            raise NotationError(f"Phase {due} is missing. Give every phase.", phases[number][1])
    return [Entry(tuple(dict.fromkeys(phases[number][0])), phases[number][1]) for number in numbers]


def _written_forms(text: str, signs: frozenset[str]) -> list[list[str]]:
    """List the forms on a line, each as the last of a derivation."""
    if "{" not in signs and text.startswith("{"):
        text = text[1:].rstrip(".").removesuffix("}")
    if text.strip().lower() in _NOTHING and text not in signs:
        return []
    separators = "".join(sign for sign in ",;|" if sign not in signs)
    parts = re.findall(
        rf"(?:(?<![^ ])'[^' ]+'|[^{separators}\n])+", text if "." in signs else text.rstrip(".")
    )
    chains = [[form.strip() for form in _ARROW.split(part)] for part in parts if part.strip()]
    if not all(chain[-1] for chain in chains):
        raise NotationError("An arrow has no form after it. Write ε for the empty word.")
    return chains


def write_phases(phases: Sequence[Sequence[SententialForm]], grammar: Grammar) -> str:
    separator = next((sign for sign in ",;|" if sign not in characters_of(grammar)), "\n")
    lines = (f"{separator} ".join(map(write_form, forms)) or "none" for forms in phases)
    return "\n".join(f"Phase {number}: {line}" for number, line in enumerate(lines, 1))
