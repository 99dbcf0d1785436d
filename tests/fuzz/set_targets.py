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
