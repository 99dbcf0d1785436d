"""Grammars as people type them. What is meant is given in the test's own strict notation."""

import pytest

from grader.formal.grammar import Rule, Variable
from grader.notation.grammars.reading import read_grammar
from tests.support.grammars import grammar

MEANT = grammar("S -> a S b | A; A -> b A | ε")


def read(text, alphabet="ab"):
    return read_grammar(text, alphabet).grammar


@pytest.mark.parametrize(
    "arrow",
    [*"→⟶⇒®à:=>Þè\uf0ae\uf0e0", "->", "-->", "=>", "::=", ":=", "::", "–>", "—>", "- >", "~>", "➡️", "-&gt;"],
)
def test_arrows(arrow):
    assert read(f"S {arrow} aSb | A\nA {arrow} bA | ε") == MEANT


@pytest.mark.parametrize("bar", [*"|∣/│｜¦½", "or", r"\|"])
def test_bars(bar):
    assert read(f"S -> aSb {bar} A\nA -> bA {bar} ε") == MEANT


@pytest.mark.parametrize(
    "empty",
    [
        *"εϵλΛɛєƛ𝜀𝝐∈\uf065",
        "eps",
        "EPSILON",
        "lambda",
        '""',
        "“”",
        "<empty>",
        "%empty",
        "/* empty */",
        "&epsilon;",
    ],
)
@pytest.mark.parametrize("alphabet", ["ab", None])
def test_the_empty_word(empty, alphabet):
    assert read(f"S -> aSb | A\nA -> bA | {empty}", alphabet) == MEANT


@pytest.mark.parametrize("sign", "e#$&^")
def test_a_stand_in_is_the_empty_word_only_outside_the_alphabet(sign):
    reading = read_grammar(f"S -> aS | {sign}", "a")
    assert reading.grammar == grammar("S -> a S | ε")
    assert [warning.code for warning in reading.warnings] == ["read-as-empty-word"]
    for alphabet in (["a", sign], None):
        assert read(f"S -> aS | {sign}", alphabet) == grammar(f"S -> a S | {sign}")


@pytest.mark.parametrize(
    "text",
    [
        "S->aSb|A,A->bA|ε",
        "S -> aSb; S -> A; A -> bA; A -> ε.",
        "S -> aSb | A    A -> bA | ε",
        "S -> aSb | A and A -> bA | ε",
        "S -> aSb\n   | A\nA -> bA\n  -> ε",
        "S -> aSb |\n     A\nA ->\n  bA | ε",
        "S -> aSb\nS -> A\nA -> bA\nA ->",
        "S -> a·S·b | A\nA -> b·A |",
        "S\u00a0->\u200baSb\u2003|\u00a0A\r\rA -> b\ufeffA | ε\u2028",
        "Ѕ -> аSb | А\nA -> bΑ | ε",
        "I. S -> aSb | A\nII. A -> bA | ε",
        "① S -> aSb | A\n② A -> bA | ε",
        "1 S -> aSb | A\n2 A -> bA | ε",
        "#1 S -> aSb | A\n#2 A -> bA | ε",
        "1 - S -> aSb | A\n2 - A -> bA | ε",
        "o\tS -> aSb | A\no\tA -> bA | ε",
        "Rule 1: S -> aSb | A\nRule 2: A -> bA | ε",
        "S -> aSb (1)\nS -> A (2)\nA -> bA (3)\nA -> ε (4)",
        "// mine\nS -> aSb | A  # the pairs\n/* two\nlines */\nA -> bA | ε  (any number more)",
        "<!-- mine -->\nS -> aSb | A\nA -> bA | ε",
        "Name: Sam\nL = {a^n b^m | n <= m}\n\nS -> aSb | A\nA -> bA | ε\n\nThis works, since counts match.",
        "Name: Sam\nS = aSb | A\nA = bA | ε",
        "A CFG:\nS -> aSb | A\nA -> bA | ε",
        "Here is my grammar: S -> aSb | A, A -> bA | ε",
        "The grammar is S -> aSb | A, A -> bA | ε.",
        "G[S]: S -> aSb | A\nA -> bA | ε",
        "G = ({S,A}, {a,b}, P, S) where P = {S -> aSb | A, A -> bA | ε}",
        "G = ({S,A}, {a,b}, {S -> aSb, S -> A, A -> bA, A -> ε}, S)",
        "Let G = (V, Σ, R, S), where\n- V = {S, A}\n- Σ = {a, b}\n- R = {S → aSb | A, A → bA | ε}",
        "%token a b\n%%\nS : a S b\n  | A\n  ;\nA : b A\n  |\n  ;\n%%",
        '"S -> aSb | A\nA -> bA | ε"',
        '"S -> aSb | A"\n"A -> bA | ε"',
    ],
)
def test_layouts(text):
    assert read(text) == MEANT


