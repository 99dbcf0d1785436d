"""Writes a pushdown automaton as text that reads back the same, given its alphabet."""

import re
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress

from grader.formal.grammar import Terminal
from grader.formal.pushdown.automata import Move, Pda
from grader.notation.errors import NotationError
from grader.notation.machines.graph import Edge, MachineGraph
from grader.notation.machines.pushdown.reading import ACCEPTANCE_NAMES, read_pda
from grader.notation.machines.writing import write_edge, write_graph

_Writer = Callable[[Sequence[str]], str]


def write_symbols(symbols: Sequence[str]) -> str:
    """Write what is read, or a stack with its top first. Spaces go in where symbols would run together."""
    names = [
        name if re.fullmatch(r"""[^\s,;/|"'\\]|[A-Z]\d*'*""", name) else quoted_symbols([name])
        for name in symbols
    ]
    joined = "".join(names)
    return (
        " ".join(names) if len(joined) > len(names) or re.search(r"[A-Za-z]\d", joined) else joined
    ) or "ε"


def edge_of(move: Move, write: _Writer = write_symbols) -> Edge[str]:
    return Edge(move.source, f"{write(move.read)}, {write(move.pop)} → {write(move.push)}", move.target)


def write_move(move: Move) -> str:
    return write_edge(edge_of(move)).replace("->", "→", 1)


def pda_graph(pda: Pda, write: _Writer = write_symbols) -> MachineGraph[str]:
    accepting = tuple(state for state in pda.states if state in pda.accepting)
    return MachineGraph(
        pda.states, (pda.start,), accepting, tuple(edge_of(move, write) for move in pda.moves)
    )


def write_pda(pda: Pda, alphabet: Collection[Terminal] | None = None) -> str:
    """Write the automaton plainly, or with every symbol in quotation marks if that would be misread."""
    plain = _written(pda, write_symbols)
    with suppress(NotationError):
        back = read_pda(plain, alphabet).pda
        if (back.moves, back.stack_start) == (pda.moves, pda.stack_start):
            return plain
    return _written(pda, quoted_symbols)


def _written(pda: Pda, write: _Writer) -> str:
    stack = write(pda.stack_start) if pda.stack_start else "none"
    settings = [f"stack: {stack}", f"accept by: {ACCEPTANCE_NAMES[pda.acceptance]}"]
    graph = pda_graph(pda, write)
    edges = tuple(edge._replace(label=edge.label.replace(" → ", " -> ")) for edge in graph.edges)
    return write_graph(MachineGraph(graph.states, graph.starts, graph.accepting, edges), settings)


def quoted_symbols(symbols: Sequence[str]) -> str:
    return " ".join(f"'{name}'" if '"' in name else f'"{name}"' for name in symbols) or "ε"
