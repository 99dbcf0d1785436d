"""Restates an automaton's sentences and lists of transitions as one plain statement a line."""

import re
from collections.abc import Collection, Iterable, Iterator

from grader.formal.grammar import Terminal
from grader.notation.machines.description import role_of
from grader.notation.machines.finite_moves import plain_moves
from grader.notation.markup.span import Span
from grader.notation.markup.titles import is_prose

_ROLE = r"(?P<role>(?:start(?:ing)?|initial|final|accept(?:ing)?)) (?:states?)"
_NAMES = r"(?P<names>[^:=]{1,300}?)"
_SENTENCES = [
    re.compile(shape, re.IGNORECASE)
    for shape in (
        rf"(?:(?:where|and) )?(?:the )?(?:only |set of )?{_ROLE}(?:\(s\))?(?: \([^()]{{1,8}}\))?"
        rf"(?: (?:is|are):? | ?[:=] ?){_NAMES}\.?",
        rf"(?:(?:where|and) )?(?:states? )?(?:[FS] ?= ?)?{_NAMES} (?:is|are) "
        rf"(?:the |an? )?(?:only |set of )?{_ROLE}(?:\.|,|,? and)?",
    )
]
_KEYWORD = r"(?:[QKFΣ∑δ]|q_?\{?[0₀]\}?|(?i:start|initial|final|accept(?:ing)?)(?: states?)?) ?[:=](?!>)"
_NEXT_STATEMENT = (
    rf"[,.] *+(?:and ++)?(?={_KEYWORD})|(?<=[\w}}∅'])(?:,\s*+|\s++)(?=δ ?\()"
    r"|(?<=state),? and (?=.*state)|(?<=[)>])[ ,]++where\b:?|(?<=\})[ ,]++and *+$"
)
# Not before a pair such as (p,q), which may be a state in a list.
_NEXT_TRIPLE = r"(?<=\)) *+, *+(?=\((?:\(|[^(),]++,[^(),]++,))"
_LISTED = re.compile(r" *+(?:[δΔ]|delta|[Tt]ransitions) *+[:=] *+\{?")
_MEANS = r"(?: ?(?:=|:|marks|denotes|indicates|means|represents))? (?:the |an? )?"
_LEGEND = (
    rf"(?i)[ (]*+(?:(?:note|legend|here|where)[:,]? )?(?:(?:(?:→|->){_MEANS}(?:start|initial)"
    rf"|\*{_MEANS}(?:final|accept(?:ing)?))(?: states?)?[,;. ]*+(?:and )?){{1,2}}[). ]*+"
)
_SIGNATURE = re.compile(r" *+δ *+: *+Q *+[×x].*(?:->|→).*")


def plain_statements(lines: list[Span], alphabet: Collection[Terminal] | None) -> list[Span]:
    lines = [part for line in _with_values_joined(lines) for part in _statements_on(line)]
    lines = [_as_header(line) for line in lines if not _SIGNATURE.fullmatch(line.text)]
    lines = [part for line in lines for part in _with_roles_declared(line)]
    lines = [part for line in lines for part in _without_gloss(line, alphabet)]
    lines = [line for line in plain_moves(lines, alphabet) if not _is_legend(line.text)]
    if all(line.text.count(",") < 4 for line in lines):
        return lines
    from grader.notation.machines.tuples import with_tuple_restated  # Its patterns would slow every start.

    return [part for line in with_tuple_restated(lines, alphabet) for part in _listed_moves(line)]


def _listed_moves(line: Span) -> Iterable[Span]:
    """Split the transitions that a tuple had in the place of δ."""
    return _statements_on(line) if line.text.startswith("δ = {") else [line]


def without_captions(lines: list[Span], alphabet: Collection[Terminal] | None) -> list[Span]:
    """Drop sentences that open the text, end in a colon or say what it accepts, unless they name a state."""
    literal = set("".join(alphabet or ()))
    is_sentence = [_is_sentence(line.text.strip(), literal) for line in lines]
    if not any(is_sentence):
        return lines
    others = " ".join(line.text for line, sentence in zip(lines, is_sentence, strict=True) if not sentence)
    names = {word for word in re.findall(r"\w+", others) if word not in literal and not role_of(word)}
    first = is_sentence.index(False) if False in is_sentence else 0
    return [
        line
        for index, line in enumerate(lines)
        if not is_sentence[index]
        or not (index < first or line.text.rstrip().endswith(":") or _is_summary(line.text))
        or not names.isdisjoint(set(re.findall(r"\w+", line.text)) - {"is", "the", "DFA", "NFA"})
    ]


def _is_summary(sentence: str) -> bool:
    """Whether it only describes the language. "All other states accept" says more."""
    return bool(
        re.search(r"(?i)\b(?:accepts|recogni[sz]es)\b.*\b(?:strings?|words?|language)\b", sentence[:300])
    ) and ("state" not in sentence.lower())


