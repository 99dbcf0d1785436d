"""Restates the 5-tuple of a finite automaton as header lines."""

import re
from collections.abc import Collection

from grader.formal.grammar import Terminal
from grader.notation.machines.description import role_of
from grader.notation.markup.span import Span

_TUPLE = re.compile(
    r"(?:[A-Za-z ]{0,40} )??(?:[^\W\d][\w{}]{0,9}'* *[=:] *)?[(<] *(.*[^ ]) *[)>](?:,? where:?)?[.,:]?"
)
_PART = re.compile(r"\{(?:[^{}]|\{[^{}]*+\})*+\}|(?:_\{\w++\}|[^\s,;{}()])++")
_FUNCTION = re.compile(r"(?:[δΔ∂]|[dD]elta)\w?'*|[dTf]")
_ALPHABET = re.compile(r"[Σ∑]\w?'*|[Ss]igma")
_USUAL_STARTS = ("q0", "s0", "s", "S", "I", "i", "q", "Q0", "qs")


def with_tuple_restated(lines: list[Span], alphabet: Collection[Terminal] | None) -> list[Span]:
    """Replace the first tuple by what it says. A part that is a letter may be defined elsewhere."""
    for index, line in enumerate(lines):
        if parts := _tuple_parts(line.strip()):
            others = lines[:index] + lines[index + 1 :]
            function, symbols, declared = _sorted_parts(line, parts, alphabet)
            others = [other.sub(_definition_of(symbols), "Σ =") for other in others]
            for role, part in zip(("states", "start", "final"), declared, strict=True):
                others = _with_declaration(role, part, others)
            moves = [Span.joined([function[:0].standing_for("δ ="), function])] * ("(" in function.text)
            return moves + others
    return lines


def _tuple_parts(line: Span) -> list[Span]:
    found = _TUPLE.fullmatch(line.text) if line.text.count(",") > 3 and len(line.text) < 3_000 else None
    if found is None or _PART.sub("", found[1]).strip(",; "):
        return []
    inside = line.group(found, 1)
    parts = [inside.group(part) for part in _PART.finditer(inside.text)]
    return parts if len(parts) == 5 else []


def _sorted_parts(
    line: Span, parts: list[Span], alphabet: Collection[Terminal] | None
) -> tuple[Span, Span, list[Span]]:
    """Return δ, the alphabet, and the states, the start and the final ones. Books order them differently."""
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
    return function, symbols, rest


def _with_declaration(role: str, part: Span, lines: list[Span]) -> list[Span]:
    if any(re.match(_definition_of(part), line.text) for line in lines):
        return [line.sub(_definition_of(part), f"{role}:") for line in lines]
    if role != "start" and not part.text.startswith(("{", "∅")):
        return lines
    # The q0 in a tuple is often only a word for the start state, which is named elsewhere.
    is_generic = _plain(part) in _USUAL_STARTS
    for line in lines:
        keyword, *value = re.split("[:=]", line.text, maxsplit=1)
        if value and role_of(keyword.strip()) == role and not re.search("[>→]", value[0]):
            if not is_generic and _names(part.text) != _names(value[0]):
                raise part.error(f"Line {line.line} says otherwise. Keep one of the two.")
            return lines
    if is_generic and _has_start_mark(lines):
        return lines
    return [*lines, Span.joined([part[:0].standing_for(f"{role}:"), part])]


def _definition_of(part: Span) -> str:
    return rf"^ *+{re.escape(part.text)}\s*+=(?!>)" if len(part.text) < 10 else "(?!)"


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
