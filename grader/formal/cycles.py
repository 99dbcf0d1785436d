"""Cycles in a relation between variables, such as "uses" or "can begin with"."""

from collections.abc import Mapping, Sequence

from grader.formal.components import components
from grader.formal.grammar import Variable


def cycle_groups(successors: Mapping[Variable, Sequence[Variable]]) -> dict[Variable, int]:
    """Variables that lead to each other share a number. Each group is listed after all that it leads to."""
    variables = list(successors)
    numbers = {variable: number for number, variable in enumerate(variables)}
    graph = [[numbers[target] for target in targets] for targets in successors.values()]
    groups = components(graph, range(len(graph)))
    return {variables[member]: number for number, group in enumerate(groups) for member in group}
