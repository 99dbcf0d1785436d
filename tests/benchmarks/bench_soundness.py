"""A longer search for a false proof than the tests can afford. A number of pairs and a seed may be given.

Each pair is a grammar and a conversion of it, mostly with one slip. Every method of proof is tried on both
inclusions, and each proof is held against brute force and the comparison of all words up to length 12.
"""

import sys
from collections import Counter
from random import Random

from tests.benchmarks.measuring import print_head, print_row
from tests.support.soundness import near_pair, referee


def main(pairs=1_500, seed=0):
    random, outcomes = Random(seed), Counter()
    for _ in range(pairs):
        outcomes += referee(*near_pair(random))
    print_head("Pairs", "Proofs, none contradicted", "False inclusions, none proved", "Neither")
    print_row(*(f"{n:,}" for n in (pairs, outcomes["proved"], outcomes["refuted"], outcomes["open"])))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
