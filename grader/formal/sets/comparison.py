"""Whether a set and a grammar, or two sets, have the same words."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from random import Random
from statistics import fmean
from typing import TypeAlias

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.agreement import Agreement
from grader.formal.comparing.comparison import Comparison, compare
from grader.formal.grammar import Grammar, Terminal, Word
from grader.formal.numbered import number
from grader.formal.sets.known_words import known_words
from grader.formal.sets.listing import SetTable
from grader.formal.sets.membership import contains
from grader.formal.sets.syntax import SetLanguage
from grader.formal.sets.to_grammar import grammar_of_set
from grader.formal.word_sets.diagrams import MAX_LENGTH, Diagrams, Node
from grader.formal.word_sets.word_table import WordTable

SetOrGrammar: TypeAlias = SetLanguage | Grammar

# Limits on the work of the word-by-word comparison: up to the required length, beyond it, and on samples.
_REQUIRED_WORK, _DEEPER_WORK, _SAMPLING_WORK = 4_000_000, 1_000_000, 400_000
_LONGEST_SAMPLED, _SAMPLES = 40, 4
_AGREEMENT_WORK, _AGREEMENT_LENGTHS = 1_000_000, 10


def compare_languages(
    reference: SetOrGrammar,
    answer: SetOrGrammar,
    length: int = 8,
    *,
    ignore_empty_word: bool = False,
    effort: float = 1,
) -> Comparison:
    """Compare two languages: as grammars if both have one, and otherwise word by word.

    `equal` is True only with a proof, or after all words up to at least `length` were compared.
    """
    one, other = _as_grammar(reference), _as_grammar(answer)
    if isinstance(one, Grammar) and isinstance(other, Grammar):
        return compare(one, other, length, ignore_empty_word=ignore_empty_word, effort=effort)
    budget = Budget(granted := int(_REQUIRED_WORK * effort))
    result = _word_by_word(one, other, length, ignore_empty_word, budget)
    result = replace(result, work=granted - budget.left)
    if result.equal is False or result.checked_length is None:
        return result
    sampling = Budget(int(_SAMPLING_WORK * effort))
    return _by_samples(one, other, result.checked_length, sampling) or result


def alphabet_of(language: SetOrGrammar) -> tuple[Terminal, ...]:
    return language.terminals if isinstance(language, Grammar) else language.alphabet


def table_of(language: SetOrGrammar, store: Diagrams) -> WordTable | SetTable:
    """Return the language's words by length, at the cost of the store's budget."""
    return WordTable(number(language), store) if isinstance(language, Grammar) else SetTable(language, store)


def agreement_of(reference: SetOrGrammar, answer: SetOrGrammar) -> Agreement:
    """Like `agreement` for grammars. A length that the answer makes too costly counts as all wrong."""
    store = Diagrams((*alphabet_of(reference), *alphabet_of(answer)), Budget(_AGREEMENT_WORK))
    wanted: list[Node] = []
    with suppress(BudgetSpentError):
        words_of = _words_by_length(_as_grammar(reference), store)
        while len(wanted) < MAX_LENGTH and not any(wanted[:-_AGREEMENT_LENGTHS]):
            wanted.append(words_of(len(wanted)))
    store.budget, inside, outside = Budget(_AGREEMENT_WORK), [], []
    found: list[tuple[int, int]] = []
    with suppress(BudgetSpentError):
        words_of = _words_by_length(_as_grammar(answer), store)
        for length, node in enumerate(wanted):
            own = words_of(length)
            found.append((store.count(store.intersection(node, own)), store.count(own)))
    for length, node in list(enumerate(wanted))[1:]:
        others = len(alphabet_of(reference)) ** length - store.count(node)
        both, taken = found[length] if length < len(found) else (0, others)
        inside += [both / store.count(node)] if node else []
        outside += [max(0, others - (taken - both)) / others] if others else []
    return Agreement(fmean(inside or [0]), fmean(outside or [1]))


def _as_grammar(language: SetOrGrammar) -> SetOrGrammar:
    return language if isinstance(language, Grammar) else grammar_of_set(language) or language


def _words_by_length(language: SetOrGrammar, store: Diagrams) -> Callable[[int], Node]:
    if isinstance(language, Grammar):
        return table_of(language, store).words
    known = known_words(language)
    return lambda length: store.copy(known.store, known.words(length))


def _word_by_word(
    reference: SetOrGrammar, answer: SetOrGrammar, required: int, ignore_empty_word: bool, budget: Budget
) -> Comparison:
    store, agreed = Diagrams((*alphabet_of(reference), *alphabet_of(answer)), budget), -1
    deeper = budget.left * _DEEPER_WORK // _REQUIRED_WORK
    with suppress(BudgetSpentError):
        wanted, found = _words_by_length(reference, store), _words_by_length(answer, store)
        for longest, work in (required, budget.left), (MAX_LENGTH, deeper):
            with budget.part(work) as store.budget:
                for length in range(agreed + 1, longest + 1):
                    one, other = wanted(length), found(length)
                    if one != other and (length or not ignore_empty_word):
                        spelling = Budget(_REQUIRED_WORK)
                        missing = store.first_word_outside(one, other, spelling)
                        extra = store.first_word_outside(other, one, spelling)
                        return Comparison(False, True, length, missing, extra)
                    agreed = length
    return Comparison(True if agreed >= required else None, False, agreed if agreed >= 0 else None)


def _by_samples(
    reference: SetOrGrammar, answer: SetOrGrammar, agreed: int, budget: Budget
) -> Comparison | None:
    """Test the set on some longer words of the grammar, and on words that nearly are."""
    grammar, language = (reference, answer) if isinstance(reference, Grammar) else (answer, reference)
    if not isinstance(grammar, Grammar) or isinstance(language, Grammar):
        return None
    store, random = Diagrams((*grammar.terminals, *language.alphabet), budget), Random(0)
    with suppress(BudgetSpentError):
        table = table_of(grammar, store)
        for length in range(agreed + 1, _LONGEST_SAMPLED + 1):
            for word in _samples(store, table.words(length), length, random):
                is_derived = store.contains(table.words(length), word)
                if is_derived != contains(language, word, budget):
                    missing, extra = (word, None) if is_derived == (grammar is reference) else (None, word)
                    return Comparison(False, True, agreed, missing, extra, shortest=False)
    return None


def _samples(store: Diagrams, node: Node, length: int, random: Random) -> Iterator[Word]:
    def below(limit: int) -> int:
        return int(random.random() * limit)  # The one method whose results Python promises to keep.

    for _ in range(_SAMPLES if store.alphabet else 0):
        store.budget.spend(20 * length)
        if node:
            word = list(store.word_at(node, below(1 << 50) * store.count(node) >> 50))
            yield tuple(word)
        else:
            word = [store.alphabet[below(len(store.alphabet))] for _ in range(length)]
        word[below(length)] = store.alphabet[below(len(store.alphabet))]
        yield tuple(word)
