"""Reads an automaton typed as a list of transitions, or as a transition table."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import product

from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import Automaton, State, Transition
from grader.notation.errors import NotationError
from grader.notation.machines.description import Description, Role, describe
from grader.notation.machines.labels import read_label
from grader.notation.machines.results import AutomatonReading, SizeLimit
from grader.notation.machines.state_names import StateNames
from grader.notation.machines.statements import Token, statements
from grader.notation.markup.lines import Line
from grader.notation.warnings import ReadingWarning

_UNCONNECTED = "is in no transition. Correct the name or, if that is meant, add a line like states: q0, q1."


def read_typed_automaton(lines: Iterable[Line], alphabet: Collection[Terminal] | None) -> AutomatonReading:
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
    automaton = Automaton.of(starts, accepting, places, listed)
    return AutomatonReading(automaton, places, tuple(_sets_without_exit(automaton, places)))


def _declared(description: Description, role: Role, names: StateNames) -> dict[State, Token]:
    return dict(found for states in description.declared.get(role, ()) for found in names.declared(states))


def _require_known(used: dict[State, Token], known: Collection[State], complaint: str) -> None:
    for state, token in used.items():
        if state not in known:
            raise token.error(f"The state {state} {complaint}")


def _words(label: Token, alphabet: Collection[Terminal] | None, states: Collection[State]) -> list[Word]:
    texts = re.findall(r"'[^']+'|[^\s,]+", label.text[1:-1]) if label.text[0] in "{[" else [label.text]
    if label.text in states and not _could_be_label(label.text, alphabet):
        raise label.error(
            f"{label.text} is a state, but stands where a symbol belongs. Write a transition as q0 -a-> q1."
        )
    try:
        return [word for text in texts or [label.text] for word in read_label(text, alphabet)]
    except NotationError as error:
        raise label.error(error.cause) from error


def _could_be_label(text: str, alphabet: Collection[Terminal] | None) -> bool:
    if alphabet is None:
        return text.isdigit() or (len(text) == 1 and not text.isupper())
    return text in alphabet or all(character in alphabet for character in text)


def _sets_without_exit(automaton: Automaton, lines: dict[Transition, int]) -> Iterator[ReadingWarning]:
    for state, line in {edge.target: line for edge, line in lines.items()}.items():
        if state.startswith("{") and "," in state and not automaton.leaving[state]:
            message = f"{state} is read as the name of one state, since other sets have transitions."
            yield ReadingWarning("set-as-state", message, line)
