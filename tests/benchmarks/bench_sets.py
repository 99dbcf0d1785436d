"""Languages as sets: grading textbook answers, and the costliest input."""

from statistics import median

from grader.exercises.loading import build_assignment
from tests.benchmarks.measuring import in_new_process, print_head, print_row, timed

NOT_DOUBLED = "S -> A | B | A B | B A\nA -> X A X | a\nB -> X B X | b\nX -> a | b"
ALL_WORDS = "S -> a S | b S | ε"

# A set, a grammar for it, and a slip in each.
TEXTBOOK = [
    ("{ a^n b^(2n) | n >= 0 }", "S -> a S b b | ε", ("2n", "n"), ("b b", "b")),
    ("{ a^n b^m | n >= m }", "S -> a S b | a S | ε", (">=", ">"), ("a S |", "S b |")),
    ("{ a^n b^m c^(n+m) }", "S -> a S c | T\nT -> b T c | ε", ("n+m", "n"), ("b T c", "b T")),
    ("{ w w^R | w in {a,b}* }", "S -> a S a | b S b | ε", ("w^R", "w"), ("ε", "a")),
    ("{ w in {a,b}* | #a(w) = #b(w) }", "S -> a S b S | b S a S | ε", (" = ", " >= "), ("b S |", "b |")),
    ("{ w in {a,b}* | w ends with ab }", "S -> a S | b S | a b", ("ends with", "contains"), ("a b", "b a")),
    (
        "{ w in {a,b}* | #a(w) is even }",
        "S -> a T | b S | ε\nT -> a S | b T",
        ("even", "odd"),
        ("b T", "b S"),
    ),
    ("complement { w w | w in {a,b}* }", NOT_DOUBLED, ("w w", "w w^R"), (" | B A", "")),
]
COSTLY = {
    "A tower of powers": "{ a^(9^(9^(9^n))) b^(n!) }",
    "Twelve word variables": "{ cdefghijklmn cdefghijklmn | c,d,e,f,g,h,i,j,k,l,m,n in {a,b}* }",
    "Variables without a limit": "{ w in {a,b}* | |w| + 2i * j + 2k + 1 = 2m * n + 2|w| * |w| + |w| }",
    "An automaton of 2^40 states": "{ x a y | x, y in {a,b}*, |y| = 40 }",
    "Nested quantifiers": "{ w in {a,b}* | for every substring u of w: for every substring v of u: "
    "for every substring x of v: |x| <= |w| }",
    "Sixty sets": " ∪ ".join(f"{{ww a^{n} | w in Σ*}}" for n in range(60)),
    "Twelve-digit constants": "{ a^n b^m | 999999999999n = 999999999998m + 7 or n mod 997 = m mod 997 }",
}


def grade(kind, key, text, answer):
    return build_assignment({"title": "T", "kind": kind, key: text}).grade(answer).verdict


def main():
    grade("describe", "grammar", "S -> a", "{b}"), grade("language", "set", "{a}", "S -> a a")
    print_head("Kind, half of the answers wrong", "Cases", "Median", "Slowest")
    cases = {
        "language": [("set", s, answer) for s, g, _, slip in TEXTBOOK for answer in (g, g.replace(*slip))],
        "describe": [
            ("grammar", g, answer) for s, g, slip, _ in TEXTBOOK for answer in (s, s.replace(*slip))
        ],
    }
    for kind, some in cases.items():
        times, verdicts = zip(*(timed(grade, kind, *case) for case in some), strict=True)
        assert verdicts == ("correct", "incorrect") * len(TEXTBOOK), verdicts
        print_row(f"`{kind}`", len(times), f"{median(times) * 1000:.0f} ms", f"{max(times):.2f} s")
    print()
    print_head("Costly answer to `describe`", "Verdict", "Time", "Memory")
    for name, answer in COSTLY.items():
        seconds, megabytes, verdict = in_new_process(grade, "describe", "grammar", ALL_WORDS, answer)
        print_row(name, verdict, f"{seconds:.2f} s", f"{megabytes:.0f} MB")


if __name__ == "__main__":
    main()
