import subprocess
import sys
from typing import get_args

import pytest

from grader.exercises.assignment import AssignmentError
from grader.exercises.personal import Trap
from grader.formal.random_grammars import marked_word, short_words
from grader.formal.symbols import generating, nullable_rounds, reachable, unit_pairs, useless
from grader.formal.transformations.left_recursion import left_recursive_rules
from tests.support.exercises import exercise
from tests.support.variants import PERSONAL, answer_sizes, fingerprint, spread

EASY = {"difficulty": "easy"}
HAS_TRAP = {
    "nullable-chain": lambda g: len(nullable_rounds(g)) >= 3,
    "unit-cycle": lambda g: any(a != b and (b, a) in unit_pairs(g) for a, b in unit_pairs(g)),
    "hidden-useless": lambda g: useless(g) & generating(g) & reachable(g),
    "left-recursion": left_recursive_rules,
}


def problems(assignment, count):
    return [assignment.with_variant(assignment.draw_variant(5, number)) for number in range(count)]


@pytest.mark.parametrize("name", PERSONAL)
def test_variants_differ_in_language_and_need_about_the_same_work(name):
    drawn = problems(exercise(**PERSONAL[name], generate=EASY), 12)
    assert len({fingerprint(problem.shown) for problem in drawn}) == len(drawn)
    assert all(spread(sizes) <= 0.25 for sizes in zip(*map(answer_sizes, drawn), strict=True))
    assert drawn[0].concerns() == []
    assert drawn[0].grade(drawn[1].solve()).verdict != "correct" or drawn[0].kind == "symbols"


def test_a_large_class_gets_signatures_that_all_differ():
    assert len({marked_word(5, number) for number in range(1400, 1500)} | {marked_word(5, 0)}) == 101
    assert len({short_words(5, number) for number in range(500)}) == 500


@pytest.mark.parametrize("trap", get_args(Trap))
def test_every_variant_holds_the_trap_that_was_asked_for(trap):
    assignment = exercise("symbols", ask="first", generate={"difficulty": "hard", "traps": [trap]})
    assert all(HAS_TRAP[trap](problem.shown) for problem in problems(assignment, 6))


def test_a_harder_problem_is_larger():
    sizes = [
        answer_sizes(*problems(exercise("cyk", generate={"difficulty": difficulty}), 1))
        for difficulty in ("easy", "medium", "hard")
    ]
    assert sizes[0] < sizes[1] < sizes[2]


@pytest.mark.parametrize("form", ["no-epsilon", "no-unit", "no-useless", "no-start-on-right", "no-long"])
def test_the_generated_grammar_leaves_work_to_do(form):
    (problem,) = problems(exercise("transform", forms=[form], generate=EASY), 1)
    assert problem.grade(problem.grammar).verdict == "incorrect"


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"kind": "transform", "forms": ["right-linear"]}, "not every language"),
        ({"kind": "steps", "stages": [["no-unit"], ["unambiguous"]]}, "not every language"),
        ({"kind": "transform", "forms": ["cnf"], "grammar": "S -> a"}, "leave out the key grammar"),
        ({"kind": "transform", "forms": ["cnf"], "solution": "S -> a"}, "leave out the key solution"),
        ({"kind": "derivation", "word": "ab"}, "leave out the key word"),
        ({"kind": "cyk", "generate": {"traps": ["unit-cycle"]}}, "no room for traps"),
        ({"kind": "cyk", "generate": {"dificulty": "easy"}}, "Did you mean 'generate.difficulty'"),
        ({"kind": "steps", "generate": None}, "grammar is missing"),
    ],
)
def test_keys_that_do_not_fit_are_refused(keys, cause):
    with pytest.raises(AssignmentError, match=cause):
        exercise(**{"generate": EASY, **keys})


@pytest.mark.parametrize("name", PERSONAL)
def test_nothing_is_graded_without_a_variant(name):
    with pytest.raises(AssignmentError, match="draw a variant first"):
        exercise(**PERSONAL[name], generate=EASY).grade("S -> a")


def test_the_commands_agree_on_a_variant_from_one_process_to_the_next(tmp_path):
    path = tmp_path / "own.toml"
    path.write_text('title = "Own"\nkind = "transform"\nforms = ["cnf"]\ngenerate = { difficulty = "easy" }')

    def grader(*arguments, text=None):
        command = [sys.executable, "-m", "grader", *map(str, arguments)]
        return subprocess.run(command, input=text, capture_output=True, text=True)

    answer = grader("solve", "--variant", 4, path).stdout
    assert grader("check", "--variant", 4, path, "-", text=answer).returncode == 0
    assert grader("check", path, "-", text=answer).returncode == 1
