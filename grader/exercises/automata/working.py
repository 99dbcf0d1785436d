"""Model answers for the kind `regular`, with the steps that the algorithms took to reach them."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from grader.exercises.assignment import WorkedStep
from grader.exercises.automata.showing import braced, exhibits_of
from grader.exercises.exhibits import Exhibit, TableExhibit
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar, Terminal
from grader.formal.regular.automata import Automaton, reverse, spell_out, trim, with_one_start
from grader.formal.regular.determinisation import Determinisation, determinise
from grader.formal.regular.linear import grammar_of_automaton, is_right_linear
from grader.formal.regular.minimisation import contract_empty_moves, minimise
from grader.formal.regular.operations import without_empty_moves
from grader.formal.regular.regex import Regex
from grader.formal.regular.state_elimination import Edges, Elimination, eliminate_states
from grader.formal.transformations.closure import mirror
from grader.notation.expressions.writing import write_regex

SOLVING_BUDGET = 400_000


@dataclass
class Working:
    """Converts an automaton to the sort of answer asked for, and records each step."""

    automaton: Automaton
    steps: list[WorkedStep] = field(default_factory=list)

    def note(self, title: str, explanation: str, exhibits: Iterable[Exhibit]) -> None:
        self.steps.append(WorkedStep(title=title, explanation=explanation, exhibits=list(exhibits)))

    def begin(self, given: Automaton | Regex | Grammar) -> None:
        if isinstance(given, Automaton):
            title, explanation = "The given automaton", ""
        elif isinstance(given, Regex):
            self.automaton = contract_empty_moves(self.automaton)
            title = "Turn the expression into an NFA"
            explanation = (
                "Start with one edge that carries the whole expression. A union becomes parallel edges, "
                "a concatenation a chain, and a star a loop on a new state that ε-moves enter and leave. "
                "Where an ε-move is the only way out of a state or into one, merge its two ends."
            )
        elif all(map(is_right_linear, given.rules)):
            title = "Turn the grammar into a transition graph"
            explanation = (
                "Each variable is a state. A rule A → wB is an edge from A to B that reads w, "
                "A → w is an edge to a new accepting state, and A → ε makes A accepting."
            )
        else:
            title = "Turn the grammar into a transition graph"
            explanation = (
                "Each variable is a state, and the start variable accepts. "
                "A rule A → Bw is an edge from B to A "
                "that reads w, A → w is an edge from a new start state, and A → ε makes A a start state."
            )
        self.note(title, explanation, exhibits_of(self.automaton))

    def to_nfa(self, *, epsilon_moves: bool) -> Automaton:
        self._spell_out()
        if len(self.automaton.starts) != 1:
            self.automaton = with_one_start(self.automaton)
            explanation = "A new start state has an ε-move to each of the old ones."
            self.note("Make one start state", explanation, exhibits_of(self.automaton))
        if not epsilon_moves and not all(edge.label for edge in self.automaton.transitions):
            self.automaton = without_empty_moves(self.automaton, Budget(SOLVING_BUDGET))
            explanation = (
                "Each state gets the transitions of all states that its ε-moves reach, and accepts if one of "
                "them does. States that are then on no accepting path are dropped."
            )
            self.note("Remove the ε-moves", explanation, exhibits_of(self.automaton))
        return self.automaton

    def to_fewer_states(self, *, stays_deterministic: bool) -> None:
        """Take the smallest of a few automata. For an NFA, a smaller one may exist."""

        def smallest_dfa(automaton: Automaton) -> Automaton:
            budget = Budget(SOLVING_BUDGET)
            return trim(minimise(determinise(automaton, budget).dfa, budget).dfa)

        found = [(trim(self.automaton), "Drop the states that are on no accepting path.")]
        if not stays_deterministic:
            with suppress(BudgetSpentError):
                found.append((smallest_dfa(self.automaton), "Take the minimal DFA without its trap state."))
            with suppress(BudgetSpentError):
                backwards = reverse(smallest_dfa(reverse(self.automaton)))
                explanation = "Take the minimal DFA for the reversed words, and turn its edges around."
                found.append(
                    (without_empty_moves(with_one_start(backwards), Budget(SOLVING_BUDGET)), explanation)
                )
        self.automaton, explanation = min(found, key=lambda option: len(option[0].states))
        self.note("Use fewer states", explanation, exhibits_of(self.automaton))

    def to_dfa(self, alphabet: Sequence[Terminal]) -> Automaton:
        self._spell_out()
        budget = Budget(SOLVING_BUDGET)
        subsets = determinise(self.automaton, budget, alphabet)
        self.note(
            "Apply the subset construction",
            "A state of the DFA is the set of states that the automaton can be in, ε-moves included. "
            "Start from "
            "the start states and add a row for each new set. A set accepts if one of its members does.",
            [_subset_table(subsets)],
        )
        smallest = minimise(subsets.dfa, budget)
        rounds = [[str(n), " ".join(map(braced, groups))] for n, groups in enumerate(smallest.rounds)]
        self.automaton = smallest.dfa
        self.note(
            "Merge equivalent states",
            "Separate the accepting states from the others. "
            "Then split a group whenever some symbol sends its "
            "members to different groups. When nothing splits, the groups, in order, "
            "are the states q0, q1, …",
            [
                TableExhibit(header=["Round", "Groups"], rows=rounds),
                *exhibits_of(smallest.dfa, "The minimal DFA"),
            ],
        )
        return self.automaton

    def to_regex(self) -> Regex:
        elimination = self._shortest_elimination()
        self.note(
            "Add a new start and a new accepting state",
            f"An ε-move leads from the new state “{elimination.start}” to each old start state, "
            f"and from each old accepting state to the new state “{elimination.end}”. "
            "Parallel edges are joined by +, and states on no accepting path are dropped.",
            [_edge_table(elimination.initial)],
        )
        for state, edges in elimination.steps:
            explanation = (
                f"For each edge α into {state} and each edge γ out of it, add a direct edge α β* γ, "
                f"where β is the loop on {state}."
            )
            self.note(f"Eliminate {state}", explanation, [_edge_table(edges)])
        explanation = "It is on the one edge that is left, or is ∅ if none is."
        self.note("Read off the expression", explanation, exhibits_of(elimination.regex))
        return elimination.regex

    def to_grammar(self, *, left_linear: bool) -> Grammar:
        if left_linear:
            self.automaton = trim(reverse(self.automaton))
            explanation = "Turn every edge and its word around, and swap the start and accepting states."
            self.note("Reverse the automaton", explanation, exhibits_of(self.automaton))
        grammar, variables = grammar_of_automaton(self.automaton)
        names = TableExhibit(header=["State", "Variable"], rows=[[s, v.name] for s, v in variables.items()])
        self.note(
            "Write a rule for each edge",
            "An edge from A to B that reads w gives A → wB, and an accepting state A gives A → ε. "
            "Several start states first get one new state that leads to them by ε.",
            [names, *exhibits_of(grammar)],
        )
        if left_linear:
            grammar = mirror(grammar)
            self.note("Reverse every right side", "This reverses the language again.", exhibits_of(grammar))
        return grammar

    def _spell_out(self) -> None:
        if any(len(edge.label) > 1 for edge in self.automaton.transitions):
            self.automaton = spell_out(self.automaton)
            explanation = "An edge that reads a longer word becomes a chain through new states."
            self.note("Read one symbol at a time", explanation, exhibits_of(self.automaton))

    def _shortest_elimination(self) -> Elimination:
        """Eliminate states directly, or from the minimal DFA if that gives a much shorter expression."""
        direct, detour = None, Working(self.automaton)
        with suppress(BudgetSpentError):
            direct = eliminate_states(self.automaton, Budget(SOLVING_BUDGET))
        with suppress(BudgetSpentError):
            indirect = eliminate_states(detour.to_dfa(()), Budget(SOLVING_BUDGET))
            if direct is None or 3 * indirect.regex.size < 2 * direct.regex.size:
                self.steps += detour.steps
                return indirect
        if direct is None:
            raise BudgetSpentError
        return direct


def _subset_table(subsets: Determinisation) -> TableExhibit:
    dfa, order = subsets.dfa, {state: index for index, state in enumerate(subsets.nfa.states)}
    rows = [
        [
            state,
            braced(sorted(subsets.subsets[state], key=order.__getitem__)),
            *(edge.target for edge in dfa.leaving[state]),
            "yes" if state in dfa.accepting else "no",
        ]
        for state in dfa.states
    ]
    return TableExhibit(header=["State", "Set", *(f"On {t}" for t in dfa.alphabet), "Accepts"], rows=rows)


def _edge_table(edges: Edges) -> TableExhibit:
    rows = [[source, target, write_regex(regex)] for (source, target), regex in edges.items()]
    return TableExhibit(header=["From", "To", "Expression"], rows=rows)
