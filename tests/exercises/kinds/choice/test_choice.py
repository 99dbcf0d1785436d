from itertools import combinations
from statistics import fmean

import pytest

from grader.exercises.assignment import AssignmentError
from grader.exercises.loading import build_assignment

OPTIONS = [{"text": f"Claim {n}", "explanation": f"Reason {n}"} for n in range(1, 6)]


def choice(correct=("a", "c"), options=OPTIONS, **keys):
    return build_assignment(
        {"title": "T", "kind": "choice", "options": options, "correct": list(correct)} | keys
    )


@pytest.mark.parametrize(
    "typed",
    [
        *(
            "a, c",
            "(a) and (c)",
            "A C",
            "ac",
            "c;a",
            "a & c",
            "a+c.",
            "{a, c}",
            '["a", "c"]',
            "a) c)",
            "a\nc",
        ),
        *(
            "Answer: A and C",
            "Options a and c are correct.",
            "I think both a and c",
            "**a**, **c**",
            "$a, c$",
        ),
        *("- a\n- c", "(a) Claim 1\n(c) Claim 3", "ａ，ｃ", "a, c, a", "\ufeffa,\u00a0c\r\n"),
    ],
)
def test_it_reads_what_people_type(typed):
    assert choice().grade(typed).verdict == "correct"


@pytest.mark.parametrize(
    "typed",
    [
        *(
            "a or c",
            "a-c",
            "a–c",
            "a..c",
            "a…c",
            "a/c",
            "a?",
            "not b",
            "all but b",
            "1, 3",
            "a, f",
            "none",
            "bad",
        ),
        *("a because c is wrong", "[x] a\n[ ] b", "(a) Claim 2", "¬a", "~~b~~ a", "a to c", "and"),
    ],
)
def test_a_doubt_is_sent_back(typed):
    report = choice().grade(typed)
    assert report.verdict == "unreadable"
    assert "from a to e" in report.summary


def test_a_word_that_is_an_option_is_not_taken_for_letters():
    task = choice(["a", "b"], ["$a*b*$", "a, b", "ab"])
    verdicts = [task.grade(typed).verdict for typed in ("ab", "a*b*", "a, b")]
    assert verdicts == ["unreadable", "unreadable", "correct"]


def test_a_letter_with_another_options_text_is_sent_back():
    task = choice(["b"], ["True", "False"])
    assert [task.grade(typed).verdict for typed in ("b) False", "b) True")] == ["correct", "unreadable"]


@pytest.mark.parametrize("count", [2, 3, 4, 5, 6])
def test_no_blind_strategy_pays(count):
    """Over all keys with so many right options, no answer averages more than luck or a quarter."""
    letters, options = "abcdef"[:count], [f"Claim {n}" for n in range(count)]
    for right in range(1, count):
        tasks = [choice(key, options) for key in combinations(letters, right)]
        assert {task.grade(", ".join(letters)).score for task in tasks} == {0}
        for ticks in range(1, count):
            mean = fmean(task.grade(", ".join(letters[:ticks])).score for task in tasks)
            assert mean <= max(0.25, 1 / len(tasks)) + 1e-9


def test_each_error_costs_its_share():
    task = choice("abc", list("uvwxyz"))
    assert [task.grade(one).score for one in ("a b c", "a b", "a b c d", "a b d", "a d")] == [
        1,
        0.67,
        0.67,
        0.34,
        0,
    ]


@pytest.mark.parametrize(
    ("level", "reasons"),
    [("verdict", []), ("counterexamples", [2]), ("location", [2, 4]), ("repair", [2, 3, 4])],
)
def test_explanations_wait_for_their_feedback_level(level, reasons):
    shown = choice().grade("a, b, d").shown_at(level).model_dump_json()
    assert [n for n in range(1, 6) if f"Reason {n}" in shown] == reasons


def test_neither_the_task_nor_ticking_everything_tells_how_many_are_right():
    one, three = choice("b"), choice("bce")
    assert one.task() == three.task()
    assert "Reason" not in one.task().model_dump_json()
    assert (
        len({task.grade("abcde").shown_at("counterexamples").model_dump_json() for task in (one, three)}) == 1
    )


def test_where_one_is_right_two_are_sent_back():
    assert "Exactly one" in choice("a", only_one=True).grade("a, c").summary


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"correct": ["f"]}, "correct: 'f' is no option. Their letters go from a to e"),
        ({"correct": [1]}, "correct: '1' is no option"),
        ({"correct": "abcde"}, "correct: every option is right"),
        ({"correct": []}, "correct is missing or empty"),
        ({"only_one": True}, "only_one: 2 options are right"),
        ({"options": ["x", "y", "x"]}, r"options: \(a\) and \(c\) have the same text"),
        ({"options": ["x" * 5000, "y" * 5000, "z"]}, "options: with their explanations, the limit is 9,000"),
        ({"options": ["x", " ", "z"]}, "Entry 2 is empty"),
        ({"options": ["x", "y", {"text": "z", "explain": "w"}]}, "Did you mean 'options.explanation'"),
    ],
)
def test_a_bad_file_is_told_its_key_and_cause(keys, message):
    with pytest.raises(AssignmentError, match=message):
        choice(**keys)
