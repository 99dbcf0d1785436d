"""The kinds `pumping` and `classify`: textbook answers, the costliest inputs found, and the practice game.

Times are CPU seconds of one run, from a fresh assignment.
"""

from statistics import median

from grader.exercises.pumping.practice import play_moves
from grader.notation.sets.reading import read_set
from tests.benchmarks.measuring import in_new_process, print_head, print_row, timed
from tests.support.pumping import classify, pumping

REGULAR, FREE = "regular", "context-free"
EQUAL, UNEQUAL, THREE = "{ a^n b^n | n >= 0 }", "{ a^i b^j | i != j }", "{ a^n b^n c^n | n >= 0 }"
COUNTS, COPIES = "{ w in {a,b}* | #a(w) = #b(w) }", "{ w w | w in {a,b}* }"
ENDS = "{ a^n w b^n | n >= 1, w in {a,b}* }"

# The language, the lemma, the counts, a right word and a wrong one.
ARGUMENTS = [
    (EQUAL, REGULAR, "2", "a^p b^p", "a^9 b^9"),
    ("{ a^i b^j | i > j }", REGULAR, "0", "a^(p+1) b^p", "a^(2p) b^(p-1)"),
    (COUNTS, REGULAR, "2", "a^p b^p", "(ab)^p"),
    (COPIES, REGULAR, "2", "a^p b a^p b", "a^p a^p"),
    ("{ w w^R | w in {a,b}* }", REGULAR, "0", "a^p b b a^p", "a^p b a^p"),
    ("{ a^(n^2) | n >= 0 }", REGULAR, "2", "a^(p^2)", "a^p"),
    ("{ a^n | n is prime }", REGULAR, "|w| + 1", "a^(the first prime above p)", "a^(2p+1)"),
    (UNEQUAL, REGULAR, "1 + p!/|y|", "a^p b^(p+p!)", "a^p b^(p+1)"),
    (THREE, FREE, "2", "a^p b^p c^p", "a^p b^p c^(p+1)"),
    ("{ a^i b^j c^k | i < j < k }", FREE, "0, 2", "a^p b^(p+1) c^(p+2)", "a^p b^(2p) c^(3p)"),
    (COPIES, FREE, "0", "a^p b^p a^p b^p", "a^p b a^p b"),
    ("{ a^(2^n) | n >= 0 }", FREE, "2", "a^(2^p)", "a^(2p)"),
]
CLASSIFICATIONS = [
    ("{ w in {a,b}* | #a(w) mod 2 = 0 }", "regular\n---\n(b+ab*a)*"),
    ("{ w in {a,b}* | #a(w) mod 2 = 0 }", "regular\n---\n(b+aba)*"),
    (ENDS, "regular\n---\na(a+b)*b"),
    (ENDS, "context-free\n---\nS -> a S b | a b\n---\nword: a^p b^p\npump: 2"),
    (EQUAL, "context-free\n---\nS -> a S b | ε\n---\nword: a^p b^p\npump: 2"),
    (EQUAL, "regular\n---\na*b*"),
    (THREE, "neither\n---\nword: a^p b^p c^p\npump: 2"),
    (THREE, "neither\n---\nword: a^p b^p c^p\npump: 1"),
]
COSTLY = {
    "Pumped words of 700,000 symbols": (UNEQUAL, REGULAR, "a^(p!) b^((p+1)!)", "1 + p*p!/|y|"),
    "No long run in 120,000 symbols": (COPIES, FREE, "(a b)^(p!) (a b)^(p!/2)", "0, 2, 3"),
    "A long word with a gap in it": (COPIES, FREE, "(a^(p!) b^(p!))^2", "0"),
    "Sixty blocks, from p = 30": (
        COPIES,
        FREE,
        "a^p b^p " * 30 + "\nassume p >= 30",
        "0, 2, 3, 4, 5, 6, 7, 8",
    ),
    "A costly set": ("{ x y z y x | x, y, z in {a,b}+, #a(x) > #b(z) }", FREE, "(a^p b)^9 a^p", "p, p^2"),
    "Huge arithmetic": (EQUAL, REGULAR, "a^p b^p", "2 + 0*(the first prime above 9999000)"),
    "Nested powers": (EQUAL, REGULAR, "((((a^p)^p)^p)^p)^p ((((b^p)^p)^p)^p)^p", "2"),
}
COSTLY_CLASSIFICATIONS = {
    "An expression for a regular set that does not compile": (
        "{ w in {a,b}+ | #ab(w) = #ba(w) }",
        "regular\n---\na + b + a(a+b)*a + b(a+b)*b",
    ),
    "Both parts wrong, for a set of no known class": (
        "{ x '#' y '#' z | x, y, z in {a,b}*, x != y, y != z, x != z }",
        "context-free\n---\nS -> A '#' A '#' A\nA -> a A | b A | ε\n---\nword: a^p # b^p # a^p b\npump: 0, 2",
    ),
}


def argue(language, lemma, word, counts):
    return pumping(language, lemma).grade(f"word: {word}\npump: {counts}").verdict


def classified(language, answer):
    return classify(language).grade(answer).verdict


def solved(language, lemma):
    assignment = pumping(language, lemma)
    return not assignment.concerns() and assignment.working()


def played(language, lemma, word):
    return play_moves(read_set(language), lemma, 40, word, [1] * 20)


def report(name, runs):
    times = [seconds for seconds, _ in runs]
    print_row(name, len(times), f"{median(times) * 1000:.0f} ms", f"{max(times):.2f} s")


def main():
    (
        argue(EQUAL, REGULAR, "a^p b^p", "1"),
        classified(EQUAL, "regular\n---\na"),
        classified(EQUAL, "cf\n---\nS -> a"),
    )
    print_head("Work", "Cases", "Median", "Slowest")
    runs = [
        timed(argue, text, lemma, word, counts) for text, lemma, counts, *words in ARGUMENTS for word in words
    ]
    assert [verdict for _, verdict in runs] == ["correct", "incorrect"] * len(ARGUMENTS)
    report("Grading `pumping`, half of the answers wrong", runs)
    report(
        "Grading `classify`, half of the answers wrong",
        [timed(classified, *case) for case in CLASSIFICATIONS],
    )
    report(
        "Finding, checking and writing out a model answer", [timed(solved, *case[:2]) for case in ARGUMENTS]
    )
    report("A page of the game, at its largest p", [timed(played, *case[:2], case[3]) for case in ARGUMENTS])
    print()
    print_head("Costly input", "Verdict", "Time", "Memory")
    for grade, cases in ((argue, COSTLY), (classified, COSTLY_CLASSIFICATIONS)):
        for name, case in cases.items():
            seconds, megabytes, verdict = in_new_process(grade, *case)
            print_row(name, verdict, f"{seconds:.2f} s", f"{megabytes:.0f} MB")


if __name__ == "__main__":
    main()
