"""What is wrong with a rule that breaks a form, and which step removes it."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from grader.exercises.report import MOST_VIOLATIONS, Violation
from grader.formal.forms import Fault, Form, Reason
from grader.formal.grammar import Rule
from grader.notation.grammars.writing import write_rule, write_symbol


class _Wording(NamedTuple):
    name: str
    """Completes "a grammar that has ..."."""
    fault: str
    step: str


_STAND_IN = "Replace it by a new variable whose only rule derives {symbol}."
_WORDINGS: dict[Reason, _Wording] = {
    "epsilon": _Wording(
        "ε-rules",
        "This is an ε-rule.",
        "Remove ε-rules: give each rule that uses {symbol} a copy without it.",
    ),
    "epsilon-start-on-right": _Wording(
        "an ε-rule for a start variable that is on a right side",
        "The start variable may have an ε-rule only if it is on no right side, and {symbol} is on one.",
        "Remove ε-rules, after adding a new start variable if ε is to be kept.",
    ),
    "unit": _Wording(
        "unit rules",
        "This is a unit rule.",
        "Remove unit rules: in its place, give {left} the rules that {symbol} leads to.",
    ),
    "long": _Wording(
        "long rules",
        "The right side has {length} symbols.",
        "Split it into rules of two, with new variables.",
    ),
    "mixed": _Wording(
        "terminals beside other symbols", "The terminal {symbol} is not alone on the right side.", _STAND_IN
    ),
    "variable-first": _Wording(
        "rules that begin with a variable",
        "The right side begins with the variable {symbol}, not with a terminal.",
        "Remove any left recursion, then substitute the rules of {symbol} for it.",
    ),
    "later-terminal": _Wording(
        "terminals after the first position",
        "The terminal {symbol} comes after the first position.",
        _STAND_IN,
    ),
    "same-first-terminal": _Wording(
        "rules of a variable that begin alike",
        "An earlier rule of {left} also begins with {symbol}.",
        "Merge the two, and let a new variable choose between what follows.",
    ),
    "same-beginning": _Wording(
        "rules of a variable that can begin alike",
        "An earlier rule of {left} can also begin with {symbol}.",
        "Write what they share once, and let a new variable choose between what follows.",
    ),
    "nongenerating": _Wording(
        "non-generating variables",
        "{symbol} derives no word, so this rule is never of use.",
        "Remove non-generating variables, with every rule that mentions them.",
    ),
    "unreachable": _Wording(
        "unreachable variables",
        "{symbol} cannot be reached from the start variable.",
        "Remove unreachable variables, with their rules.",
    ),
    "cut-off": _Wording(
        "variables reached only through non-generating rules",
        "{symbol} is reached only through rules that derive no word.",
        "Remove non-generating variables first, and unreachable ones after that.",
    ),
    "direct-recursion": _Wording(
        "direct left recursion",
        "The right side begins with {left} itself.",
        "Remove direct left recursion: let a new variable repeat the rest on the right.",
    ),
    "hidden-recursion": _Wording(
        "left recursion behind nullable variables",
        "All that stands before {symbol} can derive ε, so {left} can derive a form that begins with {left}.",
        "Remove ε-rules, and then the left recursion that they hid.",
    ),
    "indirect-recursion": _Wording(
        "indirect left recursion",
        "Through {symbol}, {left} derives a form that begins with {left}.",
        "Substitute the rules of {symbol} for it, then remove the direct left recursion.",
    ),
    "variable-not-last": _Wording(
        "variables that are not at the right end",
        "The variable {symbol} is not at the right end.",
        "Let each variable stand for what is still to come, as a state of an automaton does.",
    ),
    "variable-not-first": _Wording(
        "variables that are not at the left end",
        "The variable {symbol} is not at the left end.",
        "Let each variable stand for what has been read so far, as a state of an automaton does.",
    ),
    "start-on-right": _Wording(
        "its start variable on a right side",
        "The start variable {symbol} is on the right side.",
        "Add a new start variable that derives what {symbol} does.",
    ),
}
FAULT_NAMES: dict[str, str] = {reason: wording.name for reason, wording in _WORDINGS.items()}
FAULT_NAMES["ambiguous"] = "an ambiguous word"


def violations(faults: Mapping[Fault, Form], lines: Mapping[Rule, int]) -> list[Violation]:
    """A violation for each offending rule, in the order of the text, up to MOST_VIOLATIONS."""
    by_rule: dict[Rule, list[Fault]] = defaultdict(list)
    for fault in faults:
        by_rule[fault.rule].append(fault)
    first = sorted(by_rule, key=lambda rule: lines.get(rule, 0))[:MOST_VIOLATIONS]
    return [_violation(by_rule[rule], faults[by_rule[rule][0]], lines.get(rule)) for rule in first]


def _violation(faults: list[Fault], form: Form, line: int | None) -> Violation:
    """Join the faults of one rule into a violation."""
    what = [_filled(_WORDINGS[fault.reason].fault, fault) for fault in faults]
    steps = [_filled(_WORDINGS[fault.reason].step, fault) for fault in faults]
    return Violation(
        form=form,
        line=line,
        rule=write_rule(faults[0].rule),
        message=" ".join(map("{} {}".format, what, steps)),
        brief=" ".join(what),
        reasons=[fault.reason for fault in faults],
    )


def _filled(template: str, fault: Fault) -> str:
    return template.format(
        left=write_symbol(fault.rule.left),
        symbol="" if fault.symbol is None else write_symbol(fault.symbol),
        length=len(fault.rule.right),
    )
