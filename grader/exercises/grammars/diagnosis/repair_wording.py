"""Putting a repair into words, and telling when it undoes a slip of the pen."""

from typing import Literal

from grader.exercises.classic_mistakes import named
from grader.exercises.exhibits import Exhibit, GrammarExhibit
from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.grammars.diagnosis.repair_search import Repair
from grader.exercises.report import Finding
from grader.exercises.wording import counted, quoted, quoted_rule
from grader.formal.grammar import Grammar, Rule, Symbol, Variable
from grader.formal.repair.edits import Edit

Slip = Literal["left", "symbol", "order", "length"]

_MOST_RULES_SHOWN = 30
_SLIPS: dict[Slip, str] = {
    "left": "it seems to belong to another variable",
    "symbol": "one symbol on its right side is not the right one",
    "order": "its symbols are right, but not their order",
    "length": "it has the wrong number of symbols",
}


def repair_finding(case: Case, repair: Repair) -> Finding:
    edit = repair.edit
    exhibits: list[Exhibit] = []
    if edit.added and _would_give_away(case, edit.added):
        advice = f"{_outline(edit.removed, edit.added)} Once you have found the right rule"
    else:
        advice, exhibits = f"{_instruction(edit)} With that", _before_and_after(case.answer, edit)
    return Finding(
        code="repair",
        level="repair",
        title="A repair",
        message=f"{advice}, your grammar {_assurance(case, repair)}.",
        lines=lines_edited(case, edit),
        exhibits=exhibits,
        replaces=["faulty-rule"],
    )


def slip_of_the_pen(case: Case, repair: Repair) -> Finding | None:
    """Only where rules are carried over from a given grammar: an invented rule may be meant as it is."""
    removed, added = repair.edit
    if not (removed and added and case.standard.is_shown) or (slip := _slip(removed, added)) is None:
        return None
    if slip == "length" and added not in case.standard.reference.rules:
        return None
    message = f"{quoted_rule(removed)} looks like a slip of the pen: {_SLIPS[slip]}."
    return named("typo", message, case.lines_of([removed]))


def only_moves_symbols(edit: Edit) -> bool:
    """Then a slip of the pen is the simplest explanation, whatever else the evidence would fit."""
    return bool(edit.removed and edit.added and _slip(edit.removed, edit.added) in ("order", "left"))


def lines_edited(case: Case, edit: Edit) -> list[int]:
    if edit.removed:
        return case.lines_of([edit.removed])
    assert edit.added
    return case.lines_about(edit.added.left)[-1:]


def _slip(old: Rule, new: Rule) -> Slip | None:
    if old.left != new.left:
        return "left"
    if len(old.right) != len(new.right):
        short, long = sorted((old.right, new.right), key=len)
        return "length" if any(long[:i] + long[i + 1 :] == short for i in range(len(long))) else None
    changed = [(a, b) for a, b in zip(old.right, new.right, strict=True) if a != b]
    if len(changed) == 2 and changed[0] == changed[1][::-1]:
        return "order"
    return "symbol" if len(changed) == 1 else None


def _instruction(edit: Edit) -> str:
    removed, added = edit
    if removed and added:
        return f"Change {quoted_rule(removed)} to {quoted_rule(added)}."
    rule = removed or added
    assert rule
    return f"{'Remove' if removed else 'Add'} the rule {quoted_rule(rule)}."


def _outline(removed: Rule | None, added: Rule) -> str:
    if removed is None:
        return f"Give {quoted(added.left)} one more rule."
    if slip := _slip(removed, added):
        return f"Change {quoted_rule(removed)}: {_SLIPS[slip]}."
    return f"Give {quoted_rule(removed)} another right side, of {counted(len(added.right), 'symbol')}."


def _would_give_away(case: Case, rule: Rule) -> bool:
    """The search knows only the language, but in a small grammar it can hit on a rule of the hidden one."""
    hidden = () if case.standard.given else case.standard.reference.rules
    return _pattern(rule) in map(_pattern, hidden)


def _pattern(rule: Rule) -> list[Symbol | int]:
    """The rule, with the names of its variables left out."""
    symbols = (rule.left, *rule.right)
    return [symbols.index(symbol) if isinstance(symbol, Variable) else symbol for symbol in symbols]


def _before_and_after(answer: Grammar, edit: Edit) -> list[Exhibit]:
    """The rules of the variables that the edit touches."""
    lefts = [rule.left for rule in edit if rule]
    before = Grammar(lefts[0], tuple(rule for rule in answer.rules if rule.left in lefts))
    if len(before.rules) > _MOST_RULES_SHOWN:
        return []
    return [GrammarExhibit.of(edit.applied_to(before), before=before)]


def _assurance(case: Case, repair: Repair) -> str:
    if repair.comparison.proved:
        language = "is proved to derive the right words"
    else:
        language = f"derives the right words up to length {repair.comparison.checked_length}"
    if not repair.check.ok:
        return f"{language}, though its form still needs work"
    return f"has the right form and {language}" if case.standard.forms else language
