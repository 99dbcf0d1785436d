from typing import get_args

import pytest

from grader.exercises import exhibits as shown
from grader.exercises.report import Finding, FormReport, LanguageReport, Report, Violation
from grader.formal.grammar import Grammar, ParseTree, Rule, Variable
from grader.notation.errors import NotationError
from grader.web.drawing.symbols import split_name
from tests.support.grammars import grammar
from tests.support.markup import Parsed, render_macro

MARKUP = '"><img>'
GLYPHS = shown.glyphs([Variable(MARKUP), MARKUP])
EXHIBITS = [
    shown.GrammarExhibit.of(Grammar(Variable(MARKUP), (Rule(Variable(MARKUP), (MARKUP,)),))),
    shown.WordExhibit(word=[MARKUP]),
    shown.TreeExhibit.of(ParseTree(Variable(MARKUP), (MARKUP,))),
    shown.DerivationExhibit(forms=[GLYPHS, GLYPHS], wrong_step=1),
    shown.CykExhibit(word=[MARKUP], rows=[[shown.CykCell(variables=[MARKUP], mark="wrong")]]),
    shown.AutomatonExhibit(
        states=[MARKUP],
        starts=[MARKUP],
        accepting=[MARKUP],
        transitions=[shown.ShownTransition(source=MARKUP, label=[MARKUP], target=MARKUP)],
    ),
    shown.TableExhibit(header=[MARKUP], rows=[[MARKUP]]),
    shown.TextExhibit(text=MARKUP),
    shown.ProseExhibit(text=MARKUP),
]


@pytest.mark.parametrize("kind", get_args(get_args(shown.Exhibit)[0]))
def test_every_exhibit_is_drawn_with_markup_as_text_and_no_inline_style(kind):
    (exhibit,) = (exhibit for exhibit in EXHIBITS if isinstance(exhibit, kind))
    page = Parsed(render_macro("exhibits", "exhibit", exhibit.model_copy(update={"caption": MARKUP})))
    assert page.text.count(MARKUP) > 1
    assert not {"img", "style", "script"} & set(page.tags)
    assert "style" not in page.attributes


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("S0", ("S", "", "0")),
        ("X_{12}", ("X", "", "12")),
        ("T_a", ("T", "", "a")),
        ("A1''", ("A", "′′", "1")),
        ("Expr", ("Expr", "", "")),
        ("noun_phrase", ("noun_phrase", "", "")),
    ],
)
def test_names_get_subscripts_and_primes(name, parts):
    assert split_name(name) == parts


def test_changed_rules_are_marked():
    exhibit = shown.GrammarExhibit.of(grammar("S -> a S | a"), before=grammar("S -> a S | ε"))
    html = render_macro("exhibits", "grammar", exhibit)
    assert Parsed(html[html.index("<ins>") : html.index("</ins>")]).text == "a"
    assert Parsed(html[html.index("<del>") : html.index("</del>")]).text == "ε"


def report_text(report, answer="S -> a"):
    return Parsed(render_macro("report", "report_view", report, answer)).text


@pytest.mark.parametrize(
    ("proved", "said", "unsaid"), [(True, "Proved", "up to"), (False, "up to length 16", "Proved")]
)
def test_a_proof_is_told_apart_from_agreement(proved, said, unsaid):
    language = LanguageReport(equal=True, proved=proved, checked_length=16)
    text = report_text(Report(verdict="correct", score=1, summary="Right.", language=language))
    assert said in text
    assert unsaid not in text


def test_faults_mark_their_lines_and_a_wrong_answer_never_shows_a_full_score():
    violation = Violation(form="cnf", line=3, rule="A -> B", message="A unit rule.")
    report = Report(
        verdict="incorrect",
        score=0.999,
        summary="Wrong.",
        form=FormReport(ok=False, violations=[violation]),
        language=LanguageReport(equal=False, proved=True, checked_length=0, missing=[]),
        findings=[Finding(code="typo", level="location", message="A typo?", lines=[1])],
    )
    text = report_text(report, "S -> <img>\r\n\r\nA -> B\r\nB -> b")
    assert "Marked: S -> <img> Marked: A -> BA → B A unit rule. B -> b" in text
    assert "A missing word: ε" in text
    assert "Score 99%" in text


def test_an_unreadable_answer_shows_the_column():
    report = Report.unreadable(NotationError("An open quote.", 2, 6))
    assert "A -&gt; <mark>&#39;</mark>a" in render_macro("report", "report_view", report, "S -> A\nA -> 'a")
