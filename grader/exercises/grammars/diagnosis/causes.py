"""The causes of a wrong language. Each is read off a correction of the repair, so the two always agree."""

from collections.abc import Iterator

from grader.exercises.classic_mistakes import CLASSIC_MISTAKES, named
from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.grammars.diagnosis.lost_rules import LostRules
from grader.exercises.grammars.diagnosis.place import faulty_rule, place
from grader.exercises.grammars.diagnosis.repair_wording import SLIPS, Slip, lines_edited, slip_in
from grader.exercises.grammars.repair import Repair
from grader.exercises.report import Finding
from grader.exercises.wording import quoted, quoted_rule
from grader.formal.grammar import Grammar, Rule, Symbol, Variable
from grader.formal.repair.edits import Edit, applied
from grader.formal.repair.restructuring import is_likely_typo, look_alike
from grader.formal.symbols import variables_in

MOST_CAUSES = 3


def causes(case: Case, repair: Repair) -> list[Finding]:
    """One finding for each slip, which may have taken several corrections to mend."""
    merged: dict[tuple[str, str], Finding] = {}
    for finding in _each_cause(case, repair):
        # A chain is cut short only once, however many variables lie beyond the cut.
        key = (
            finding.code,
            str(finding.lines) if finding.code == "unit-chain-cut-short" else finding.message,
        )
        earlier = merged.get(key, finding)
        merged[key] = finding.model_copy(update={"lines": sorted({*earlier.lines, *finding.lines})})
    # A named mistake says more than a place does.
    mistakes = [finding for finding in merged.values() if finding.code in CLASSIC_MISTAKES]
    explained = {line for finding in mistakes if not finding.replaces for line in finding.lines}
    places = [f for f in merged.values() if f not in mistakes and not explained.issuperset(f.lines)]
    return [*mistakes, *places][:MOST_CAUSES]


def _each_cause(case: Case, repair: Repair) -> Iterator[Finding]:
    additions = [edit for edit in repair.edits if _is_addition(case, edit)]
    lost = None
    if additions and case.carried:
        lost = LostRules(
            case, _as_meant(case, repair), repair.check.grammar, {edit.added[0].left for edit in additions}
        )
    # A rule A -> a may have been added only to make A a stand-in.
    of_reuses = [(Rule(v, (t,)),) for e in repair.edits if e.sort == "stand-in" for v, t in [_reuse(e)]]
    for edit in repair.edits:
        # A new start is for a lost ε, which is a finding of its own.
        if edit.sort != "new-start" and edit.removed not in of_reuses and _is_about_own_text(case, edit):
            loss = lost.cause(edit.added[0]) if lost and edit in additions else None
            yield loss or _named_cause(case, repair, edit) or faulty_rule(case, edit)


def _as_meant(case: Case, repair: Repair) -> Grammar:
    """The answer with its names and helpers put right, so that its rules can be compared with those due."""
    lefts = {rule.left for rule in case.carried}
    kept = (
        e for e in repair.edits if e.sort != "rule" or not any(rule.left in lefts for rule in e.added[:1])
    )
    return applied(kept, case.answer)


def _is_about_own_text(case: Case, edit: Edit) -> bool:
    """False for an edit of what an earlier edit wrote, which the student would not recognise."""
    if edit.removed:
        return any(rule in case.answer.rules for rule in edit.removed)
    return not edit.added or edit.added[0].left in case.answer.rules_of


def _is_addition(case: Case, edit: Edit) -> bool:
    return edit.sort == "rule" and not edit.removed and case.has_rules(edit.added[0].left)


def _named_cause(case: Case, repair: Repair, edit: Edit) -> Finding | None:
    lines = lines_edited(case, edit)
    match edit.sort:
        case "rename":
            return _misspelt(case, edit)
        case "stand-in":
            return _stand_in_reused(case, edit)
        case "start":
            message = (
                f"Your grammar starts at {quoted(case.answer.start)}, but {quoted(*edit.symbols)} is the "
                "variable for the whole language. The start variable's rules go first."
            )
            return named("start-lost", message, lines)
        case "unnest":
            message = (
                f"{quoted_rule(edit.removed[0])} builds a word from the outside in, so whatever else "
                f"{quoted(*edit.symbols)} derives lands in its middle. "
                "In the language, the two parts stand side by side."
            )
            return named("nested-not-concatenated", message, lines)
        case "separate":
            message = f"The rules that {quoted(*edit.symbols)} has from a given grammar mix with its others."
            return place(message, lines)
    if not edit.removed:
        left = edit.added[0].left
        return None if case.has_rules(left) else _without_rules(case, left)
    if (slip := slip_in(edit)) and case.standard.is_shown and _is_slip_of_the_pen(case, repair, edit, slip):
        return named(
            "typo", f"{quoted_rule(edit.removed[0])} looks like a slip of the pen: {SLIPS[slip]}.", lines
        )
    return None


def _is_slip_of_the_pen(case: Case, repair: Repair, edit: Edit, slip: Slip) -> bool:
    """A rule that is nearly one carried over was miscopied. An invented rule may be meant as it is."""
    old, new = edit.removed[0], edit.added[0]
    if len(edit.added) > 1 or any(variable not in case.answer.rules_of for variable in variables_in(new)):
        return False
    if slip == "order" or (slip == "symbol" and all(map(look_alike, old.right, new.right))):
        return True
    if slip == "left":
        return len(case.answer.rules_of[old.left]) > 1 and not case.has_rules(new.left)
    if slip == "length":
        return new in case.standard.reference.rules
    repaired = repair.check.grammar
    without = Grammar(repaired.start, tuple(old if rule == new else rule for rule in repaired.rules))
    return len(case.carried_in(repaired)) > len(case.carried_in(without)) and not any(
        other.sort == "stand-in" for other in repair.edits
    )


def _misspelt(case: Case, edit: Edit) -> Finding | None:
    stray = edit.symbols[0]
    if isinstance(stray, Variable) and not case.has_rules(stray):
        if not is_likely_typo(edit, case.answer):
            return _without_rules(case, stray)
        lack = "has no rules"
    else:
        lack = "is never used" if isinstance(stray, Variable) else "is not in the alphabet"
    message = f"{quoted(stray)} {lack}. It seems to be another of your symbols, spelled differently."
    replaced = ["variable-without-rules", "foreign-terminal"]
    return named("typo", message, case.lines_of(edit.removed), replaces=replaced)


def _without_rules(case: Case, variable: Variable) -> Finding:
    lines, replaced = case.lines_about(variable), ["variable-without-rules"]
    if any(grammar.rules_of.get(variable) for grammar in case.standard.given):
        message = (
            f"You still use {quoted(variable)}, but none of its rules in {case.standard.called} is left."
        )
        return named("rule-lost", message, lines, replaces=replaced)
    message = f"You use {quoted(variable)} but never give it a rule, so no derivation through it can finish."
    return named("helper-without-rules", message, lines, replaces=replaced)


def _reuse(edit: Edit) -> tuple[Variable, Symbol]:
    variable, terminal = edit.symbols
    assert isinstance(variable, Variable)
    return variable, terminal


def _stand_in_reused(case: Case, edit: Edit) -> Finding:
    variable, terminal = _reuse(edit)
    other = next(rule for rule in case.answer.rules_of[variable] if rule.right != (terminal,))
    message = (
        f"You put {quoted(variable)} in place of the terminal {quoted(terminal)}, but it also has the rule "
        f"{quoted_rule(other)}. A stand-in has to be a variable that derives its terminal and nothing else."
    )
    return named("stand-in-reused", message, lines_edited(case, edit))
