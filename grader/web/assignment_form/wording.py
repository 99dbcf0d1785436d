"""The editor's labels for kinds, keys and values. One that is not listed is shown by its own name."""

import re
from typing import get_args

from grader.exercises.wording import qualities
from grader.formal.forms import Form

_KINDS = {
    "transform": "Transform a grammar",
    "language": "Write a grammar",
    "steps": "Convert in stages",
    "closure": "Closure construction",
    "regular": "Regular languages",
    "symbols": "Sets of symbols",
    "cyk": "CYK table",
    "decide": "Yes or no",
    "words": "Words in and out",
    "describe": "Describe as a set",
    "pumping": "Pumping lemma",
    "classify": "Regular, context-free or neither",
    "pda": "Pushdown automaton",
    "turing": "Turing machine",
    "trace": "Trace a run",
    "choice": "Multiple choice",
    "written": "Written answer",
}
_KEYS = {
    "accept": "It accepts by",
    "answer": "The student gives",
    "ask": "What is asked",
    "counts": "Attempt that counts",
    "feedback_after_close": "Feedback after closing",
    "generate": "A different variant for each student",
    "inside": "Words inside",
    "late_penalty": "Late penalty, % a day",
    "length": "Length to compare up to",
    "machine": "Turing machine",
    "max_tapes": "Most tapes",
    "only_one": "Exactly one option is right",
    "outside": "Words outside",
    "pda": "Pushdown automaton",
    "regex": "Regular expression",
    "solution": "Your own model answer",
    "stack_start": "The stack starts with",
    "start_on_right": "Start variable on right sides",
}
_VALUES: dict[object, str] = {
    True: "Yes",
    False: "No",
    "counterexamples": "Verdict and counterexamples",
    "dfa": "DFA",
    "first": "FIRST sets",
    "follow": "FOLLOW sets",
    "location": "Also where the fault is",
    "nfa": "NFA",
    "pda": "Pushdown automaton",
    "regex": "Regular expression",
    "repair": "Also how to repair it",
    "verdict": "Verdict and score",
}
# The grammar is right-linear, so that it suits the kind `regular` too.
PLACEHOLDERS = {
    "attempts": "No limit",
    "automaton": "start: p\nfinal: q\np -a-> p\np -b-> q",
    "grammar": "S -> a S | b",
    "grammars": "S -> a S | b",
    "pda": "start: p\naccept by: empty stack\np -> p: a, Z -> ZZ\np -> p: b, Z -> ε",
    "machine": "start: p\nfinal: q\np -> p: a -> X, R\np -> q: _ -> _, S",
    "regex": "a*b",
}


def kind_label(kind: str) -> str:
    return _KINDS.get(kind) or _spaced(kind)


def key_label(key: str) -> str:
    return _KEYS.get(key) or _spaced(key)


def value_label(value: object) -> str:
    if form := next((form for form in get_args(Form) if form == value), None):
        return capitalised(re.sub(r"^(is|has) (in |its )?", "", qualities([form])))
    return _VALUES.get(value) or _spaced(str(value))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _spaced(name: str) -> str:
    return capitalised(name.replace("_", " ").replace("-", " "))
