import pytest

from grader.exercises.loading import build_assignment

GIVEN = "S -> x S y | A\nA -> z | ε\nU -> u"
RIGHT = [
    "S -> x S y | x y | A\nA -> z\nU -> u",
    "S -> x S y | x y | z\nA -> z\nU -> u",
    "S -> x S y | x y | z",
    "S -> X R | X Y | z\nR -> S Y\nX -> x\nY -> y",
]
SIPSER = [["no-start-on-right"], ["no-epsilon"], ["no-epsilon", "no-unit"], ["cnf"]]


def steps(**keys):
    return build_assignment({"title": "T", "kind": "steps", "grammar": GIVEN, **keys})


def grade(grammars, **keys):
    return steps(**keys).grade("\n---\n".join(grammars))


def verdicts(report):
    return [
        finding.code.removeprefix("stage-")
        for finding in report.findings
        if finding.code.startswith("stage-")
    ]


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"empty_word": "drop"},
        {"stages": SIPSER, "empty_word": "keep", "start_on_right": False},
        {
            "stages": [["no-mixed"], ["no-mixed", "no-long"], ["no-epsilon"], ["cnf"], ["gnf"]],
            "empty_word": "drop",
        },
    ],
)
def test_the_model_answer_is_correct_in_any_order(keys):
    assignment = steps(**keys)
    assert assignment.concerns() == []
    assert len(assignment.task().labels) == assignment.solve().count("---") + 1
    assert assignment.working()[-1].title == f"The result of stage {len(assignment.stages)}"


def test_a_lost_word_costs_once():
    report = grade([stage.replace(" | x y", "").replace(" | X Y", "") for stage in RIGHT])
    assert verdicts(report) == ["incorrect", "correct", "correct", "correct"]
    assert report.language.missing == ["x", "y"]
    assert 0.75 < report.score < 1


def test_mending_a_slip_is_no_second_slip():
    report = grade([RIGHT[0].replace(" | x y", ""), *RIGHT[1:]])
    assert verdicts(report) == ["incorrect", "correct", "correct", "correct"]


def test_a_form_fault_that_is_carried_on_costs_once():
    report = grade(
        [RIGHT[0], RIGHT[0], "S -> x S y | x y | A\nA -> z", RIGHT[3].replace("z", "A") + "\nA -> z"]
    )
    assert verdicts(report) == ["correct", "incorrect", "correct", "correct"]
    assert [(v.line, v.rule) for v in report.form.violations] == [(5, "S -> A")]


def test_keeping_the_empty_word_against_the_convention_costs_once():
    report = steps(empty_word="drop").grade(steps(empty_word="keep").solve())
    assert verdicts(report) == ["incorrect", "correct", "correct", "correct"]


@pytest.mark.parametrize(
    "stages", [[GIVEN] * 4, ["S -> z"] * 4, ["S -> x y", "", "", "S -> X Y\nX -> x\nY -> y"]]
)
def test_no_work_earns_a_tenth_at_most(stages):
    assert grade(stages).score <= 0.1


def test_a_blank_stage_is_unchanged():
    assert grade([RIGHT[2], "", "", RIGHT[3]]).verdict == "correct"
    assert grade([RIGHT[0], RIGHT[1], "", ""]).score == 0.5


@pytest.mark.parametrize(
    "layout",
    [
        "---\n{}\n---\n{}\r\n-----\r\n{}\n—\n{}\n---\n",
        "My answer\nStep 1: remove ε-rules\n{}\nSTEP 2\n{}\n## Stage 3\n---\n{}\nStep 4: {}",
        "{}\nStep 2:\n{}\nStep 3:\n{}\nStep 4:\n{}",
        "Step 1\n{}\n---\n{}\n---\n{}\n---\n{}",
    ],
)
def test_stages_are_divided_in_several_ways(layout):
    assert steps().grade(layout.format(*RIGHT)).verdict == "correct"


@pytest.mark.parametrize("count", [1, 3, 5, 9])
def test_the_wrong_number_of_stages_is_unreadable(count):
    report = grade([RIGHT[3]] * count)
    assert report.verdict == "unreadable"
    assert f"4 stages, and the answer seems to have {count}" in report.summary


def test_an_unreadable_line_is_placed_in_the_whole_text():
    report = grade([*RIGHT[:3], "S -> x\nx S -> y"])
    assert (report.verdict, report.findings[0].lines) == ("unreadable", [12])


def test_a_wrong_stage_is_repaired_against_the_students_own_stage_before_it():
    report = grade(
        [RIGHT[0], RIGHT[1].replace(" | z\n", "\n", 1), "S -> x S y | x y", "S -> X Y\nX -> x\nY -> y"]
    )
    assert verdicts(report) == ["correct", "incorrect", "correct", "incorrect"]
    repair, *_ = [finding for finding in report.findings if finding.level == "repair"]
    assert (repair.title.startswith("Stage 2"), "S -> z" in repair.message) == (True, True)
    captions = [exhibit.caption for finding in report.findings for exhibit in finding.exhibits]
    assert any("your stage 1" in caption for caption in captions)


def test_sipsers_order_as_his_book_does_it():
    stages = [
        "S0 -> S\nS -> a S b | ε",
        "S0 -> S | ε\nS -> a S b | a b",
        "S0 -> a S b | a b | ε\nS -> a S b | a b",
        "S0 -> U A1 | U V | ε\nS -> U A1 | U V\nA1 -> S V\nU -> a\nV -> b",
    ]
    keys = {"grammar": "S -> a S b | ε", "stages": SIPSER, "empty_word": "keep", "start_on_right": False}
    assert grade(stages, **keys).verdict == "correct"
    without_empty_word = [stages[0], *(stage.replace(" | ε", "") for stage in stages[1:])]
    assert verdicts(grade(without_empty_word, **keys)) == ["correct", "incorrect", "correct", "correct"]


def test_the_preview_shows_only_the_stages_that_were_written():
    preview = steps().preview("\n---\n".join([RIGHT[0], "", RIGHT[2], ""]))
    assert [exhibit.caption for exhibit in preview.exhibits] == ["Stage 1", "Stage 3"]
    assert preview.summary.endswith("unchanged: 2 and 4.")


def test_stages_that_are_too_long_together_cost_no_attempt():
    report = grade([RIGHT[3] + "\nX -> x" * 1100] * 4)
    assert (report.verdict, "16,000 characters" in report.summary) == ("unreadable", True)
