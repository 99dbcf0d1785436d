"""The form that an automaton must have, such as deterministic or minimal, and its violations."""

from collections.abc import Iterator
from dataclasses import dataclass

from grader.exercises.automata import own_products
from grader.exercises.automata.showing import braced
from grader.exercises.report import Violation
from grader.exercises.wording import counted
from grader.formal.budget import Budget
from grader.formal.grammar import Terminal
from grader.formal.regular.automata import Automaton, reachable_states
from grader.formal.regular.determinisation import determinise
from grader.formal.regular.determinism import competing_transitions, missing_transitions
from grader.formal.regular.minimisation import minimise
from grader.notation.grammars.writing import write_word
from grader.notation.machines.results import AutomatonReading
from grader.notation.machines.writing import write_transition

MINIMISING_BUDGET = 500_000


@dataclass(frozen=True)
class Demands:
    answer: str
    alphabet: tuple[Terminal, ...]
    word_edges: bool
    complete: bool
    minimal: bool
    epsilon_moves: bool = True
    max_states: int | None = None
    is_product: bool = False
    """The DFA must be the product of two of the student's own."""
    several_starts: bool = False

    def rules(self) -> list[str]:
        limit = [f"Use at most {counted(self.max_states, 'state')}."] if self.max_states else []
        if limit and self.answer == "dfa" and not self.complete:
            limit.append("A trap state counts only if you write it.")
        return [*[own_products.RULE] * self.is_product, *self._rules_of_the_sort(), *limit]

    def _rules_of_the_sort(self) -> list[str]:
        if self.answer == "transition-graph":
            return ["An edge may carry any word, or ε, and there may be several start states."]
        if self.answer == "nfa":
            word = ["a word, which is short for a chain of transitions"] * self.word_edges
            reads = " or ".join(["one symbol", *["ε"] * self.epsilon_moves, *word])
            never = "" if self.epsilon_moves else " There are no ε-moves."
            starts = "may have several start states" if self.several_starts else "has one start state"
            return [f"Your NFA {starts}. A transition reads {reads}.{never}"]
        rules = [
            "Your DFA has one start state, no ε-move, and no state with two transitions for one symbol.",
            "Every state needs a transition for every symbol, so write the trap state if there is one."
            if self.complete
            else "A transition may be left out: the word is then rejected, as if by a trap state.",
        ]
        return rules + ["Every state is reachable, and no two states are equivalent."] * self.minimal

    def violations(self, reading: AutomatonReading) -> list[Violation]:
        """Every fault of form. Raises BudgetSpentError when minimality cannot be settled."""
        too_many = list(self._of_size(reading.automaton))
        if self.answer == "transition-graph":
            return too_many
        found = list(self._of_single_transitions(reading))
        if self.answer == "dfa":
            found += _nondeterminism(reading)
        surplus = list(_surplus_states(reading.automaton)) if self.minimal and not found else []
        gaps = list(_gaps(reading, self.alphabet)) if self.complete else []
        unpaired = own_products.violations(reading) if self.is_product and not found else []
        return found + gaps + surplus + too_many + unpaired

    def _of_size(self, automaton: Automaton) -> Iterator[Violation]:
        if self.max_states and (count := len(automaton.states)) > self.max_states:
            message = f"It may have at most {self.max_states}."
            yield Violation(form="max-states", line=None, rule=f"{count} states", message=message)

    def _of_single_transitions(self, reading: AutomatonReading) -> Iterator[Violation]:
        name, starts = self.answer.upper(), reading.automaton.starts
        if len(starts) > 1 and not self.several_starts:
            message = f"Your {name} must have one start state, but it has {len(starts)}."
            yield Violation(form=self.answer, line=None, rule=f"start: {', '.join(starts)}", message=message)
        for edge in reading.automaton.transitions:
            if len(edge.label) > 1 and not self.word_edges:
                message = (
                    f"This reads the whole word {write_word(edge.label)}. "
                    f"Your {name} must read one symbol at a time."
                )
            elif not edge.label and self.answer == "dfa":
                message = "This is an ε-move. Every transition of a DFA reads a symbol."
            elif not edge.label and not self.epsilon_moves:
                message = "This is an ε-move, and your NFA may have none."
            else:
                continue
            yield Violation(
                form=self.answer, line=reading.lines.get(edge), rule=write_transition(edge), message=message
            )


def _nondeterminism(reading: AutomatonReading) -> Iterator[Violation]:
    for edge, earlier in competing_transitions(reading.automaton):
        yield Violation(
            form="dfa",
            line=reading.lines.get(edge),
            rule=write_transition(edge),
            message=f"On {write_word(edge.label)}, {edge.source} can go to {earlier.target} or to "
            f"{edge.target}. "
            "A DFA has no choice.",
        )


def _gaps(reading: AutomatonReading, alphabet: tuple[Terminal, ...]) -> Iterator[Violation]:
    for state, symbols in missing_transitions(reading.automaton, alphabet).items():
        line = next((reading.lines.get(edge) for edge in reading.automaton.leaving[state]), None)
        message = (
            f"{state} has no transition for {' or '.join(symbols)}. A complete DFA has one for every symbol."
        )
        yield Violation(form="complete", line=line, rule=state, message=message)


def _surplus_states(dfa: Automaton) -> Iterator[Violation]:
    reached = set(reachable_states(dfa))
    for state in dfa.states:
        if state not in reached:
            yield Violation(form="minimal", line=None, rule=state, message=f"No word leads to {state}.")
    budget = Budget(MINIMISING_BUDGET)
    completed = determinise(dfa, budget)
    for group in minimise(completed.dfa, budget).rounds[-1]:
        alike = [state for subset in group for state in completed.subsets[subset]]
        for state in alike[1:]:
            message = f"The same words are accepted from both of {braced([alike[0], state])}, so one will do."
            yield Violation(form="minimal", line=None, rule=state, message=message)
