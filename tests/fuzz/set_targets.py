"""The fuzz target for the reader of sets, and for all that works on what it reads."""

from contextlib import suppress
from itertools import islice, product

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.parsing.cyk import derives
from grader.formal.sets.membership import contains
from grader.formal.sets.to_grammar import grammar_of_set
from grader.notation.errors import NotationError
from grader.notation.sets.reading import read_set
from grader.notation.sets.writing import latex_of_set, write_set

SET_SEEDS = [
    "{ a^i b^(2j+1) | i = j or 0 < j <= 3 } ∪ {ε, ab}*",
    r"$L = \{ w \in \{0,1\}^* \mid n_0(w) \equiv 1 \pmod{3} \text{ and } |w| \ge 2 \}$",
    "{ x '#' y x^R | x, y in (a+b)*a, not y contains bb, for every prefix u of y: #a(u) >= #b(u) }",
    "complement { aⁿ | n = k^2 for some k >= 1, n is odd } over {a,...,c}",
]


def language_set(data):
    text = data.decode(errors="replace")
    try:
        language = read_set(text)
    except NotationError as error:
        assert error.cause.encode()  # noqa: PT017
        return
    assert write_set(language)
    assert latex_of_set(language)
    grammar = grammar_of_set(language)
    for word in islice((w for n in range(4) for w in product(language.alphabet, repeat=n)), 15):
        with suppress(BudgetSpentError):
            is_member = contains(language, word, Budget(20_000))
            assert grammar is None or derives(grammar, word) == is_member, (text, word)
