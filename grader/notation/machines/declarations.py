"""Restates an automaton's 5-tuple, sentences and lists of transitions as one plain statement a line."""

import re
from collections.abc import Collection, Iterator

from grader.formal.grammar import Terminal
from grader.notation.machines.description import role_of
from grader.notation.markup.span import Span
from grader.notation.markup.titles import is_prose

_TUPLE = re.compile(
    r"(?:[A-Za-z ]{0,40} )??(?:[^\W\d][\w{}]{0,9}'* *[=:] *)?[(<] *(.*[^ ]) *[)>](?:,? where:?)?[.,:]?"
)
_PART = re.compile(r"\{(?:[^{}]|\{[^{}]*+\})*+\}|(?:_\{\w++\}|[^\s,;{}()])++")
_FUNCTION = re.compile(r"(?:[δΔ∂]|[dD]elta)\w?'*|[dTf]")
_ALPHABET = re.compile(r"[Σ∑]\w?'*|[Ss]igma")
_USUAL_STARTS = ("q0", "s0", "s", "S", "I", "i", "q", "Q0", "qs")

_ROLE = r"(?P<role>(?:start(?:ing)?|initial|final|accept(?:ing)?)) (?:states?)"
_NAMES = r"(?P<names>[^:=]{1,300}?)"
_SENTENCES = [
    re.compile(shape, re.IGNORECASE)
    for shape in (
        rf"(?:(?:where|and) )?(?:the )?(?:only |set of )?{_ROLE}(?:\(s\))?(?: \([^()]{{1,8}}\))?"
        rf"(?: (?:is|are):? | ?[:=] ?){_NAMES}\.?",
        rf"(?:(?:where|and) )?(?:states? )?(?:[FS] ?= ?)?{_NAMES} (?:is|are) "
        rf"(?:the |an? )?(?:only |set of )?{_ROLE}\.?",
    )
]
_KEYWORD = r"(?:[QKFΣ∑δ]|q_?\{?[0₀]\}?|(?i:start|initial|final|accept(?:ing)?)(?: states?)?) ?[:=](?!>)"
_NEXT_STATEMENT = (
    rf"[,.](?: and)? *+(?={_KEYWORD})|(?<=[\w}}∅'])(?:,\s*+|\s++)(?=δ ?\()|(?<=state),? and (?=.*state)"
)
_LISTED = re.compile(r" *+(?:[δΔ]|delta|[Tt]ransitions) *+[:=] *+\{?")
_SIGNATURE = re.compile(r" *+δ *+: *+Q *+[×x].*(?:->|→).*")


def plain_statements(lines: list[Span], alphabet: Collection[Terminal] | None) -> list[Span]:
    lines = [part for line in _with_values_joined(lines) for part in _statements_on(line)]
    lines = [_as_header(line) for line in lines if not _SIGNATURE.fullmatch(line.text)]
    for index, line in enumerate(lines):
        if parts := _tuple_parts(line.strip()):
            return _with_tuple(line, parts, lines[:index] + lines[index + 1 :], alphabet)
    return lines


def without_captions(lines: list[Span], alphabet: Collection[Terminal] | None) -> list[Span]:
    """Drop sentences that open the text or end in a colon, unless they name a state."""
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
        or not (index < first or line.text.rstrip().endswith(":"))
        or not names.isdisjoint(set(re.findall(r"\w+", line.text)) - {"is", "the", "DFA", "NFA"})
    ]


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
            yield from map(_without_punctuation, part.split(r"(?<=\)) *+, *+(?=\()"))


def _without_punctuation(statement: Span) -> Span:
    """Make ((p, a), q) into (p, a) = q, and drop the full stop after an equation."""
    if pair := re.fullmatch(r" *+\((\([^()]++\)) *+,([^()]++)\)[, ]*+", statement.text):
        return Span.joined([statement.group(pair, 1), statement.group(pair, 2)], "=")
    return statement.sub(r"(?<=[}\w])\. *+$", "") if re.search("[:=]", statement.text) else statement


