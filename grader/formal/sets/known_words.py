"""The words of a set, as far as fixed limits on work allow. They are kept, since every answer needs them."""

from functools import lru_cache
from threading import Lock

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.sets.listing import SetTable
from grader.formal.sets.syntax import SetLanguage
from grader.formal.word_sets.diagrams import EPSILON, MAX_LENGTH, Diagrams, Node

# A length, and a limit on the total work up to that length.
_STAGES = ((8, 3_000_000), (16, 1_500_000), (MAX_LENGTH, 400_000))


class KnownWords:
    """It has its own budget, so how far it gets does not depend on who asks, or in which order."""

    def __init__(self, language: SetLanguage) -> None:
        self.store = Diagrams(language.alphabet, Budget(0))
        self._table: SetTable | None = SetTable(language, self.store)
        self._nodes: list[Node] = []
        self._spent = 0
        self._lock = Lock()

    def words(self, length: int) -> Node:
        """Return the words of this length, as a node of `store`. Raises BudgetSpentError."""
        if self.reach(length) < length:
            raise BudgetSpentError
        return self._nodes[length]

    def reach(self, longest: int) -> int:
        """Return the greatest length, up to `longest`, to which all words are known. It is -1 if none are."""
        with self._lock:
            while self._table and len(self._nodes) <= min(longest, MAX_LENGTH):
                granted = next(work for last, work in _STAGES if len(self._nodes) <= last) - self._spent
                self.store.budget = Budget(granted)
                try:
                    self._nodes.append(self._table.words(len(self._nodes)))
                except BudgetSpentError:
                    self._table = None
                self._spent += granted - self.store.budget.left
        return min(longest, len(self._nodes) - 1)

    def as_grammar(self, longest: int, most_rules: int) -> tuple[Grammar, int]:
        """Return a grammar for the words up to some length, and that length: the greatest that fits."""
        start, rules, reached = Variable("S"), list[Rule](), -1
        seen = {EPSILON}
        for length in range(self.reach(longest) + 1):
            root = self._nodes[length]
            more = [Rule(start, _form_of(root))] if root else []
            pending = [root] if root and root not in seen else []
            for node in pending:
                for letter, child in self.store.edges(node):
                    more.append(Rule(Variable(f"N{node}"), (letter, *_form_of(child))))
                    if child not in seen:
                        seen.add(child)
                        pending.append(child)
            if len(rules) + len(more) > most_rules:
                break
            seen.add(root)
            rules, reached = rules + more, length
        return Grammar(start, tuple(rules)), reached


def _form_of(node: Node) -> tuple[Variable, ...]:
    return () if node == EPSILON else (Variable(f"N{node}"),)


known_words = lru_cache(maxsize=4)(KnownWords)
