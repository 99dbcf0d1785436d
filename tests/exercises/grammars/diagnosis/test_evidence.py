"""The counterexamples' drawings, and the variable where the language changes."""

from itertools import pairwise

import pytest
from hypothesis import assume, given, settings

from grader.formal.grammar import Rule, Variable
from grader.notation.grammars.writing import write_grammar
from tests.support.grammars import grammars, words_of_each, words_up_to
from tests.support.tasks import codes, finding, language, transform

usable = grammars(variables="SAB").filter(lambda g: words_up_to(g, 3) - {()} and all(g.rules_of.values()))


def symbols(glyphs):
    return tuple(Variable(glyph.name) if glyph.variable else glyph.name for glyph in glyphs if glyph)


def rules_of_tree(nodes):
    for at, node in enumerate(nodes):
        if node.symbol and node.symbol.variable:
            later = nodes[at + 1 :]
            below = later[: next((i for i, n in enumerate(later) if n.depth <= node.depth), len(later))]
            children = [child.symbol for child in below if child.depth == node.depth + 1]
            yield Rule(Variable(node.symbol.name), symbols(children))


def is_step(before, after, grammar):
    at = next(i for i, symbol in enumerate(before) if isinstance(symbol, Variable))
    return any(after == before[:at] + r.right + before[at + 1 :] for r in grammar.rules_of[before[at]])


@settings(max_examples=40)
@given(usable, usable)
def test_every_drawing_is_true_to_its_grammar(reference, answer):
    assume(set(answer.terminals) <= set(reference.terminals))
    task = transform(write_grammar(reference), ["no-unit"], length=6)
    report = task.grade(write_grammar(answer))
    exhibits = {e.type: e for f in report.findings if f.level == "counterexamples" for e in f.exhibits}
    missing, extra = report.language.missing, report.language.extra
    if extra is not None:
        nodes = exhibits["tree"].nodes
        assert set(rules_of_tree(nodes)) <= set(answer.rules)
        assert [s for s in symbols(node.symbol for node in nodes) if isinstance(s, str)] == extra
    if missing is not None:
        forms = [symbols(form) for form in exhibits["derivation"].forms]
        assert (forms[0], forms[-1]) == ((reference.start,), tuple(missing))
        assert all(is_step(before, after, reference) for before, after in pairwise(forms))
    if missing:
        words = words_of_each(answer, len(missing))
        for length, row in enumerate(exhibits["cyk"].rows, 1):
            for at, cell in enumerate(row):
                piece = tuple(missing[at : at + length])
                assert set(cell.variables) == {v.name for v in words if piece in words[v]}


def test_a_hidden_reference_gives_no_derivation():
    exhibits = finding(language("S -> a S b | c").grade("S -> c"), "missing-word").exhibits
    assert [exhibit.type for exhibit in exhibits] == ["cyk"]


LAYERS = "S -> A c A\nA -> a B a | a\nB -> b C | b\nC -> c c | d"


@pytest.mark.parametrize(
    ("answer", "said", "line"),
    [
        (LAYERS.replace("c c | d", "c c | a | b | d"), "`C` derives `a`, which it does not", 4),
        (LAYERS.replace("b C | b", "b C | b | a | c"), "`B` derives `a`, which it does not", 3),
        (LAYERS.replace("a B a | a", "a B a | a | b | c"), "`A` derives `b`, which it does not", 2),
    ],
)
def test_the_deepest_variable_that_changed_is_named(answer, said, line):
    report = transform(LAYERS, ["no-unit"]).grade(answer)
    causes = [finding for finding in report.findings if finding.level == "location"]
    assert [cause.lines for cause in causes] == [[line], [line]]
    assert said in causes[0].message


def test_among_variables_that_use_each_other_the_source_is_named():
    given = "E -> T + E | T\nT -> F * T | F\nF -> ( E ) | x"
    report = transform(given, ["no-epsilon"]).grade(given.replace("| F\n", "| F | * | +\n"))
    assert [f.message[:15] for f in report.findings if f.code == "variable-changed"] == [
        "`T` derives `*`"
    ] * 2


@pytest.mark.parametrize(
    "answer",
    [
        "S -> a A | a | b b | b a\nA -> c A | c",  # A has lost only ε, as it should.
        "S -> a C | A | b b | b a\nC -> c C | c\nA -> a",  # The name A has been put to another use.
    ],
)
def test_a_variable_that_changed_for_a_good_reason_is_not_blamed(answer):
    report = transform("S -> a A | b b b\nA -> c A | ε", ["no-epsilon"]).grade(answer)
    (cause,) = [finding for finding in report.findings if finding.level == "location"]
    assert cause.lines == [1]


def test_without_a_repair_a_rule_that_only_does_harm_is_pointed_out():
    report = language("S -> a S b | ε").grade("S -> a S b | ε\nS -> a\nS -> b a | b b b | b a b a | b b a")
    assert "repair" not in codes(report)
    assert finding(report, "faulty-rule").lines == [2]
