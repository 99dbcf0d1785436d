"""Reads the finite automaton in a JFLAP file."""

import re
from collections.abc import Collection, Iterable
from xml.etree.ElementTree import Element

from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import Automaton, State, Transition
from grader.notation.errors import NotationError
from grader.notation.machines.labels import read_label
from grader.notation.machines.results import AutomatonReading, SizeLimit
from grader.notation.warnings import ReadingWarning

_RANGE = re.compile(r"\[([0-9]-[0-9]|[a-z]-[a-z]|[A-Z]-[A-Z])\]")


def read_jflap_automaton(structure: Element, alphabet: Collection[Terminal] | None) -> AutomatonReading:
    # JFLAP 4 has no <automaton> element, and some later versions call a state a block.
    nested = structure.find("automaton")
    root = structure if nested is None else nested
    elements = [element for element in root if element.tag in ("state", "block")]
    names = _state_names(elements)
    starts, accepting = (
        [names[_identity(element)] for element in elements if element.find(mark) is not None]
        for mark in ("initial", "final")
    )
    if not starts:
        raise NotationError("The automaton has no start state. In JFLAP, right-click one and choose Initial.")

    limit, edges, warnings = SizeLimit(), list[Transition](), list[ReadingWarning]()
    for element in root.findall("transition"):
        source, target = (_state_at(element, end, names) for end in ("from", "to"))
        label = element.findtext("read") or ""
        try:
            words = _words(label, alphabet)
        except NotationError as error:
            raise NotationError(f"On the transition from {source} to {target}: {error.cause}") from error
        edges += [limit.admit(Transition(source, word, target)) for word in words]
        if label.isspace() and words == [()]:
            message = (
                "A label that is a space was read as ε. JFLAP reads it as a space in the input, "
                "so to get the same result there, leave the label empty."
            )
            warnings.append(ReadingWarning("space-as-label", message, None))
        if "," in label and len(words) > 1:
            message = (
                f"The label {label} was read as a choice between its parts. JFLAP reads it as one string, "
                "commas included, so to get the same result there, draw a separate transition for each part."
            )
            warnings.append(ReadingWarning("comma-in-label", message, None))
    automaton = Automaton.of(starts, accepting, edges, names.values())
    return AutomatonReading(automaton, warnings=tuple(dict.fromkeys(warnings)))


def _identity(element: Element) -> str:
    return element.get("id", "").strip()


def _state_names(elements: Iterable[Element]) -> dict[str, State]:
    """Map each state's number to a unique name. JFLAP lets two states have the same name."""
    names: dict[str, State] = {}
    taken: set[State] = set()
    for element in elements:
        identity = _identity(element)
        if identity in names:
            raise NotationError("Two states of the JFLAP file have one number. Save it again from JFLAP.")
        name = element.get("name", "").strip() or f"q{identity}"
        while name in taken:
            name += f"#{identity}"
        names[identity] = name
        taken.add(name)
    return names


def _state_at(transition: Element, end: str, names: dict[str, State]) -> State:
    identity = (transition.findtext(end) or "").strip()
    if identity not in names:
        raise NotationError("A transition of the JFLAP file joins a state that is not in it. Save it again.")
    return names[identity]


def _words(label: str, alphabet: Collection[Terminal] | None) -> list[Word]:
    known = alphabet or ()
    if label not in known:
        label = label.strip()
    if all(character in known for character in label):
        return [tuple(label)]
    if match := _RANGE.fullmatch(label):
        return [(chr(code),) for code in range(ord(match[1][0]), ord(match[1][-1]) + 1)]
    if len(label) == 1 and not label.isalpha():
        return [(label,)]
    return [word for choice in label.split(",") for word in read_label(choice.strip() or ",", alphabet)]
