"""Cuts a written run into its configurations, and reads the states and symbols in them."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Generic, NamedTuple, TypeVar

from grader.formal.regular.automata import State
from grader.notation.errors import NotationError
from grader.notation.grammars.patterns import EMPTY_SIGNS
from grader.notation.markup.lines import Line, quoted, written_lines

Configuration = TypeVar("Configuration")

MAX_ENTRIES = 500
EMPTY_WORDS = (*EMPTY_SIGNS, "∈", "e", "eps", "epsilon", "lambda")

_TURNSTILE = re.compile(
    r"(?:[⊢├⊦⊨↦→⟶⇒]|\|--?(?!-)|(?<![^ ])--?[^ >-]{1,12}--?>|--?>|=>)(?:_\{?[A-Z]\}?(?![^ (]))?(?:\^?\*)?"
)
_NUMBERING = re.compile(r"(?i)^(?:step \d{1,3}[.:)]?|\d{1,3}[.:)]|[-•*]) ")
_CONCLUSION = re.compile(
    r"(?i)[ ,.]*(?:so |and )?\(?\b(?P<word>accept(?:s|ed)?|reject(?:s|ed)?|halt(?:s|ed)?|stuck)\)?[.!]?$"
)
_CLOSING_SENTENCE = re.compile(
    r"(?i)(?:so|thus|hence|therefore|the)\b,? [\w ,']{0,80}"
    r"\b(?:accept|reject|halt)(?:s|ed)?\b[\w ,']{0,80}[.!]?"
)
_HEADER_ROW = re.compile(
    r"(?i)(?:\b(?:step|states?|input|unread|remaining|stack|tape|configuration)\b|[ |,\t()])+|[-=|: +]+"
)


class Entry(NamedTuple, Generic[Configuration]):
    value: Configuration
    line: int


def entries_of(text: str, names: Collection[str]) -> list[Line]:
    """Cut the text at line ends and turnstiles. `names` are the machine's states and symbols."""
    signs = frozenset(sign for name in names for sign in name if not sign.isalnum() or len(name) == 1)
    found: list[Line] = []
    for number, line in written_lines(_with_plain_indices(text), signs):
        if (_HEADER_ROW.fullmatch(line) or _CLOSING_SENTENCE.fullmatch(line)) and line not in names:
            continue
        for part in _TURNSTILE.split(_NUMBERING.sub("", line)):
            if (ending := _CONCLUSION.search(part[-30:])) and not any(
                ending["word"] in name for name in names
            ):
                part = part.removesuffix(ending[0])
            if part := part.strip(" \t" + "".join(set(",;.") - signs)):
                found.append(Line(number, part))
    if not found:
        raise NotationError(
            "The answer is empty. Write the configurations, with ⊢ or a new line between them."
        )
    return found


def within_limit(entries: list[Configuration]) -> list[Configuration]:
    if len(entries) > MAX_ENTRIES:
        raise NotationError(f"The run is too long: the limit is {MAX_ENTRIES} configurations.")
    return entries


def _with_plain_indices(text: str) -> str:
    """Write q₁, q_1 and q_{1} as q1. A space marks the end of the index, so that q₁0 is not q10."""
    text = re.sub(r"[₀-₉]+", r"\g<0> ", text)
    text = re.sub(r"(?<=[^\W\d_])_\{([0-9]{1,9})\}", r"\1 ", text)
    return re.sub(r"((?<![^\W\d_])[qps]|[Zz])_(?=[0-9])", r"\1", text)


def squeezed(name: str) -> str:
    """A state's name without what people write or leave out as they please."""
    return re.sub(r"[ _{}]", "", name) or name


def state_named(text: str, states: Collection[State]) -> State:
    for state in (text, *(state for state in states if squeezed(state) == squeezed(text))):
        if state in states:
            return state
    raise NotationError(f"{quoted(text)} is not a state of this machine.")


def symbols_in(text: str, spellings: Mapping[str, str], where: str) -> tuple[str, ...]:
    """Read a row of symbols, the longest first. `where` completes "is not a symbol of ..."."""
    if (found := find_symbols(text, spellings)) is None:
        raise NotationError(f"{quoted(text)} is not made of symbols of {where}. Write ε for nothing.")
    return found


def find_symbols(text: str, spellings: Mapping[str, str]) -> tuple[str, ...] | None:
    names = sorted({*spellings, *EMPTY_WORDS}, key=lambda name: (name not in spellings, -len(name), name))
    pieces = [piece for piece in text.split() if piece in spellings or piece not in EMPTY_WORDS]
    parts = re.findall("|".join((*map(re.escape, names), r"\S")), " ".join(pieces))
    if not all(part in names for part in parts):
        return None
    return tuple(spellings[part] for part in parts if part in spellings)


def tuples_in(entry: Line, signs: Collection[str]) -> Iterator[tuple[int, list[str]]]:
    """Yield the line and the fields of each tuple in an entry, which may also be a row of a table."""
    for text in re.split(r"(?<=[)\]>]) ?[,;]? ?(?=[(\[<]\w[\w' ]{0,60},)", entry.text):
        text = re.sub(r"^δ ?(?=\()", "", text)
        if text[0] + text[-1] in ("()", "[]", "<>"):
            text = text[1:-1]
        separators = "".join(sign for sign in ",;|\t" if sign not in signs)
        fields = re.split(f"[{separators}]", text.strip("|") if "|" in separators else text)
        yield entry.number, [field.strip() for field in fields] if len(fields) > 1 else text.split()
