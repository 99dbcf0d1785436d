"""Which step of a conversion lost a rule that the repair adds, read off where that rule comes from."""

from collections.abc import Container, Sequence

from grader.exercises.classic_mistakes import named
from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.report import Finding
from grader.exercises.wording import listed, quoted, quoted_rule
from grader.formal.grammar import Grammar, Rule, SententialForm, Variable
from grader.formal.parsing.sentential_forms import FormParser
from grader.formal.repair.carried_rules import Helpers, Link


class LostRules:
    """Compares the rules that a conversion should have carried over with those that the student wrote.

    `written` is the answer with its names and helpers put right. A cause speaks only of the `mended`
    variables, to which the repair adds rules.
    """

    def __init__(self, case: Case, written: Grammar, repaired: Grammar, mended: Container[Variable]) -> None:
        self._case = case
        self._helpers = Helpers(repaired.rules, repaired.start, case.carried)
        self._written = written
        self._mended = mended
        self._parser = FormParser(written, case.budget)
        self._origins = {
            Rule(left, self._helpers.unfolded(right)): chain
            for (left, right), chain in reversed(case.carried.items())
        }

    def cause(self, added: Rule) -> Finding | None:
        """None if the rule is not one that the textbook's method carries over."""
        left = added.left
        if not (chain := self._origins.get(Rule(left, self._helpers.unfolded(added.right)))):
            return None
        *units, last = chain
        owner = last.rule.left
        # What the far end of the chain lacks itself was lost before the unit rules were followed.
        if not units:
            return self._lost_at_source(left, last)
        if self._is_given_variable(owner) and not self._has(owner, last.kept):
            return (
                self._lost_at_source(owner, last)
                if owner in self._mended
                else self._lost_on_the_way(left, chain)
            )
        followed = max((n for n in range(1, len(chain)) if self._has_some_of(left, chain[n])), default=0)
        if followed == len(units):
            is_case_omitted = (
                last.vanished and not self._is_given_variable(owner) and self._has(left, last.rule.right)
            )
            return self._case_omitted(left, last) if is_case_omitted else self._not_replaced(left, chain)
        for link in units[followed:]:
            # A unit rule that leaving out ε makes may never have been made.
            source = link.rule.left
            if link.vanished and not (source != left and self._has(source, last.kept)):
                return self._case_omitted(source if source in self._mended else left, link)
        return self._cut_short(left, chain) if len(units) > 1 else self._not_replaced(left, chain)

    def _is_given_variable(self, variable: Variable) -> bool:
        """Whether the answer still has it, and has not put its name to use for a stand-in."""
        return self._case.has_rules(variable) and self._helpers.unfolded((variable,)) == (variable,)

    def _has(self, variable: Variable, right: SententialForm) -> bool:
        return variable in self._written.rules_of and self._parser.derives(variable, right)

    def _has_some_of(self, left: Variable, link: Link) -> bool:
        """Whether `left` has any rule that comes to it only from the variable that this link starts at."""
        return any(
            rule.left == left and chain[-1].rule.left == link.rule.left and self._has(*rule)
            for rule, chain in self._case.carried.items()
        )

    def _lost_at_source(self, variable: Variable, link: Link) -> Finding:
        cases = (rule for rule, chain in self._case.carried.items() if chain[-1].rule == link.rule)
        if link.vanished and any(rule.left == variable and self._has(*rule) for rule in cases):
            return self._case_omitted(variable, link)
        message = (
            f"{quoted(variable)} no longer does all the work that {quoted_rule(link.rule)} does in "
            f"{self._case.standard.called}."
        )
        return named("rule-lost", message, self._case.lines_about(variable))

    def _case_omitted(self, variable: Variable, link: Link) -> Finding:
        names = listed([quoted(vanished) for vanished in link.vanished])
        message = (
            f"{quoted(variable)} lacks a case of {quoted_rule(link.rule)}. Since {names} can derive ε, that "
            "rule needs a copy for every way of leaving out nullable variables."
        )
        return named("epsilon-case-omitted", message, self._case.lines_about(variable))

    def _lost_on_the_way(self, left: Variable, chain: Sequence[Link]) -> Finding:
        last = chain[-1]
        how = f" with {listed([quoted(v) for v in last.vanished])} left out" if last.vanished else ""
        message = (
            f"{_path(left, chain)}, but {quoted(left)} lacks the rule that comes from "
            f"{quoted_rule(last.rule)}{how}."
        )
        return named("epsilon-case-omitted" if how else "rule-lost", message, self._case.lines_about(left))

    def _cut_short(self, left: Variable, chain: Sequence[Link]) -> Finding:
        message = (
            f"{_path(left, chain)}, so {quoted(left)} needs the rules of {quoted(chain[-1].rule.left)} too. "
            "Yours stops before the end of the chain."
        )
        return named("unit-chain-cut-short", message, self._case.lines_about(left))

    def _not_replaced(self, left: Variable, chain: Sequence[Link]) -> Finding:
        message = (
            f"{_path(left, chain)}, so {quoted(left)} needs every rule of {quoted(chain[-1].rule.left)}. "
            "Yours does not have them all."
        )
        return named("unit-rule-not-replaced", message, self._case.lines_about(left))


def _path(left: Variable, chain: Sequence[Link]) -> str:
    steps = quoted(left, *(link.rule.left for link in chain[1:]), between=" => ")
    made = any(link.vanished for link in chain[:-1])
    return f"{'Once the ε-rules are gone, unit' if made else 'Unit'} rules give {steps}"
