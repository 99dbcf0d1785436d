"""Wrong answers that are right on all short words, as a clever student might build them."""

from math import prod
from random import Random
from typing import NamedTuple

from grader.formal.grammar import Grammar, Word
from tests.support.grammars import grammar

MATCHED = "S -> a S b | ε"
ANY_WORD = "S -> a S | b S | ε"
BRACKETS = "S -> a S b S | ε"
EQUAL_COUNTS = "S -> a S b | b S a | S S | ε"
ARITHMETIC = "S -> S + S | S * S | ( S ) | x"


class Mistake(NamedTuple):
    name: str
    reference: Grammar
    answer: Grammar
    length: int
    """Of the shortest word on which they differ."""


def doubling(times, bottom="a"):
    """Rules by which D0 derives 2^times copies of the bottom."""
    return "".join(f"D{n} -> D{n + 1} D{n + 1}; " for n in range(times)) + f"D{times} -> {bottom}"


def palindromes(letters, start="S"):
    return f"{start} -> ε | " + " | ".join(f"{letter} {start} {letter} | {letter}" for letter in letters)


def matched_but_for(gap):
    """a^n b^n for every n but one."""
    counting = "".join(f"C{n} -> a C{n + 1} b | ε; " for n in range(gap))
    return f"{counting}C{gap} -> a S b; {MATCHED}"


def palindromes_but_for(half: Word, letters):
    """Every palindrome but the one of even length that begins with this half."""
    rules = []
    for n, expected in enumerate(half):
        rules += [f"C{n} -> {x} {f'C{n + 1}' if x == expected else 'S'} {x} | {x} | ε" for x in letters]
    rules += [f"C{len(half)} -> {x} S {x} | {x}" for x in letters]
    return "; ".join([*rules, palindromes(letters)])


def brackets_but_for(word: Word):
    """All balanced words but one. R3 derives what may follow three open brackets."""
    rules, depth = [], 0
    for n, letter in enumerate(word):
        if letter == "a":
            rules.append(f"C{n} -> a C{n + 1} | " + (f"b R{depth - 1}" if depth else "ε"))
        else:
            rules.append(f"C{n} -> b C{n + 1} | a R{depth + 1}")
        depth += 1 if letter == "a" else -1
    rules += [f"C{len(word)} -> a R1", "R0 -> S", *(f"R{n + 1} -> S b R{n}" for n in range(len(word)))]
    return "; ".join([*rules, BRACKETS])


def counting_modulo(primes, before, after):
    """Rules by which M derives before^n after^n for every n that one of the primes does not divide."""
    rules = ["M -> ε | " + " | ".join(f"P{p}x0" for p in primes)]
    for p in primes:
        rules += [f"P{p}x{n} -> {before} P{p}x{(n + 1) % p} {after}" + " | ε" * bool(n) for n in range(p)]
    return "; ".join(rules)


def _balanced(pairs, random):
    if not pairs:
        return ()
    inside = random.randrange(pairs)
    return ("a", *_balanced(inside, random), "b", *_balanced(pairs - 1 - inside, random))


def _first_wrong_near(length):
    """The name, reference, answer and first differing length of each kind of mistake."""
    n, random = length // 2, Random(length)
    for letters in ("ab", "abcd"):
        half, right = random.choices(letters, k=n), palindromes(letters)
        over = f"palindromes over {letters}"
        yield f"{over}, less one", right, palindromes_but_for(half, letters), 2 * n
        spoilt = " ".join([*half, "a", "b", *half[::-1]])
        yield f"{over}, and one more word", right, f"T -> S | {spoilt}; {right}", 2 * n + 2
        layers = "".join(f"C{i} -> {x} C{i + 1} {x} | {x} | ε; " for i in range(n) for x in letters)
        free = " | ".join(f"{x} C{n}" for x in letters)
        yield f"{over}, free in the middle", right, f"{layers}C{n} -> ε | {free}", 2 * n + 2
    yield "a^n b^n, less one", MATCHED, matched_but_for(n), 2 * n
    listed = " | ".join("a " * i + "b " * i or "ε" for i in range(n))
    yield "a^n b^n, listed", MATCHED, f"S -> {listed}", 2 * n
    yield "brackets, less one", BRACKETS, brackets_but_for(_balanced(n, random)), 2 * n
    nested = "".join(f"X{i} -> a X{i + 1} b X{i} | ε; " for i in range(n))
    yield "brackets, to a depth", BRACKETS, f"{nested}X{n} -> ε", 2 * n + 2
    nested = "".join(f"X{i} -> a X{i + 1} b X{i} | X{i + 1}; " for i in range(n))
    yield "brackets, to a depth that may be skipped", BRACKETS, f"{nested}X{n} -> ε", 2 * n + 2
    nested = "".join(f"X{i} -> X{i} + X{i} | X{i} * X{i} | ( X{i + 1} ) | x; " for i in range(n + 1))
    yield "arithmetic, to a depth", ARITHMETIC, nested, 2 * n + 3
    counter = "".join(f"C{i} -> a C{i + 1}; C{i + 1} -> b C{i}; " for i in range(2 * n))
    yield "equal counts, by a bounded counter", EQUAL_COUNTS, f"C{n} -> ε; {counter}", 2 * n + 2
    odd = " ".join(random.sample("ab" * n + "aa", 2 * n + 2))
    yield "equal counts, and one more word", EQUAL_COUNTS, f"{EQUAL_COUNTS} | {odd}", 2 * n + 2


def _first_wrong_at_power(k):
    yield "a^n b^n, and a doubled word", MATCHED, f"T -> S | D0; {MATCHED}; {doubling(k)}", 2**k
    yield "brackets, and a doubled word", BRACKETS, f"T -> S | D0; {BRACKETS}; {doubling(k)}", 2**k
    tail = f"T -> S D0; {MATCHED}; D0 -> c D0 | ε"
    yield "a^n b^n c^m, with m doubled", tail, f"T -> S D0; {MATCHED}; {doubling(k, 'c | ε')}", 2**k + 1


def _first_wrong_at_product(primes):
    n = prod(primes)
    yield "a^n b^n, modulo primes", MATCHED, counting_modulo(primes, "a", "b"), 2 * n
    either = f"T -> S | C; {MATCHED}; {palindromes('cd', 'C')}"
    counted = f"T -> M | C; {counting_modulo(primes, 'a', 'b')}; {palindromes('cd', 'C')}"
    yield "a^n b^n or a palindrome, modulo primes", either, counted, 2 * n


def deep_mistakes(lengths=(), powers=(), moduli=()):
    for family, sizes in (
        (_first_wrong_near, lengths),
        (_first_wrong_at_power, powers),
        (_first_wrong_at_product, moduli),
    ):
        for size in sizes:
            for name, reference, answer, length in family(size):
                yield Mistake(f"{name} ({length})", grammar(reference), grammar(answer), length)
