"""Divides an argument into statements, such as "w = a^p b^p" and "pump down", on lines or in sentences."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span

SHAPE = "Write two lines, such as “word: a^p b^p” and “pump: 2”."
NOT_YOURS = "We choose {}, so your argument must work for every choice. Leave this out."

_LEAD = (
    r"(?:(?:and|or|then|now|so|we|I|will|let|choose|take|pick|consider|use|using|with|where|for|set|assume"
    r"|suppose|that|the|wlog)\b,? +)*"
)
_NAMED = r"(?P<name>[^\W\d_]) *(?::=|=|:|∈|(?:to be|be|is) (?:the (?:word|string) )?)"
_LABELS = {
    "word": r"(?:word|string)(?: [wszx] *=| *[:=]| is |(?= ))(?: *[wszx] *=)?",
    "pumping length": r"(?P<length>[^\W\d_]) (?:be|is|=) (?:the|a) pumping (?:length|constant)"
    r"(?: (?:of|for) L)?"
    r"|pumping (?:length|constant)(?: *[:=]| be| is)? *(?P<same>[^\W\d_])\b",
    "at least": r"(?P<bounded>[^\W\d_]) *(?P<sign>>=|>)",
    "pump": r"(?:pump(?:ing|s|ed)?(?: (?:it|y|counts?))?|counts?)\b *[:=]?",
    "named": _NAMED,
}
_HEAD = re.compile(
    rf"{_LEAD}(?:{'|'.join(f'(?P<label{n}>{head})' for n, head in enumerate(_LABELS.values()))})",
    re.IGNORECASE,
)
# Inside a line, a statement starts after punctuation or a linking word. "pump" and "i =" start one anywhere.
_BREAK = re.compile(
    r"[;,.] *| +(?=(?:and|or|then|with|where|for|using|pump\w*) |pump\b|i *=)| *\((?= *i *=[^()]*\)[ .]*$)",
    re.IGNORECASE,
)
_BULLET = re.compile(r"(?:[-*•]|\(?[1-9][.)]) +(?=[^\W\d_]+\b)")
_IN_LANGUAGE = re.compile(r" *(?:[∈∉]|\\notin|(?: is)?(?: not)? in) *[A-Z]\w?$")


class Statement(NamedTuple):
    """`label` is empty for a line that has none. `name` is the letter that the statement is about."""

    label: str
    name: str
    value: Span
    whole: Span


def statements_of(text: Span, alphabet: Alphabet) -> Iterator[Statement]:
    for line in text.sub(r"(?i)(?<=word:|pump:) *\n+(?=.)(?! *(?:word|pump))", " ").split("\n"):
        line = line.strip()
        if (bullet := _BULLET.match(line.text)) and _HEAD.match(line.text, bullet.end()):
            line = line[bullet.end() :]
        for clause in _clauses(line):
            if clause.text:
                yield _statement(clause, alphabet)


def _clauses(line: Span) -> Iterator[Span]:
    start, end = 0, len(line.text)
    head = _HEAD.match(line.text)
    for gap in _BREAK.finditer(line.text):
        if gap.start() >= (head.end() if head else 1) and (following := _HEAD.match(line.text, gap.end())):
            yield line[start : gap.start()].strip()
            start, head = gap.end(), following
            if gap[0].endswith("("):
                end = line.text.rindex(")")
    yield line[start:end].strip()


def _statement(clause: Span, alphabet: Alphabet) -> Statement:
    head = _HEAD.match(clause.text)
    label = next((label for n, label in enumerate(_LABELS) if head and head[f"label{n}"]), "")
    value = clause[head.end() if head else 0 :].strip()
    if value.text[-1:] in (".", ",", ";") and (label == "pump" or alphabet.excludes(value.text[-1])):
        value = value[:-1].strip()
    if remark := _IN_LANGUAGE.search(value.text):
        value = value[: remark.start()]
    value = value.sub(r"^(?:xyz|uvw|uvxyz|uvwxy) *= *| *= *(?:xyz|uvw|uvxyz|uvwxy)$", "")
    if alphabet.excludes('"'):
        value = value.unwrapped(r'^"([^"]*\^[^"]*)"$')
    if not head:
        return Statement("", "", value, clause)
    if head["sign"] == ">":
        label = "above"
    return Statement(
        label, head["name"] or head["length"] or head["same"] or head["bounded"] or "", value, clause
    )