@pytest.mark.parametrize(
    "text",
    [
        "```text\nS -> aSb | A\nA -> bA | ε\n```",
        "1. ```S -> aSb | A```\n2. `A -> bA | ε`",
        "S → `a` S **b** | A\n**A** → b**A** | ε",
        "*S* → *aSb* | *A*\n*A* → *bA* | ε",
        "_S_ → aSb | _A_\n_A_ → bA | ε",
        "> S -> aSb\n>   | A\n> A -> bA | ε",
        "<p>S &rarr; aSb | A<br>A &rarr; <i>b</i>A | &epsilon;</p>",
        "| Variable | Rules |\n|---|---|\n| S | aSb \\| A |\n| A | bA | ε |",
        "| # | Rule |\n|--:|:--|\n| 1 | S → aSb \\| A |\n| 2 | A → bA \\| ε |",
        "| S | → | aSb |\n|--|--|--|\n| S | → | A |\n| A | → | bA |\n| A | → | ε |",
        "- $`S \\rightarrow aSb \\mid A`$\n- $`A \\to bA \\mid \\varepsilon`$",
        "S $\\rightarrow$ aSb $|$ A\\\\\nA $\\rightarrow$ bA $|$ $\\epsilon$",
        r"${\it S} \to \texttt{a}\,S\,\mathbf{\text{b}} \;|\; A, \quad A \to bA \vert \lambda$",
        r"$P = \left\{ \begin{array}{l} S \to aSb \mid A \\ A \to bA \mid \epsilon \end{array} \right\}$",
        "\\begin{enumerate}\n\\item[1.] $S \\to aSb | A$\n\\item $A \\to bA | \\epsilon$\n\\end{enumerate}",
        "\\documentclass{article}\n\\begin{document}\n\\section*{Problem 1}\n\\begin{align*}\n"
        "S &\\to aSb \\mid A && \\text{pairs} \\\\\nA &\\to bA \\\\ % more letters\n&\\mid \\varepsilon\n"
        "\\end{align*}\n\\end{document}",
    ],
)
def test_markdown_html_and_latex(text):
    assert read(text) == MEANT


@pytest.mark.parametrize(
    ("left", "right", "name"),
    [
        ("S0", "S_0", "S0"),
        ("S₀", "S_{0}", "S0"),
        ("X_{12}", "X₁₂", "X12"),
        ("X<sub>1</sub>", "X1", "X1"),
        ("T_a", "T_{a}", "T_a"),
        ("T_+", "T_{+}", "T_{+}"),
        ("X^2", "X²", "X²"),
        ("A'", "A’", "A'"),
        ("Expr", "Expr", "Expr"),
        ("Término", "Término", "Término"),
        ("<noun phrase>", "⟨noun  phrase⟩", "noun phrase"),
        ("[p,A,q]", "[p, A, q]", "[p,A,q]"),
    ],
)
@pytest.mark.parametrize("gap", ["", " "])
def test_names(left, right, name, gap):
    top, named = Variable("Z"), Variable(name)
    found = read(f"Z -> a{gap}{right}{gap}b\n{left} -> a")
    assert found.rules == (Rule(top, ("a", named, "b")), Rule(named, ("a",)))


def test_an_accent_in_latex_makes_another_name():
    assert read(r"A \to \hat{A}\bar A \\ \hat A \to a \\ \overline{A} \to b") == grammar(
        "A -> A_hat A_bar; A_hat -> a; A_bar -> b"
    )


@pytest.mark.parametrize(
    ("text", "alphabet", "meant"),
    [
        ("E -> E+id | 'id'", ["id", "+"], "E -> E + id | id"),
        ("E -> E '+' \"id\" | n", None, "E -> E + id | n"),
        ("terminals: id\nE -> E+id | id", None, "E -> E + id | id"),
        ("S -> 0A0\nA -> 1", "01", "S -> 0 A 0; A -> 1"),
        ("S -> 0A0\nA0 -> 1", "01", "S -> 0 A0; A0 -> 1"),
        ("S0 -> S\nS -> 0S0 | ε", "01", "S0 -> S; S -> 0 S 0 | ε"),
        ("S -> X1X12\nX1 -> a\nX12 -> b", "ab", "S -> X1 X12; X1 -> a; X12 -> b"),
        ("S -> a AB\nAB -> AB\nA -> a\nB -> b", "ab", "S -> a AB; AB -> A B; A -> a; B -> b"),
        ("S -> S/S | a", "a/", "S -> S / S | a"),
        ("S -> a*S*a | a", "a*", "S -> a * S * a | a"),
        ("S -> <S> | a", "<>a", "S -> < S > | a"),
        ("P = {S -> {S} | ε}", "{}", "S -> { S } | ε"),
        ("S -> a, S -> a,S", "a,", "S -> a | a , S"),
        ("S -> S#S | # | a # a remark", "a#", "S -> S # S | # | a"),
        ("S = a=S | a", "a=", "S -> a = S | a"),
        ("S -> a/*S  /* the star */", "a*", "S -> a | * S"),
        ("Goal = TermTerm\nTerm = ab", "ab", "Goal -> Term Term; Term -> a b"),
        ("Start : a\nRest : [\nStart : RestStart", "a[", "Start -> a; Rest -> [; Start -> Rest Start"),
    ],
)
def test_a_right_side_is_split_by_the_variables_and_the_alphabet(text, alphabet, meant):
    assert read(text, alphabet) == grammar(meant)


