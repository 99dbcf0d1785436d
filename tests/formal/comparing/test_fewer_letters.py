from hypothesis import given

from grader.formal.budget import Budget
from grader.formal.comparing.comparison import compare
from grader.formal.comparing.fewer_letters import plainer_word
from grader.formal.comparing.prepared_grammar import PreparedGrammar
from tests.support.grammars import grammar, grammars, words_up_to


@given(grammars(), grammars())
def test_the_word_stays_a_counterexample_and_gets_no_worse(one, other):
    lacking = set(words_up_to(one, 4)) - set(words_up_to(other, 4)) - {()}
    for word in lacking:
        found = plainer_word(PreparedGrammar(one), PreparedGrammar(other), word, Budget(1_000_000))
        assert found in lacking
        assert (len(found), found) <= (len(word), word)


def test_a_mistake_too_deep_for_all_words_is_shown_in_few_letters():
    levels = [f"X{n} -> a X{n + 1} b X{n} | c X{n + 1} d X{n} | ε" for n in range(16)]
    answer = grammar("; ".join([*levels, "X16 -> ε"]))
    result = compare(grammar("S -> a S b S | c S d S | ε"), answer, effort=0.3)
    assert not result.shortest
    assert "".join(result.missing) == "a" * 17 + "b" * 17
