from grader.exercises.loading import build_assignment
from grader.web.controls.cyk import CONTROL


def test_an_answer_stored_without_labels_opens_in_the_grid():
    table = build_assignment(
        {"title": "T", "kind": "cyk", "grammar": "S -> A B\nA -> a\nB -> b", "word": "ab"}
    )
    unlabelled, cells = "{A} {B}\n{S}", ["A", "B", "S"]
    labelled = CONTROL.to_answer(cells, table.task())
    for answer in (unlabelled, labelled):
        assert CONTROL.to_values(answer, table.task()) == cells
        assert table.grade(answer).verdict == "correct"
