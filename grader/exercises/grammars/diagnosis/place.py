"""Where in the answer the language goes wrong."""

from collections.abc import Iterator
from itertools import chain

from grader.exercises.classic_mistakes import named
from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.grammars.diagnosis.repair_search import rules_in
from grader.exercises.grammars.diagnosis.repair_wording import lines_edited
from grader.exercises.report import Finding
from grader.exercises.wording import quoted, quoted_rule, quoted_word
from grader.formal.components import components
from grader.formal.forms import EPSILON_FREE_FORMS
from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.names import FreshVariables
from grader.formal.repair.edits import Edit
from grader.formal.repair.short_words import Example
from grader.formal.symbols import nullable, reachable, variables_in

_TITLE = "Where it goes wrong"


def place(message: str, lines: list[int], code: str = "faulty-rule") -> Finding:
    return Finding(code=code, level="location", title=_TITLE, message=message, lines=lines)


def place_without_repair(case: Case) -> list[Finding]:
    """For an answer that has most words right, but no repair."""
    answer, given = case.answer, case.standard.reference
    is_another_given = case.standard.is_shown and answer.start in given.variables[1:]
    if is_another_given and given.start not in answer.variables and not case.change_in(answer.start, answer):
        message = (
            f"{quoted(given.start)}, the start variable of {case.standard.called}, is gone. Your grammar "
            f"starts at {quoted(answer.start)}, and so has only the words of {quoted(answer.start)}."
        )
        return [named("start-lost", message, case.lines_about(answer.start)[:1])]
    if changed := _changed_variable(case):
        return [place(_change(case, *changed), case.lines_about(changed[0]), "variable-changed")]
    return list(filter(None, [_harmful_rule(case)]))


def _changed_variable(case: Case) -> tuple[Variable, Example] | None:
    """The deepest variable that the answer shares with the given grammar and whose words are not the same.

    Variables that use each other are equally deep. Of those it takes the one with the shortest such word,
    since the others' wrong words are built around it.
    """
    given = case.standard.reference
    changed = dict(_changed_variables(case))
    group = components(
        {v: [u for r in rules for u in variables_in(r)] for v, rules in given.rules_of.items()}
    )

    def is_deepest(variable: Variable) -> bool:
        below = reachable(Grammar(variable, given.rules))
        return all(group[other] == group[variable] for other in changed if other in below)

    deepest = [variable for variable in reversed(changed) if is_deepest(variable)]
    if not deepest:
        return None
    variable = min(deepest, key=lambda variable: len(changed[variable].word))
    return variable, changed[variable]


def _change(case: Case, variable: Variable, example: Example) -> str:
    name, word, given = quoted(variable), quoted_word(example.word), case.standard.called
    if example.belongs:
        return f"{name} derives {word} in {given}, but no longer does."
    return f"{name} derives {word}, which it does not in {given}."


def _harmful_rule(case: Case) -> Finding | None:
    """A rule that brings in wrong short words and no right ones."""
    tree = case.extra_tree()
    for rule in reversed(rules_in(tree) if tree else ()):
        if case.is_improved_by(Edit((rule,), ()).applied_to(case.answer)):
            message = (
                f"Among short words, {quoted_rule(rule)} brings in wrong ones and no right one needs it."
            )
            return place(message, case.lines_of([rule]))
    return None


def faulty_rule(case: Case, edit: Edit) -> Finding:
    """Where a correction falls, for one that fits no named mistake."""
    left = (edit.removed or edit.added)[0].left
    message = (
        f"The rule {quoted_rule(edit.removed[0])} is at fault."
        if edit.removed
        else f"{quoted(left)} lacks a rule."
    )
    code = "faulty-rule"
    is_given = left in case.shared_variables and left != case.answer.start
    if is_given and (example := case.change_in(left, case.answer)) and example.belongs != bool(edit.removed):
        code, message = "variable-changed", f"{_change(case, left, example)} {message}"
    return place(message, lines_edited(case, edit), code)


def _changed_variables(case: Case) -> Iterator[tuple[Variable, Example]]:
    was_nullable, is_nullable = nullable(case.standard.reference), nullable(case.answer)
    may_keep_epsilon = EPSILON_FREE_FORMS.isdisjoint(case.standard.forms)
    for variable in case.shared_variables:
        lost, gained = variable in was_nullable - is_nullable, variable in is_nullable - was_nullable
        if gained or (lost and may_keep_epsilon):
            example: Example | None = Example((), belongs=lost)
        else:
            example = case.change_in(variable, case.answer)
        if example and _matters(case, variable):
            yield variable, example


def _matters(case: Case, variable: Variable) -> bool:
    """Whether a counterexample goes away when the variable gets back its words.

    If none does, it has only lost ε along with the ε-rules, or its name has been put to another use.
    """
    given, answer = case.standard.reference, case.answer
    fresh = FreshVariables(given, answer)
    copies = {original: fresh.numbered() for original in given.variables}
    copied = (
        Rule(copies[left], tuple(copies[s] if isinstance(s, Variable) else s for s in right))
        for left, right in given.rules
    )
    kept = (rule for rule in answer.rules if rule.left != variable)
    grafted = Grammar(answer.start, tuple(chain(kept, [Rule(variable, (copies[variable],))], copied)))
    return any(case.words.derives(grafted, word) == belongs for word, belongs in case.examples)