def _is_sentence(text: str, literal: set[str]) -> bool:
    words = text.split()
    is_transition = len(words) == 3 and (literal.issuperset(words[1].replace(",", "")) or len(words[1]) == 1)
    is_header = not words or role_of(words[0].rstrip(":")) in ("states", "start", "final")
    has_only_words = re.fullmatch(r"[^\W\d](?:[\w '()/-]|, )*+[.:]?", text) is not None
    ends_in_symbol = bool(words) and len(words[-1]) == 1
    return has_only_words and is_prose(text, literal) and not (is_transition or is_header or ends_in_symbol)


def _with_values_joined(lines: list[Span]) -> Iterator[Span]:
    """Join a header that ends in its colon to the names on the line below."""
    waiting = None
    for line in lines:
        text = line.text.strip()
        if waiting and re.fullmatch(r"\{[^{}]*\}|\w+(?:, ?\w+)*", text) and not role_of(text):
            line = Span.joined([waiting, line])
        elif waiting:
            yield waiting
        waiting = (
            line
            if line.text.rstrip().endswith(":") and role_of(text[:-1]) in ("states", "start", "final")
            else None
        )
        if not waiting:
            yield line
    if waiting:
        yield waiting


def _statements_on(line: Span) -> Iterator[Span]:
    """Split "Q = {p}, F = {p}" and "δ = {(p, a, q), (q, a, p)}"."""
    if not re.search("[(=:}]|state", line.text) or re.search(r"""'[^']*[,.()][^']*'|\"""", line.text):
        yield line
        return
    for part in line.split(_NEXT_STATEMENT):
        if (opening := _LISTED.match(part.text)) and "(" in part.text:
            part = part[opening.end() :]
        if "(" in part.text and part.text.count("}") > part.text.count("{"):
            part = part.sub(r"\}[ .,]*+$", "")
        if not re.fullmatch(r"\s*+\}?[\s.,;]*+", part.text):
            yield from map(_without_punctuation, part.split(_NEXT_TRIPLE))


def _without_punctuation(statement: Span) -> Span:
    """Make ((p, a), q) into (p, a) = q, and drop the full stop after an equation."""
    if pair := re.fullmatch(r" *+\((\([^()]++\)) *+,([^()]++)\)[, ]*+", statement.text):
        return Span.joined([statement.group(pair, 1), statement.group(pair, 2)], "=")
    return statement.sub(r"(?<=[}\w])\. *+$", "") if re.search("[:=]", statement.text) else statement


def _with_roles_declared(line: Span) -> list[Span]:
    """Restate "states: p (start), q (final)" as three lines."""
    if not re.match(r" *+(?:[Ss]tates|Q) ?[:=].*\(", line.text):
        return [line]
    role = r" ?\(((?i:start|initial|final|accept(?:ing)?))(?: state)?\)"
    marks = re.finditer(rf"\b(\w++){role}", line.text)
    return [line.sub(role, ""), *(Span.joined([line.group(m, 2), line.group(m, 1)], ":") for m in marks)]


def _is_legend(line: str) -> bool:
    """Whether the line explains the marks → and *. "-> start" alone marks a state of that name."""
    return bool(
        re.search(r",|\bstates?\b", line) and re.search("[→*>]", line) and re.fullmatch(_LEGEND, line)
    )


def _without_gloss(line: Span, alphabet: Collection[Terminal] | None) -> list[Span]:
    """Drop "q1: has seen b", but keep a role in brackets after it. A gloss that may give a move stays."""
    found = re.fullmatch(
        r" *+([A-Za-z]_?\{?\d++\}?)(?::| [-–—]| means) ([\w ',]{5,200}+)(?:\((\w++)(?: state)?\))?[. ]*+",
        line.text,
    )
    if not found or " " not in found[2].strip() or not is_prose(found[2], set("".join(alphabet or ()))):
        return [line]
    if re.search(
        r"(?i)\b(?:go|goes|on|to|(?:loop|stay|move|remain|trans|start|init|final|accept)\w*)\b", found[2]
    ):
        return [line]
    if found[3] and role_of(found[3]) in ("start", "final"):
        return [Span.joined([line.group(found, 3), line.group(found, 1)], ":")]
    return []


def _as_header(line: Span) -> Span:
    """Restate "q is the accepting state" as "accepting: q"."""
    line = line.sub(r"^ *+(?:∑|Σ(?=\W*+[:=]))", "Σ").sub(
        r"^ *+(?:q_\{?0\}?|[sS](?! *+= *+\{))(?=\s*+=(?!>))", "q0"
    )
    line = line.unwrapped(r"^( *+[A-Za-z ]{5,30}?) \([^\W\d]\w?\)(?= ?[:=])").sub(
        r"^ *+δ is(?: (?:described|defined|given)(?: as| by)?(?: follows)?)?:? *+$|(?<=\w) ?[∈⊆] ?Q\b", ""
    )
    if "state" not in line.text.lower():
        return line
    text = line.strip()
    for sentence in _SENTENCES:
        if found := sentence.fullmatch(text.text):
            names = text.group(found, "names").sub(r",? and ", ", ")
            return Span.joined([text[:0].standing_for(f"{found['role']}:"), names])
    return line
