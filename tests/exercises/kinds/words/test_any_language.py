"""`words` and `decide` on a language given as a set, an expression, an automaton or two grammars."""

import re
from itertools import product

import pytest

from grader.exercises.assignment import AssignmentError
from grader.exercises.loading import build_assignment

WORDS = ["".join(word) for length in range(4) for word in product("ab", repeat=length)]
ENDS_IN_AB = [
    {"set": "{ w in {a,b}* | w ends with ab }"},
    {"regex": "(a+b)*ab"},
    {"automaton": "start: p\nfinal: r\np -a,b-> p\np -a-> q\nq -b-> r"},
]
BOTH = {"grammars": ["S -> a S | b S | b", "S -> T a | T b\nT -> a | a T | b T"]}


def assignment(kind, **keys):
    return build_assignment({"title": "T", "kind": kind, **keys})


@pytest.mark.parametrize("given", [*ENDS_IN_AB, BOTH], ids=lambda keys: next(iter(keys)))
def test_each_word_belongs_in_one_list(given):
    task = assignment("words", inside=1, outside=1, **given)
    for word in WORDS:
        as_inside = task.grade(f"in: {word or 'ε'}\nout: bbbb").verdict == "correct"
        as_outside = task.grade(f"in: abab\nout: {word or 'ε'}").verdict == "correct"
        assert (as_inside, as_outside) == (word.endswith("ab"), not word.endswith("ab"))
    assert task.solve() == "in: ab\nout: ε"
    assert task.working()
    assert task.concerns() == []


def test_the_grammar_that_lacks_a_word_is_named():
    report = assignment("words", inside=1, outside=0, **BOTH).grade("in: bb")
    assert "but grammar 2 does not derive it" in report.summary


def test_a_set_with_no_grammar_has_a_model_answer():
    inside = assignment("words", set="{ a^n b^n c^n | n >= 1 }").solve().splitlines()[0]
    assert re.findall("[abc]+", inside) == ["a" * n + "b" * n + "c" * n for n in (1, 2, 3)]


@pytest.mark.parametrize("given", ENDS_IN_AB, ids=lambda keys: next(iter(keys)))
def test_decide_takes_each_way_to_give_a_language(given):
    for word in ("", "ab", "aba", "bab"):
        task = assignment("decide", ask="member", word=word, **given)
        assert task.solve() == ("yes" if word.endswith("ab") else "no")
    assert [assignment("decide", ask=ask, **given).solve() for ask in ("empty", "finite")] == ["no", "no"]


def test_a_loop_that_leads_nowhere_leaves_the_language_finite():
    task = assignment("decide", ask="finite", automaton="start: p\nfinal: q\np -a-> q\np -b-> r\nr -b-> r")
    assert task.grade("finite").verdict == "correct"
    assert "Its shortest words are a." in task.working()[0].explanation


def test_a_question_that_cannot_be_decided_is_an_error_for_the_author():
    task = assignment("decide", ask="finite", attempts=1, set="{ a^n | n is prime, n + 2 is prime }")
    assert [concern.severity for concern in task.concerns()] == ["error"]


@pytest.mark.parametrize(
    "keys", [{}, {"regex": "a", "set": "{ a }"}, {"grammars": ["S -> a"]}, {**BOTH, "regex": "a"}]
)
def test_the_language_is_given_in_exactly_one_way(keys):
    with pytest.raises(AssignmentError, match=r"give (exactly one|two or more)"):
        assignment("words", **keys)


MACHINES_FOR_ENDS_IN_AB = [
    {"pda": "start: p\nfinal: r\np -> p: a, ε -> ε\np -> p: b, ε -> ε\np -> q: a, ε -> A\nq -> r: b, A -> ε"},
    {
        # On a word that ends in a, it walks over blanks for ever.
        "machine": "start: s\nfinal: f\ns -> s: a, b -> R\ns -> t: _ -> L\nt -> u: b -> L\nu -> f: a -> L\n"
        "t -> w: a -> R\nw -> w: _ -> R",
        "alphabet": ["a", "b"],
    },
]


@pytest.mark.parametrize("given", MACHINES_FOR_ENDS_IN_AB)
def test_a_machine_with_a_stack_or_a_tape_can_give_the_language(given):
    for word in WORDS:
        question = assignment("decide", ask="member", word=word or "ε", **given)
        assert question.solve() == ("yes" if word.endswith("ab") else "no")
    task = assignment("words", inside=2, outside=2, **given)
    assert (task.solve(), task.concerns()) == ("in: ab, aab\nout: ε, a", [])
    report = task.grade("in: ab, ba\nout: a, b")
    assert (report.verdict, report.findings[0].exhibits[0].type) == ("incorrect", "table")


def test_emptiness_is_decided_for_a_stack_but_not_for_a_tape():
    stack, tape = (assignment("decide", ask="empty", **given) for given in MACHINES_FOR_ENDS_IN_AB)
    assert stack.solve() == "no"
    with pytest.raises(AssignmentError, match="machine: this can be decided only"):
        tape.solve()
