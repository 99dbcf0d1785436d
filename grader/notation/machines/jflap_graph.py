"""Reads the states and transitions of any machine in a JFLAP file. The labels stay XML."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from grader.formal.regular.automata import State
from grader.notation.errors import NotationError
from grader.notation.machines.graph import Edge, MachineGraph


def read_jflap_graph(structure: Element) -> MachineGraph[Element]:
    """Read what `jflap_structure` returned. An edge's label is its <transition> element."""
    root, elements = _machine_and_states(structure)
    names = _state_names(elements)
    starts, accepting = (
        tuple(names[_identity(element)] for element in elements if element.find(mark) is not None)
        for mark in ("initial", "final")
    )
    if not starts:
        raise NotationError("The automaton has no start state. In JFLAP, right-click one and choose Initial.")
    edges = (
        Edge(_state_at(element, "from", names), element, _state_at(element, "to", names))
        for element in root.findall("transition")
    )
    return MachineGraph(tuple(names.values()), starts, accepting, tuple(edges))


def state_labels(structure: Element) -> dict[State, str]:
    """The labels of the states that have one."""
    _, elements = _machine_and_states(structure)
    names = _state_names(elements)
    labels = {names[_identity(element)]: (element.findtext("label") or "").strip() for element in elements}
    return {state: label for state, label in labels.items() if label}


def _machine_and_states(structure: Element) -> tuple[Element, list[Element]]:
    # JFLAP 4 has no <automaton> element, and some later versions call a state a block.
    nested = structure.find("automaton")
    root = structure if nested is None else nested
    return root, [element for element in root if element.tag in ("state", "block")]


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
