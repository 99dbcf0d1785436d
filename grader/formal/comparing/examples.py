"""The first few words of a language, shortest first and then in code-point order."""

from collections.abc import Iterable

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Variable, Word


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
