"""The credit for an incorrect pushdown automaton, and the repair that it rests on."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from grader.exercises import credit
from grader.exercises.credit import Credit
from grader.exercises.kinds.pda.conventions import OtherConventions, right_otherwise
from grader.exercises.kinds.pda.standard import Checker, PdaStandard
from grader.formal.budget import Budget
from grader.formal.comparing.agreement import takes_every_word
from grader.formal.comparing.comparison import Comparison
from grader.formal.components import has_cycle
from grader.formal.finiteness import is_finite
from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.pushdown.automata import Move, Pda, Stack
from grader.formal.pushdown.determinism import competing_moves
from grader.formal.pushdown.repair.corrections import MoveCorrection, PdaCorrection, corrections_between
from grader.formal.pushdown.repair.search import PdaGoal, needed_moves, repair_pda

EVERY_WORD = credit.for_guess("accepts every word")

_SEARCH_WORK, _COUNTING_WORK = 950_000, 100_000
_MOST_MOVES = 100
_MOST_PAIRS = 10_000
_USUAL_SIZE_FOR_A_SET = 8


@dataclass(frozen=True)
class PdaRepair:
    """Either `corrections` or `conventions` lead to `result`, which has the right language."""

    result: Pda
    check: Comparison
    needed: Sequence[Move]
    corrections: Sequence[PdaCorrection] = ()
    conventions: OtherConventions | None = None

    @property
    def count(self) -> int:
        return len(self.conventions.differences if self.conventions else self.corrections)


def usual_size(standard: PdaStandard) -> int:
    """About how many moves a model answer has."""
    if isinstance(standard.given, Pda):
        return len(standard.given.moves) + 2
    grammar = standard.language.grammar
    return len(grammar.rules) + len(grammar.terminals) + 2 if grammar else _USUAL_SIZE_FOR_A_SET


class PdaCredit:
    """Judges one incorrect answer. `grammar` is the answer's, or None if it is too large to build."""

    def __init__(
        self, standard: PdaStandard, pda: Pda, grammar: Grammar | None, comparison: Comparison
    ) -> None:
        self._standard, self._pda, self._grammar, self._comparison = standard, pda, grammar, comparison
        self._check = Checker(standard, comparison.work)

    def judge(self) -> tuple[Credit, PdaRepair | None]:
        standard, pda, grammar = self._standard, self._pda, self._grammar
        if isinstance(standard.given, Pda) and not _changed_labels(standard.given, pda.moves):
            return credit.for_guess("hands back the automaton that was given"), None
        if grammar is None:
            return credit.for_guess("is too large for its words to be counted"), None
        repair = self._other_conventions()
        if self._comparison.extra and takes_every_word(_every_word(standard), grammar):
            return EVERY_WORD, repair
        repair = repair or self._repair()
        form_done = self._form_done(pda)
        if self._comparison.equal:
            otherwise = credit.for_form(form_done)
        elif self._lists_words(grammar, repair):
            shares = standard.language.agreement(grammar)
            return credit.for_word_list(
                credit.for_agreement(*shares, form_done, why=credit.ONLY_LISTS_WORDS)
            ), None
        else:
            otherwise = None
        if repair:
            size = credit.sizing(len(repair.needed), usual_size(standard))
            done = self._form_done(repair.result)
            earned = credit.for_corrections(repair.count, max(1, size), standard.strictness, done)
            if earned.percent >= (otherwise.percent if otherwise else credit.MOST_WITHOUT_REPAIR):
                return earned, repair
        if otherwise:
            return otherwise, repair
        why = credit.REPAIR_DOES_THE_WORK if repair else credit.NO_REPAIR
        by_words = credit.for_agreement(*standard.language.agreement(grammar), form_done, why=why)
        return (earned if repair and earned.percent >= by_words.percent else by_words), repair

    def _other_conventions(self) -> PdaRepair | None:
        if self._comparison.equal is not False or isinstance(self._standard.given, Pda):
            return None  # In a conversion, the conventions are the task.
        other = right_otherwise(self._pda, self._standard, self._check)
        return other and PdaRepair(other.pda, self._check(other.pda), self._needed(other.pda), (), other)

    def _repair(self) -> PdaRepair | None:
        """Look for corrections that mend the form too, and then for those that mend only the language."""
        standard, pda, language = self._standard, self._pda, self._standard.language
        if len(pda.moves) > _MOST_MOVES or not language.sample:
            return None
        goal = PdaGoal(language.alphabet, language.sample, self._check, pushes=_right_sides(standard))
        goals = [replace(goal, deterministic=True)] if standard.deterministic else []
        goals += [goal] if self._comparison.equal is False else []
        # More corrections than the answer has moves would be most of the result.
        most = min(credit.most_corrections(len(pda.moves)), len(pda.moves))
        for each in goals:
            if result := repair_pda(pda, self._comparison, each, most, Budget(_SEARCH_WORK // len(goals))):
                corrections = corrections_between(pda, result)
                repair = PdaRepair(result, self._check(result), self._needed(result), corrections)
                if self._is_slight(repair):
                    return repair
        return None

    def _is_slight(self, repair: PdaRepair) -> bool:
        """Whether the student, and not the corrections, did most of the work."""
        if credit.is_mostly_corrections(repair.count, len(repair.needed)):
            return False
        given = self._standard.given
        return not isinstance(given, Pda) or repair.count <= _changed_labels(
            given, self._working_moves(repair)
        )

    def _lists_words(self, grammar: Grammar, repair: PdaRepair | None) -> bool:
        """A slip can also leave finitely many words, but then the repair brings a loop back into use."""
        if not (grammar.rules and is_finite(grammar) and self._standard.language.is_infinite):
            return False
        return repair is None or not has_cycle((m.source, m.target) for m in self._working_moves(repair))

    def _working_moves(self, repair: PdaRepair) -> list[Move]:
        """The answer's moves that are no padding: the repair needs them, as they are or changed."""
        if repair.conventions:
            return list(self._pda.moves)
        changes = (fix for fix in repair.corrections if isinstance(fix, MoveCorrection))
        working = {*repair.needed, *(old for old, new in changes if old and new and old.source == new.source)}
        return [move for move in self._pda.moves if move in working]

    def _needed(self, pda: Pda) -> list[Move]:
        return needed_moves(pda, self._standard.language.sample, Budget(_COUNTING_WORK))

    def _form_done(self, pda: Pda) -> int:
        """The percentage of the moves that compete with no other. Padding does not count."""
        if not self._standard.deterministic:
            return 100
        competing = {move for pair in islice(competing_moves(pda), _MOST_PAIRS) for move in pair}
        if not competing:
            return 100
        return credit.whole_percent(1 - len(competing) / len({*competing, *self._needed(pda)}))


def _changed_labels(given: Pda, moves: Collection[Move]) -> int:
    """Count the moves whose label the given automaton lacks. New names for states are no change."""
    return (Counter(move[1:4] for move in moves) - Counter(move[1:4] for move in given.moves)).total()


def _right_sides(standard: PdaStandard) -> list[Stack]:
    rules = standard.given.rules if isinstance(standard.given, Grammar) else ()
    return [tuple(s.name if isinstance(s, Variable) else s for s in rule.right) for rule in rules]


def _every_word(standard: PdaStandard) -> Grammar:
    start = Variable("S")
    return Grammar(start, (Rule(start, ()), *(Rule(start, (t, start)) for t in standard.language.alphabet)))
