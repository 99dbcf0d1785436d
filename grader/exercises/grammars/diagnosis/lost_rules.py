"""Which step of a conversion lost a word, read off the word's parse tree in the given grammar.

Without ε-rules and unit rules, a tree loses its empty branches, and each chain of only children shrinks to
one node. The deepest such node that the answer cannot match shows the rule that it lacks and the step that
should have made that rule.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from grader.exercises.classic_mistakes import named
from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.report import Finding
from grader.exercises.wording import listed, quoted, quoted_rule, quoted_word
from grader.formal.grammar import Grammar, ParseTree, Rule, SententialForm, Variable
from grader.formal.names import FreshVariables
from grader.formal.parsing.cyk import parse_tree
from grader.formal.parsing.sentential_forms import FormParser
from grader.formal.symbols import is_unit, nullable
from grader.formal.transformations.epsilon_rules import omissions

_MOST_NODES = 500


class _Link(NamedTuple):
    """A rule as the tree uses it: `kept` is its right side without the variables that derive ε there."""

    rule: Rule
    kept: SententialForm
    vanished: tuple[Variable, ...] = ()


def lost_rule(case: Case) -> Finding | None:
    given, answer = case.standard.reference, case.answer
    tree = case.missing and case.standard.is_shown and parse_tree(given, case.missing, case.budget)
    if not tree or sum(1 for _ in tree.preorder()) > _MOST_NODES:
        return None
    for top, chain in reversed(list(_chains(tree))):
        if top is tree and answer.start != given.start and case.has_rules(given.start):
            chain = [_Link(Rule(answer.start, (given.start,)), (given.start,)), *chain]
        left = answer.start if top is tree else top.variable
        if case.has_rules(left) and not case.own_forms.derives(left, top.word):
            lacking = Rule(left, top.word)
            if case.is_improved_by(Grammar(answer.start, (*answer.rules, lacking))):
                found = _explained(case, left, chain)
                loss = f"That is why {quoted(left)} no longer derives {quoted_word(top.word)}."
                return found.model_copy(update={"message": f"{found.message} {loss}"})
    return None


def _chains(tree: ParseTree) -> Iterator[tuple[ParseTree, list[_Link]]]:
    """Cut the tree into chains of unit steps, parents first, each with the node at its top.

    Branches that derive ε are ignored. A chain ends where the tree branches or reaches a terminal.
    """
    tops = [tree]
    for top in tops:
        chain, node = [], top
        while True:
            kept = [child for child in node.children if isinstance(child, str) or child.word]
            vanished = (
                child.variable for child in node.children if isinstance(child, ParseTree) and not child.word
            )
            symbols = tuple(child if isinstance(child, str) else child.variable for child in kept)
            chain.append(_Link(node.rule, symbols, tuple(dict.fromkeys(vanished))))
            if len(kept) > 1 or isinstance(kept[0], str):
                break
            node = kept[0]
        tops += [child for child in kept if isinstance(child, ParseTree)]
        yield top, chain


def _explained(case: Case, left: Variable, chain: list[_Link]) -> Finding:
    last, needed = chain[-1], chain[-1].kept
    reached, stop = _how_far(case, left, chain)
    if stop is None:
        owner = last.rule.left
        if len(chain) > 1 and case.own_forms.derives(owner, needed):
            return _not_replaced(case, left, chain)
        if last.vanished:
            cases = omissions(last.rule.right, nullable(case.standard.reference), case.budget)
            for variable, form in product((owner, left), cases):
                if len(form) > len(needed) and case.own_forms.derives(variable, form):
                    return _case_omitted(case, variable, last)
        return _not_replaced(case, left, chain) if len(chain) > 1 else _lost(case, left, last.rule)

    for link in chain[reached:stop]:
        # Removing ε-rules makes a unit rule here. If the answer shows no sign of it, that step is at fault.
        owner = left if link is chain[0] else link.rule.left
        if link.vanished and not case.own_forms.derives(owner, needed):
            is_known = case.has_rules(owner) and case.own_forms.derives(owner, link.rule.right)
            return _case_omitted(case, owner, link) if is_known else _lost(case, left, link.rule)
    return _cut_short(case, left, chain[: stop + 1]) if stop > 1 else _not_replaced(case, left, chain[:2])


def _how_far(case: Case, left: Variable, chain: list[_Link]) -> tuple[int, int | None]:
    """How far along the chain the student copied rules to `left`.

    Returns the index of the last link with some rule copied, and of the next link with rules to copy, or None
    if there is none.
    """
    given = case.standard.reference
    vanishing = nullable(given)
    earlier: list[Rule] = []
    top = FreshVariables(given, case.answer).numbered()
    copied = {}
    for number, link in enumerate(chain):
        rights = [rule.right for rule in given.rules_of.get(link.rule.left, ())]
        forms = dict.fromkeys(form for right in rights for form in omissions(right, vanishing, case.budget))
        own = [Rule(top, form) for form in forms if form and not is_unit(Rule(top, form))]
        # Only right sides that the earlier links cannot derive show that this link was followed.
        without = FormParser(Grammar(top, (*earlier, *case.answer.rules)), case.budget)
        if telling := [form for _, form in own if not without.derives(top, form)]:
            copied[number] = any(case.own_forms.derives(left, form) for form in telling)
        earlier += own
    reached = max((number for number in copied if copied[number]), default=0)
    return reached, next((number for number in copied if number > reached), None)


def _case_omitted(case: Case, left: Variable, link: _Link) -> Finding:
    names = listed([quoted(variable) for variable in link.vanished])
    message = (
        f"{names} can derive ε, so {quoted_rule(link.rule)} needs a copy for every way of leaving out "
        f"nullable variables. {quoted(left)} lacks one of those cases."
    )
    return named("epsilon-case-omitted", message, case.lines_about(left))


def _cut_short(case: Case, left: Variable, chain: list[_Link]) -> Finding:
    end = quoted(chain[-1].rule.left)
    message = (
        f"{_path(left, chain)}, so {quoted(left)} needs the rules of {end} too. "
        "Yours stops before the end of the chain."
    )
    return named("unit-chain-cut-short", message, case.lines_about(left))


def _not_replaced(case: Case, left: Variable, chain: list[_Link]) -> Finding:
    end = quoted(chain[-1].rule.left)
    message = (
        f"{_path(left, chain)}, so {quoted(left)} needs every rule of {end}. Yours does not have them all."
    )
    return named("unit-rule-not-replaced", message, case.lines_about(left))


def _lost(case: Case, left: Variable, rule: Rule) -> Finding:
    message = f"Nothing here does all the work that {quoted_rule(rule)} does in {case.standard.called}."
    return named("rule-lost", message, case.lines_about(left))


def _path(left: Variable, chain: list[_Link]) -> str:
    steps = quoted(left, *(link.rule.left for link in chain[1:]), between=" => ")
    made = any(link.vanished for link in chain[:-1])
    return f"{'Once the ε-rules are gone, unit' if made else 'Unit'} rules give {steps}"
