"""Each LaTeX command is read as its sign by every reader in which that sign has a meaning."""

import pytest

from grader.notation.answers.cyk_tables import read_cyk_table
from grader.notation.answers.derivations import read_derivations, symbols_of
from grader.notation.answers.lookahead import read_lookaheads
from grader.notation.answers.sets import read_pairs, read_variables
from grader.notation.answers.word_lists import read_word_lists
from grader.notation.expressions.reading import read_regex
from grader.notation.grammars.forms import read_word
from grader.notation.grammars.reading import read_grammar
from grader.notation.machines.reading import read_automaton
from grader.notation.markup.latex import COMMANDS
from tests.support.grammars import grammar

GIVEN = grammar("S -> a S b | A; A -> a | ε")

READERS = {
    "grammar": lambda text: read_grammar(text, "ab").grammar,
    "word": lambda text: read_word(text, "ab"),
    "derivation": lambda text: [symbols_of(forms) for forms in read_derivations(text, GIVEN)],
    "variables": lambda text: read_variables(text, GIVEN, "nullable"),
    "pairs": lambda text: read_pairs(text, GIVEN),
    "first": lambda text: read_lookaheads(text, GIVEN, "first"),
    "follow": lambda text: read_lookaheads(text, GIVEN, "follow"),
    "cyk": lambda text: read_cyk_table(text, GIVEN, ("a", "b")),
    "word lists": lambda text: read_word_lists(text, "ab", {"in": 1, "out": 1}),
    "regex": lambda text: read_regex(text, "ab").regex,
    "automaton": lambda text: read_automaton(f"start: p\nfinal: q\n{text}", "ab").automaton,
}

# For each sign, an answer for each reader, with @ in the sign's place.
ARROW = {"grammar": "S @ a", "derivation": "S @ A @ a", "pairs": "S @ A", "automaton": "p, a @ q"}
EMPTY_WORD = {
    "grammar": "S -> a | @",
    "word": "@",
    "derivation": "S => A => @",
    "first": "FIRST(A) = {a, @}",
    "word lists": "in: @\nout: b",
    "regex": "a + @",
    "automaton": "p -@-> q",
}
BLANK = {
    "grammar": "S -> a @ b",
    "word": "a @ b",
    "derivation": "S => a @ S b",
    "variables": "{S, @ A}",
    "pairs": "(S, @ A)",
    "first": "FIRST(A) = @ {a}",
    "cyk": "{A} @ {}\n{S}",
    "word lists": "in: a @ b\nout: b",
    "regex": "a @ b",
    "automaton": "p @ a q",
}
ANSWERS = {
    "→": {**ARROW, "first": "A @ {a}"},
    "⇒": ARROW,
    "::=": {"grammar": "S @ a"},
    "|": {
        "grammar": "S -> a @ b",
        "regex": "a @ b",
        "cyk": "A @ S\nS",
        "first": "A @ a",
        "automaton": "p -a @ b-> q",
    },
    "ε": EMPTY_WORD,
    "λ": EMPTY_WORD,
    "∅": {
        "grammar": "S -> @",
        "variables": "@",
        "pairs": "@",
        "first": "FIRST(A) = @",
        "cyk": "{A} @\n{S}",
        "regex": "a + @",
        "automaton": "p a q\np b @",
    },
    "Σ": {"grammar": "@ = {a, b}\nS -> a", "regex": "a @", "automaton": "p -@-> q"},
    "⟨": {"grammar": r"@ S\rangle -> a", "derivation": r"@ S\rangle => A"},
    "⟩": {"grammar": r"\langle S@ -> a", "derivation": r"\langle S@ => A"},
    "{": {"grammar": "P = @ S -> a }", "variables": "@ S, A}", "first": "FIRST(A) = @ a}"},
    "}": {"grammar": "P = { S -> a @", "variables": "{S, A@", "first": "FIRST(A) = {a@"},
    "*": {"regex": "a@ b^@ a^{@}"},
    "⋆": {"regex": "a@ b^@ a^{@}"},
    "·": {"regex": "a @ b"},
    "∘": {"regex": "a @ b"},
    "∪": {"regex": "a @ b"},
    "∨": {"regex": "a @ b"},
    "←": {"grammar": "S @ a"},
    "↔": {"automaton": "δ | a\n@ p | q\nq | q"},
    "δ": {"automaton": "@(p, a) = q"},
    "Δ": {"automaton": "@(p, a) = q"},
    "■": {"cyk": "A & S \\\\ S & @"},
    "⊣": {"follow": "FOLLOW(S) = {b, @}"},
    "\n": {"grammar": "S -> A @ A -> a"},
    "  ": BLANK,
    "": BLANK,
}
TERMINALS = {"<", ">", "*", "⋆", "·", "∘", "×", "∧", "∨", "¬", "∪", "⊣", "Σ", "λ", "..."}
ANSWERS |= {sign: {"automaton": "δ(p, a) = q".replace(sign, "@ ")} for sign in "()"}
ANSWERS |= {sign: {"variables": "[S, A]".replace(sign, "@ ")} for sign in "[]"}
TERMINALS |= {"Γ"}


