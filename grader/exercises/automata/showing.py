"""Showing automata, expressions and sets of names in tasks and reports."""

from collections.abc import Collection, Iterable

from grader.exercises.exhibits import AutomatonExhibit, Exhibit, GrammarExhibit, ShownTransition, TextExhibit
from grader.exercises.wording import counted
from grader.formal.grammar import Grammar
from grader.formal.regular.automata import Automaton, State, Transition
from grader.formal.regular.regex import Regex
from grader.notation.expressions.writing import write_regex

# A larger diagram is slow to lay out, and nobody could read it.
MAX_DRAWN = 400


def exhibits_of(shown: Automaton | Regex | Grammar, caption: str = "") -> list[Exhibit]:
    if isinstance(shown, Grammar):
        return [GrammarExhibit.of(shown, caption)]
    if isinstance(shown, Regex):
        return [TextExhibit(caption=caption, text=write_regex(shown))]
    if len(shown.states) + len(shown.transitions) > MAX_DRAWN:
        return [
            TextExhibit(caption=caption, text=f"An automaton with {size_in_words(shown)}, too large to draw.")
        ]
    return [diagram_of(shown, caption)]


def diagram_of(
    automaton: Automaton,
    caption: str = "",
    *,
    wrong: Collection[Transition] = (),
    wrong_states: Collection[State] = (),
    run: Collection[Transition] = (),
) -> AutomatonExhibit:
    return AutomatonExhibit(
        caption=caption,
        states=list(automaton.states),
        starts=list(automaton.starts),
        accepting=[state for state in automaton.states if state in automaton.accepting],
        wrong_states=[state for state in automaton.states if state in wrong_states],
        transitions=[
            ShownTransition(
                source=edge.source,
                label=list(edge.label),
                target=edge.target,
                mark="wrong" if edge in wrong else "run" if edge in run else None,
            )
            for edge in automaton.transitions
        ],
    )


def size_in_words(automaton: Automaton) -> str:
    return (
        f"{counted(len(automaton.states), 'state')} and {counted(len(automaton.transitions), 'transition')}"
    )


def braced(names: Iterable[str]) -> str:
    inside = ", ".join(names)
    return f"{{{inside}}}" if inside else "∅"
