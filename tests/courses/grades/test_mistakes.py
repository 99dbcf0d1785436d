from grader.courses.grades.mistakes import describe_mistake, mistake_in
from tests.support.tasks import transform

TASK = transform("S -> x S y | z")


def test_answers_share_a_key_when_they_share_their_words_and_sorts_of_fault():
    same = ["S -> z", "T -> z\nU -> x", "S -> z | X Q\nX -> x"]
    others = ["S -> T\nT -> z", "S -> z | x", "S -> x S y | z", "S -> X S Y | z\nX -> x\nY -> y"]
    assert len({mistake_in(TASK.grade(answer)) for answer in same}) == 1
    assert len({mistake_in(TASK.grade(answer)) for answer in (same[0], *others)}) == 1 + len(others)


def test_only_an_incorrect_answer_has_a_mistake():
    assert mistake_in(TASK.grade(TASK.solve())) is None
    assert mistake_in(TASK.grade("no idea")) is None


def test_a_mistake_is_described_without_reference_to_one_answer():
    assert describe_mistake(TASK.grade("S -> T\nT -> z")) == "Misses the word `xzy`; has unit rules"
    assert describe_mistake(TASK.grade("S -> z | ε")) == "Wrongly includes the empty word ε"
