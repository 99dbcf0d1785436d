from string import punctuation

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.formal.grammar import Grammar, Rule, Variable
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import read_form
from grader.notation.grammars.reading import read_grammar
from grader.notation.grammars.writing import write_form, write_grammar, write_symbol


@pytest.mark.parametrize(
    ("text", "without_rules"),
    [
        ("K -> 0M0 | 1M1 | ε", "M"),
        ("K -> M01 | ε", "M"),
        ("K -> 0M'0 | ε", "M'"),
        ("S0 -> S\nS -> 0M0 | 1", "M"),
        ("S -> 0M0 | X1\nX1 -> 1", "M"),
        ("S -> X1X2\nX2 -> 0", "X1"),
        ("S -> A1B1\nA1 -> 0", "B1"),
        ("S -> 1 M0 1 | ε", "M0"),
        ("S -> 0M_0 | 1", "M0"),
        ("S -> 0M2 | 1", "M2"),
    ],
)
def test_a_name_without_rules_keeps_a_terminal_digit_only_where_the_text_shows_it(text, without_rules):
    grammar = read_grammar(text, "01").grammar
    assert [variable.name for variable, rules in grammar.rules_of.items() if not rules] == [without_rules]


ORDINARY_NAMES = [
    *("S", "S'", "seq", "seq'", "seq''", "expr_list'", "T_{+}'", "user's name", "b", "A/B", "[p,$,q]"),
    *(f"T_{{{sign}}}" for sign in "+-*/()[]<>|$^#=,;"),
]
VARIABLES = st.sampled_from(ORDINARY_NAMES).map(Variable)
RIGHT_SIDES = st.lists(VARIABLES | st.sampled_from("a'$<>|/^*"), max_size=4).map(tuple)


@pytest.mark.parametrize("name", ORDINARY_NAMES)
def test_an_ordinary_name_is_written_as_it_is_spelt(name):
    assert write_symbol(Variable(name)) in (name, f"<{name}>")


@given(st.lists(st.builds(Rule, VARIABLES, RIGHT_SIDES), min_size=1, max_size=4, unique=True), st.booleans())
def test_ordinary_names_read_back_beside_any_signs(rules, has_alphabet):
    grammar = Grammar(rules[0].left, tuple(rules))
    read = read_grammar(write_grammar(grammar), grammar.terminals if has_alphabet else None).grammar
    assert (read.start, set(read.rules)) == (grammar.start, set(rules))
    if "'" not in grammar.terminals:  # or a quoted terminal in a lone form could be three terminals
        assert read_form(write_form(rules[0].right), grammar) == rules[0].right


@pytest.mark.parametrize("sign", punctuation)
def test_a_terminal_in_a_form_is_never_dropped_as_markup(sign):
    grammar = Grammar(Variable("S"), (Rule(Variable("S"), (sign, "a")),))
    assert read_form(sign, grammar) == (sign,)
    for text in (sign * 2, f"{sign}a{sign}", f"{sign * 2}a{sign * 2}"):
        try:
            assert read_form(text, grammar) == tuple(text)
        except NotationError:
            assert sign in "'\"\\"


def test_a_quoted_grammar_may_have_blank_lines_where_the_quotation_sign_is_a_terminal():
    grammar = read_grammar("> S -> a > A\n>\n> A -> a", "a>").grammar
    assert [write_form(rule.right) for rule in grammar.rules] == ["a '>' A", "a"]
