import pytest

from grader.exercises.assignment import AssignmentError
from grader.exercises.loading import build_assignment

BLOCKS = {"grammar": "S -> a S b | a S | ε"}


def describe(**keys):
    return build_assignment({"title": "T", "kind": "describe", **keys})


def messages(report):
    return {finding.code: finding.message for finding in report.findings}


def test_a_set_that_compiles_is_proved_and_another_is_only_checked():
    assert describe(grammar="S -> a S b | b").grade("{ a^n b^m | m = n + 1 }").language.proved
    report = describe(**BLOCKS).grade("{ a^n b^m | n^2 >= m^2 }")
    assert (report.verdict, report.language.proved) == ("correct", False)
    assert f"up to {report.language.checked_length}" in report.summary


def test_a_slip_is_mended_and_costs_less_than_two():
    one, two = map(describe(**BLOCKS).grade, ("{ a^n b^m | n > m }", "{ a^n b^(m+1) | n > m, n != 3 }"))
    assert "`n ≥ m` in place of `n > m`" in messages(one)["repair"]
    assert one.language.missing == []
    assert 0.5 <= one.score <= 0.9
    assert two.score < one.score


def test_an_extra_word_comes_with_the_values_that_spell_it():
    assert "`b` (with n = 0 and m = 1)" in messages(describe(**BLOCKS).grade("{ a^n b^m }"))["extra-word"]


@pytest.mark.parametrize("answer", ["{a,b}*", "{ w in Σ* | |w| >= 0 }", "{ε, a, ab, aa, aab}", "∅"])
def test_a_guess_earns_next_to_nothing(answer):
    report = describe(**BLOCKS).grade(answer)
    assert (report.verdict, report.score <= 0.1) == ("incorrect", True)


@pytest.mark.parametrize("answer", ["(a+b)*ab", "{a,b}*{ab}", "{ w | w in (a+b)*ab, |w| >= 0 }"])
def test_an_expression_is_no_description_unless_that_is_allowed(answer):
    assert list(messages(describe(regex="(a+b)*ab").grade(answer))) == ["restated"]
    assert describe(regex="(a+b)*ab", allow_expression=True).grade(answer).verdict == "correct"


@pytest.mark.parametrize("answer", ["{ x ab | x in {a,b}* }", "{ w | w ends with ab }"])
def test_a_description_of_an_expression_passes(answer):
    assert describe(regex="(a+b)*ab").grade(answer).verdict == "correct"


def test_a_set_whose_words_are_not_known_is_undecided():
    assert describe(regex="(aa)*").grade("{ a^n | n + 2j = 2i * i - 2i * j }").verdict == "undecided"


@pytest.mark.parametrize(
    ("keys", "model"),
    [
        ({"regex": "a*b(cc)*"}, "{ a^n b (cc)^m | n, m ≥ 0 }"),
        ({"regex": "(a+b)*ab"}, "{ w ∈ {a, b}* | w ends with ab }"),
        ({"grammar": "S -> a S b b | c"}, "{ a^n c b^(2n) | n ≥ 0 }"),
    ],
)
def test_the_model_answer_is_what_a_person_would_write(keys, model):
    assert describe(**keys).solve() == model


def test_without_a_model_answer_it_says_so_and_still_grades():
    assignment = describe(grammar="S -> a S S | b")
    with pytest.raises(AssignmentError, match="no model answer"):
        assignment.solve()
    assert [concern.severity for concern in assignment.concerns()] == ["warning"]
    answer = "{ x b | x in Σ*, #a(x) = #b(x), for every prefix u of x: #a(u) >= #b(u) }"
    assert assignment.grade(answer).verdict == "correct"


def test_the_search_for_a_repair_never_divides_by_zero():
    assert describe(**BLOCKS).grade("{ b^n a^m | n/1 > m + 3 }").verdict == "incorrect"
