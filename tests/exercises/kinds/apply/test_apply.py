"""Later parts are marked on the student's own grammar or machine."""

import pytest

from grader.exercises.assignment import AssignmentError
from grader.exercises.kinds.apply.assignment import ApplyAssignment
from grader.web.drawing.prose import markdown

MATCHED = "{ a^n b^n | n >= 1 }"
PDA = "start: p\nfinal: f\np -> p: a, ε -> A\np -> q: b, A -> ε\nq -> q: b, A -> ε\nq -> f: ε, # -> #"
RUN = "(p, ab, #) ⊢ (p, b, A#) ⊢ (q, ε, #) ⊢ (f, ε, #)"
CNF = "S -> A T | A B\nT -> S B\nA -> a\nB -> b"
WALKER = "start: s\nfinal: f\ns -> s: a -> R\ns -> f: _ -> S"


def apply(**keys):
    return ApplyAssignment(title="T", kind="apply", **keys)


def graded(task, *parts):
    report = task.grade("\n---\n".join(parts))
    return report.verdict, report.score


def test_a_run_is_that_of_ones_own_automaton_under_the_tasks_conventions():
    task = apply(set=MATCHED, answer="pda", stack_start="#", words=["ab"])
    assert graded(task, PDA, RUN) == ("correct", 1)
    assert graded(task, PDA) == ("incorrect", 0.5)
    assert graded(task, PDA, RUN.replace("(q, ε", "(p, ε"))[0] == "incorrect"
    assert task.grade(f"{PDA}\n---\n(p, ab").findings[0].lines == [8]


def test_a_true_run_of_a_trivial_automaton_earns_no_more_than_the_automaton():
    task = apply(set=MATCHED, answer="pda", words=["ab"])
    everything = "start: p\nfinal: p\np -> p: a, ε -> ε\np -> p: b, ε -> ε"
    assert graded(task, everything, "(p, ab, Z) ⊢ (p, b, Z) ⊢ (p, ε, Z)")[1] <= 0.1


def test_a_table_needs_a_grammar_in_chomsky_normal_form():
    task = apply(grammar="S -> a S b | a b", answer="grammar", then="cyk", words=["ab", "ba"])
    assert graded(task, CNF, "{A} {B}\n{S}", "{B} {A}\n{}") == ("correct", 1)
    report = task.grade("\n---\n".join([CNF.replace("S B", "S b"), "{A} {B}\n{S}", "{B} {A}\n{}"]))
    assert (report.verdict, report.findings[-1].code) == ("incorrect", "part-not-checked")


def test_a_right_machine_whose_run_is_too_long_to_trace_is_undecided():
    task = apply(set="{ a^n | n >= 0 }", answer="machine", words=["aa"])
    assert graded(task, WALKER, "s aa ⊢ a s a ⊢ aa s _ ⊢ aa f _") == ("correct", 1)
    delay = "".join(f"\nd{n} -> d{n + 1}: _ -> S" for n in range(220)) + "\nd220 -> f: _ -> S"
    assert graded(task, WALKER.replace("s -> f", "s -> d0") + delay, "s aa ⊢ a s a")[0] == "undecided"


@pytest.mark.parametrize(
    "keys",
    [
        {"grammar": "S -> a S | a b | ε", "forms": ["left-factored"], "then": "first"},
        {"pda": PDA.replace("#", "Z"), "then": "derivation", "words": ["aabb"]},
    ],
)
def test_the_model_answer_is_correct(keys):
    task = apply(answer="grammar", **keys)
    assert (task.concerns(), task.grade(task.solve()).verdict) == ([], "correct")


def test_a_word_that_cannot_be_derived_is_the_authors_fault():
    with pytest.raises(AssignmentError, match="words: the grammar does not derive ba"):
        apply(set=MATCHED, answer="grammar", then="derivation", words=["ba"]).solve()


@pytest.mark.parametrize("word", ["abx", "a" * 41])
def test_a_word_that_cannot_be_run_is_found_with_no_model_answer(word):
    task = apply(set="{ a^n b^n c^n | n >= 0 }", answer="machine", words=[word])
    assert [one.message[:6] for one in task.concerns() if one.severity == "error"] == ["words:"]


def test_brackets_in_the_statement_are_not_taken_for_a_formula():
    def shown(**keys):
        return markdown(
            apply(grammar="S -> ( S ) * | x", answer="grammar", forms=["cnf"], **keys).task().statement
        )

    assert "<code>(x)*</code>" in shown(then="derivation", words=["(x)*"])
    assert "LL(1) table" in shown(then="ll1")
