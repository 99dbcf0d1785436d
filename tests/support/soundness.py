"""Trying to make the proof contradict the bounded comparison or brute force."""

from collections import Counter
from contextlib import suppress

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.prepared_grammar import PreparedGrammar
from grader.formal.comparing.simulation import Method, proves_inclusion
from grader.formal.word_sets.diagrams import Diagrams
from grader.formal.word_sets.word_table import WordTable
from tests.support.answers import LANGUAGES, random_grammar, slip
from tests.support.conversions import WAYS, RunawayError
from tests.support.grammars import words_up_to

BRUTE_FORCE_LENGTH = 3
LARGEST_ANSWER = 60
METHODS = [Method(sides, splits) for sides in (False, True) for splits in (0, 2)]


def near_pair(random):
    """A grammar and a conversion of it, mostly with one slip in either: where a false proof is likeliest."""
    while True:
        if random.random() < 0.25:
            reference = random.choice(random.choice(list(LANGUAGES.values())))
        else:
            reference = random_grammar(random, random.randint(1, 3))
        if not words_up_to(reference, BRUTE_FORCE_LENGTH) - {()}:
            continue
        with suppress(RunawayError):
            answer = random.choice([*WAYS.values(), lambda same, _: same])(reference, random)
            if len(answer.rules) <= LARGEST_ANSWER:
                slipped = [(reference, slip(answer, random)), (slip(reference, random), answer)]
                return random.choice([(reference, answer), *slipped, *slipped])


def referee(one, other, length=12, work=30_000):
    """Try every method on every version of the grammars, both ways round. Fails on a false proof.

    Returns how many attempts gave a proof, and how many were made on an inclusion that is false.
    """
    store = Diagrams(one.terminals + other.terminals, Budget(10**8))
    languages = [PreparedGrammar(one), PreparedGrammar(other)]
    tables = {language: WordTable(language.numbered, store) for language in languages}
    words = {language: words_up_to(language.grammar, BRUTE_FORCE_LENGTH) - {()} for language in languages}
    outcomes = Counter()
    for inner, outer in (languages, languages[::-1]):
        is_refuted = not words[inner] <= words[outer] or any(
            store.difference(tables[inner].words(n), tables[outer].words(n)) for n in range(1, length + 1)
        )
        for version in ("written", "condensed", "mirrored"):
            for method in METHODS:
                with suppress(BudgetSpentError):
                    grammars = getattr(inner, version), getattr(outer, version)
                    is_proved = proves_inclusion(*grammars, method, Budget(work))
                    assert not (is_proved and is_refuted), (version, method, inner.grammar, outer.grammar)
                    outcomes["proved" if is_proved else "refuted" if is_refuted else "open"] += 1
    return outcomes
