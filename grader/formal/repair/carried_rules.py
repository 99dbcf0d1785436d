"""The rules that the textbook's conversion carries over from a given grammar, and where each comes from."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from grader.formal.budget import Budget
from grader.formal.forms import EPSILON_FREE_FORMS, Form
from grader.formal.grammar import Grammar, Rule, SententialForm, Symbol, Variable
from grader.formal.names import FreshVariables
from grader.formal.repair.neighbours import FORMS_WITH_STAND_INS
from grader.formal.symbols import is_unit, nullable
from grader.formal.transformations.epsilon_rules import omissions

_UNIT_FREE_FORMS: frozenset[Form] = frozenset({"cnf", "gnf", "s-grammar", "no-unit"})
_LONGEST_UNFOLDED = 16


class Link(NamedTuple):
    """A given rule, with what is left of its right side once some nullable variables are left out."""

    rule: Rule
    kept: SententialForm

    @property
    def vanished(self) -> list[Variable]:
        right = self.rule.right
        return [
            s for s in dict.fromkeys(right) if isinstance(s, Variable) and right.count(s) > self.kept.count(s)
        ]


def carried_rules(
    given: Grammar, start: Variable, forms: Collection[Form], budget: Budget
) -> dict[Rule, tuple[Link, ...]]:
    """Each rule that is due once ε-rules and unit rules are gone, as far as the forms forbid them.

    With it come the links that lead to it: a shortest chain of unit rules, then the rule that is copied.
    `start` is the answer's start, which may be a new variable.
    """
    optional = () if EPSILON_FREE_FORMS.isdisjoint(forms) else nullable(given)
    links = {
        variable: sorted(
            (
                Link(rule, kept)
                for rule in rules
                for kept in omissions(rule.right, optional, budget)
                if kept != (variable,) and (kept or not optional)
            ),
            key=lambda link: len(link.rule.right) - len(link.kept),
        )
        for variable, rules in given.rules_of.items()
    }
    links.setdefault(start, [Link(Rule(start, (given.start,)), (given.start,))])
    follows_units = not _UNIT_FREE_FORMS.isdisjoint(forms)
    carried: dict[Rule, tuple[Link, ...]] = {}
    for left in links:
        chains: dict[Symbol, tuple[Link, ...]] = {left: ()}
        pending = [left]
        for variable in pending:
            budget.spend(10 * len(links[variable]))
            for link in links[variable]:
                chain, rule = (*chains[variable], link), Rule(left, link.kept)
                if not (follows_units and is_unit(rule)):
                    carried.setdefault(rule, chain)
                elif isinstance(next_ := link.kept[0], Variable) and next_ not in chains:
                    chains[next_] = chain
                    pending.append(next_)
    return carried


class Helpers:
    """An answer's helper variables: the new ones with one rule, and any that stands in for a terminal."""

    def __init__(self, rules: Sequence[Rule], start: Variable, carried: Collection[Rule]) -> None:
        due = Counter(rule.left for rule in carried)

        def is_helper(rule: Rule) -> bool:
            # A given variable that is left with one of its several rules has lost the others.
            is_stand_in = len(rule.right) == 1 and isinstance(rule.right[0], str)
            return rule.left not in due or (is_stand_in and (due[rule.left] == 1 or rule not in carried))

        lone = (
            own[0] for v, own in Grammar(start, tuple(rules)).rules_of.items() if len(own) == 1 and v != start
        )
        self._meanings: dict[Symbol, SententialForm] = {
            rule.left: rule.right for rule in lone if is_helper(rule)
        }
        self._names = {self.unfolded((helper,)): helper for helper in reversed(self._meanings)}

    def unfolded(self, right: SententialForm) -> SententialForm:
        """With each helper replaced by what it stands for, unless that leads too far."""
        form = right
        for _ in range(_LONGEST_UNFOLDED):
            if len(form) > _LONGEST_UNFOLDED:
                break
            if not any(symbol in self._meanings for symbol in form):
                return form
            form = tuple(part for symbol in form for part in self._meanings.get(symbol, (symbol,)))
        return right

    def in_form(self, rule: Rule, forms: Collection[Form], fresh: FreshVariables) -> list[Rule]:
        """The rule, rewritten with stand-ins and in pairs as the forms ask, then any new helpers' rules."""
        right = rule.right
        if len(right) > 1 and not FORMS_WITH_STAND_INS.isdisjoint(forms):
            first = int("gnf" in forms or "s-grammar" in forms)
            stand_ins = (self._names.get((s,), s) if isinstance(s, str) else s for s in right[first:])
            right = (*right[:first], *stand_ins)
        if "cnf" in forms or "no-long" in forms:
            return list(self._in_pairs(rule.left, right, fresh))
        return [Rule(rule.left, right)]

    def _in_pairs(self, left: Variable, right: SententialForm, fresh: FreshVariables) -> Iterator[Rule]:
        while len(right) > 2:
            splits = ((self._name(right[:at]), self._name(right[at:])) for at in range(1, len(right)))
            if pair := next(((one, other) for one, other in splits if one and other), None):
                right = pair
                break
            helper = fresh.numbered()
            yield Rule(left, (right[0], helper))
            left, right = helper, right[1:]
        yield Rule(left, right)

    def _name(self, part: SententialForm) -> Symbol | None:
        return part[0] if len(part) == 1 else self._names.get(self.unfolded(part))
