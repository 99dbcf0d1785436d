"""The constructions that show regular languages closed under the usual operations."""

from collections.abc import Callable, Sequence
from typing import Literal

from grader.formal.budget import Budget
from grader.formal.regular.automata import (
    Automaton,
    State,
    Transition,
    fresh_states,
    rename,
    spell_out,
    trim,
    with_one_start,
)
from grader.formal.regular.determinisation import Subsets

AutomatonOperation = Literal["union", "concatenation", "star", "reverse", "intersection", "complement"]


def apart(automata: Sequence[Automaton]) -> list[Automaton]:
    """The automata with no state's name in common. If any two share one, all states are renumbered."""
    states = [state for automaton in automata for state in automaton.states]
    if len(set(states)) == len(states):
        return list(automata)
    fresh = fresh_states(())
    return [rename(one, {state: next(fresh) for state in one.states}) for one in automata]


def union(first: Automaton, second: Automaton) -> Automaton:
    """Join two automata that share no state, under a new start state."""
    return with_one_start(
        Automaton.of(
            (*first.starts, *second.starts),
            first.accepting | second.accepting,
            (*first.transitions, *second.transitions),
            (*first.states, *second.states),
        )
    )


def concatenation(first: Automaton, second: Automaton) -> Automaton:
    """Chain two automata that share no state."""
    edges = (*first.transitions, *_links(first, second), *second.transitions)
    return Automaton.of(first.starts, second.accepting, edges, (*first.states, *second.states))


def star(automaton: Automaton) -> Automaton:
    start = next(fresh_states(automaton.states))
    entries = (Transition(start, (), state) for state in automaton.starts)
    edges = (*entries, *automaton.transitions, *_links(automaton, automaton))
    return Automaton.of([start], {start, *automaton.accepting}, edges, (start, *automaton.states))


def complement(dfa: Automaton) -> Automaton:
    """Swap the accepting states of a complete DFA with the others."""
    return Automaton.of(dfa.starts, set(dfa.states) - dfa.accepting, dfa.transitions, dfa.states)


def product(
    first: Automaton, second: Automaton, accepts: Callable[[tuple[bool, bool]], bool], budget: Budget
) -> Automaton:
    """Run two automata side by side, on the pairs of states that can be reached. Raises BudgetSpentError.

    Every edge must read one symbol. `accepts` is `all` for the intersection. With `any`, two complete DFAs
    give the union.
    """
    starts = [(p, q) for p in first.starts for q in second.starts]
    found, seen, edges = list(starts), set(starts), []
    for p, q in found:
        budget.spend(1 + len(first.leaving[p]) * len(second.leaving[q]))
        for left in first.leaving[p]:
            for right in second.leaving[q]:
                if left.label == right.label:
                    if (target := (left.target, right.target)) not in seen:
                        seen.add(target)
                        found.append(target)
                    edges.append(Transition(pair_name(p, q), left.label, pair_name(*target)))
    accepting = (pair_name(p, q) for p, q in found if accepts((p in first.accepting, q in second.accepting)))
    return Automaton.of((pair_name(*pair) for pair in starts), accepting, edges)


def pair_name(first: State, second: State) -> State:
    """The name (p,q). A part that has a comma is quoted, so that no two pairs get one name."""
    return "({},{})".format(*(repr(state) if "," in state else state for state in (first, second)))


def without_empty_moves(automaton: Automaton, budget: Budget) -> Automaton:
    """Give each state the edges and the acceptance of its ε-closure. Raises BudgetSpentError."""
    subsets = Subsets(spell_out(automaton), budget)
    nfa, edges, accepting = subsets.nfa, [], []
    for state in nfa.states:
        closure = subsets.closure([state])
        reading = [edge for member in sorted(closure) for edge in nfa.leaving[member] if edge.label]
        budget.spend(len(reading))
        edges += [edge._replace(source=state) for edge in reading]
        accepting += [state] * subsets.accepts(closure)
    return trim(Automaton.of(nfa.starts, accepting, edges, nfa.states))


def _links(first: Automaton, second: Automaton) -> list[Transition]:
    """An ε-move from each accepting state of the first to each start state of the second."""
    ends = [state for state in first.states if state in first.accepting]
    return [Transition(end, (), start) for end in ends for start in second.starts]
