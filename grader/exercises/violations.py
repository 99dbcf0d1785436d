"""What is wrong with a rule that breaks a form, and which step removes it."""

from collections import defaultdict
from collections.abc import Mapping

from grader.exercises.report import Violation
from grader.formal.forms import Fault, Form, Reason
from grader.formal.grammar import Rule
from grader.notation.writing import write_rule, write_symbol

MOST_LISTED = 50

_MESSAGES: dict[Reason, str] = {
    "epsilon": "This is an ε-rule. Remove ε-rules: give each rule that uses {symbol} a copy without it.",
    "epsilon-start-on-right": "The start variable may have an ε-rule only if it is on no right side, "
    "and {symbol} is on one. Remove ε-rules, after adding a new start variable if ε is to be kept.",
    "unit": "This is a unit rule. Remove unit rules: give {left} the rules that {symbol} leads to instead.",
    "long": "The right side has {length} symbols. Split it into rules of two, with new variables.",
    "mixed": "The terminal {symbol} is not alone on the right side. "
    "Replace it by a new variable whose only rule derives {symbol}.",
    "variable-first": "The right side begins with the variable {symbol}, not with a terminal. "
    "Remove any left recursion, then substitute the rules of {symbol} for it.",
    "later-terminal": "The terminal {symbol} comes after the first position. "
    "Replace it by a new variable whose only rule derives {symbol}.",
    "same-first-terminal": "An earlier rule of {left} also begins with {symbol}. "
    "Merge the two, and let a new variable choose between what follows.",
    "nongenerating": "{symbol} derives no word, so this rule is never of use. "
    "Remove non-generating variables, with every rule that mentions them.",
    "unreachable": "{symbol} cannot be reached from the start variable. "
    "Remove unreachable variables, with their rules.",
    "cut-off": "{symbol} is reached only through rules that derive no word. "
    "Remove non-generating variables first, and unreachable ones after that.",
    "direct-recursion": "The right side begins with {left} itself. "
    "Remove direct left recursion: let a new variable repeat the rest on the right.",
    "hidden-recursion": "All that stands before {symbol} can derive ε, so {left} can derive a form that "
    "begins with {left}. Remove ε-rules, and then the left recursion that they hid.",
    "indirect-recursion": "Through {symbol}, {left} derives a form that begins with {left}. "
    "Substitute the rules of {symbol} for it, then remove the direct left recursion.",
    "variable-not-last": "The variable {symbol} is not at the right end. "
    "Let each variable stand for what is still to come, as a state of an automaton does.",
    "variable-not-first": "The variable {symbol} is not at the left end. "
    "Let each variable stand for what has been read so far, as a state of an automaton does.",
    "start-on-right": "The start variable {symbol} is on the right side. "
    "Add a new start variable that derives what {symbol} does.",
}

# Each completes "a grammar that has ...".
FAULT_NAMES = {
    "epsilon": "ε-rules",
    "epsilon-start-on-right": "an ε-rule for a start variable that is on a right side",
    "unit": "unit rules",
    "long": "long rules",
    "mixed": "terminals beside other symbols",
    "variable-first": "rules that begin with a variable",
    "later-terminal": "terminals after the first position",
    "same-first-terminal": "rules of a variable that begin alike",
    "nongenerating": "non-generating variables",
    "unreachable": "unreachable variables",
    "cut-off": "variables reached only through non-generating rules",
    "direct-recursion": "direct left recursion",
    "hidden-recursion": "left recursion behind nullable variables",
    "indirect-recursion": "indirect left recursion",
    "variable-not-last": "variables that are not at the right end",
    "variable-not-first": "variables that are not at the left end",
    "start-on-right": "its start variable on a right side",
    "ambiguous": "an ambiguous word",
}


def violations(faults: Mapping[Fault, Form], lines: Mapping[Rule, int]) -> list[Violation]:
    """One for each offending rule, in the order of the text, up to MOST_LISTED."""
    by_rule: dict[Rule, list[Fault]] = defaultdict(list)
    for fault in faults:
        by_rule[fault.rule].append(fault)
    return [
        Violation(
            form=faults[by_rule[rule][0]],
            line=lines.get(rule),
            rule=write_rule(rule),
            message=" ".join(map(_message, by_rule[rule])),
            reasons=[fault.reason for fault in by_rule[rule]],
        )
        for rule in sorted(by_rule, key=lambda rule: lines.get(rule, 0))[:MOST_LISTED]
    ]


def _message(fault: Fault) -> str:
    return _MESSAGES[fault.reason].format(
        left=write_symbol(fault.rule.left),
        symbol="" if fault.symbol is None else write_symbol(fault.symbol),
        length=len(fault.rule.right),
    )
