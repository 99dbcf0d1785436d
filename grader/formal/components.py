"""Reachability and strongly connected components. A graph maps each node to its successors."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def reachable_from(starts: Iterable[Node], graph: Mapping[Node, Iterable[Node]]) -> set[Node]:
    """Return the starts and every node that a path from one of them reaches."""
    found: set[Node] = set()
    pending = list(starts)
    while pending:
        if (node := pending.pop()) not in found:
            found.add(node)
            pending.extend(graph.get(node, ()))
    return found


def components(graph: Mapping[Node, Iterable[Node]]) -> dict[Node, int]:
    """Map each node to the number of its strongly connected component."""
    return {node: number for number, group in enumerate(groups(graph)) for node in group}


def has_cycle(edges: Iterable[tuple[Node, Node]]) -> bool:
    graph: dict[Node, list[Node]] = {}
    for source, target in edges:
        graph.setdefault(source, []).append(target)
    component = components(graph)
    return any(component[node] == component[target] for node in graph for target in graph[node])


def postorder(graph: Mapping[Node, Iterable[Node]]) -> list[Node]:
    """List the nodes so that each comes after its successors, except for those on a cycle with it."""
    return [node for group in groups(graph) for node in group]


def groups(graph: Mapping[Node, Iterable[Node]]) -> list[list[Node]]:
    """List the strongly connected components, each after all that it reaches (Gabow's algorithm)."""
    found: list[list[Node]] = []
    position: dict[Node, int | None] = {}  # The index in `unplaced`, or None once in a component.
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
