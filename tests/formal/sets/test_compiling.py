"""Sets from real sheets compile, to the words that a predicate has."""

import re
from itertools import product

import pytest

from grader.formal.budget import Budget
from grader.formal.sets.comparison import table_of
from grader.formal.sets.to_automaton import automaton_of_set
from grader.formal.sets.to_grammar import grammar_of_set
from grader.formal.word_sets.diagrams import Diagrams
from grader.notation.sets.reading import read_set

REGULAR = {
    "{ w in {a,b}* | #a(w) mod 3 > #b(w) mod 3 }": lambda w: w.count("a") % 3 > w.count("b") % 3,
    "{ w in {a,b}* | not (w = x bb y aa z for some x, y, z in {a,b}*) }": lambda w: (
        not re.search("bb.*aa", w)
    ),
    "{ w in {a,b}* | w = u ab v for some u, v in {a,b}*, w contains bb }": lambda w: "ab" in w and "bb" in w,
}
CONTEXT_FREE = {
    "{ a^m b^n c^p d^q | m, n, p, q >= 1, m + n = p + q }": lambda w: (
        re.fullmatch("a+b+c+d+", w) and 2 * w.index("c") == len(w)
    ),
    "{ x c y | x, y in {a,b}*, y contains x^R }": lambda w: (
        w.count("c") == 1 and w.split("c")[0][::-1] in w.split("c")[1]
    ),
    "{ w in {a,b}* | w = x x^R for some x in {a,b,c}* }": lambda w: (
        w == w[::-1] and len(w) % 2 == 0 and "c" not in w
    ),
}


@pytest.mark.parametrize(("text", "belongs"), (REGULAR | CONTEXT_FREE).items())
def test_a_set_compiles_to_its_words(text, belongs):
    language = read_set(text)
    assert (automaton_of_set(language) is not None) == (text in REGULAR)
    store = Diagrams(language.alphabet, Budget(10**7))
    table = table_of(grammar_of_set(language), store)
    for length in range(8):
        wanted = [word for word in product(language.alphabet, repeat=length) if belongs("".join(word))]
        assert list(store.words(table.words(length))) == wanted
