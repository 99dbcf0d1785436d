"""Why a variable is, or is not, nullable, generating, reachable or useless."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from grader.exercises.exhibits import Exhibit
from grader.exercises.explanations.derivations import evidence_exhibits
from grader.formal import symbols
from grader.formal.grammar import Grammar, Variable
from grader.formal.parsing import evidence
from grader.notation.grammars.writing import write_rule, write_symbol

_MOST_RULES_NAMED = 4


class Explanation(NamedTuple):
    message: str
    exhibits: Sequence[Exhibit] = ()


def explain_nullable(grammar: Grammar, variable: Variable) -> Explanation:
    name, vanishing = write_symbol(variable), symbols.nullable(grammar)
    if variable in vanishing:
        shown = evidence_exhibits(lambda: evidence.why_nullable(grammar, variable))
        return Explanation(f"{name} is nullable: it derives ε.", shown)
    return Explanation(f"{name} is not nullable: {_obstacles(grammar, variable, vanishing, 'nullable')}.")


def explain_generating(grammar: Grammar, variable: Variable) -> Explanation:
    name, productive = write_symbol(variable), symbols.generating(grammar)
    if variable in productive:
        shown = evidence_exhibits(lambda: evidence.why_generating(grammar, variable))
        return Explanation(f"{name} is generating: it derives a word.", shown)
    passable = {*productive, *grammar.terminals}
    return Explanation(f"{name} is not generating: {_obstacles(grammar, variable, passable, 'generating')}.")


def _obstacles(grammar: Grammar, variable: Variable, passable: Collection[object], quality: str) -> str:
    """Name, for each of the variable's rules, a symbol that keeps it from having the quality."""
    clauses = []
    rules = grammar.rules_of[variable]
    for rule in rules[:_MOST_RULES_NAMED]:
        blocked = [symbol for symbol in rule.right if symbol not in passable]
        symbol = min(blocked, key=lambda symbol: (isinstance(symbol, Variable), symbol == variable))
        if isinstance(symbol, str):
            clauses.append(f"{write_rule(rule)} writes a terminal")
        elif symbol == variable:
            clauses.append(f"{write_rule(rule)} needs {write_symbol(symbol)} again")
        else:
            clauses.append(f"{write_rule(rule)} needs {write_symbol(symbol)}, which is not {quality}")
    if len(rules) > _MOST_RULES_NAMED:
        clauses.append("its other rules are no better")
    return "; ".join(clauses) or "it has no rules"


def explain_reachable(grammar: Grammar, variable: Variable) -> Explanation:
    name = write_symbol(variable)
    if variable == grammar.start:
        return Explanation(f"{name} is reachable: it is the start variable.")
    if variable in symbols.reachable(grammar):
        shown = evidence_exhibits(lambda: evidence.why_reachable(grammar, variable))
        return Explanation(f"{name} is reachable: it occurs in a form derived from the start.", shown)
    users = dict.fromkeys(write_symbol(rule.left) for rule in grammar.rules if variable in rule.right)
    if not users:
        return Explanation(f"{name} is not reachable: it is on no right side.")
    return Explanation(
        f"{name} is not reachable: only rules of {', '.join(users)} use it, and none is ever applied."
    )


def explain_useless(grammar: Grammar, variable: Variable) -> Explanation:
    name = write_symbol(variable)
    if variable not in symbols.useless(grammar):
        shown = evidence_exhibits(lambda: evidence.why_useful(grammar, variable))
        return Explanation(f"{name} is not useless: the derivation of some word uses it.", shown)
    if variable not in symbols.generating(grammar):
        return Explanation(f"{explain_generating(grammar, variable).message} So it is useless.")
    if variable not in symbols.reachable(grammar):
        return Explanation(f"{explain_reachable(grammar, variable).message} So it is useless.")
    return Explanation(
        f"{name} is useless although it is generating and reachable: every form that holds it also holds "
        "a variable that derives no word.",
        evidence_exhibits(lambda: evidence.why_reachable(grammar, variable), "A dead end"),
    )