def _as_header(line: Span) -> Span:
    """Restate "q is the accepting state" as "accepting: q"."""
    line = line.sub(r"^ *+(?:∑|Σ(?=\W*+[:=]))", "Σ").sub(r"^ *+(?:q_\{?0\}?|s)(?=\s*+=(?!>))", "q0")
    if "state" not in line.text.lower():
        return line
    text = line.strip()
    for sentence in _SENTENCES:
        if found := sentence.fullmatch(text.text):
            names = text.group(found, "names").sub(r",? and ", ", ")
            return Span.joined([text[:0].standing_for(f"{found['role']}:"), names])
    return line


def _tuple_parts(line: Span) -> list[Span]:
    found = _TUPLE.fullmatch(line.text) if line.text.count(",") > 3 and len(line.text) < 3_000 else None
    if found is None or _PART.sub("", found[1]).strip(",; "):
        return []
    inside = line.group(found, 1)
    parts = [inside.group(part) for part in _PART.finditer(inside.text)]
    return parts if len(parts) == 5 else []


def _with_tuple(
    line: Span, parts: list[Span], others: list[Span], alphabet: Collection[Terminal] | None
) -> list[Span]:
    """Add what the tuple says to the other lines. Books differ on where the alphabet and δ stand in it."""
    functions = [part for part in parts[1:] if _FUNCTION.fullmatch(_plain(part)) or "(" in part.text]
    function = next((part for part in functions if part.text not in "dTf"), next(iter(functions), None))
    rest = [part for part in parts if part is not function]
    symbols = next((part for part in (rest[1], *rest) if _is_alphabet(part, alphabet)), rest[1])
    if function is None or len(rest := [part for part in rest if part is not symbols]) != 3:
        raise line.error(
            "Write the tuple as (Q, Σ, δ, q0, F): states, alphabet, δ, start and accepting states."
        )
    if (
        rest[1].text.startswith(("{", "F"))
        and not rest[2].text.startswith(("{", "∅"))
        and _plain(rest[2]) in _USUAL_STARTS
    ):
        rest[1:] = rest[2], rest[1]
    added = (
        list(_statements_on(Span.joined([function[:0].standing_for("δ ="), function])))
        if "(" in function.text
        else []
    )
    for role, part in zip(("states", "start", "final"), rest, strict=True):
        definition = rf"^ *+{re.escape(part.text)} *+=(?!>)"
        is_named = any(re.match(definition, other.text) for other in others)
        declared = [other for other in others if role_of(re.split("[:=]", other.text)[0].strip()) == role]
        if is_named:
            others = [other.sub(definition, f"{role}:") for other in others]
        elif part.text.startswith(("{", "∅")) or role == "start":
            if not declared and not (
                role == "start" and _plain(part) in _USUAL_STARTS and _has_start_mark(others)
            ):
                added.append(Span.joined([part[:0].standing_for(f"{role}:"), part]))
            elif (
                declared
                and _plain(part) not in _USUAL_STARTS
                and _names(part.text) != _names(re.split("[:=]", declared[0].text, maxsplit=1)[-1])
            ):
                raise part.error(f"Line {declared[0].line} says otherwise. Keep one of the two.")
    others = [other.sub(rf"^ *+{re.escape(symbols.text)} *+=(?!>)", "Σ =") for other in others]
    return others + added if not any("(" in line.text for line in added) else added + others


def _has_start_mark(lines: list[Span]) -> bool:
    return any(re.match(r"[\s|*]*+(?:-*>|→)", line.text) for line in lines)


def _is_alphabet(part: Span, alphabet: Collection[Terminal] | None) -> bool:
    return bool(_ALPHABET.fullmatch(_plain(part))) or (
        part.text[0] == "{" and _names(part.text) == set(alphabet or "{")
    )


def _plain(part: Span) -> str:
    return re.sub(r"_\{(\w+)\}|_", r"\1", part.text).replace("₀", "0")


def _names(text: str) -> set[str]:
    return set(re.findall(r"\w+", re.sub(r"_\{(\w+)\}|_", r"\1", text)))
