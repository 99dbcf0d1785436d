"""The edits of one rule that are worth trying on a grammar, in families."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, product

from grader.formal.forms import EPSILON_FREE_FORMS, Form, has_forms
from grader.formal.grammar import Grammar, Rule, SententialForm, Terminal, Variable
from grader.formal.names import FreshVariables
from grader.formal.repair.edits import Family, Pools
from grader.formal.symbols import start_is_on_right

FORMS_WITH_STAND_INS: frozenset[Form] = frozenset({"cnf", "gnf", "s-grammar", "no-mixed"})
# Whether a rule meets these depends only on where it has variables and where terminals.
_FORMS_OF_SHAPE: frozenset[Form] = FORMS_WITH_STAND_INS | {
    "no-unit",
    "right-linear",
    "left-linear",
    "no-long",
}
_LONGEST_CHANGED, _LONGEST_INVENTED = 12, 6


class Neighbours:
    """New rules are made of the grammar's own variables and the alphabet, in shapes that the forms allow.

    Where the forms call for stand-ins, `spare_rules` has one for each terminal that lacks one.
    """

    def __init__(
        self, grammar: Grammar, alphabet: Sequence[Terminal], forms: Collection[Form], fresh: FreshVariables
    ) -> None:
        self._grammar = grammar
        self._forms = _FORMS_OF_SHAPE.intersection(forms)
        self._is_epsilon_free = not EPSILON_FREE_FORMS.isdisjoint(forms)
        stood_for = {rules[0].right for rules in grammar.rules_of.values() if len(rules) == 1}
        # A variable with no rules may be the stand-in that is lacking.
        has_gaps = not all(grammar.rules_of.values())
        lacking = (
            []
            if has_gaps or FORMS_WITH_STAND_INS.isdisjoint(forms)
            else [t for t in alphabet if (t,) not in stood_for]
        )
        self.spare_rules = [Rule(fresh.numbered("T"), (terminal,)) for terminal in lacking]
        # Where a terminal's stand-in and a variable with more words would both do, the stand-in is meant.
        narrowest_first = sorted(
            grammar.variables, key=lambda v: len(grammar.rules_of[v]) or len(grammar.rules)
        )
        has_empty_rule = self._is_epsilon_free and Rule(grammar.start, ()) in grammar.rules
        if "no-start-on-right" in forms or (has_empty_rule and not start_is_on_right(grammar)):
            narrowest_first.remove(grammar.start)
        self._pools = self._pools_of(alphabet, narrowest_first)
        self._with_spares = self._pools_of(
            alphabet, [*narrowest_first, *(rule.left for rule in self.spare_rules)]
        )

    def slips(self, rules: Sequence[Rule]) -> list[Family]:
        """One of the rules has two symbols swapped, or one changed, left out or put in."""
        changes = (self._swaps, self._substitutions, self._omissions, self._insertions)
        return [family for change in changes for family in self._changed(rules, change)]

    def new_stand_ins(self) -> list[Family]:
        """A spare stand-in takes the place of a variable that derives its terminal among other words."""
        rules = self._grammar.rules
        spares = {spare.right: spare.left for spare in self.spare_rules}
        reusable = [(left, spares[right]) for left, right in rules if right in spares]
        return [
            Family(rule, tuple((s,) for s in (rule.left, *rule.right[:at], spare, *rule.right[at + 1 :])))
            for variable, spare in reusable
            for rule in rules
            for at, symbol in enumerate(rule.right)
            if symbol == variable and self.allows(rule.right)
        ]

    def terminals_replaced(self) -> list[Family]:
        """A spare stand-in takes the place of its terminal."""
        spares = {spare.right[0]: spare.left for spare in self.spare_rules}
        changed = (
            (rule, (*rule.right[:1], *(spares.get(s, s) for s in rule.right[1:])))
            for rule in self._grammar.rules
        )
        return [
            Family(rule, tuple((s,) for s in (rule.left, *right)))
            for rule, right in changed
            if right != rule.right and self.allows(right)
        ]

    def additions(self, variables: Sequence[Variable], most: int) -> list[Family]:
        """One of the variables gets a rule. Right sides are as long as about `most` edits allow."""
        rights = self._right_sides(len(variables), most) if variables else ()
        return [Family(None, (variables, *right)) for right in rights]

    def replacements(self, rules: Sequence[Rule], most: int) -> list[Family]:
        """One of the rules gets any other right side."""
        rights = self._right_sides(len(rules), most) if rules else ()
        return [Family(rule, ((rule.left,), *right)) for right in rights for rule in rules]

    def empty_word_rules(self) -> list[Family]:
        """The start gets the one ε-rule that an ε-free form allows, perhaps in place of another rule."""
        start = self._grammar.start
        if not self._is_epsilon_free or start_is_on_right(self._grammar):
            return []
        return [Family(rule, ((start,),)) for rule in (None, *self._grammar.rules_of[start])]

    def allows(self, right: SententialForm) -> bool:
        return self._fits(tuple((symbol,) for symbol in right))

    def _pools_of(self, alphabet: Sequence[Terminal], variables: Sequence[Variable]) -> Pools:
        """Terminals and variables are kept apart only where a form tells them apart."""
        return tuple(filter(None, (alphabet, variables))) if self._forms else ([*alphabet, *variables],)

    def _changed(self, rules: Sequence[Rule], change: Callable[[Pools], Iterator[Pools]]) -> Iterator[Family]:
        for rule in rules:
            if len(rule.right) <= _LONGEST_CHANGED:
                pools = tuple((symbol,) for symbol in (rule.left, *rule.right))
                yield from (Family(rule, changed) for changed in change(pools) if self._fits(changed[1:]))

    def _right_sides(self, copies: int, most: int) -> Iterator[Pools]:
        """Shortest first, for as many whole lengths as stay within the limit."""
        edits = 0
        for length in range(3 if self._forms & {"cnf", "no-long"} else _LONGEST_INVENTED + 1):
            rights = list(filter(self._fits, product(self._with_spares, repeat=length)))
            edits += copies * sum(Family(None, right).size for right in rights)
            if edits > most:
                return
            yield from rights

    def _fits(self, right: Pools) -> bool:
        if not right:
            return not self._is_epsilon_free
        return not self._forms or _shape_fits(tuple([isinstance(p[0], Variable) for p in right]), self._forms)

    def _swaps(self, pools: Pools) -> Iterator[Pools]:
        for i, j in combinations(range(1, len(pools)), 2):
            if pools[i] != pools[j]:
                yield (*pools[:i], pools[j], *pools[i + 1 : j], pools[i], *pools[j + 1 :])

    def _substitutions(self, pools: Pools) -> Iterator[Pools]:
        for i, pool in product(range(1, len(pools)), self._pools):
            yield (*pools[:i], pool, *pools[i + 1 :])
        yield (self._grammar.variables, *pools[1:])

    def _omissions(self, pools: Pools) -> Iterator[Pools]:
        return ((*pools[:i], *pools[i + 1 :]) for i in range(1, len(pools)))

    def _insertions(self, pools: Pools) -> Iterator[Pools]:
        return ((*pools[:i], pool, *pools[i:]) for i, pool in product(range(1, len(pools) + 1), self._pools))


@lru_cache(maxsize=4096)
def _shape_fits(is_variable: tuple[bool, ...], forms: frozenset[Form]) -> bool:
    start = Variable("S")
    right = tuple(Variable("A") if variable else "a" for variable in is_variable)
    return has_forms(Grammar(start, (Rule(start, right),)), forms)
