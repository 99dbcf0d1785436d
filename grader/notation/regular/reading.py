"""Reads regular expressions and finite automata, typed or saved by JFLAP."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from grader.formal.grammar import Terminal
from grader.notation.captions import without_title
from grader.notation.errors import NotationError
from grader.notation.jflap import jflap_structure
from grader.notation.limits import check_size
from grader.notation.reading import ReadingWarning
from grader.notation.regular.jflap_automata import read_jflap_automaton
from grader.notation.regular.regex_parsing import parse_regex
from grader.notation.regular.regex_tokens import Token, tokenise
from grader.notation.regular.results import AutomatonReading, RegexReading
from grader.notation.regular.typed_automata import read_typed_automaton
from grader.notation.stages.characters import without_look_alikes

MAX_REGEX_LENGTH = 3_000
# With more symbols from outside the alphabet than this, a text is prose rather than a wrong expression.
MAX_FOREIGN_SYMBOLS = 3

_IGNORED_LINE = re.compile(r"\s*(```\w*|//.*|#\s.*)?\s*")
_NAMED = (
    r"(?:(?i:(?:the |my )?(?:answer|regex|regular expression)(?: is:?|:))|[A-Za-z][A-Za-z0-9]*+\s*+[=:])"
    r"(?P<inside>.*)"
)
# What may stand around an expression, from the outside in, unless one of its marks is a terminal.
_WRAPPINGS = (
    ("/", r"(?P<inside>.*?) //.*"),
    ("=:", _NAMED),
    ("$`", r"(\$\$?|`)(?P<inside>.*)\1"),
    ("\\", r"\\[(\[](?P<inside>.*)\\[)\]]"),
    ("=:", _NAMED),
)
# These are expressions as they stand, with symbols that only an alphabet can rule out.
_UNLIKELY_WRAPPINGS = (
    ("L", r"L(?P<inside>\(.*\))"),
    ("*+|", r'"(?P<inside>[^"]*[*+|][^"]*)"'),
)


def read_automaton(text: str, alphabet: Collection[Terminal] | None = None) -> AutomatonReading:
    """With the task's alphabet, fewer texts are ambiguous. Raises NotationError."""
    if (structure := jflap_structure(text, ("fa",))) is not None:
        return read_jflap_automaton(structure, alphabet)
    check_size(text)
    return read_typed_automaton(_plain(text, alphabet), alphabet)


def read_regex(text: str, alphabet: Collection[Terminal] | None = None) -> RegexReading:
    """With the task's alphabet, fewer texts are ambiguous. Raises NotationError."""
    check_size(text)
    structure = jflap_structure(text, ("re",))
    if structure is not None:
        text = (structure.findtext("expression") or "").strip()
    text = _plain(text, alphabet)
    if re.search("->|→", text) and not any(mark in (alphabet or ()) for mark in ">→"):
        raise NotationError(
            "This has an arrow, as a grammar or an automaton does. Write an expression, like (a+b)*."
        )
    number, line = _only_line(text, alphabet or ())
    tokens = list(tokenise(_unwrapped(line, alphabet), number, alphabet))
    if not tokens:
        raise NotationError("There is no regular expression here. For the empty word, write ε.")
    foreign = [t for t in tokens if t.kind == "symbol" and alphabet is not None and t.text not in alphabet]
    if structure is None and len({token.text for token in foreign}) > MAX_FOREIGN_SYMBOLS:
        raise foreign[0].error(
            f"{foreign[0].text} is not in the alphabet {{{', '.join(sorted(alphabet or ()))}}}. "
            "Write only the expression, as in (a+b)*ab."
        )
    return RegexReading(parse_regex(tokens, alphabet), tuple(_warnings(tokens, alphabet)))


def _plain(text: str, alphabet: Collection[Terminal] | None) -> str:
    return without_title(without_look_alikes(text, alphabet), set("".join(alphabet or ())))


def _only_line(text: str, alphabet: Collection[Terminal]) -> tuple[int, str]:
    lines = [
        (number, line)
        for number, line in enumerate(text.splitlines(), start=1)
        if not _IGNORED_LINE.fullmatch(line.strip()) or (line.strip() and line.strip()[0] in alphabet)
    ]
    if len(lines) > 1:
        raise NotationError("A second line begins here. Write the whole expression on one line.", lines[1][0])
    if lines and len(lines[0][1]) > MAX_REGEX_LENGTH:
        raise NotationError(f"The expression has over {MAX_REGEX_LENGTH:,} characters. Find a shorter one.")
    return lines[0] if lines else (1, "")


def _unwrapped(line: str, alphabet: Collection[Terminal] | None) -> str:
    """Blanks out a leading r = and the marks of LaTeX or Markdown, so that columns stay as typed."""
    characters = set("".join(alphabet or ()))
    number = re.match(r" *(\d{1,2})\. ", line)
    if number and alphabet is not None and characters.isdisjoint(number[1]):
        line = line[number.end() :].rjust(len(line))
    for marks, pattern in (*_WRAPPINGS, *(() if alphabet is None else _UNLIKELY_WRAPPINGS)):
        match = re.compile(pattern).fullmatch(line, len(line) - len(line.lstrip()), len(line.rstrip()))
        if match and characters.isdisjoint(marks):
            line = " " * match.start("inside") + match["inside"]
    return line


def _warnings(tokens: Sequence[Token], alphabet: Collection[Terminal] | None) -> Iterator[ReadingWarning]:
    line = tokens[0].line
    spelled = {token.text: token.kind for token in tokens if token.kind != "symbol"}
    meanings = {"e": "ε", "E": "ε", "!": "ε", "U": "union", ".": "concatenation"}
    for text, meaning in meanings.items():
        if text in spelled:
            yield ReadingWarning("rare-spelling", f"{text} is read as {meaning}.", line)
        elif alphabet is None and text in "U." and any(token.text == text for token in tokens):
            yield ReadingWarning("rare-spelling", f"{text} is read as a symbol, not as {meaning}.", line)
    if "|" in spelled and any(a.kind == "+" and b.kind in ("symbol", "(") for a, b in pairwise(tokens)):
        message = "A + between two parts is read as union, like |. For one or more, write a^+ or aa*."
        yield ReadingWarning("plus-as-union", message, line)
