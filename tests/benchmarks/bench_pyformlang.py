"""The bounded comparison beside pyformlang, on two grammars for each language and all words up to length 11.

Proofs and caches are off: each of our runs starts from the rules, in a new store. Pyformlang is used in its
two ways: `contains` on every word (CYK), and `get_words` (enumeration). Times are CPU time, and include each
side's preparation. Ours is the median of 15 runs.

Word-by-word CYK would take hours on the larger alphabets. A figure marked ~ is therefore an estimate: the mean
time on 60 random words of each length, times the number of words of that length. The same figures give the
length that it covers in a second. Enumeration is stopped after 2 s; > marks such a lower bound.
"""

import signal
from contextlib import suppress
from itertools import count, product
from random import Random
from statistics import median
from time import process_time

from pyformlang import cfg

from grader.formal.budget import Budget
from grader.formal.diagrams import MAX_LENGTH, Diagrams
from grader.formal.grammar import Grammar
from grader.formal.numbered import number
from grader.formal.word_table import WordTable
from tests.support.answers import LANGUAGES

LENGTH = 11
SAMPLE = 60
PATIENCE = 2


def translated(grammar):
    def symbol(s):
        return cfg.Terminal(s) if isinstance(s, str) else cfg.Variable(s.name)

    rules = {cfg.Production(symbol(left), [symbol(s) for s in right]) for left, right in grammar.rules}
    return cfg.CFG(start_symbol=symbol(grammar.start), productions=rules)


def seconds(work, *arguments):
    began = process_time()
    work(*arguments)
    return process_time() - began


def by_diagrams(pair):
    """Yields each length when it is done."""
    one, other = (Grammar(grammar.start, grammar.rules) for grammar in pair)
    store = Diagrams(one.terminals + other.terminals, Budget(10**12))
    tables = WordTable(number(one), store), WordTable(number(other), store)
    for length in range(MAX_LENGTH + 1):
        assert tables[0].words(length) == tables[1].words(length)
        yield length


def by_enumeration(pair, length):
    one, other = ({tuple(word) for word in translated(grammar).get_words(length)} for grammar in pair)
    assert one == other


def by_cyk(pair):
    """Yields the time for each length."""
    one, other = map(translated, pair)
    alphabet, random = [cfg.Terminal(t) for t in pair[0].terminals], Random(0)

    def compare(words):
        for word in words:
            assert one.contains(word) == other.contains(word)

    for length in count():
        total = len(alphabet) ** length
        if total <= SAMPLE:
            yield seconds(compare, product(alphabet, repeat=length))
        else:
            yield (
                seconds(compare, [random.choices(alphabet, k=length) for _ in range(SAMPLE)]) * total / SAMPLE
            )


def give_up(*_):
    raise TimeoutError


def finishes(limit, work, *arguments):
    """Nothing is timed in here: a running CPU timer makes the process clock coarse."""
    signal.signal(signal.SIGPROF, give_up)
    with suppress(TimeoutError):
        signal.setitimer(signal.ITIMER_PROF, limit)
        work(*arguments)
        signal.setitimer(signal.ITIMER_PROF, 0)
        return True
    return False


def lengths_in_a_second(pair, cyk_times):
    done = []
    finishes(1, done.extend, by_diagrams(pair))
    cyk = max(n for n in range(len(cyk_times)) if sum(cyk_times[: n + 1]) <= 1)
    # Bisection, as enumeration cannot go on from the last length.
    low, high = 0, 16
    while high < MAX_LENGTH and finishes(1, by_enumeration, pair, high):
        low, high = high, min(2 * high, MAX_LENGTH)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if finishes(1, by_enumeration, pair, middle) else (low, middle)
    return done[-1], cyk, low


def main():
    print(
        "| Language | Ours | CYK | Enumeration | Times faster: CYK | Enumeration | Length in 1 s: ours | CYK | Enumeration |"
    )
    print("|---" * 9 + "|")
    over_cyk, over_enumeration = [], []
    for name, pair in LANGUAGES.items():
        ours = median(seconds(lambda: LENGTH in by_diagrams(pair)) for _ in range(15))  # noqa: B023
        cyk_times = []
        for taken in by_cyk(pair):
            cyk_times.append(taken)
            if len(cyk_times) > LENGTH and sum(cyk_times) > 1:
                break
        cyk = sum(cyk_times[: LENGTH + 1])
        mark, listing = ">", PATIENCE
        if finishes(PATIENCE, by_enumeration, pair, LENGTH):
            mark, listing = "", seconds(by_enumeration, pair, LENGTH)
        over_cyk.append(cyk / ours)
        over_enumeration.append(listing / ours)
        lengths = " | ".join(map(str, lengths_in_a_second(pair, cyk_times)))
        print(
            f"| {name} | {ours * 1000:.2f} ms | ~{cyk:,.1f} s | {mark}{listing * 1000:,.0f} ms "
            f"| ~{over_cyk[-1]:,.0f} | {mark}{over_enumeration[-1]:,.0f} | {lengths} |",
            flush=True,
        )
    print(f"\nMedian: {median(over_cyk):,.0f} times faster than word-by-word CYK (target 1,000), ", end="")
    print(f"{median(over_enumeration):,.0f} times faster than enumeration (target 100).")


if __name__ == "__main__":
    main()
