"""Answers that stay within the limits on size and still make some step as costly as they can."""

from itertools import islice, product
from random import Random

from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.numbered import MOST_PAIRS
from grader.notation.grammars.writing import write_grammar
from grader.notation.limits import MAX_ANSWER_BYTES, MAX_RULE_LENGTH, MAX_RULES, MAX_TERMINALS
from tests.support.answers import LANGUAGES
from tests.support.conversions import greibach
from tests.support.deep_mistakes import (
    ANY_WORD,
    BRACKETS,
    MATCHED,
    counting_modulo,
    doubling,
    matched_but_for,
    palindromes,
)
from tests.support.grammars import grammar


def typed(answer):
    """As text, without spaces if it would not fit otherwise."""
    text = write_grammar(answer)
    return text if len(text.encode()) <= MAX_ANSWER_BYTES else text.replace(" ", "")


def unit_chain(variables, last="a U0 b | ε"):
    return "".join(f"U{n} -> U{n + 1}; " for n in range(variables)) + f"U{variables} -> {last}"


def large_greibach():
    """A reference, and a Greibach normal form of it that has grown to over 2,000 rules."""
    reference = LANGUAGES["twice as many a's as b's"][1]
    return reference, greibach(reference, Random(12))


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


def _long_rules(symbols, rules=MAX_ANSWER_BYTES // 1010):
    """Rules of the greatest length: by default as many as fit, when typed without spaces."""
    random, start = Random(0), Variable("S")
    symbols = [Variable(s) if s.isupper() else s for s in symbols]
    rights = [tuple(random.choices(symbols, k=MAX_RULE_LENGTH)) for _ in range(rules)]
    return Grammar(
        start, (*grammar(f"{MATCHED}; A -> a | ε").rules, *(Rule(start, right) for right in rights))
    )


def extreme_cases():
    """The name, the reference and the answer of each, and whether the languages are equal, if known."""
    wide = [chr(0x4E00 + n) for n in range(MAX_TERMINALS)]
    nullable = "; A -> a | ε; B -> b | ε"
    late_a = "S -> a S | b S | a " + "L " * 40 + "; L -> a | b"
    late_a_again = "S -> L S | M a " + "L " * 40 + "; L -> a | b; M -> M M | L | ε"
    ten = "S -> P | a a a a a a S a a a a a a a;" + palindromes("abcdefghij", "P")
    widest = f"S -> P | {wide[0]} {wide[1]} P P P {' '.join(wide[2:5])};" + palindromes(wide, "P")
    listed = (" ".join(half + half[::-1]) for n in range(1, 13) for half in product("ab", repeat=n))
    clique = "; ".join(f"U{i} -> a U{i} b | ε | " + " | ".join(f"U{j}" for j in range(95)) for i in range(95))
    for name, reference, answer, equal in [
        ("a rule of 40 nullable symbols", MATCHED, "S -> " + "A B " * 20 + nullable, False),
        ("a rule of 1,000 nullable symbols", ANY_WORD, "S -> " + "A B " * 500 + nullable, False),
        ("1,000 nullable symbols that recur", BRACKETS, f"{BRACKETS} | " + "S " * 1000, True),
        ("a unit chain of 1,000 variables", MATCHED, unit_chain(1000), True),
        ("the longest unit chain", MATCHED, unit_chain(MAX_RULES - 2), True),
        ("the longest unit chain, wrong", MATCHED, unit_chain(MAX_RULES - 4, "a U0 b | ε | a a b"), False),
        ("the longest unit cycle", MATCHED, unit_chain(MAX_RULES - 4, "a U0 b | ε | U0"), True),
        ("unit rules between all of 95 variables", MATCHED, clique, True),
        ("a shortest word of 2^30 letters", MATCHED, doubling(30), False),
        ("an extra word of 2^30 letters", MATCHED, f"T -> S | D0; {MATCHED}; {doubling(30)}", False),
        ("an extra word of 2^9000 letters", MATCHED, f"T -> S | D0; {MATCHED}; {doubling(9000)}", False),
        ("a tree of 2^30 empty leaves", MATCHED, f"T -> S D0; {MATCHED}; {doubling(30, 'ε')}", True),
        ("an extra word with such a tree", MATCHED, f"T -> S | a D0; {MATCHED}; {doubling(30, 'ε')}", False),
        ("a gap at 3,000 pairs", MATCHED, matched_but_for(3000), False),
        ("a gap at 30,030 letters", "S -> a S | ε", counting_modulo((2, 3, 5, 7, 11, 13), "a", ""), False),
        ("an automaton of 2^40 states", late_a, late_a_again, True),
        ("palindromes over 10 letters", palindromes("abcdefghij"), ten, False),
        ("the largest alphabet", palindromes(wide), widest, False),
        ("8,190 words, listed", "S -> a S a | b S b | a a | b b", "S -> " + " | ".join(listed), False),
        ("2,000 random rules", ANY_WORD, random_rules(20, 2000, 6), None),
        ("the most random rules", ANY_WORD, random_rules(200, MAX_RULES - 200, 5), None),
        ("the most variables", ANY_WORD, random_rules(2000, MAX_RULES - 2000, 3), False),
    ]:
        yield name, grammar(reference), grammar(answer), equal
    yield "a Greibach normal form of 2,000 rules", *large_greibach(), True
    for symbols, kind in ("ab", "terminals"), ("AS", "nullable symbols"), ("abAS", "both"):
        yield (
            f"the most that is compared, in {kind}",
            grammar(MATCHED),
            _long_rules(symbols, MOST_PAIRS // MAX_RULE_LENGTH - 1),
            False,
        )
        yield f"the most text, in {kind}", grammar(MATCHED), _long_rules(symbols), False


def oversized_answers():
    """The name and text of answers just past one limit, with the fault at the end of a full answer."""
    filler = "".join(f"U{n} -> a U{n + 1} b\n" for n in range(MAX_RULES - 500))
    yield "bytes", "S -> a\n" + "#" * MAX_ANSWER_BYTES
    yield "rules, a line each", "".join(f"U{n} -> a U{n + 1}\n" for n in range(MAX_RULES + 1))
    yield (
        "rules, on one line",
        "S -> " + " | ".join(map(" ".join, islice(product("ab", "cd", *["efgh"] * 6), MAX_RULES + 1))),
    )
    yield "rule length, with spaces", filler + "S -> " + "a " * (MAX_RULE_LENGTH + 1)
    yield "rule length, without spaces", filler + "S -> " + "a" * (MAX_RULE_LENGTH + 1)
    yield "terminals", filler + "S -> " + " | ".join(chr(0x4E00 + n) for n in range(MAX_TERMINALS + 1))
    yield "terminals, quoted", filler + "S -> " + " | ".join(f"'t{n}'" for n in range(MAX_TERMINALS + 1))
