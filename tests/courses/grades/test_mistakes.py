from grader.courses.grades.mistakes import describe_mistake, mistake_in
from grader.exercises.loading import build_assignment
from tests.support.tasks import transform

TASK = transform("S -> x S y | z")


def key_of(answer, score=0):
    return mistake_in(TASK.grade(answer).model_copy(update={"score": score}))


def test_answers_share_a_key_when_they_share_their_words_and_sorts_of_fault():
    same = ["S -> z", "T -> z\nU -> x", "S -> z | X Q\nX -> x"]
    others = ["S -> T\nT -> z", "S -> z | x", "S -> x S y | z", "S -> X S Y | z\nX -> x\nY -> y"]
    assert len(set(map(key_of, same))) == 1
    assert len(set(map(key_of, [same[0], *others]))) == 1 + len(others)


def test_a_slip_is_not_grouped_with_answers_that_are_far_from_right():
    assert key_of("S -> z", 0.78) != key_of("S -> z", 0.2) == key_of("S -> z", 0.05)


def test_sets_share_a_key_only_with_the_same_counterexample_and_score():
    rules = "S -> A B C D | x\nA -> ε\nB -> ε\nC -> ε\nD -> ε\nE -> x"
    task = build_assignment({"title": "Nullable", "kind": "symbols", "ask": "nullable", "grammar": rules})
    keys = [mistake_in(task.grade(answer)) for answer in ("S, A, B, C", "C B A S", "S", "S, B, C, D")]
    assert [keys.index(key) for key in keys] == [0, 0, 2, 3]


def test_only_an_incorrect_answer_has_a_mistake():
    assert mistake_in(TASK.grade(TASK.solve())) is None
    assert mistake_in(TASK.grade("no idea")) is None


def test_a_mistake_is_described_without_reference_to_one_answer():
    assert describe_mistake(TASK.grade("S -> T\nT -> z")) == "Misses the word `xzy`; has unit rules"
    assert describe_mistake(TASK.grade("S -> z | ε")) == "Wrongly includes the empty word ε"
