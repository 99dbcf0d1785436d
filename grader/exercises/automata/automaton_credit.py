"""The credit for an incorrect automaton, and the repair that it rests on."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from grader.exercises import credit
from grader.exercises.automata.demands import Demands
from grader.exercises.automata.form_work import FormWork
from grader.exercises.automata.scoring import Scoring
from grader.exercises.credit import Credit, Strictness
from grader.formal.budget import Budget
from grader.formal.regular.automata import Automaton, reachable_states, trim
from grader.formal.regular.automaton_comparison import Difference
from grader.formal.regular.determinism import competing_transitions
from grader.formal.regular.minimisation import contract_empty_moves
from grader.formal.regular.repair.fewest import AutomatonRepair, needed_transitions, repair_automaton
from grader.formal.regular.repair.matching import DfaSearch
from grader.formal.regular.repair.paths import NfaSearch
from grader.formal.regular.repair.target import Target

SEARCH_BUDGET = 700_000
CHECKING_BUDGET = 200_000
MOST_TRANSITIONS = 1_000
# A one-slip answer that is a guess by accident, with no accepting state say, is still told its slip.
_FEWEST_TRANSITIONS_OF_NO_GUESS = 5


class Mending(NamedTuple):
    repair: AutomatonRepair
    size: int
    mends_form: bool

    @property
    def slips(self) -> int:
        """For telling whether causes may be named. All the transitions are not right by chance."""
        fixes = self.repair.corrections
        return 1 if all(fix.kind == "acceptance" for fix in fixes) else len(fixes)


@dataclass(frozen=True)
class AutomatonCredit:
    reference: Automaton
    target: Target | None
    """None if the minimal DFA is too large. Then no repair is sought."""
    given: Automaton | None
    demands: Demands
    strictness: Strictness

    def of(self, answer: Automaton, difference: Difference) -> tuple[Credit, Mending | None]:
        form_done = self._form_work.done_in(answer)
        if form_done == 0 and self._form_work.is_handed_back(answer):
            return credit.for_guess("is the given automaton, with none of the work on it done"), None
        scoring = Scoring(answer, "accepts", self.reference, self.demands.alphabet, form_done)
        if guess := scoring.as_guess(difference):
            is_worked = len(answer.transitions) >= _FEWEST_TRANSITIONS_OF_NO_GUESS
            slip = next(self._mendings(answer, difference, 1), None) if is_worked else None
            if slip and not scoring.has_words:
                # Nobody guesses at no word: it is one lost arrow or accepting state in a worked answer.
                guess = credit.for_corrections(1, slip.size, self.strictness)
            elif slip and scoring.is_word_list:
                guess = credit.for_word_list(credit.for_corrections(1, slip.size, self.strictness))
            return guess, slip
        options: list[tuple[Credit, Mending]] = []
        for mending in self._mendings(answer, difference, credit.most_corrections(self.usual_size)):
            count, done = len(mending.repair.corrections), self._form_work.done_in(mending.repair.result)
            if form_done < done and self._form_work.is_handed_back(answer, count):
                continue  # The corrections would do the task, not mend a slip in it.
            options.append((credit.for_corrections(count, mending.size, self.strictness, done), mending))
            if mending.mends_form and count == 1:
                break
        if not options:
            return scoring.without_repair(difference), None
        earned, mending = max(options, key=lambda option: option[0].percent)
        if earned.percent < credit.MOST_WITHOUT_REPAIR or difference.equal:
            otherwise = scoring.without_repair(difference)
            if otherwise.percent > earned.percent:
                # The reason for a score by words says that there is no repair, so none is shown.
                return otherwise, mending if difference.equal else None
        return earned, mending

    @cached_property
    def usual_size(self) -> int:
        """The number of transitions in a model answer."""
        if self.demands.answer == "dfa" and self.target:
            return self._dfa_size(self.target)
        nfa_size = len(contract_empty_moves(trim(self.reference)).transitions)
        if self.demands.answer != "transition-graph":
            nfa_size += sum(len(edge.label[1:]) for edge in self.reference.transitions)
        return max(1, min(nfa_size, self._dfa_size(self.target)) if self.target else nfa_size)

    @cached_property
    def _form_work(self) -> FormWork:
        model = self.target.dfa if self.target else self.reference
        return FormWork(self.demands, self.given, len(model.states), self.usual_size)

    def _mendings(self, answer: Automaton, difference: Difference, most: int) -> Iterator[Mending]:
        if self.target is None or difference.equal is None or len(answer.transitions) > MOST_TRANSITIONS:
            return
        for search in self._searches(answer, self.target, is_wrong=not difference.equal):
            if repair := repair_automaton(answer, search, most, Budget(CHECKING_BUDGET)):
                size = credit.sizing(self._needed_size(repair.result, self.target), self.usual_size)
                used = sum(len(repair.result.leaving[state]) for state in reachable_states(repair.result))
                mends_form = self._form_work.done_in(repair.result) == 100
                is_slight = not credit.is_mostly_corrections(repair.weight, min(size, used))
                if is_slight and (mends_form or not difference.equal):
                    yield Mending(repair, size, mends_form)

    def _searches(self, answer: Automaton, target: Target, is_wrong: bool) -> Iterator[DfaSearch | NfaSearch]:
        """First the search that mends the form too, then one for the language alone. They share a budget."""
        demands, budget = self.demands, Budget(SEARCH_BUDGET)
        longest = max((len(edge.label) for edge in answer.transitions), default=1)
        if demands.answer != "dfa":
            is_graph = demands.answer == "transition-graph"
            if is_wrong:
                has_words = is_graph or (demands.word_edges and longest > 1)
                yield NfaSearch(target, max(1, longest) + 1 if has_words else 1, is_graph, budget)
            return
        with budget.part(SEARCH_BUDGET * 2 // 3) as part:
            yield DfaSearch(target, demands.complete, demands.minimal, part)
        if not is_wrong or self._form_work.done_in(answer) == 100:
            return
        if competing_transitions(answer) or any(len(edge.label) != 1 for edge in answer.transitions):
            yield NfaSearch(target, 1, False, Budget(min(budget.left, SEARCH_BUDGET // 10)))
        elif demands.complete or demands.minimal:
            yield DfaSearch(target, False, False, budget)

    def _needed_size(self, right: Automaton, target: Target) -> int:
        if self.demands.answer == "dfa":
            return self._dfa_size(target)
        return max(1, min(needed_transitions(right, target, Budget(CHECKING_BUDGET)), self._dfa_size(target)))

    @staticmethod
    def _dfa_size(target: Target) -> int:
        """The minimal DFA's transitions, so that a trap state costs the same whether it is written or not.

        Over a large alphabet most of them lead to the trap, and those count only as much as the others.
        """
        return max(1, min(len(target.dfa.transitions), max(6, 2 * len(target.trimmed.transitions))))
