from hypothesis import given

from grader.formal.budget import Budget
from grader.formal.comparing.examples import first_words_inside
from tests.support.grammars import all_words, grammars, words_up_to


@given(grammars())
def test_first_words_agree_with_brute_force(g):
    language, words = words_up_to(g, 4), all_words("ab", 4)
    assert first_words_inside(g, 4, 4, Budget(10**6)) == [w for w in words if w in language][:4]
