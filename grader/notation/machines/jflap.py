"""Reads the finite automaton in a JFLAP file."""

import re
from collections.abc import Collection
from xml.etree.ElementTree import Element

from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import Automaton, Transition
from grader.notation.errors import NotationError
from grader.notation.machines.jflap_graph import read_jflap_graph, state_labels
from grader.notation.machines.labels import read_label
from grader.notation.machines.results import AutomatonReading, SizeLimit
from grader.notation.warnings import ReadingWarning

_RANGE = re.compile(r"\[([0-9]-[0-9]|[a-z]-[a-z]|[A-Z]-[A-Z])\]")


def read_jflap_automaton(structure: Element, alphabet: Collection[Terminal] | None) -> AutomatonReading:
    graph = read_jflap_graph(structure)
    limit, edges, warnings = SizeLimit(), list[Transition](), list[ReadingWarning]()
    for edge in graph.edges:
        label = edge.label.findtext("read") or ""
        try:
            words = _words(label, alphabet)
        except NotationError as error:
            raise edge.error(error.cause) from error
        edges += [limit.admit(Transition(edge.source, word, edge.target)) for word in words]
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
    automaton = Automaton.of(graph.starts, graph.accepting, edges, graph.states)
    return AutomatonReading(
        automaton, warnings=tuple(dict.fromkeys(warnings)), labels=state_labels(structure)
    )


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
