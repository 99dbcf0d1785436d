"""The help page says only what the readers do."""

from functools import partial

import pytest

from grader.notation.answers.cyk_tables import read_cyk_table
from grader.notation.answers.derivations import read_derivations
from grader.notation.answers.lookahead import read_lookaheads
from grader.notation.answers.sets import read_pairs, read_variables
from grader.notation.answers.word_lists import read_word_lists
from grader.notation.errors import NotationError
from grader.notation.expressions.reading import read_regex
from grader.notation.grammars.reading import read_grammar
from grader.notation.grammars.writing import write_grammar
from grader.notation.machines.pushdown.reading import read_pda
from grader.notation.machines.reading import read_automaton
from grader.notation.pumping.classifications import read_classification
from grader.notation.pumping.reading import read_argument
from grader.notation.sets.reading import read_set
from grader.notation.staged_text import split_stages
from grader.notation.traces.finite import read_automaton_run
from grader.notation.traces.phases import read_phases
from grader.notation.traces.pushdown import read_pda_run
from grader.notation.traces.tapes import read_turing_run
from grader.notation.turing.reading import read_turing_machine
from grader.web.controls.grammar.help_examples import ALPHABET, DOUBTS, HABITS
from grader.web.controls.registry import CONTROLS
from tests.support.browser import assert_accessible, assert_fits_a_phone, serve_from
from tests.support.grammars import grammar

ANSWERS = [example for control in CONTROLS.values() for example in control.examples]
G = grammar("S -> a S b | A B; A -> a; B -> b")
READER_OF = {
    "Derivation": partial(read_derivations, grammar=G),
    "Parse tree": partial(read_derivations, grammar=G),
    "Set of variables": partial(read_variables, grammar=G, topic="nullable"),
    "Unit pairs": partial(read_pairs, grammar=G),
    "FIRST or FOLLOW sets": partial(read_lookaheads, grammar=G, which="first"),
    "CYK table": partial(read_cyk_table, grammar=G, word=("a", "b")),
    "Words": partial(read_word_lists, alphabet="ab", wanted={"in": 2, "out": 2}),
    "Stages": lambda text: [read_grammar(stage, "ab") for stage in split_stages(text, 2)],
    "Regular expression": partial(read_regex, alphabet="ab"),
    "Pushdown automaton": partial(read_pda, alphabet="ab"),
    "Pushdown automaton, as in other books": partial(read_pda, alphabet="ab"),
    **dict.fromkeys(("Set with exponents", "Set with conditions", "Set with word variables"), read_set),
    "Finite automaton": partial(read_automaton, alphabet="ab"),
    "Turing machine": partial(read_turing_machine, alphabet="ab"),
    "Turing machine as a function or a table": partial(read_turing_machine, alphabet="ab"),
    "Turing machine with two tapes": partial(read_turing_machine, alphabet="ab"),
    "Run of a finite automaton": partial(
        read_automaton_run, automaton=read_automaton("start: p; final: q; p -a,b-> q").automaton, word=()
    ),
    "Run of a pushdown automaton": partial(
        read_pda_run, pda=read_pda("start: p\nfinal: q\np -> q: a, Z -> AZ").pda, word=("b",)
    ),
    "Run of a Turing machine": partial(
        read_turing_run, machine=read_turing_machine("start: p\np -> q: a -> X, R").machine, word=("b",)
    ),
    "Phases of an exhaustive search": partial(read_phases, grammar=G),
    "Pumping argument": partial(read_argument, symbols="ab", lemma="regular"),
    "Class and evidence": read_classification,
}


@pytest.mark.parametrize("habit", HABITS, ids=lambda habit: habit.what)
def test_each_habit_is_read_as_shown(habit):
    assert write_grammar(read_grammar(habit.typed, ALPHABET).grammar) == habit.read_as


@pytest.mark.parametrize("doubt", DOUBTS, ids=lambda doubt: doubt.why)
def test_each_doubt_is_refused_and_its_remedy_is_read(doubt):
    with pytest.raises(NotationError):
        read_grammar(doubt.typed, ALPHABET)
    assert not read_grammar(doubt.instead, ALPHABET).warnings


@pytest.mark.parametrize("answer", ANSWERS, ids=lambda answer: answer.title)
def test_each_other_answer_is_read(answer):
    assert READER_OF[answer.title](answer.typed)


def test_the_page_is_open_to_anyone_accessible_and_fits_a_phone(client_for, page):
    serve_from(client_for(None), page)
    page.goto("http://localhost/help/notation")
    shown = page.locator("pre").all_text_contents()
    assert {example.typed for example in (*HABITS, *DOUBTS, *ANSWERS)} <= set(shown)
    assert_accessible(page)
    assert_fits_a_phone(page)
