"""Reads declarations of the start variable, the variables, the terminals and the 4-tuple."""

import re
from collections.abc import Sequence

from grader.notation.grammars.patterns import NAME
from grader.notation.grammars.raw_rules import Declarations
from grader.notation.markup.span import Span

_BULLET = r" *(?:[-*•] +)?"
_IS = r" *(?:[:=]|\b(?:is|are)\b:?|- )? *"
_START_WORDS = (
    r"(?i:(?:(?:where|with) )?(?:the )?(?:new )?%?(?:start(?:ing)?|initial|axiome?a?|startsymbol)"
    r"(?:[ _-](?:symbol|variable|non-?terminal|state))?)"
)
_START = re.compile(
    rf"{_BULLET}(?:{_START_WORDS}(?: \(?S\)?(?= *[:=]))?(?!\w){_IS}(?:\{{ *)?({NAME})(?: *\}})?"
    rf"|(?:[Ww]here |[Ww]ith )?({NAME}) (?:is|as|-) {_START_WORDS}"
    rf"|G[\w']{{0,3}}[\[(]({NAME})[\])] *:)[ .,;]*"
)
_SYMBOLS = r"(?: symbols)?(?: \([^()]{1,8}\))?"
_VARIABLES = re.compile(
    rf"{_BULLET}(?:(?i:variables|non[- _]?terminals?{_SYMBOLS}|V_?\{{?n\}}?) *[:=]"
    r"|[VN]'* *[:=](?= *[{\[]))(.*)"
)
_TERMINALS = re.compile(
    rf"{_BULLET}(?:(?i:terminals?{_SYMBOLS}|alphabet|tokens|sigma|V_?\{{?t\}}?|[Σ∑]) *[:=]"
    r"|T'* *[:=](?= *\{[^A-Z|]*$))(.*)"
)
_INDEX = r"(?:[_\d][\w{}]{0,8}|[a-z]|[A-Z]{1,3}|new|final)?'{0,3}"
_OPENING = re.compile(
    rf"{_BULLET}(?:(?:(?i:let|grammar|cfg) )?G(?:rammar|{_INDEX}) *[:=]? *[(<{{] *(?:$|[^|,]*+,)[^|]*+"
    r"|[(<](?:[^|,]*+,){3}[^|]*+"
    rf"|(?:[PR]{_INDEX}|(?i:(?:production )?rules|productions)) *[:=] *[{{\[])"
)
_START_COMPONENT = re.compile(rf" *S *[:=] *(?:\{{ *)?({NAME})(?: *\}})?[ .,;]*")


def is_declaration(line: str) -> bool:
    if _START.fullmatch(line) or _OPENING.fullmatch(line):
        return True
    return "|" not in line and bool(_VARIABLES.match(line) or _TERMINALS.match(line))


def start_component(line: Span) -> Span | None:
    """Return the E of a line "S = E". Beside V = {...} that names the start; elsewhere it may be a rule."""
    match = _START_COMPONENT.fullmatch(line.text)
    return line[match.start(1) : match.end(1)] if match else None


def declared_in(frame: Sequence[Span]) -> Declarations:
    first_start: Span | None = None
    variables: list[Span] = []
    terminals: list[str] = []
    others: list[Span] = []
    for part in frame:
        if start := _START.fullmatch(part.text):
            name = part[slice(*start.span(start.lastindex or 1))]
            if first_start and first_start.text != name.text:
                raise name.error(f"The start variable was already given as {first_start.shown}. Keep one.")
            first_start = name
        elif listed := _VARIABLES.match(part.text):
            variables += _items(part[listed.start(1) :])
        elif listed := _TERMINALS.match(part.text):
            terminals += (item.text for item in _items(part[listed.start(1) :]))
        else:
            others.append(part)
    tuple_parts = _tuple_parts(Span.joined(others)) if others else []
    return Declarations(first_start, tuple(tuple_parts), tuple(variables), tuple(terminals))


def _items(listing: Span) -> list[Span]:
    listing = listing.sub(r"\b\w{1,9} *=.*", "")  # Another declaration may follow on the line.
    return [listing[item.start() : item.end()] for item in re.finditer(NAME, listing.text)]


def _tuple_parts(frame: Span) -> list[Span]:
    """Return the names in the last two places of the first 4-tuple. Books put the start in either."""
    frame = frame.sub(r"_\{(\w{1,20})\}", lambda index: f"_{index[1]}").sub(r"\{[^{}]*\}", "?")
    listed = re.search(r"[(<]((?:[^,()<>]{1,80},){3}[^,()<>]{1,80})[)>]", frame.text)
    if listed is None:
        return []
    parts = [part.strip() for part in frame[listed.start(1) : listed.end(1)].split(",")]
    return [part for part in parts[2:] if re.fullmatch(NAME, part.text)]
