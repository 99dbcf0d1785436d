"""Restates the less plain ways to write an automaton's transitions, with one transition a line."""

import re
from collections.abc import Collection, Iterator
from itertools import pairwise

from grader.formal.grammar import Terminal
from grader.notation.machines.description import role_of
from grader.notation.markup.span import Span

_MOVE = r" *+[^\s,>→-]++ *+(?:-++>|→) *+(?:\w++|\{[\w, ]*+\}|∅) *+"
_MOVE_IN_WORDS = re.compile(
    r"(?i) *+(?:from |in )?(?:state )?(\w++),? on (?:input )?([^\s,:]++)[,:]?"
    r" (?:(?:go(?:es)?|moves?) to|-++>|→) (?:state )?(\w++)\.? *+"
)
_STEP = r" *+-{1,2}[^\s>-][^>-]{0,40}-++> *+(\w++)"


def plain_moves(lines: list[Span], alphabet: Collection[Terminal] | None) -> list[Span]:
    moves = (move for line in _with_sources(lines) if line.text.strip() for move in _moves_on(line))
    return [_with_commas(move, alphabet) for move in moves]


def _with_sources(lines: list[Span]) -> Iterator[Span]:
    """Give a source to each indented "a -> q" below a line "p:" or "p: b -> r"."""
    source = None
    for line in lines:
        move = re.fullmatch(
            r"(?:\s++|(?=on ))(?:on )?(\w(?:, ?\w)*+ *+(?:-++>|→) *+(?:\w++(?:, ?\w++)*+|\{[\w, ]*+\})) *+",
            line.text,
        )
        if source and move:
            yield Span.joined([source, line.group(move, 1)], ":")
            continue
        heading = re.fullmatch(rf" *+(?:[Ss]tate |[Ff]rom )?(\w++):({_MOVE})? *+", line.text)
        source = (
            line.group(heading, 1) if heading and (heading[1] == "q0" or not role_of(heading[1])) else None
        )
        if not (heading and source) or heading[2]:
            yield line


def _with_commas(line: Span, alphabet: Collection[Terminal] | None) -> Span:
    """Restate the labels "a or b", "a/b" and "a ∪ b" as a choice, where those signs are no symbols."""
    found = re.search(r"(?:(?<=[:-])|(?<= on)) ?(\w(?:(?: or | ?[/∪] ?)\w)++) ?(?:-++>|$)", line.text)
    if not found or alphabet is None or ">" not in line.text or not {"/", "∪", "or"}.isdisjoint(alphabet):
        return line
    if not all(symbol in alphabet for symbol in re.findall(r"\b\w\b", found[1])):
        return line
    signs = re.compile(" or |[/∪]").finditer(line.text, *found.span(1))
    return line.edited((*sign.span(), ",") for sign in signs)


def _moves_on(line: Span) -> list[Span]:
    """Restate "p: a -> q, b -> p", "from p on a go to q", "p -> q [a]" and "p -a-> q -b-> r"."""
    if len(line.text) > 1_000:
        return [line]
    if found := re.fullmatch(r"( *+\w++ *+(?:-++>|→) *+\w++) *+\[([^\[\]=]++)\] *+", line.text):
        return [Span.joined([line.group(found, 1), line.group(found, 2)], ":")]
    if found := re.fullmatch(rf" *+(\w++)(?:{_STEP}){{2,}} *+", line.text):
        steps = list(re.compile(_STEP).finditer(line.text, found.end(1)))
        return [line[before.start(1) : step.end()] for before, step in pairwise([found, *steps])]
    if "," in line.text and re.fullmatch(
        r"(?: *+\w++ *+[-–—]++\w(?:, ?\w)*+[-–—]*+[>→] *+\w++(?:,|\.?$)){2,}+", line.text
    ):
        return list(line.sub(r"\.$", "").split(r",(?= *+\w++ *+[-–—]++\w)"))
    if re.fullmatch(r"(?: *+δ ?\([^()]++\) *+=){2,}[^=]++", line.text):
        *calls, target = line.split("=")
        return [Span.joined([call, target], "=") for call in calls]
    if found := _MOVE_IN_WORDS.fullmatch(line.text):
        source, label, target = (line.group(found, part) for part in (1, 2, 3))
        return [Span.joined([Span.joined([source, label], ","), target], "→")]
    if found := re.fullmatch(rf" *+(\w++) ?:((?:{_MOVE}[,;])++{_MOVE})", line.text):
        moves = line.group(found, 2).split(r"[,;](?![\w, ]*+\})")
        return [Span.joined([line.group(found, 1), move], ",") for move in moves]
    return [line]
