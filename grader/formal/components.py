"""Strongly connected components of a graph, given as the successors of each node."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def components(graph: Mapping[Node, Iterable[Node]]) -> dict[Node, int]:
    """The number of each node's component."""
    return {node: number for number, group in enumerate(groups(graph)) for node in group}


def postorder(graph: Mapping[Node, Iterable[Node]]) -> list[Node]:
    """Each node after those that it leads to, but for those that lead back."""
    return [node for group in groups(graph) for node in group]


def groups(graph: Mapping[Node, Iterable[Node]]) -> list[list[Node]]:
    """The components, each after all that it leads to (Gabow's path-based algorithm)."""
    found: list[list[Node]] = []
    position: dict[Node, int | None] = {}  # In `unplaced`; None once the node has its component.
    unplaced: list[Node] = []
    boundaries: list[int] = []
    path = [(-1, iter(graph))]
    while path:
        entered, onward = path[-1]
        for successor in onward:
            if successor not in position:
                position[successor] = len(unplaced)
                boundaries.append(len(unplaced))
                path.append((len(unplaced), iter(graph.get(successor, ()))))
                unplaced.append(successor)
                break
            if (back := position[successor]) is not None:
                while boundaries[-1] > back:
                    boundaries.pop()
        else:
            path.pop()
            if path and boundaries[-1] == entered:
                found.append(unplaced[boundaries.pop() :])
                del unplaced[entered:]
                for member in found[-1]:
                    position[member] = None
    return found
