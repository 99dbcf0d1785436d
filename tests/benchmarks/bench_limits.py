"""The costliest inputs found for the kinds that do not ask for one grammar, and for the practice page.

Each is within the limits on size. Times are CPU seconds of one run, from a fresh assignment.
"""

from contextlib import suppress
from random import Random
from time import process_time

from grader.exercises.loading import build_assignment
from grader.exercises.practice import practise
from grader.formal.transformations.cnf import to_cnf
from grader.notation.answers.derivations import MAX_STEPS
from grader.notation.errors import NotationError
from grader.notation.grammars.writing import write_grammar
from tests.support.deep_mistakes import ANY_WORD, doubling, palindromes
from tests.support.extremes import random_rules, unit_chain
from tests.support.grammars import grammar


def text(rules):
    return write_grammar(grammar(rules))


def words(count, length):
    random = Random(0)
    return ", ".join("".join(random.choices("ab", k=length)) for _ in range(count))


def chain(forms):
    return " => ".join(forms)


def random_automaton(states, edges):
    random = Random(0)
    ends = (random.sample(range(states), 2) for _ in range(edges))
    return "start: q0\nfinal: q1\n" + "\n".join(f"q{p} -{random.choice('ab')}-> q{q}" for p, q in ends)


DENSE = text(random_rules(20, 150, 4))
LOOSE = "S -> S S | a | b | ε"
SWELLING = ["S" * n for n in range(1, 220)]
ROUND_TRIP = [*SWELLING[:99], *SWELLING[98::-1], "a"]
LATE_A = "(a+b)*a" + "(a+b)" * 30
MANY_LETTERS = "S -> P | a a a a a a S a a a a a a a;" + palindromes("abcdefghij", "P")


def answers():
    """The name, the assignment's keys and the answer of each."""
    long_word = words(1, 60)
    for name, given in [("a loose grammar", LOOSE), ("170 dense rules", DENSE)]:
        keys = {"kind": "derivation", "grammar": given, "word": long_word}
        start = given.split()[0]
        yield f"the longest forms, {name}", keys, chain(" ".join([start] * n) for n in range(1, 150))
        yield f"one long jump, {name}", keys, chain([start, long_word[:40]])
        keys = {"kind": "words", "grammar": given}
        yield f"the longest words, {name}", keys, f"in: {words(25, 100)}\nout: {words(25, 99)}"
        yield (
            f"the longest word, {name}",
            {"kind": "decide", "grammar": given, "ask": "member", "word": words(1, 100)},
            "no",
        )
    keys = {"kind": "derivation", "grammar": LOOSE, "word": long_word}
    yield "a slip, then the longest forms", keys, chain(SWELLING[2:])
    yield "the most steps", keys, chain(["S", "SS"] * (MAX_STEPS // 2))
    yield (
        "steps with many readings",
        {"kind": "ambiguity", "grammar": LOOSE},
        "\n".join([chain(ROUND_TRIP), chain([*ROUND_TRIP[:-2], "Sa", "a"])]),
    )
    table = "\n".join(" ".join(["{R0}"] * width) for width in range(20, 0, -1))
    dense_cnf = write_grammar(to_cnf(grammar(random_rules(8, 30, 3))))
    yield "the largest table", {"kind": "cyk", "grammar": dense_cnf, "word": words(1, 20)}, table
    for ask, answer in [
        ("useless", "U0"),
        ("nullable", "{}"),
        ("unit-pairs", "(U5,U0)"),
        ("first", "FIRST(U0) = {b}"),
        ("follow", "FOLLOW(U0) = {a}"),
    ]:
        yield (
            f"{ask}, 1,000 variables",
            {"kind": "symbols", "grammar": text(unit_chain(1000)), "ask": ask},
            answer,
        )
    for ask in ("empty", "finite"):
        yield (
            f"{ask}, words of 2^30 letters",
            {"kind": "decide", "grammar": text(doubling(30)), "ask": ask},
            "yes",
        )
    for asked, name, answer in [
        ("regex", "an expression of 2^30 states", f"{LATE_A} + {LATE_A}"),
        ("regex", "the longest expression", "(a*b*+ab)*" * 295),
        ("nfa", "the largest NFA", random_automaton(1500, 6000)),
        ("nfa", "the largest diagram", random_automaton(100, 290)),
        (
            "grammar",
            "a grammar of 2^30 states",
            text(
                "S -> a S | b S | a A0;"
                + "".join(f"A{n} -> a A{n + 1} | b A{n + 1};" for n in range(30))
                + "A30 -> ε"
            ),
        ),
    ]:
        yield name, {"kind": "regular", "regex": LATE_A, "answer": asked}, answer
    keys = {"kind": "steps", "stages": [["no-useless"]] * 8}
    stages = (text(MANY_LETTERS.replace("S a", "S a" + " a" * 2 * n)) for n in range(8))
    yield (
        "eight costly comparisons",
        {**keys, "grammar": text(palindromes("abcdefghij"))},
        "\n---\n".join(stages),
    )
    stages = (text(random_rules(20, 88 + n, 6)) for n in range(8))
    yield "eight large stages", {**keys, "grammar": ANY_WORD}, "\n---\n".join(stages)


def practice_grammars():
    yield "dense rules", text(random_rules(10, 70, 4))
    yield "nullable symbols", "S -> " + "A B " * 190 + "\nA -> a | ε\nB -> b | ε"
    yield "a unit chain", text(unit_chain(190))
    yield "words of 2^100 letters", text(doubling(100, "a | b | ε"))
    yield "a loose grammar", LOOSE


def seconds(action, *arguments):
    began = process_time()
    with suppress(NotationError):
        action(*arguments)
    return f"{process_time() - began:.2f}"


def main():
    print("| Kind | Input | Verdict | Grading | Preview | Trying a word |\n|---|---|---|--:|--:|--:|")
    for name, keys, answer in answers():
        assignment, reports = build_assignment({"title": name, **keys}), []
        times = [
            seconds(lambda: reports.append(assignment.grade(answer))),  # noqa: B023
            seconds(assignment.preview, answer),
            seconds(assignment.try_word, answer, words(1, 100)),
        ]
        print(f"| {assignment.kind} | {name} | {reports[0].verdict} | {' | '.join(times)} |", flush=True)
    print("\n| Practice page | Working |\n|---|--:|")
    for name, given in practice_grammars():
        print(f"| {name} | {seconds(practise, given, words(1, 16))} |", flush=True)


if __name__ == "__main__":
    main()
