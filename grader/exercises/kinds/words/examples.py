"""The words of a model answer, shortest first and then in code-point order."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import islice, product

from grader.exercises.explanations.languages import AskedLanguage
from grader.formal.budget import Budget
from grader.formal.comparing.examples import first_words_inside
from grader.formal.grammar import Terminal, Word
from grader.formal.sets.comparison import table_of
from grader.formal.word_sets.diagrams import Diagrams
from grader.notation.answers.word_lists import MAX_WORD_LENGTH


def words_inside(languages: Sequence[AskedLanguage], wanted: int, budget: Budget) -> list[Word]:
    """List the first words that are in all the languages. Raises BudgetSpentError."""
    first, *others = languages
    if others:
        store = Diagrams([terminal for language in languages for terminal in language.alphabet], budget)
        tables = [table_of(language.grammar, store) for language in languages if language.grammar]
        by_length: Iterator[Iterator[Word]] = (
            store.words(reduce(store.intersection, (table.words(length) for table in tables)))
            for length in range(MAX_WORD_LENGTH + 1)
        )
    elif first.grammar:
        return first_words_inside(first.grammar, wanted, MAX_WORD_LENGTH, budget)
    else:
        by_length = islice(first.by_length(budget), MAX_WORD_LENGTH + 1)
    return list(islice((word for words in by_length for word in words), wanted))


def every_word(alphabet: Sequence[Terminal]) -> Iterator[Word]:
    return (
        word for length in range(MAX_WORD_LENGTH + 1) for word in product(sorted(alphabet), repeat=length)
    )
