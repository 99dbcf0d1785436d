"""Derivations that show why a variable has a property, such as being nullable.

Call a function only when the property holds. It raises BudgetSpentError if the derivation is too long to
show: a few rules can make even the shortest one exponentially long.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from grader.formal.budget import Budget
from grader.formal.components import reachable_from
from grader.formal.finiteness import derive_nonempty, pumping_rule
from grader.formal.first_follow import first_sets
from grader.formal.grammar import Grammar, Rule, SententialForm, Symbol, Terminal, Variable, Word
from grader.formal.symbols import generating_rounds, is_unit, nullable, nullable_rounds, reachable, witnesses
from grader.formal.transformations.useless import remove_useless

Derivation: TypeAlias = list[SententialForm]
# Rules, each with the position in its right side where the next one applies.
_Path: TypeAlias = list[tuple[Rule, int]]

MAX_SYMBOLS = 5_000


class Pump(NamedTuple):
    """The derivations of the pumping lemma, which show that a language is infinite.

    `approach` is S ⇒* uAy, `loop` is A ⇒+ vAx with vx not empty, and `ending` is A ⇒* w. So every u vⁿ w xⁿ y
    is in the language.
    """

    variable: Variable
    approach: Derivation
    loop: Derivation
    ending: Derivation

    def word(self, times: int) -> Word:
        form = self.approach[-1]
        for right in [self.loop[-1]] * times + [self.ending[-1]]:
            place = form.index(self.variable)
            form = (*form[:place], *right, *form[place + 1 :])
        return tuple(symbol for symbol in form if isinstance(symbol, str))


def why_nullable(grammar: Grammar, variable: Variable) -> Derivation:
    deriver = _Deriver(grammar, variable)
    deriver.erase(0, 1)
    return deriver.forms


def why_generating(grammar: Grammar, variable: Variable) -> Derivation:
    deriver = _Deriver(grammar, variable)
    deriver.finish(0, 1)
    return deriver.forms


def why_reachable(grammar: Grammar, variable: Variable) -> Derivation:
    deriver = _Deriver(grammar, grammar.start)
    deriver.descend(0, [variable])
    return deriver.forms


def why_useful(grammar: Grammar, variable: Variable) -> Derivation:
    deriver = _Deriver(remove_useless(grammar), grammar.start)
    deriver.descend(0, [variable])
    deriver.finish(0, len(deriver.form))
    return deriver.forms


def why_unit_pair(grammar: Grammar, source: Variable, target: Variable) -> Derivation:
    deriver = _Deriver(Grammar(source, tuple(filter(is_unit, grammar.rules))), source)
    deriver.descend(0, [target])
    return deriver.forms


def why_first(grammar: Grammar, variable: Variable, terminal: Terminal) -> Derivation:
    deriver = _Deriver(grammar, variable)
    deriver.bring_to_front(0, terminal)
    return deriver.forms


def why_follow(grammar: Grammar, variable: Variable, terminal: Terminal | None) -> Derivation:
    """Derive a form in which the terminal comes right after the variable. None is the end of the input."""
    deriver = _Deriver(grammar, grammar.start)
    if terminal is None:
        deriver.bring_to_back(0, variable)
        return deriver.forms
    rule, ending, beginning = _follow_rule(grammar, variable, terminal)
    at = deriver.descend(0, [rule.left])
    deriver.apply(at, rule)
    # From right to left, so that no step moves a position that is still needed.
    deriver.bring_to_front(at + beginning, terminal)
    deriver.erase(at + ending + 1, at + beginning)
    deriver.bring_to_back(at + ending, variable)
    return deriver.forms


def _follow_rule(grammar: Grammar, variable: Variable, terminal: Terminal) -> tuple[Rule, int, int]:
    """Find the rule that puts the terminal in FOLLOW(variable), and two positions in its right side.

    The symbol at the first position can end in the variable, and the symbol at the second can begin with the
    terminal. Everything between them is nullable.
    """
    nullables, first, used = nullable(grammar), first_sets(grammar), reachable(grammar)
    can_end = _ending_in(grammar, variable, nullables)
    for rule in (rule for rule in grammar.rules if rule.left in used):
        ending = None
        for position, symbol in enumerate(rule.right):
            if ending is not None and terminal in ({symbol} if isinstance(symbol, str) else first[symbol]):
                return rule, ending, position
            if symbol in can_end:
                ending = position
            elif symbol not in nullables:
                ending = None
    raise AssertionError("the terminal does not follow the variable")


def _ending_in(grammar: Grammar, variable: Variable, nullables: frozenset[Variable]) -> set[Symbol]:
    """Return the variables that derive a form which ends in this variable."""
    users: dict[Symbol, list[Symbol]] = defaultdict(list)
    for left, right in grammar.rules:
        for symbol in reversed(right):
            users[symbol].append(left)
            if symbol not in nullables:
                break
    return reachable_from([variable], users)


def why_infinite(grammar: Grammar) -> Pump:
    grammar = remove_useless(grammar)
    found = pumping_rule(grammar)
    assert found, "the language is finite"
    rule, position = found
    approach = _Deriver(grammar, grammar.start)
    approach.finish_around(approach.descend(0, [rule.left]))

    loop = _Deriver(grammar, rule.left)
    loop.apply(0, rule)
    nonempty = {*derive_nonempty(grammar), *grammar.terminals}
    beside = next(place for place, s in enumerate(rule.right) if place != position and s in nonempty)
    # Derive a terminal from that neighbour. If it derived ε, nothing would be pumped.
    loop.descend(beside, grammar.terminals)
    if beside < position:
        position += len(loop.form) - len(rule.right)
    loop.finish_around(loop.descend(position, [rule.left]))
    return Pump(rule.left, approach.forms, loop.forms, why_generating(grammar, rule.left))


class _Deriver:
    """Builds a derivation step by step. Positions refer to its latest form."""

    def __init__(self, grammar: Grammar, root: Variable) -> None:
        self.grammar = grammar
        self.forms: Derivation = [(root,)]
        self._nullables = witnesses(nullable_rounds(grammar))
        self._budget = Budget(MAX_SYMBOLS)

    @property
    def form(self) -> SententialForm:
        return self.forms[-1]

    def apply(self, position: int, rule: Rule) -> None:
        self.forms.append((*self.form[:position], *rule.right, *self.form[position + 1 :]))
        self._budget.spend(len(self.form) + 1)

    def erase(self, start: int, end: int) -> None:
        """Derive ε from the symbols between the two positions."""
        self._expand(start, end, self._nullables)

    def finish(self, start: int, end: int) -> None:
        """Derive terminals from the symbols between the two positions."""
        self._expand(start, end, witnesses(generating_rounds(self.grammar)))

    def finish_around(self, kept: int) -> None:
        self.finish(kept + 1, len(self.form))
        self.finish(0, kept)

    def _expand(self, start: int, end: int, choices: dict[Variable, Rule]) -> None:
        while start < end:
            symbol = self.form[start]
            if isinstance(symbol, str):
                start += 1
            else:
                self.apply(start, choices[symbol])
                end += len(choices[symbol].right) - 1

    def bring_to_front(self, position: int, target: Symbol) -> None:
        self.erase(position, self.descend(position, [target], self.can_be_first))

    def bring_to_back(self, position: int, target: Symbol) -> None:
        after = len(self.form) - position - 1
        reached = self.descend(position, [target], self.can_be_last)
        self.erase(reached + 1, len(self.form) - after)

    def can_be_first(self, rule: Rule, position: int) -> bool:
        return all(symbol in self._nullables for symbol in rule.right[:position])

    def can_be_last(self, rule: Rule, position: int) -> bool:
        return all(symbol in self._nullables for symbol in rule.right[position + 1 :])

    def descend(
        self, position: int, targets: Iterable[Symbol], allowed: Callable[[Rule, int], bool] | None = None
    ) -> int:
        """Rewrite the symbol at the position until one of the targets appears, and return its position."""
        path = self.path(self.form[position], targets, allowed)
        assert path is not None, "no target can be derived from here"
        for rule, place in path:
            self.apply(position, rule)
            position += place
        return position

    def path(
        self, source: Symbol, targets: Iterable[Symbol], allowed: Callable[[Rule, int], bool] | None
    ) -> _Path | None:
        wanted = set(targets)
        paths: dict[Symbol, _Path] = {source: []}
        queue = [source]
        for symbol in queue:
            if symbol in wanted:
                return paths[symbol]
            for rule in self.grammar.rules_of[symbol] if isinstance(symbol, Variable) else ():
                for place, child in enumerate(rule.right):
                    if child not in paths and (allowed is None or allowed(rule, place)):
                        paths[child] = [*paths[symbol], (rule, place)]
                        queue.append(child)
        return None
