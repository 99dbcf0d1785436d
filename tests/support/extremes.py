"""Answers that stay within the limits on size and still make some step as costly as they can."""

from random import Random

from grader.formal.grammar import Grammar, Rule, Variable
from grader.notation.limits import MAX_ANSWER_BYTES, MAX_RULE_LENGTH, MAX_RULES, MAX_TERMINALS
from tests.support.grammars import grammar

MATCHED = "S -> a S b | ε"
ANY_WORD = "S -> a S | b S | ε"


def doubling(times, bottom="a"):
    """Rules by which D0 derives 2^times copies of the bottom."""
    return "".join(f"D{n} -> D{n + 1} D{n + 1}; " for n in range(times)) + f"D{times} -> {bottom}"


def unit_chain(variables):
    return "".join(f"U{n} -> U{n + 1}; " for n in range(variables)) + f"U{variables} -> a U0 b | ε"


def palindromes(letters, start="S"):
    return f"{start} -> ε | " + " | ".join(f"{letter} {start} {letter} | {letter}" for letter in letters)


def matched_but_for(gap):
    """a^n b^n for every n but one."""
    counting = "".join(f"C{n} -> a C{n + 1} b | ε; " for n in range(gap))
    return f"{counting}C{gap} -> a S b; {MATCHED}"


def random_rules(variables, rules, length, terminals="ab"):
    """Rules for R0, R1, ..., drawn at random. Each variable can also vanish."""
    random, names = Random(0), [f"R{n}" for n in range(variables)]
    rights = (
        " ".join(random.choice(random.choice((names, terminals))) for _ in range(length))
        for _ in range(rules)
    )
    return "; ".join(
        [*(f"{name} -> ε" for name in names), *(f"{random.choice(names)} -> {r}" for r in rights)]
    )


def _long_rules(symbols):
    """As many rules of the greatest length as fit, when typed without spaces."""
    random, start = Random(0), Variable("S")
    symbols = [Variable(s) if s.isupper() else s for s in symbols]
    rights = [tuple(random.choices(symbols, k=MAX_RULE_LENGTH)) for _ in range(MAX_ANSWER_BYTES // 1010)]
    return Grammar(
        start, (*grammar(f"{MATCHED}; A -> a | ε").rules, *(Rule(start, right) for right in rights))
    )


def extreme_cases():
    """The name, the reference and the answer of each."""
    wide = [chr(0x4E00 + n) for n in range(MAX_TERMINALS)]
    late_a = "S -> a S | b S | a " + "L " * 40 + "; L -> a | b"
    for name, reference, answer in [
        ("a rule of 40 nullable symbols", MATCHED, "S -> " + "A B " * 20 + "; A -> a | ε; B -> b | ε"),
        ("a rule of 1,000 nullable symbols", ANY_WORD, "S -> " + "A B " * 500 + "; A -> a | ε; B -> b | ε"),
        ("a unit chain of 1,000 variables", MATCHED, unit_chain(1000)),
        ("the longest unit chain", MATCHED, unit_chain(MAX_RULES - 2)),
        ("a shortest word of 2^30 letters", MATCHED, doubling(30)),
        ("an extra word of 2^30 letters", MATCHED, f"T -> S | D0; {MATCHED}; {doubling(30)}"),
        ("an extra word of 2^9000 letters", MATCHED, f"T -> S | D0; {MATCHED}; {doubling(9000)}"),
        ("a tree of 2^30 empty leaves", MATCHED, f"T -> S D0; {MATCHED}; {doubling(30, 'ε | E; E -> ε')}"),
        ("a gap at 3,000 pairs", MATCHED, matched_but_for(3000)),
        (
            "an automaton of 2^40 states",
            late_a,
            "S -> L S | M a " + "L " * 40 + "; L -> a | b; M -> M M | L | ε",
        ),
        (
            "palindromes over 10 letters",
            palindromes("abcdefghij"),
            "S -> P | a a a a a a S a a a a a a a;" + palindromes("abcdefghij", "P"),
        ),
        (
            "the largest alphabet",
            palindromes(wide),
            f"S -> P | {wide[0]} {wide[1]} P P P {wide[2]} {wide[3]} {wide[4]};" + palindromes(wide, "P"),
        ),
        ("2,000 random rules", ANY_WORD, random_rules(20, 2000, 6)),
        ("the most random rules", ANY_WORD, random_rules(200, MAX_RULES - 200, 5)),
        ("the most variables", ANY_WORD, random_rules(2000, MAX_RULES - 2000, 3)),
    ]:
        yield name, grammar(reference), grammar(answer)
    yield "the most text, in terminals", grammar(MATCHED), _long_rules("ab")
    yield "the most text, in nullable symbols", grammar(MATCHED), _long_rules("AS")
    yield "the most text, mixed", grammar(MATCHED), _long_rules("abAS")
