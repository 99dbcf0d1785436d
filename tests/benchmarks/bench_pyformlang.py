"""The bounded comparison beside pyformlang, on two grammars for each language and all words up to length 11.

Proofs and caches are off: each of our runs starts from the rules, in a new store. Pyformlang is used in its
two ways: `contains` on every word (CYK), and `get_words` (enumeration). Times are CPU time, and include each
side's preparation. Ours is the median of 15 runs.

Word-by-word CYK would take hours on the larger alphabets. A figure marked ~ is therefore an estimate: the
mean time on 40 random words of each length, times the number of words of that length. The same figures give
the length that it covers in a second. Enumeration is stopped after 2 s; > marks such a lower bound.
"""

from itertools import accumulate, count, product, takewhile
from random import Random
from statistics import median
from time import process_time

from pyformlang import cfg

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar
from grader.formal.numbered import number
from grader.formal.word_sets.diagrams import MAX_LENGTH, Diagrams
from grader.formal.word_sets.word_table import WordTable
from tests.benchmarks.measuring import print_head, print_row, timed
from tests.support.answers import LANGUAGES
from tests.support.oracles import for_pyformlang

LENGTH = 11
SAMPLE = 40
PATIENCE = 2


def within(seconds, steps):
    """The steps that are finished in so much CPU time."""
    end = process_time() + seconds
    return list(takewhile(lambda _: process_time() <= end, steps))


def by_diagrams(pair, longest):
    """Yields each length when it is done."""
    one, other = (Grammar(grammar.start, grammar.rules) for grammar in pair)
    store = Diagrams(one.terminals + other.terminals, Budget(10**12))
    tables = WordTable(number(one), store), WordTable(number(other), store)
    for length in range(longest + 1):
        assert tables[0].words(length) == tables[1].words(length)
        yield length


def by_enumeration(pair, longest):
    """Yields the greatest length that is done, after each word. Pyformlang lists shorter words first."""
    found = set(), set()
    for one, other in zip(*(for_pyformlang(grammar).get_words(longest) for grammar in pair), strict=True):
        found[0].add(tuple(one))
        found[1].add(tuple(other))
        yield len(one) - 1
    assert found[0] == found[1]
    yield longest


def by_cyk(pair):
    """Yields the time for each length."""
    one, other = map(for_pyformlang, pair)
    alphabet, random = [cfg.Terminal(t) for t in pair[0].terminals], Random(0)

    def compare(words):
        for word in words:
            assert one.contains(word) == other.contains(word)

    for length in count():
        total = len(alphabet) ** length
        if total <= SAMPLE:
            yield timed(compare, product(alphabet, repeat=length))[0]
        else:
            words = [random.choices(alphabet, k=length) for _ in range(SAMPLE)]
            yield timed(compare, words)[0] * total / SAMPLE


def measure(name, pair):
    """Prints a row, and returns how many times faster we are than CYK and than enumeration."""
    ours = median(timed(list, by_diagrams(pair, LENGTH))[0] for _ in range(15))
    cyk = []
    for total in accumulate(by_cyk(pair)):
        cyk.append(total)
        if len(cyk) > LENGTH and total > 1:
            break
    listing, listed = timed(within, PATIENCE, by_enumeration(pair, LENGTH))
    mark = "" if listed[-1] == LENGTH else ">"
    print_row(
        name,
        f"{ours * 1000:.2f} ms",
        f"~{cyk[LENGTH]:,.1f} s",
        f"{mark}{listing * 1000:,.1f} ms",
        f"~{cyk[LENGTH] / ours:,.0f}",
        f"{mark}{listing / ours:,.0f}",
        within(1, by_diagrams(pair, MAX_LENGTH))[-1],
        sum(total <= 1 for total in cyk) - 1,
        within(1, by_enumeration(pair, MAX_LENGTH))[-1],
    )
    return cyk[LENGTH] / ours, listing / ours


def main():
    rivals = "CYK", "Enumeration"
    print_head("Language", "Ours", *rivals, "Times faster: CYK", rivals[1], "Length in 1 s: ours", *rivals)
    over_cyk, over_enumeration = zip(*(measure(*language) for language in LANGUAGES.items()), strict=True)
    print(f"\nMedian: {median(over_cyk):,.0f} times faster than word-by-word CYK (target 1,000), ", end="")
    print(f"{median(over_enumeration):,.0f} times faster than enumeration (target 100).")


if __name__ == "__main__":
    main()
