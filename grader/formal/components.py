"""Strongly connected components of a graph on the numbers 0, 1, 2, ..."""

from collections.abc import Iterable, Sequence


def components(successors: Sequence[Sequence[int]], roots: Iterable[int]) -> list[list[int]]:
    """The components reachable from the roots, each after all that it leads to (Gabow's algorithm)."""
    found: list[list[int]] = []
    position: dict[int, int | None] = {}  # In `unplaced`; None once the node has its component.
    unplaced: list[int] = []
    boundaries: list[int] = []
    path = [(-1, iter(roots))]
    while path:
        node, onward = path[-1]
        for successor in onward:
            if successor not in position:
                position[successor] = len(unplaced)
                boundaries.append(len(unplaced))
                unplaced.append(successor)
                path.append((successor, iter(successors[successor])))
                break
            if (back := position[successor]) is not None:
                while boundaries[-1] > back:
                    boundaries.pop()
        else:
            path.pop()
            if path and boundaries[-1] == position[node]:
                first = boundaries.pop()
                found.append(unplaced[first:])
                del unplaced[first:]
                for member in found[-1]:
                    position[member] = None
    return found
