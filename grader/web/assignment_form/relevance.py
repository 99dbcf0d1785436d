"""Which of a kind's keys apply, given the others. static/js/relevance.js hides the fields of the rest."""

from typing import NamedTuple

Condition = dict[str, list[str]]
"""Each of these keys must have one of these values. `given` is the one of the `ways` that is chosen."""


class Relevance(NamedTuple):
    ways: tuple[str, ...]
    """The keys that can each give the task's object. The editor asks which to use."""
    only_if: dict[str, Condition]


_LANGUAGES = ("set", "grammar", "regex", "automaton")
_ASKED_ABOUT = ("grammar", "set", "regex", "automaton", "pda", "machine")
_NFA: Condition = {"answer": ["nfa"]}
_DFA: Condition = {"answer": ["dfa"]}
_ON_GRAMMARS: Condition = {"given": ["grammars"]}
_ON_AUTOMATA: Condition = {"given": ["automata"]}
_NFA_OF_AUTOMATA: Condition = {**_ON_AUTOMATA, "answer": ["", "nfa"], "method": [""]}
_GRAMMAR: Condition = {"answer": ["grammar"]}
_PDA: Condition = {"answer": ["", "pda"]}

RELEVANCE = {
    "regular": Relevance(
        _LANGUAGES,
        {
            "forms": _GRAMMAR,
            "plus": {"answer": ["regex"]},
            "max_states": {"answer": ["nfa", "dfa", "transition-graph"]},
            **dict.fromkeys(("complete", "minimal", "method"), _DFA),
            **dict.fromkeys(("word_edges", "epsilon_moves", "several_starts"), _NFA),
        },
    ),
    "closure": Relevance(
        ("grammars", "automata"),
        {
            **dict.fromkeys(("forms", "empty_word", "start_on_right", "length"), _ON_GRAMMARS),
            **dict.fromkeys(("answer", "alphabet"), _ON_AUTOMATA),
            **dict.fromkeys(("epsilon_moves", "several_starts"), _NFA_OF_AUTOMATA),
            "method": {
                **_ON_AUTOMATA,
                "operation": ["union", "intersection", "complement"],
                "answer": ["", "dfa"],
            },
        },
    ),
    "decide": Relevance(_ASKED_ABOUT, {"word": {"ask": ["member"]}}),
    "words": Relevance((*_ASKED_ABOUT, "grammars"), {}),
    "derivation": Relevance((), {"order": {"answer": ["derivation"]}}),
    "apply": Relevance(
        ("set", "grammar", "pda"),
        {
            **dict.fromkeys(("forms", "then"), _GRAMMAR),
            **dict.fromkeys(("accept", "stack_start"), _PDA),
            "words": {"then": ["", "run", "derivation", "cyk"]},
        },
    ),
    "describe": Relevance(("grammar", "regex", "automaton"), {"allow_expression": {"given": ["regex"]}}),
    "pda": Relevance(
        ("set", "grammar", "pda"),
        {
            "grammar": {"given": ["set", "grammar"]},
            "answer": {"given": ["pda"]},
            **dict.fromkeys(("accept", "stack_start", "deterministic"), _PDA),
        },
    ),
    "turing": Relevance(
        ("set", "grammar", "regex", "machine"),
        {"inputs": {"given": ["machine"]}, "hidden": {"given": ["set", "grammar", "regex"]}},
    ),
    "trace": Relevance(
        ("automaton", "pda", "machine", "grammar"),
        {"run": {"given": ["automaton", "pda", "machine"]}, "prune": {"given": ["grammar"]}},
    ),
}
_WAYS = {
    "automata": "Finite automata",
    "automaton": "A finite automaton",
    "grammar": "A grammar",
    "grammars": "Grammars",
    "machine": "A Turing machine",
    "pda": "A pushdown automaton",
    "regex": "A regular expression",
    "set": "A language in set notation",
}


def way_label(way: str) -> str:
    return _WAYS[way]
