"""The edits of one rule that are worth trying on a grammar, in families, the smallest changes first."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, product
from typing import TypeAlias

from grader.formal.forms import Form, has_forms
from grader.formal.grammar import Grammar, Rule, Symbol, Terminal, Variable
from grader.formal.repair.edits import Family

_Pools: TypeAlias = tuple[Sequence[Symbol], ...]

# Whether a rule meets these depends only on where it has variables and where terminals.
_FORMS_OF_SHAPE: frozenset[Form] = frozenset(
    {"cnf", "gnf", "s-grammar", "no-unit", "right-linear", "left-linear", "no-long", "no-mixed"}
)
_LONGEST_CHANGED, _LONGEST_INVENTED = 12, 6
_MOST_INVENTED = 150_000


class Neighbours:
    """New rules are made of the grammar's own variables and the alphabet, in shapes that the forms allow."""

    def __init__(self, grammar: Grammar, alphabet: Sequence[Terminal], forms: Collection[Form]) -> None:
        self._variables = grammar.variables
        # Where a terminal's stand-in and a variable with more words would both do, the stand-in is meant.
        narrowest_first = sorted(
            grammar.variables, key=lambda v: len(grammar.rules_of[v]) or len(grammar.rules)
        )
        self._pools: _Pools = tuple(filter(None, (alphabet, narrowest_first)))
        self._forms = _FORMS_OF_SHAPE.intersection(forms)

    def slips(self, rules: Sequence[Rule]) -> list[Family]:
        """One of the rules is removed, or has two symbols swapped, or one changed, left out or put in."""
        changes = (self._swaps, self._substitutions, self._omissions, self._insertions)
        return [
            *map(Family, rules),
            *(family for change in changes for family in self._changed(rules, change)),
        ]

    def swaps(self, rules: Sequence[Rule]) -> list[Family]:
        return list(self._changed(rules, self._swaps))

    def additions(self) -> list[Family]:
        rights = self._right_sides(len(self._variables))
        return [Family(None, (self._variables, *right)) for right in rights]

    def replacements(self, rules: Sequence[Rule]) -> list[Family]:
        """One of the rules gets any other right side."""
        rights = self._right_sides(len(rules)) if rules else ()
        return [Family(rule, ((rule.left,), *right)) for right in rights for rule in rules]

    def _changed(
        self, rules: Sequence[Rule], change: Callable[[_Pools], Iterator[_Pools]]
    ) -> Iterator[Family]:
        for rule in rules:
            if len(rule.right) <= _LONGEST_CHANGED:
                pools = tuple((symbol,) for symbol in (rule.left, *rule.right))
                yield from (Family(rule, changed) for changed in change(pools) if self._fits(changed[1:]))

    def _right_sides(self, copies: int) -> Iterator[_Pools]:
        """Shortest first, for as many whole lengths as stay within the limit."""
        edits = 0
        for length in range(_LONGEST_INVENTED + 1):
            rights = list(filter(self._fits, product(self._pools, repeat=length)))
            edits += copies * sum(Family(None, right).size for right in rights)
            if edits > _MOST_INVENTED:
                return
            yield from rights

    def _fits(self, right: _Pools) -> bool:
        return _shape_fits(tuple(isinstance(pool[0], Variable) for pool in right), self._forms)

    def _swaps(self, pools: _Pools) -> Iterator[_Pools]:
        for i, j in combinations(range(1, len(pools)), 2):
            if pools[i] != pools[j]:
                yield (*pools[:i], pools[j], *pools[i + 1 : j], pools[i], *pools[j + 1 :])

    def _substitutions(self, pools: _Pools) -> Iterator[_Pools]:
        for i, pool in product(range(1, len(pools)), self._pools):
            yield (*pools[:i], pool, *pools[i + 1 :])
        yield (self._variables, *pools[1:])

    def _omissions(self, pools: _Pools) -> Iterator[_Pools]:
        return ((*pools[:i], *pools[i + 1 :]) for i in range(1, len(pools)))

    def _insertions(self, pools: _Pools) -> Iterator[_Pools]:
        return ((*pools[:i], pool, *pools[i:]) for i, pool in product(range(1, len(pools) + 1), self._pools))


@lru_cache(maxsize=4096)
def _shape_fits(is_variable: tuple[bool, ...], forms: frozenset[Form]) -> bool:
    start = Variable("S")
    right = tuple(Variable("A") if variable else "a" for variable in is_variable)
    return has_forms(Grammar(start, (Rule(start, right),)), forms)
