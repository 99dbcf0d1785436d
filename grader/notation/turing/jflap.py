"""Reads the Turing machine in a JFLAP file.

JFLAP's ~ (any symbol, or write it back) and !a (any but a) are spelled out. Variables and building blocks
are refused.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import product
from math import prod
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grader.formal.grammar import Terminal
from grader.formal.turing.machine import BLANK, SHIFTS, Direction, Instruction, TuringMachine
from grader.notation.errors import NotationError
from grader.notation.machines.graph import Edge
from grader.notation.machines.jflap_graph import read_jflap_graph
from grader.notation.markup.lines import quoted
from grader.notation.turing.checks import TuringReading, check_counts

_ANY = "~"


class _Label(NamedTuple):
    """What a transition does on one tape."""

    read: str
    write: str
    direction: Direction

    @property
    def is_pattern(self) -> bool:
        return self.read == _ANY or len(self.read) > 1

    def symbols_read(self, every: list[Terminal]) -> list[Terminal]:
        return [symbol for symbol in every if symbol != self.read[1:]] if self.is_pattern else [self.read]


def read_jflap_machine(structure: Element, alphabet: Collection[Terminal] | None) -> TuringReading:
    _refuse_building_blocks(structure)
    graph = read_jflap_graph(structure)
    tapes = max([1, *(len(edge.label.findall("read")) for edge in graph.edges)])
    check_counts(len(graph.edges), tapes)
    labelled = [(edge, [_label(edge, tape + 1) for tape in range(tapes)]) for edge in graph.edges]
    named = {text[-1] for _, labels in labelled for label in labels for text in label[:2]} - {_ANY}
    every = sorted({*named, *(alphabet or ()), BLANK})
    sizes = (prod(len(every) if label.is_pattern else 1 for label in labels) for _, labels in labelled)
    check_counts(sum(sizes), 1)
    spelled = [(edge, labels, list(_spelled_out(edge, labels, every))) for edge, labels in labelled]
    applicable = Counter(move[:2] for move in {move for _, _, moves in spelled for move in moves})
    for edge, labels, moves in spelled:
        if any(label.is_pattern for label in labels) and any(applicable[move[:2]] > 1 for move in moves):
            raise edge.error(
                f"its ~ or ! also covers a symbol that another transition from {edge.source} reads, "
                "and versions "
                "of JFLAP differ on which is taken. Draw a transition for each symbol."
            )
    transitions = (move for _, _, moves in spelled for move in moves)
    return TuringReading(
        TuringMachine.of(graph.start, graph.accepting, transitions, (), graph.states), {}, ()
    )


def _refuse_building_blocks(structure: Element) -> None:
    """JFLAP 6 saves every state as a block, but only a real block has states inside."""
    inner = structure.findall("automaton/*/*") + structure.findall("automaton/*/automaton/*")
    if any(part.tag in ("state", "block") for part in inner) or structure.findall(
        ".//transition[@block='true']"
    ):
        raise NotationError(
            "This machine has building blocks, which cannot be run here. "
            "Draw their states in the machine itself."
        )


def _label(edge: Edge[Element], tape: int) -> _Label:
    def text_of(tag: str) -> str:
        found = [part for part in edge.label.findall(tag) if part.get("tape", "1") == str(tape)]
        if len(found) != 1:
            raise edge.error(f"it does not say what to {tag} on tape {tape}. Save the file again from JFLAP.")
        return (found[0].text or "").strip("\r\n\t") or BLANK

    read, write, direction = text_of("read"), text_of("write"), text_of("move").strip()
    if len(read) > 1 and "}" in read:
        raise edge.error(
            f"{quoted(read)} sets a variable, which cannot be run here. Draw a transition for each symbol."
        )
    for text in (read[1:] if len(read) == 2 and read[0] == "!" else read, write):
        if len(text) > 1:
            raise edge.error(f"{quoted(text)} is not one tape symbol. Draw a transition for each symbol.")
    for known in SHIFTS:
        if direction == known:
            return _Label(read, write, known)
    raise edge.error(f"{quoted(direction)} is not a direction. It must be L, R or S.")


def _spelled_out(edge: Edge[Element], labels: list[_Label], every: list[Terminal]) -> Iterator[Instruction]:
    directions = tuple(label.direction for label in labels)
    for read in product(*(label.symbols_read(every) for label in labels)):
        write = tuple(
            old if label.write == _ANY else label.write for old, label in zip(read, labels, strict=True)
        )
        yield Instruction(edge.source, read, edge.target, write, directions)
