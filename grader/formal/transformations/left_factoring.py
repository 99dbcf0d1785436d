"""Left factoring, as in Aho, Lam, Sethi and Ullman."""

from itertools import takewhile

from grader.formal.grammar import Grammar, Rule, SententialForm, Variable
from grader.formal.names import FreshVariables
from grader.formal.transformations.trace import Trace, rewrite


def left_factor(grammar: Grammar, *, trace: Trace | None = None) -> Grammar:
    """Make A -> a B | a C into A -> a A1 and A1 -> B | C, until no two rules of a variable begin alike."""
    fresh, rules = FreshVariables(grammar), list[Rule]()
    pending: list[tuple[Variable, list[SententialForm]]] = [
        (variable, [rule.right for rule in grammar.rules_of[variable]]) for variable in grammar.variables
    ]
    for variable, rights in pending:
        by_beginning: dict[SententialForm, list[SententialForm]] = {}
        for right in rights:
            by_beginning.setdefault(right[:1], []).append(right)
        for alike in by_beginning.values():
            if len(alike) == 1:
                rules.append(Rule(variable, alike[0]))
                continue
            shared = len(list(takewhile(lambda column: len(set(column)) == 1, zip(*alike, strict=False))))
            rest = fresh.numbered(variable.name)
            rules.append(Rule(variable, (*alike[0][:shared], rest)))
            pending.append((rest, [right[shared:] for right in alike]))
    return rewrite(grammar, rules, "left-factor", trace)
