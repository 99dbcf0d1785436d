"""A text with two readings, or none, is refused with its place and its cause."""

import pytest

from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.grammars.reading import read_grammar


def refusal(text, alphabet="ab01"):
    with pytest.raises(NotationError) as caught:
        read_grammar(text, alphabet)
    return caught.value


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        ("", 1, 1, "no rules"),
        ("I do not know.", 1, 1, "no rule here"),
        ("S ? aSb", 1, 1, "lost on saving"),
        ("S -> aS\nS -> a\tc", 2, 8, "not in the alphabet {0, 1, a, b}"),
        ("S\u200b -&gt; a\r\nS → \\text{ac}", 2, 12, "“c” in “ac”"),
        ("S -> a*b*", 1, 7, "Repetition"),
        ("S -> aTrem\nTerm -> b", 1, 8, "Did you mean Term?"),
        ("S -> a^2", 1, 7, "Powers"),
        ("S -> a, b", 1, 7, "Put | between"),
        ("S -> a | ∅", 1, 10, "Write ε"),
        ("S -> 0 | ... | 1", 1, 10, "Dots"),
        (r"S \to \cancel{a}", 1, 7, r"\cancel"),
        ("S -> 'aS'", 1, 6, "quotes around variables"),
        ("S -> 0S1 | S1\nS1 -> 1", 1, 7, "two ways"),
        ("S -> aS | E", 1, 11, "E has no rules"),
        ("S -> aS I b", 1, 6, "I has no rules"),
        ("S -> aS OR b", 1, 6, "OR has no rules"),
        ("S -> aS U b", 1, 6, "U has no rules"),
        ("S -> aS\ns -> b", 2, 6, "If you mean S"),
        ("∅", 1, 1, "write S -> ∅"),
        ("S -> a || b", 1, 8, "two bars"),
        ("S -> a//b", 1, 7, "two bars"),
        ("S ->\n  | aS\n  | b", 2, 3, "Nothing stands before this bar"),
        ("S -> aS |\n  | b", 2, 3, "Nothing stands before this bar"),
        ("S -> aS\n     b", 2, 6, "not understood"),
        ("S -> aA\nA = b", 2, 1, "not understood"),
        ("S -> aA\nA goes to b", 2, 1, "not understood"),
        ("S aA | b\nA -> b", 1, 1, "not understood"),
        ("-> a", 1, 1, "one variable before its arrow"),
        ("S -> a\na -> b", 2, 1, "not a variable"),
        ("S -> aB\naB -> ab\nB -> b", 2, 1, "not one variable"),
        ("S -> 0B\n0 B -> 1\nB -> 1", 2, 1, "not one variable"),
        ("S -> aS -> aa", 1, 9, "second arrow"),
        ("S -> aS | b\nS => aS\n=> ab", 2, 3, "derivation"),
        ("S -> aS | b\n=> ab", 2, 1, "derivation"),
        ("S -> aS | b\nAfter the first step:\nS -> AS | b", 3, 1, "second grammar"),
        ("Question: S -> aS | b\nAnswer: S -> AS | b", 2, 9, "second grammar"),
        ("## Given\nS -> aS\n## Final\nS -> AS", 4, 1, "second grammar"),
        ("S -> aS | ε\n\nS -> aS | a\nS -> b", 3, 1, "second grammar"),
        ("S -> aA\nA -> b\nRemoved rules:\nA -> ε", 4, 1, "second grammar"),
        ("A -> a\nB -> b\nZ -> AB", 1, 6, "start: Z"),
        ("T -> aS | b\nS -> bT", 1, 6, "start: S"),
        ("start: A\nstart: B\nA -> B", 2, 8, "already given"),
        ("P = {S -> a} | b", 1, 12, "closes the list"),
        ("| Rule | Why |\n|--|--|\n| S -> a | b |", 3, 1, "which cells"),
        ("S -> a\x00", 1, 7, "U+0000"),
    ],
)
def test_the_place_and_the_cause(text, line, column, cause):
    error = refusal(text)
    assert (error.line, error.column) == (line, column)
    assert cause in error.cause
    assert str(error).startswith(f"Line {line}, column {column}: ")


@pytest.mark.parametrize(
    ("text", "alphabet", "cause"),
    [
        ("S -> S|S | a", "a|", "'|'"),
        ("S -> aA;\nA -> a;", "a;", "punctuation or a terminal"),
        ("S -> a/*S*/b", "ab*", "may open a comment"),
        ('S -> "a"', 'a"', "three terminals"),
        ("S -> λx.S", None, "'λ'"),
    ],
)
def test_a_sign_that_may_be_a_terminal(text, alphabet, cause):
    assert cause in refusal(text, alphabet).cause


def test_a_terminal_in_capitals_is_not_a_row_of_variables():
    assert "Did you mean id?" in refusal("S -> S + S | ID", ["+", "id"]).cause


def test_a_variable_without_rules_among_spaced_symbols_is_no_bar():
    assert [warning.code for warning in read_grammar("S -> a U b", "ab").warnings] == [
        "variable-without-rules"
    ]


TOO_LARGE = {
    limits.TOO_MANY_BYTES: ["S -> " + "ε" * (limits.MAX_ANSWER_BYTES // 2)],
    limits.TOO_MANY_LINES: ["\n" * limits.MAX_LINES + "S -> a"],
    limits.TOO_MANY_RULES: [
        "S ® a\n" * (limits.MAX_RULES + 1),
        "S : a\n" * (limits.MAX_RULES + 1),
        "S -> a" + "/a" * limits.MAX_RULES,
    ],
    limits.RULE_TOO_LONG: ["S -> " + right for right in ("a" * 1001, "a " * 1001, "ab" * 9000, "a" * 99_000)],
    limits.NAME_TOO_LONG: ["S" * 61 + " -> a", f"<{'s' * 61}> -> a"],
    limits.TOO_MANY_TERMINALS: [
        "S -> " + " ".join(f"'t{n}'" for n in range(limits.MAX_TERMINALS + 1)) + "\n" * gap
        for gap in (0, 2000)
    ],
    limits.TOO_MANY_ASIDES: ["Some words\n" * (limits.MAX_ASIDES + 1) + "S -> a"],
}


@pytest.mark.parametrize("cause", TOO_LARGE)
def test_past_a_limit(cause):
    assert {refusal(text).cause for text in TOO_LARGE[cause]} == {cause}


def test_at_the_limits():
    name = "N" * limits.MAX_NAME_LENGTH
    text = f"{name} -> {'X_{12}' * limits.MAX_RULE_LENGTH}\nX12 -> a" + "|b" * (limits.MAX_RULES - 2)
    assert [len(rule.right) for rule in read_grammar(text, "ab").grammar.rules] == [
        limits.MAX_RULE_LENGTH,
        1,
        1,
    ]
