"""Closure tasks whose operands and answer are finite automata."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from grader.exercises.assignment import AssignmentError, Concern, Task, WorkedStep
from grader.exercises.automata.automaton_answers import AutomatonAnswers
from grader.exercises.automata.construction_answers import ConstructionAnswers
from grader.exercises.automata.constructions import ComplementedSubsets, ProductConstruction
from grader.exercises.automata.demands import Demands
from grader.exercises.automata.marking import difference_from
from grader.exercises.automata.showing import exhibits_of
from grader.exercises.automata.working import SOLVING_BUDGET, Working
from grader.exercises.credit import Strictness, for_guess
from grader.exercises.report import Report
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.regular import operations
from grader.formal.regular.automata import Automaton, reachable_states, reverse
from grader.formal.regular.determinisation import determinise
from grader.formal.regular.determinism import is_complete_dfa
from grader.formal.regular.operations import AutomatonOperation
from grader.notation.machines.reading import read_automaton

_FORMULAS: dict[AutomatonOperation, str] = {
    "union": r"union $L(M_1) \cup L(M_2)$",
    "intersection": r"intersection $L(M_1) \cap L(M_2)$",
    "concatenation": r"concatenation $L(M_1) \cdot L(M_2)$",
    "star": "star $L(M)^*$",
    "reverse": "reversal $L(M)^R$",
    "complement": r"complement $\overline{L(M)}$",
}
_STEPS: dict[AutomatonOperation, tuple[str, str]] = {
    "union": ("Add a new start state", "It has an ε-move to the start of each automaton."),
    "intersection": (
        "Run both automata side by side",
        "A state is a pair, one of each. Both parts move on the same symbol, and a pair accepts if both do.",
    ),
    "concatenation": (
        "Chain the automata",
        "An ε-move leads from each accepting state of the first to the start of the second. "
        "Only the second's states still accept.",
    ),
    "star": (
        "Loop back, and add a new start state",
        "An ε-move leads from each accepting state back to the old start. The new start state accepts ε. "
        "The old one will not do: transitions may lead into it.",
    ),
    "reverse": ("Turn every edge around", "The start and the accepting states swap roles."),
    "complement": (
        "Swap the accepting states with the others",
        "This needs a DFA with all its transitions, so that each word ends in exactly one state.",
    ),
}


@dataclass(frozen=True)
class AutomatonClosure:
    operands: Sequence[Automaton]
    operation: AutomatonOperation
    demands: Demands
    method: str | None
    strictness: Strictness

    def check(self) -> None:
        """Raise AssignmentError if a construction is asked for and does not apply."""
        if self.method == "subset":
            if self.operation != "complement" or self.demands.answer != "dfa":
                raise AssignmentError('method: "subset" is for a complement, with answer = "dfa".')
            if any(len(edge.label) > 1 for edge in self.operands[0].transitions):
                raise AssignmentError('method: "subset" needs edges that read one symbol or ε.')
        if self.method != "product":
            return
        if self.operation not in ("union", "intersection") or self.demands.answer != "dfa":
            raise AssignmentError('method: "product" is for a union or an intersection, with answer = "dfa".')
        if not all(is_complete_dfa(operand, self.demands.alphabet) for operand in self.operands):
            raise AssignmentError('method: "product" needs two DFAs with a transition for every symbol.')

    @cached_property
    def answers(self) -> AutomatonAnswers:
        try:
            result = self._construct().automaton
        except BudgetSpentError as error:
            raise AssignmentError("automata: the result would have too many states.") from error
        shared = (result, result, self.demands.alphabet, True, self.strictness, self.demands)
        if not self.method:
            return AutomatonAnswers(*shared)
        if self.method == "subset":
            return ConstructionAnswers(*shared, partial(ComplementedSubsets, self.operands[0]))
        first, second = self.operands
        accepts = any if self.operation == "union" else all
        return ConstructionAnswers(*shared, partial(ProductConstruction, first, second, accepts))

    def task(self, prompt: str) -> Task:
        asked = "a DFA" if self.demands.answer == "dfa" else "an NFA"
        asked += " without ε-moves" * (self.demands.answer == "nfa" and not self.demands.epsilon_moves)
        asked += f", by the {self.method} construction" if self.method else ""
        names = ["M₁", "M₂"] if len(self.operands) == 2 else ["M"]
        exhibits = [shown for pair in zip(self.operands, names, strict=True) for shown in exhibits_of(*pair)]
        return self.answers.shown_task(
            prompt or f"For the {_FORMULAS[self.operation]}, give {asked}.", exhibits
        )

    def mark(self, answer: str) -> Report:
        report = self.answers.mark(answer)
        has_the_language = report.language and report.language.equal
        if report.verdict != "incorrect" or has_the_language or not self._is_handed_back(answer):
            return report
        guess = for_guess("only hands back what was given")
        return report.model_copy(update={"score": guess.score, "score_reason": guess.reason})

    def solved(self, solution: str | None) -> tuple[str, list[WorkedStep]]:
        return self.answers.solved(
            solution, (lambda: Working(self.operands[0])) if self.method else self._construct
        )

    def idle_concerns(self, texts: Sequence[str]) -> list[Concern]:
        message = "A given automaton already meets the task, so handing it back earns full points."
        is_idle = any(self.answers.mark(text).verdict == "correct" for text in texts)
        return [Concern(severity="warning", message=message)] * is_idle

    def _is_handed_back(self, answer: str) -> bool:
        automaton = read_automaton(answer, self.demands.alphabet).automaton
        return self._is_an_operand(automaton) or self._are_both_unlinked(automaton)

    def _is_an_operand(self, automaton: Automaton) -> bool:
        """With more states, an operand's language may be the construction with one link left out."""
        return any(
            difference_from(one, automaton).equal
            for one in self.operands
            if (self.operation == "complement" and not self.method)
            or len(automaton.states) <= len(one.states)
        )

    def _are_both_unlinked(self, automaton: Automaton) -> bool:
        """Whether the operands only stand side by side. With two start states, that makes a union."""
        if len(self.operands) == 1 or (self.operation == "union" and len(automaton.starts) > 1):
            return False
        sizes = [len(one.states) for one in self.operands]
        return (
            len(automaton.states) == sum(sizes)
            and len(automaton.transitions) == sum(len(one.transitions) for one in self.operands)
            and len(reachable_states(replace(automaton, starts=automaton.starts[:1]))) <= max(sizes)
        )

    def _construct(self) -> Working:
        """Apply the textbook's construction, and record it. Raises BudgetSpentError."""
        budget, working = Budget(SOLVING_BUDGET), Working(self.operands[0])
        operands = list(self.operands)

        def prepare(title: str, explanation: str, prepared: list[Automaton]) -> list[Automaton]:
            if prepared != operands:
                working.note(title, explanation, [shown for one in prepared for shown in exhibits_of(one)])
            return prepared

        match self.operation:
            case "union" | "concatenation":
                reason = "Otherwise a run could cross between the automata."
                operands = prepare("Rename the states", reason, operations.apart(operands))
                join = operations.union if self.operation == "union" else operations.concatenation
                working.automaton = join(*operands)
            case "intersection":
                plain = [
                    one
                    if all(len(edge.label) == 1 for edge in one.transitions)
                    else operations.without_empty_moves(one, budget)
                    for one in operands
                ]
                first, second = prepare("Read one symbol in each move", "Both must keep in step.", plain)
                working.automaton = operations.product(first, second, all, budget)
            case "complement":
                alphabet = self.demands.alphabet
                if not is_complete_dfa(operands[0], alphabet):
                    dfa = determinise(operands[0], budget, alphabet).dfa
                    operands = prepare("Make a complete DFA", "Apply the subset construction.", [dfa])
                working.automaton = operations.complement(operands[0])
            case "star":
                working.automaton = operations.star(operands[0])
            case "reverse":
                working.automaton = reverse(operands[0])
        working.note(*_STEPS[self.operation], exhibits_of(working.automaton))
        return working
