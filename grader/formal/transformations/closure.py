"""The constructions that show context-free languages closed under the regular operations and reversal."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from grader.formal.grammar import Grammar, Rule, SententialForm, Variable
from grader.formal.names import FreshVariables

Operation = Literal["union", "concatenation", "star", "reverse"]


@dataclass(frozen=True)
class Construction:
    renamings: tuple[Mapping[Variable, Variable], ...]
    """For each grammar, the new names of the variables that clash with an earlier grammar's."""
    operands: tuple[Grammar, ...]
    """The grammars after renaming, so that no two share a variable."""
    grammar: Grammar


def construct(operation: Operation, grammars: Sequence[Grammar]) -> Construction:
    """Build a grammar for the operation's result, after renaming any variables that the grammars share.

    Star and reverse take one grammar. Union and concatenation take any number.
    """
    fresh = FreshVariables(*grammars)
    taken: set[Variable] = set()
    renamings = []
    for grammar in grammars:
        renamings.append({old: fresh.numbered(old.name) for old in grammar.variables if old in taken})
        taken.update(grammar.variables)
    operands = tuple(map(_renamed, grammars, renamings))
    result = mirror(operands[0]) if operation == "reverse" else join(operation, operands, fresh.named("Z"))
    return Construction(tuple(renamings), operands, result)


def join(operation: Operation, operands: Sequence[Grammar], start: Variable) -> Grammar:
    """Combine the operands under a new start variable. They must share no variable."""
    starts = tuple(operand.start for operand in operands)
    rights: Mapping[Operation, list[SententialForm]] = {
        "union": [(old,) for old in starts],
        "concatenation": [starts],
        "star": [(*starts, start), ()],
    }
    inherited = (rule for operand in operands for rule in operand.rules)
    return Grammar(start, (*(Rule(start, right) for right in rights[operation]), *inherited))


def mirror(grammar: Grammar) -> Grammar:
    """Reverse every right side, which gives a grammar for the reversed words."""
    return Grammar(grammar.start, tuple(Rule(left, right[::-1]) for left, right in grammar.rules))


def _renamed(grammar: Grammar, names: Mapping[Variable, Variable]) -> Grammar:
    rules = (
        Rule(names.get(left, left), tuple(s if isinstance(s, str) else names.get(s, s) for s in right))
        for left, right in grammar.rules
    )
    return Grammar(names.get(grammar.start, grammar.start), tuple(rules))
