"""Marks for the kinds that ask a question, over the library and over generated variants."""

import re
from itertools import permutations
from pathlib import Path

import pytest

from grader.exercises.loading import load_assignment
from tests.support.exercises import codes, exercise, spaced

LIBRARY = {
    path.stem: load_assignment(path) for path in sorted(Path(__file__).parents[3].glob("assignments/*.toml"))
}
KINDS = ("cyk", "derivation", "ambiguity", "symbols", "words")
QUESTIONS = [name for name, assignment in LIBRARY.items() if assignment.kind in KINDS]


def guesses(variant):
    if variant.kind == "words":
        yield from ("in: a, b, bb\nout: bbb, bbbb, bbbbb", "in: ba, a, b\nout: bb, bbb, bbbb")
        return
    names = [variable.name for variable in variant.shown.variables]
    everything = "{" + ",".join(names) + "}"
    if variant.kind == "cyk":
        first, size = variant.solve().splitlines()[0], len(variant.target)
        for cell in ("{}", everything, "{S}"):
            rows = [f"{cell} " * width for width in range(size, 0, -1)]
            yield from ("\n".join(rows), "\n".join([first, *rows[1:]]))
    elif getattr(variant, "answer", None) == "tree":
        yield f"[{names[0]} {' '.join(variant.target)}]"
    elif variant.kind in ("derivation", "ambiguity"):
        lines = 1 if variant.kind == "derivation" else 2
        start, second, *_, word = re.split(r"\s*=>\s*", " ".join(variant.solve().splitlines()))
        yield from (f"{start} => {word}\n" * lines, f"{start} => {second} => {word}\n" * lines)
    elif variant.ask == "unit-pairs":
        yield from ("{}", " ".join(f"({a},{b})" for a, b in permutations(names, 2)))
    elif variant.ask == "ll1":
        yield variant.question.write(set(variant.question.candidates))
    elif variant.ask in ("first", "follow"):
        for members in ("", ", ".join(spaced([terminal]) for terminal in variant.shown.terminals)):
            yield "\n".join(f"{variant.ask.upper()}({name}) = {{{members}}}" for name in names)
    else:
        yield from ("{}", everything, "{S}")


def test_the_library_shows_causes():
    assert {assignment.feedback for assignment in LIBRARY.values() if assignment.kind != "written"} == {
        "location"
    }


@pytest.mark.parametrize("name", QUESTIONS)
def test_no_guess_pays_even_when_lenient(name):
    assignment = LIBRARY[name].model_copy(update={"strictness": "lenient"})
    for number in range(3 if assignment.is_personal else 1):
        variant = assignment.with_variant(assignment.draw_variant(1, number))
        for guess in guesses(variant):
            report = variant.grade(guess)
            assert (report.verdict, report.score <= 0.1) == ("incorrect", True), (guess, report.score_reason)
            assert "repair" in set(codes(report)) - set(codes(report, "location"))


@pytest.mark.parametrize("name", [name for name in QUESTIONS if LIBRARY[name].is_personal])
def test_the_answer_to_another_variant_does_not_pay(name):
    variants = [LIBRARY[name].with_variant(LIBRARY[name].draw_variant(1, number)) for number in range(5)]
    assert max(one.grade(other.solve()).score for one, other in permutations(variants, 2)) <= 0.1


@pytest.mark.parametrize("name", QUESTIONS)
def test_sample_marks_fall_with_each_slip_and_their_sums_are_right(name):
    marks = dict(LIBRARY[name].sample_marks())
    one, two, guess = (marks[sample].percent for sample in ("One slip", "Two slips", "A guess"))
    assert 90 >= one >= 50
    assert one >= two >= guess == 0
    cost, left = map(int, re.search(r"100% less (\d+)% = (\d+)%", marks["One slip"].reason).groups())
    assert one == min(90, left) == min(90, 100 - cost)


def test_sample_marks_follow_the_keys():
    def one_slip(**keys):
        return exercise("words", "S -> a S b | ε", **keys).sample_marks()[0].credit.percent

    assert [one_slip(strictness=s) for s in ("lenient", "standard", "strict")] == [78, 67, 50]
    assert one_slip(partial_credit=False) == 0
    assert exercise("ambiguity", "S -> a").sample_marks() == []
