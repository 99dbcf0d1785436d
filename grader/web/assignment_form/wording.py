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
    "apply": "Build, then use",
    "choice": "Multiple choice",
    "written": "Written answer",
}
_KEYS = {
    "accept": "It accepts by",
    "allow_expression": "An expression is allowed too",
    "answer": "The student gives",
    "automata": "Automaton",  # Each box gets a number.
    "ask": "What is asked",
    "complete": "It must be complete",
    "counts": "Attempt that counts",
    "deterministic": "It must be deterministic",
    "epsilon_moves": "It may have ε-moves",
    "feedback_after_close": "Feedback after closing",
    "generate": "A different variant for each student",
    "hidden": "Show only the prompt",
    "inputs": "Inputs, if it computes a function",
    "inside": "Words inside",
    "late_penalty": "Late penalty, % a day",
    "length": "Length to compare up to",
    "machine": "Turing machine",
    "max_states": "Most states",
    "max_tapes": "Most tapes",
    "method": "Construction to follow",
    "minimal": "It must be minimal",
    "must_halt": "It must always halt",
    "only_one": "Exactly one option is right",
    "outside": "Words outside",
    "pda": "Pushdown automaton",
    "plus": "In an answer, + means",
    "prune": "Drop hopeless forms",
    "regex": "Regular expression",
    "several_starts": "It may have several start states",
    "solution": "Your own model answer",
    "stack_start": "The stack starts with",
    "start_on_right": "Start variable on right sides",
    "then": "Then the student gives",
    "word_edges": "An edge may read a word",
}
_VALUES: dict[object, str] = {
    True: "Yes",
    False: "No",
    "both": "Final state and empty stack at once",
    "class": "Regular, context-free or neither",
    "context-free": "Context-free",
    "counterexamples": "Verdict and counterexamples",
    "cyk": "CYK table",
    "dfa": "DFA",
    "empty": "Is the language empty?",
    "finite": "Is the language finite?",
    "first": "FIRST sets",
    "follow": "FOLLOW sets",
    "ll1": "LL(1) table",
    "location": "Also where the fault is",
    "machine": "Turing machine",
    "member": "Is a word in the language?",
    "nfa": "NFA",
    "pda": "Pushdown automaton",
    "regex": "Regular expression",
    "repair": "Also how to repair it",
    "subset": "Subset construction",
    "product": "Product construction",
    "tree": "Parse tree",
    "verdict": "Verdict and score",
}
# The grammar is right-linear, so that it suits the kind `regular` too.
PLACEHOLDERS = {
    "attempts": "No limit",
    "automaton": "start: p\nfinal: q\np -a-> p\np -b-> q",
    "automata": "start: p\nfinal: q\np -a-> p\np -b-> q",
    "grammar": "S -> a S | b",
    "grammars": "S -> a S | b",
    "pda": "start: p\naccept by: empty stack\np -> p: a, Z -> ZZ\np -> p: b, Z -> ε",
    "machine": "start: p\nfinal: q\np -> p: a -> X, R\np -> q: _ -> _, S",
    "max_states": "No limit",
    "method": "Any",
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