def test_every_sign_in_the_table_is_tried():
    assert set(COMMANDS.values()) == ANSWERS.keys() | TERMINALS


@pytest.mark.parametrize("name", [name for name, sign in COMMANDS.items() if sign in ANSWERS])
def test_a_command_is_read_as_its_sign(name):
    sign = COMMANDS[name]
    for reader, answer in ANSWERS[sign].items():
        read = READERS[reader]
        assert read(answer.replace("@", f"\\{name}")) == read(answer.replace("@", sign)), reader


@pytest.mark.parametrize("name", [name for name, sign in COMMANDS.items() if sign in TERMINALS])
def test_a_command_is_a_terminal_where_its_sign_is_one(name):
    sign, typed = COMMANDS[name], f"\\{name} a"
    alphabet, word = [sign, "a"], (sign, "a")
    given = read_grammar(f"S -> {typed}", alphabet).grammar

    assert [rule.right for rule in given.rules] == [word]
    assert read_word(typed, alphabet) == word
    assert read_derivations(f"S => {typed}", given)[0][-1].symbols == word
    assert read_lookaheads(f"FIRST(S) = {{\\{name}}}", given, "first") == {given.start: {sign}}
    assert read_word_lists(f"in: {typed}", alphabet, {"in": 1})["in"][0].word == word
    assert read_regex(f"a {typed}", alphabet) == read_regex(f"a {sign} a", alphabet)


@pytest.mark.parametrize("styled", [r"\mathbf{S}", r"\underline{S}", r"\boxed{S}", r"{\bf S}"])
def test_a_style_is_dropped_from_grammars_and_short_answers(styled):
    for reader, answer in {"grammar": "S -> a @ b", "derivation": "S => a @ b", "variables": "A, @"}.items():
        read = READERS[reader]
        assert read(answer.replace("@", styled)) == read(answer.replace("@", "S")), reader


def test_backslash_empty_is_the_empty_word_in_a_rule_and_the_empty_set_in_a_set():
    assert READERS["grammar"](r"S -> a | \empty") == grammar("S -> a | ε")
    assert READERS["variables"](r"\empty") == set()


def test_angle_brackets_enclose_a_pair():
    assert READERS["pairs"](r"\langle S, A\rangle") == READERS["pairs"]("(S, A)")


def test_braces_after_a_command_end_its_name_unless_they_may_be_the_empty_set():
    assert READERS["derivation"](r"S \to{}A \to \textepsilon{}") == READERS["derivation"]("S => A => ε")
    assert READERS["cyk"]("{A}\\quad{}\n{S}") == READERS["cyk"]("{A} {}\n{S}")