def test_a_name_in_brackets_is_not_the_terminal_of_that_name():
    for alphabet in (None, "a"):
        assert read("<a> ::= a", alphabet).rules == (Rule(Variable("a"), ("a",)),)


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("B -> aA\nA -> b", "B"),
        ("start: A\nB -> aA\nA -> b", "A"),
        ("B -> aA\nA -> b\nwhere A is the start symbol.", "A"),
        ("G = ({A,B}, {a,b}, P, A)\nB -> aA\nA -> bB | b", "A"),
        ("G[A]:\nB -> aA\nA -> bB | b", "A"),
        ("A -> aS | a\nB -> b\nS -> AB\nT -> a", "S"),
        ("X -> a\nS -> XX", "S"),
        ("S -> aS | b\nS0 -> S", "S0"),
        ("E -> aE | b\nE' -> E", "E'"),
        ("A -> a\nB -> b\nStart -> A B", "Start"),
        ("T -> aS\nS -> b", "T"),
    ],
)
def test_the_start_variable(text, start):
    assert read(text).start == Variable(start)


def test_the_start_of_the_given_grammar_is_preferred():
    known = [Variable("E"), Variable("T")]
    assert read_grammar("T -> aE | b\nE -> TT", "ab", known).grammar.start == Variable("E")


def test_each_rule_knows_the_line_it_was_typed_on():
    reading = read_grammar("Title\r\n\r\n/* a\r\nnote */ S -> aSb\r\n  | A\r\nA -> bA; A -> ε; S -> A", "ab")
    assert [reading.lines[rule] for rule in MEANT.rules] == [4, 5, 6, 6]


@pytest.mark.parametrize(
    ("text", "alphabet", "code", "line"),
    [
        ("S -> a\nS -> aB", "ab", "variable-without-rules", 2),
        ("My title\nS -> a", "ab", "line-ignored", 1),
        ("S -> a\n// S -> b", "ab", "line-ignored", 2),
        ("S -> a |", "ab", "read-as-empty-word", 1),
        ("X -> a\nS -> XX", "ab", "start-assumed", 2),
        ("S -> X1\nX1 -> a\nX_1 -> b", "ab", "names-merged", 3),
        ("S -> a\nS -> 'c'", "ab", "foreign-terminal", 2),
        ("S -> aSb\nS -> ε\n\nS -> ab", "ab", "parts-merged", 4),
        ("E -> E + T\nT -> num", None, "split-assumed", 2),
        ("S -> aS / b", None, "read-as-terminal", 1),
    ],
)
def test_what_is_assumed_is_said(text, alphabet, code, line):
    assert [(w.code, w.line) for w in read_grammar(text, alphabet).warnings] == [(code, line)]


@pytest.mark.parametrize(
    "text",
    [
        "P={1. S→aSb 2. S→A 3. A→bA 4. A→ε}",
        "P = {1.S→aSb 2.S→A 3.A→bA 4.A→ε}",
        "Rules: 1) S => aSb 2) S => A 3) A => bA 4) A => ε",
        "P={1. S→aSb    2. S→A\n   3. A→bA    4. A→ε}",
        "1- S -> aSb | A\n2- A -> bA | ε",
        "S -> aSb | A ✓\nA -> bA | ε\n∎",
    ],
)
def test_numbers_and_marks_beside_the_rules(text):
    assert read(text) == MEANT


@pytest.mark.parametrize(
    ("text", "plain", "alphabet"),
    [
        ("S -> S – S | a", "S -> S - S | a", "-a"),
        ('S -> "go on" S | stop', "S -> go on S | stop", ["go", "on", "stop"]),
        ("S -> A 0. A -> 1", "S -> A 0\nA -> 1", "01"),
    ],
)
def test_terminals_are_recognised_by_the_alphabet(text, plain, alphabet):
    assert read(text, alphabet) == read(plain, alphabet)
