"""Whether one automaton is a copy of another, whatever its states are called."""

from grader.formal.budget import Budget
from grader.formal.regular.automata import Automaton, State, reachable_states, trim
from grader.formal.regular.repair.corrections import Part, parts_of, renamed, states_of


def is_near_copy(copy: Automaton, original: Automaton, changes: int, budget: Budget) -> bool:
    """Whether, under some renaming, each has at most `changes` useful parts that the other lacks.

    Raises BudgetSpentError.
    """
    copy, original = trim(copy), trim(original)
    parts, known = parts_of(copy), set(parts_of(original))
    allowed = changes - max(0, len(known) - len(parts))
    order = {state: index for index, state in enumerate(reachable_states(copy))}
    settled_by: dict[State, list[Part]] = {state: [] for state in order}
    for part in parts:
        settled_by[max(states_of(part), key=order.__getitem__)].append(part)
    states = list(order)
    pending: list[tuple[dict[State, State], int]] = [({}, 0)] if allowed >= 0 else []
    while pending:
        names, strange = pending.pop()
        if len(names) == len(states):
            return True
        state, taken = states[len(names)], set(names.values())
        # The empty name is for a state that the original does not have.
        for name in ("", *(other for other in original.states if other not in taken)):
            budget.spend(2 + len(names) // 8 + 2 * len(settled_by[state]))
            longer = {**names, state: name}
            count = strange + sum(renamed(part, longer) not in known for part in settled_by[state])
            if count <= allowed:
                pending.append((longer, count))
    return False
