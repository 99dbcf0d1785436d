"""CPU time to read large answers, to refuse larger ones, and to get through text built to be slow."""

import time
from contextlib import suppress

from grader.notation.errors import NotationError
from grader.notation.grammars.reading import read_grammar
from grader.notation.limits import MAX_ANSWER_BYTES
from tests.notation.readers import PIECES, READERS


def rules(count, shape):
    return "\n".join(shape.format(n, n + 1, n * 7 % count) for n in range(count))


LARGE = {
    "2,000 rules, spaced": rules(2000, "X{} -> a X{} X{}"),
    "2,000 rules, unspaced": rules(2000, "X{}→aX{}X{}"),
    "2,000 rules, BNF": rules(2000, "<rule {}> ::= 'a' <rule {}> <rule {}>"),
    "2,000 rules, colons": rules(2000, "X{} : a X{} X{} ;"),
    "2,000 rules, LaTeX": rules(2000, r"X_{{{}}} &\to a X_{{{}}} X_{{{}}} \\"),
}
TOO_LARGE = {
    "10 MB": "S -> a\n" * 1_500_000,
    "10,001 rules": rules(10_001, "X{} -> a"),
    "10,001 rules, colons": rules(10_001, "X{}: a"),
    "50,000 alternatives": "S -> a" + " | a" * 50_000,
    "200,000 lines": "\n" * 200_000,
    "a rule of 100,000 symbols, spaced": "S ->" + " a" * 100_000,
    "a rule of 200,000 symbols, unspaced": "S -> " + "ab" * 100_000,
    "a name of 200,000 letters": "S" * 200_000 + " -> a",
}
OPENINGS = ("", "S -> ")


def seconds(read, *arguments):
    began = time.process_time()
    with suppress(NotationError):
        read(*arguments)
    return time.process_time() - began


def main():
    print("| Grammar | Outcome | CPU ms |\n|---|---|--:|")
    for name, text in LARGE.items():
        assert len(read_grammar(text, "ab").grammar.rules) == 2000
        print(f"| {name} | read | {seconds(read_grammar, text, 'ab') * 1000:.0f} |")
    for name, text in TOO_LARGE.items():
        print(f"| {name} | refused | {seconds(read_grammar, text, 'ab') * 1000:.0f} |")

    print("\nEach of the notation's signs repeated; the slowest is then repeated up to the size limit.\n")
    print("| Reader | Slowest sign | CPU ms at 4 KB | at 40 KB | at 256 KB |\n|---|---|--:|--:|--:|")
    for name, read in READERS.items():
        cases = [(opening, piece) for opening in OPENINGS for piece in PIECES]
        slowest = max(cases, key=lambda case: seconds(read, repeated(*case, 4000)))
        times = (seconds(read, repeated(*slowest, size)) for size in (4000, 40_000, MAX_ANSWER_BYTES))
        sign = repr(slowest[1]).replace("|", r"\|")
        print(f"| {name} | `` {sign} `` | {' | '.join(f'{t * 1000:.0f}' for t in times)} |", flush=True)


def repeated(opening, piece, size):
    return opening + piece * ((size - len(opening)) // len(piece.encode()))


if __name__ == "__main__":
    main()
