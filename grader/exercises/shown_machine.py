"""Shows a pushdown automaton or a Turing machine as a state diagram."""

from collections.abc import Collection

from grader.exercises.exhibits import AutomatonExhibit, ShownTransition
from grader.formal.regular.automata import State
from grader.notation.machines.graph import Edge, MachineGraph


def machine_exhibit(
    graph: MachineGraph[str],
    caption: str = "",
    *,
    run: Collection[Edge[str]] = (),
    wrong: Collection[Edge[str]] = (),
    wrong_states: Collection[State] = (),
) -> AutomatonExhibit:
    """Draw a machine whose labels are already text. The edges of `run` and `wrong` are marked."""
    return AutomatonExhibit(
        caption=caption,
        states=list(graph.states),
        starts=list(graph.starts),
        accepting=list(graph.accepting),
        transitions=[
            ShownTransition(
                source=edge.source,
                label=[],
                text=edge.label,
                target=edge.target,
                mark="wrong" if edge in wrong else "run" if edge in run else None,
            )
            for edge in graph.edges
        ],
        wrong_states=[state for state in graph.states if state in wrong_states],
    )
