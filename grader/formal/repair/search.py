"""The search for the fewest edits that make a grammar right.

It is guided by counterexamples. A table says what every single edit does to some sample words. Edits that mend
all the errors there are tried on all short words, and any word that they get wrong joins the sample. Where
slips hide one another, the best few edits are made and the search goes on from each.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from heapq import heappop, heappush
from itertools import count, islice, product
from typing import NamedTuple

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.forms import Reason
from grader.formal.grammar import Grammar, Rule, Variable, Word
from grader.formal.repair.candidates import candidates
from grader.formal.repair.edit_table import EditTable
from grader.formal.repair.edits import Plan, applied
from grader.formal.repair.goal import Goal
from grader.formal.repair.short_words import ShortWords
from grader.formal.repair.targets import Targets

# Faults that an edit of some other rule can mend.
_FAULTS_OF_THE_WHOLE: frozenset[Reason] = frozenset(
    {
        "nongenerating",
        "unreachable",
        "cut-off",
        "hidden-recursion",
        "indirect-recursion",
        "same-first-terminal",
    }
)
_FIRST_WORDS = 40
_NEW_WORDS = 4
_ROUNDS, _BEAM, _DEEPEST = 12, 4, 3
# Once there is a repair, so many grammars are searched for each edit that a shorter one could save.
_PATIENCE = 2
_WORK_PER_RULE = 100


class _Node(NamedTuple):
    """A grammar to search from. Those that stray least from the likeliest edits come first."""

    detours: int
    serial: int
    plan: Plan
    wide: bool


class RepairSearch:
    """`best` is the shortest plan found so far. It stands even if a later step spends the budget."""

    def __init__(
        self,
        answer: Grammar,
        goal: Goal,
        length: int,
        confirm: Callable[[Grammar], Sequence[Word] | None],
        budget: Budget,
    ) -> None:
        """Plans are tried on all words up to `length`, and then by `confirm`.

        That gives no words for a right grammar, counterexamples for a wrong one, and None if it cannot tell.
        """
        self._answer, self._goal, self._budget = answer, goal, budget
        self._length, self._confirm = length, confirm
        alphabet = (*goal.reference.terminals, *answer.terminals)
        self._words = ShortWords(goal.reference, alphabet, goal.empty_word, budget)
        self._sample: dict[Word, None] = {}
        self._judged: dict[Grammar, bool] = {}
        self._serials = count()
        self.best: Plan | None = None

    def add_words(self, words: Iterable[Word]) -> None:
        self._sample.update(dict.fromkeys(word for word in words if word))

    def is_right_already(self) -> bool:
        if self._is_right_on_short_words(()) and self._confirm(self._answer) == ():
            self.best = ()
        return self.best is not None

    def run(
        self,
        counterparts: dict[Variable, Variable],
        most: int,
        first: Plan = (),
        one_must_go: Collection[Rule] = (),
    ) -> None:
        """Look for a plan of at most `most` edits that is shorter than the best, and begins with `first`.

        The start and each of `counterparts` should get the words of that variable of the reference.
        """
        goal, start = self._goal, applied(first, self._answer).start
        targets = Targets(
            goal.reference, counterparts | {start: goal.reference.start}, goal.empty_word, self._budget
        )
        pending: list[_Node] = []

        def queue(detours: int, plan: Plan) -> None:
            heappush(pending, _Node(detours, next(self._serials), plan, wide=False))
            if "cnf" not in goal.forms and len(plan) <= len(first) + 1:
                heappush(pending, _Node(2 * detours + 1, next(self._serials), plan, wide=True))

        queue(0, first)
        seen, fruitless = set(), 0
        while pending and not (self.best and fruitless >= _PATIENCE * (len(self.best) - 1)):
            node = heappop(pending)
            grammar = applied(node.plan, self._answer)
            if self._room(node, most) < 1 or (key := (frozenset(grammar.rules), node.wide)) in seen:
                continue
            seen.add(key)
            if self._accept(node.plan):
                continue
            for child in self._expand(node, grammar, targets, most, () if node.plan else one_must_go):
                queue(*child)
            fruitless += self.best is not None

    def _room(self, node: _Node, most: int) -> int:
        return (most if self.best is None else min(most, len(self.best) - 1)) - len(node.plan)

    def _expand(
        self, node: _Node, grammar: Grammar, targets: Targets, most: int, one_must_go: Collection[Rule]
    ) -> list[tuple[int, Plan]]:
        """Try to finish the plan with edits that do not interfere. Gives plans to go on from, with detours."""
        self._budget.spend(_WORK_PER_RULE * len(grammar.rules))
        table = EditTable(
            grammar, *candidates(grammar, self._goal, self._budget, wide=node.wide), targets, self._budget
        )
        for rules in filter(None, (*self._offending(grammar), one_must_go)):
            table.require_removal(rules)

        self.add_words(self._first_words())
        onward: list[Plan] = []
        parsed = 0
        for _ in range(_ROUNDS):
            room = self._room(node, most)
            for word in islice(self._sample, parsed, None):
                if room == 1 and not table.has_single_repair:
                    return []
                table.add_word(word)
            parsed = len(self._sample)
            if not (edits := table.cover(room)):
                break
            plan = (*node.plan, *table.plan(edits))
            if not self._accept(plan) and len(self._sample) == parsed:
                # The edits interfere with each other, or leave a fault of form.
                table.forbid(edits[-1])
                onward = onward or [plan]
        if self._room(node, most) < 2 or len(node.plan) >= _DEEPEST:
            return []
        onward += [(*node.plan, *table.plan([edit])) for edit in table.best(_BEAM)]
        return [(node.detours + 1 + rank, plan) for rank, plan in enumerate(onward)]

    def _offending(self, grammar: Grammar) -> list[tuple[Rule]]:
        """The rules that have to go for the sake of the form."""
        faults = self._goal.faults(grammar)
        if faults and not self._has_the_words(grammar):
            faults = [fault for fault in faults if fault.reason not in _FAULTS_OF_THE_WHOLE]
        return list(dict.fromkeys((fault.rule,) for fault in faults))

    def _first_words(self) -> list[Word]:
        """All the shortest words, so that harm shows early."""
        alphabet, words = self._goal.reference.terminals, []
        for length in range(1, self._length):
            if len(alphabet) ** length <= _FIRST_WORDS // 2:
                words += product(alphabet, repeat=length)
        return words

    def _accept(self, plan: Plan) -> bool:
        """Keep the plan if it repairs the answer, without the edits that it can do without."""
        if not plan or not self._is_right_on_short_words(plan):
            return False
        for edit in plan if len(plan) > 1 else ():
            rest = tuple(other for other in plan if other != edit)
            if self._accept(rest):
                return True
        grammar = applied(plan, self._answer)
        if (wrong := self._confirm(grammar)) is None:
            raise BudgetSpentError
        if wrong:
            self._judged[grammar] = False
            self._length = max(self._length, min(map(len, wrong)))
            self.add_words(wrong)
        else:
            self.best = plan
        return not wrong

    def _is_right_on_short_words(self, plan: Plan) -> bool:
        grammar = applied(plan, self._answer)
        return self._has_the_words(grammar) and not self._goal.faults(grammar)

    def _has_the_words(self, grammar: Grammar) -> bool:
        """Whether it gets every short word right. Some that it gets wrong join the sample."""
        if grammar not in self._judged:
            wrong = [word for word, _ in islice(self._words.mistakes(grammar, self._length), _NEW_WORDS)]
            self.add_words(wrong)
            self._judged[grammar] = not wrong
        return self._judged[grammar]
