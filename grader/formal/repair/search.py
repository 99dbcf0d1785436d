"""The search for the fewest edits that make a grammar right.

It is guided by counterexamples. A table says what every single edit does to some sample words. Edits that
mend all the errors there are tried on all short words, and any word that they get wrong joins the sample.
Where slips hide one another, the best few edits are made and the search goes on from each.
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
from grader.formal.symbols import reachable

# Faults that an edit of some other rule can mend.
_FAULTS_OF_THE_WHOLE: frozenset[Reason] = frozenset(
    {
        "nongenerating",
        "unreachable",
        "cut-off",
        "hidden-recursion",
        "indirect-recursion",
        "same-first-terminal",
        "same-beginning",
    }
)
_FIRST_WORDS = 40
_NEW_WORDS = 4
_ROUNDS, _BEAM, _DEEPEST = 8, 4, 3
# The table knows nothing of ambiguity, so edits that give the right words are tried one by one.
_ROUNDS_FOR_AMBIGUITY = 60
# Once there is a repair, so many grammars are searched for each edit that a shorter one could save.
_PATIENCE = 2
_WORK_PER_RULE = 100


class _Node(NamedTuple):
    """A grammar to search from. Those that stray least from the likeliest edits come first."""

    detours: float
    serial: int
    plan: Plan
    targets: Targets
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

        `counterparts` pairs variables of the answer with those of the reference whose words they probably
        should have. That shows where to look, but an answer need not keep their meaning, so it is also
        searched without.
        """
        goal = self._goal
        start = {applied(first, self._answer).start: goal.reference.start}
        pending: list[_Node] = []

        def queue(detours: float, plan: Plan, targets: Targets) -> None:
            heappush(pending, _Node(detours, next(self._serials), plan, targets, wide=False))
            if "cnf" not in goal.forms and len(plan) <= len(first) + 1:
                heappush(pending, _Node(2 * detours + 1.5, next(self._serials), plan, targets, wide=True))

        for detours, watched in enumerate([counterparts | start, start] if counterparts else [start]):
            queue(detours, first, Targets(goal.reference, watched, goal.empty_word, self._budget))
        seen, fruitless = set(), 0
        while pending and not (self.best and fruitless >= _PATIENCE * (len(self.best) - 1)):
            node = heappop(pending)
            grammar = applied(node.plan, self._answer)
            key = (frozenset(grammar.rules), node.targets, node.wide)
            if self._room(node, most) < 1 or key in seen or self.accept(node.plan):
                continue
            seen.add(key)
            onward = self._expand(node, grammar, most, () if node.plan else one_must_go)
            for rank, plan in enumerate(onward, 1):
                queue(node.detours + rank, plan, node.targets)
            fruitless += self.best is not None

    def _room(self, node: _Node, most: int) -> int:
        return (most if self.best is None else min(most, len(self.best) - 1)) - len(node.plan)

    def _expand(self, node: _Node, grammar: Grammar, most: int, one_must_go: Collection[Rule]) -> list[Plan]:
        """Try to finish the plan with edits that do not interfere. Gives the best plans to go on from."""
        table = self._table(grammar, node)
        if one_must_go:
            table.require_removal(one_must_go)
        self.add_words(self._first_words())
        onward: list[Plan] = []
        parsed = 0
        for _ in range(_ROUNDS_FOR_AMBIGUITY if "unambiguous" in self._goal.forms else _ROUNDS):
            room = self._room(node, most)
            for word in islice(self._sample, parsed, None):
                if room == 1 and not table.has_single_repair:
                    return []
                table.add_word(word)
            parsed = len(self._sample)
            if not (edits := table.cover(room)):
                break
            plan = (*node.plan, *table.plan(edits))
            if not self.accept(plan) and len(self._sample) == parsed:
                # The edits interfere with each other, or leave a fault of form.
                table.forbid(edits[-1])
                onward = onward or [plan]
        if self._room(node, most) < 2 or len(node.plan) >= _DEEPEST:
            return []
        return [*onward, *((*node.plan, *table.plan([edit])) for edit in table.best(_BEAM))]

    def _table(self, grammar: Grammar, node: _Node) -> EditTable:
        """The table of edits, with what the form asks of them and no words yet."""
        self._budget.spend(_WORK_PER_RULE * len(grammar.rules))
        edits, spare_rules = candidates(grammar, self._goal, self._budget, wide=node.wide)
        table = EditTable(grammar, edits, spare_rules, node.targets, self._budget)
        for rule in self._offending(grammar):
            table.require_removal([rule])
        for variable in filter(reachable(grammar).__contains__, grammar.variables[1:]):
            if not grammar.rules_of[variable]:
                table.require_meaning(variable, [rule for rule in grammar.rules if variable in rule.right])
        if "no-left-recursion" in self._goal.forms:
            corners = tuple(Rule(left, right[:1]) for left, right in grammar.rules)
            for variable in grammar.variables:
                for corner in reachable(Grammar(variable, corners)):
                    table.forbid_beginning(corner, variable)
        return table

    def _offending(self, grammar: Grammar) -> list[Rule]:
        """The rules that have to go for the sake of the form."""
        rules = []
        for rule, reason, _ in self._goal.faults(grammar):
            if reason == "epsilon-start-on-right" and self._goal.empty_word:
                rules += [other for other in grammar.rules if grammar.start in other.right]
            elif reason not in _FAULTS_OF_THE_WHOLE or self._has_the_words(grammar):
                rules.append(rule)
        return list(dict.fromkeys(rules))

    def _first_words(self) -> list[Word]:
        """All the shortest words, so that harm shows early."""
        alphabet = self._goal.reference.terminals
        words: list[Word] = []
        for length in range(1, self._length):
            if len(alphabet) ** length <= _FIRST_WORDS // 2:
                words += product(alphabet, repeat=length)
        return words

    def accept(self, plan: Plan) -> bool:
        """Keep the plan if it repairs the answer, without the edits that it can do without."""
        if not plan or not self._is_right_on_short_words(plan):
            return False
        grammar = applied(plan, self._answer)
        if (wrong := self._confirm(grammar)) is None:
            raise BudgetSpentError
        if wrong:
            self._judged[grammar] = False
            self._length = max(self._length, min(map(len, wrong)))
            self.add_words(wrong)
            return False
        self.best = plan
        any(self.accept(plan[:n] + plan[n + 1 :]) for n in range(len(plan)))
        return True

    def _is_right_on_short_words(self, plan: Plan) -> bool:
        grammar = applied(plan, self._answer)
        return self._has_the_words(grammar) and not (
            self._goal.faults(grammar) or self._goal.is_ambiguous(grammar)
        )

    def _has_the_words(self, grammar: Grammar) -> bool:
        """Whether it gets every short word right. Some that it gets wrong join the sample."""
        if grammar not in self._judged:
            first = next(self._words.mistakes(grammar, self._length), None)
            # Longer words cost far more, and tell little more.
            nearby = self._words.mistakes(grammar, min(self._length, len(first.word) + 2)) if first else ()
            wrong = [word for word, _ in islice(nearby, _NEW_WORDS)]
            self.add_words(wrong)
            self._judged[grammar] = not wrong
        return self._judged[grammar]
