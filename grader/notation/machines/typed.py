"""Reads an automaton typed as a list of transitions, or as a transition table."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import product

from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import Automaton, State, Transition
from grader.notation.errors import NotationError, Rewrite
from grader.notation.expressions.shorthand import range_in
from grader.notation.limits import MAX_NAME_LENGTH
from grader.notation.machines.description import Description, Role, describe
from grader.notation.machines.labels import read_label
from grader.notation.machines.results import AutomatonReading, SizeLimit
from grader.notation.machines.state_names import StateNames
from grader.notation.machines.statements import Token, statements
from grader.notation.markup.span import Span
from grader.notation.warnings import ReadingWarning

_UNCONNECTED = "is in no transition. Correct the name or, if that is meant, add a line like states: q0, q1."


def read_typed_automaton(lines: Sequence[Span], alphabet: Collection[Terminal] | None) -> AutomatonReading:
    description = describe(list(statements(lines, alphabet)), alphabet)
    names = StateNames(arrows.source for arrows in description.arrows)
    ends = [(names.one(arrows.source), names.several(arrows.targets)) for arrows in description.arrows]
    connected = {source for source, _ in ends} | {state for _, targets in ends for state, _ in targets}
    listed, starts, accepting = (_declared(description, role, names) for role in ("states", "start", "final"))
    named = {*connected, *listed, *starts, *accepting}

    limit, places = SizeLimit(), dict[Transition, int]()
    for (token, labels, _), (source, targets) in zip(description.arrows, ends, strict=True):
        words = [word for label in labels for word in _words(label, alphabet, named)]
        for word, (target, _) in product(words, targets):
            places.setdefault(limit.admit(Transition(source, word, target), token.line), token.line)

    if not starts:
        raise NotationError("No start state is named. Add a line such as start: q0.")
    if "final" not in description.declared:
        raise NotationError("No accepting state is named. Add a line such as final: q1, q2 or final: none.")
    if listed:
        sources = {
            source: arrows.source for arrows, (source, _) in zip(description.arrows, ends, strict=True)
        }
        used = sources | dict(target for _, targets in ends for target in targets) | starts | accepting
        _require_known(used, listed, "is not in the list of states. Correct the name, or add it to the list.")
    elif connected:
        _require_known(starts | accepting, connected, _UNCONNECTED)
    if description.columns:
        rows = {source for source, _ in ends}
        known = {*rows, *listed, *starts, *accepting}
        spellings = {_parts_of(row): row for row in sorted(rows)}
        for state, token in dict(target for _, targets in ends for target in targets).items():
            if state not in known:
                _check_spelling(state, token, spellings, len(description.columns))
                _check_not_a_choice(state, token, names)
                _check_not_joined(state, token, known, len(description.columns))
    automaton = Automaton.of(starts, accepting, places, listed)
    return AutomatonReading(automaton, places, tuple(_sets_without_exit(automaton, places)))


def _parts_of(state: State) -> tuple[str, ...]:
    """What is left of a name without its case, order and underscores: the same for q0q1 and Q1_Q0."""
    return tuple(sorted(re.findall(r"[^\W\d_]\d*|\d+|[^\w]", state.lower())))


def _check_not_a_choice(state: State, token: Token, names: StateNames) -> None:
    """Send back a target {p,q} that has no row, in a table whose rows are all like {p}."""
    if names.sets_are_states and not names.has_large_sets and token.kind == "s" and "," in state:
        raise token.error(
            f"{state} has no row, and may be one state or several. "
            "Give it a row, or write the name of each row without braces."
        )


def _check_spelling(state: State, token: Token, rows: dict[tuple[str, ...], State], width: int) -> None:
    """Send back a target that has no row, if a row's name has the same parts."""
    if row := rows.get(_parts_of(state)):
        raise token.error(
            f"{state} has no row, but {row} has. Write {row}, or give {state} a row.",
            *[token.place.rewrite(f"It is {row}", row)] * (token.place.text == state),
            _with_row(state, token, width, f"{state} is another state"),
        )


def _check_not_joined(state: State, token: Token, known: Collection[State], width: int) -> None:
    """Send back a target such as q0q1 that has no row. It may be a dead state, or the states q0 and q1."""
    joined = re.sub(r"[/+.&∪,()\[\]]", "", state)
    spelled: dict[int, list[State]] = {0: []}  # The states that spell each prefix.
    for end in range(1, min(len(joined), MAX_NAME_LENGTH) + 1):
        for start in [start for start in spelled if joined[start:end] in known]:
            spelled.setdefault(end, [*spelled[start], joined[start:end]])
    if joined and (parts := spelled.get(len(joined))) and parts[1:]:
        several = f"{{{', '.join(parts)}}}"
        raise token.error(
            f"{state} has no row, and may be one state or several. Write {several}, or give it a row.",
            *[token.place.rewrite(f"It is {' and '.join(parts)}", several)]
            * (token.place.text == token.text),
            _with_row(state, token, width, f"{state} is one state"),
        )


def _with_row(state: State, token: Token, width: int, label: str) -> Rewrite:
    """Offer the reading in which the state has a row with no transitions."""
    typed = token.place.original.text
    return Rewrite(label, typed, f"{typed.rstrip()}\n{state}{' -' * width}")


def _declared(description: Description, role: Role, names: StateNames) -> dict[State, Token]:
    return dict(found for states in description.declared.get(role, ()) for found in names.declared(states))


def _require_known(used: dict[State, Token], known: Collection[State], complaint: str) -> None:
    for state, token in used.items():
        if state not in known:
            raise token.error(f"The state {state} {complaint}")


def _words(label: Token, alphabet: Collection[Terminal] | None, states: Collection[State]) -> list[Word]:
    texts = re.findall(r"'[^']+'|[^\s,]+", label.text[1:-1]) if label.text[0] in "{[" else [label.text]
    if label.text[0] in "{[":
        texts = [symbol for text in texts for symbol in range_in(text) or [text]]
    if label.text in states and not _could_be_label(label.text, alphabet):
        raise label.error(
            f"{label.text} is a state, but stands where a symbol belongs. Write a transition as q0 -a-> q1."
        )
    try:
        return [word for text in texts or [label.text] for word in read_label(text, alphabet)]
    except NotationError as error:
        raise label.error(error.cause) from error


def _could_be_label(text: str, alphabet: Collection[Terminal] | None) -> bool:
    if text == "ε":
        return True
    if alphabet is None:
        return text.isdigit() or (len(text) == 1 and not text.isupper())
    return text in alphabet or all(character in alphabet for character in text)


def _sets_without_exit(automaton: Automaton, lines: dict[Transition, int]) -> Iterator[ReadingWarning]:
    for state, line in {edge.target: line for edge, line in lines.items()}.items():
        if state.startswith("{") and "," in state and not automaton.leaving[state]:
            message = f"{state} is read as the name of one state, since other sets have transitions."
            yield ReadingWarning("set-as-state", message, line)
