from hypothesis import given

from grader.formal.parsing.prefixes import longest_viable_prefix, prefix_grammar
from tests.support.grammars import grammar, grammars, words_up_to


@given(grammars(variables="SA", max_length=2))
def test_the_prefix_grammar_derives_the_beginnings_of_words(g):
    beginnings = {word[:length] for word in words_up_to(g, 9) for length in range(3)}
    assert words_up_to(prefix_grammar(g), 2) == beginnings


def test_a_rule_that_never_finishes_begins_no_word():
    g = grammar("S -> a S b | c | b D; D -> b D")
    assert [longest_viable_prefix(g, tuple(word)) for word in ("bb", "aacbc", "aac", "")] == [0, 4, 3, 0]
