"""The first few words inside and outside a language, shortest first and then in code-point order."""

from collections.abc import Iterable, Sequence
from itertools import islice, product

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Terminal, Variable, Word
from grader.formal.parsing.cyk import derives


def first_words_inside(grammar: Grammar, wanted: int, longest: int, budget: Budget) -> list[Word]:
    """List the language's first `wanted` words, or all of them up to length `longest` if those are fewer.

    Concatenation keeps words in order, so each variable needs only its own first `wanted` words.
    """

    def first_of(words: Iterable[Word]) -> list[Word]:
        short = {word for word in words if len(word) <= longest}
        return sorted(short, key=lambda word: (len(word), word))[:wanted]

    best: dict[Variable, list[Word]] = {variable: [] for variable in grammar.variables}
    changed = True
    while changed:
        changed = False
        for left, right in grammar.rules:
            found: list[Word] = [()]
            for symbol in right:
                parts = best[symbol] if isinstance(symbol, Variable) else [(symbol,)]
                budget.spend(1 + len(found) * len(parts))
                found = first_of(head + tail for head in found for tail in parts)
            merged = first_of(best[left] + found)
            changed |= merged != best[left]
            best[left] = merged
    return best[grammar.start]


def first_words_outside(
    grammar: Grammar, alphabet: Sequence[Terminal], wanted: int, longest: int, budget: Budget
) -> list[Word]:
    """List the first `wanted` words over the alphabet that the language lacks, up to length `longest`."""
    words = (word for length in range(longest + 1) for word in product(sorted(alphabet), repeat=length))
    return list(islice((word for word in words if not derives(grammar, word, budget)), wanted))
