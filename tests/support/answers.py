"""Made-up coursework: textbook languages, right answers to tasks on them, and answers with one slip."""

from contextlib import suppress
from random import Random
from typing import NamedTuple

from grader.exercises.loading import build_assignment
from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.transformations.cnf import simplify, to_cnf
from grader.formal.transformations.epsilon_rules import remove_epsilon_rules
from grader.formal.transformations.gnf import to_gnf
from grader.formal.transformations.left_recursion import remove_left_recursion
from grader.notation.grammars.writing import write_grammar
from tests.support.conversions import WAYS, RunawayError
from tests.support.grammars import grammar

# Each language is written in two ways.
LANGUAGES = {
    name: (grammar(one), grammar(other))
    for name, one, other in [
        ("a^n b^n", "S -> a S b | ε", "S -> a T | ε; T -> a T b | b"),
        (
            "a^i b^j c^k, i = j or j = k",
            "S -> X C | A Y; X -> a X b | ε; Y -> b Y c | ε; A -> a A | ε; C -> c C | ε",
            "S -> L | R; L -> L c | X; R -> a R | Y; X -> a X b | ε; Y -> b Y c | ε",
        ),
        ("palindromes", "S -> a S a | b S b | a | b | ε", "S -> a A | b B | ε; A -> S a | ε; B -> S b | ε"),
        ("balanced brackets", "S -> S S | ( S ) | ε", "S -> S ( S ) | ε"),
        ("two kinds of brackets", "S -> S S | ( S ) | [ S ] | ε", "S -> ( S ) S | [ S ] S | ε"),
        (
            "as many a's as b's",
            "S -> a S b | b S a | S S | ε",
            "S -> a B | b A | ε; A -> a S | b A A; B -> b S | a B B",
        ),
        (
            "twice as many a's as b's",
            "S -> S S | a a S b | b S a a | a S b S a | ε",
            "S -> S a S a S b S | S a S b S a S | S b S a S a S | ε",
        ),
        (
            "more a's than b's",
            "S -> E a S | E a E; E -> a E b E | b E a E | ε",
            "S -> a | a S | b S S | S b S | S S b",
        ),
        (
            "not a palindrome",
            "S -> a S a | b S b | a D b | b D a; D -> a D | b D | ε",
            "S -> L S L | a D b | b D a; D -> D D | L | ε; L -> a | b",
        ),
        (
            "arithmetic expressions",
            "E -> E + T | T; T -> T * F | F; F -> ( E ) | x | y",
            "E -> E + E | E * E | ( E ) | x | y",
        ),
        ("prefix expressions", "E -> + E E | * E E | - E | x", "E -> O E | x; O -> + E | * E | -"),
        (
            "regular expressions",
            "R -> R + R | R R | R * | ( R ) | a | b",
            "R -> T + R | T; T -> F T | F; F -> F * | ( R ) | a | b",
        ),
        (
            "contains aba",
            "S -> X a b a X; X -> a X | b X | ε",
            "S -> b S | a A; A -> a A | b B; B -> a C | b S; C -> a C | b C | ε",
        ),
        (
            "not of the form ww",
            "S -> A B | B A | A | B; A -> L A L | a; B -> L B L | b; L -> a | b",
            "S -> A B | B A | O; O -> O L L | L; A -> L A L | a; B -> L B L | b; L -> a | b",
        ),
    ]
}

# The forms of a task, and a way to reach them.
CONVERSIONS = {
    ("cnf",): to_cnf,
    ("gnf",): to_gnf,
    ("no-epsilon",): remove_epsilon_rules,
    ("no-epsilon", "no-unit", "no-useless"): simplify,
    ("no-left-recursion",): remove_left_recursion,
}


class MadeUpAnswer(NamedTuple):
    """An answer with its task. With no forms, the task is to write any grammar for the language."""

    language: str
    reference: Grammar
    forms: tuple[str, ...]
    answer: Grammar


def assignment_for(reference, forms=(), **keys):
    """A `transform` assignment, or with no forms a `language` one, whose reference is hidden."""
    kind = {"kind": "transform", "forms": list(forms)} if forms else {"kind": "language"}
    return build_assignment({"title": "A task", "grammar": write_grammar(reference), **kind, **keys})


def right_answers():
    """For both grammars of each language: the other one, and each conversion that changes something."""
    for name, pair in LANGUAGES.items():
        for reference, other in (pair, pair[::-1]):
            yield MadeUpAnswer(name, reference, (), other)
            for forms, convert in CONVERSIONS.items():
                if (answer := convert(reference)) != reference:
                    yield MadeUpAnswer(name, reference, forms, answer)


def textbook_answers(each=1, seed=0):
    """Conversions of every grammar by the tests' own code, not the product's. They lack ε."""
    random = Random(seed)
    for name, pair in LANGUAGES.items():
        for reference in pair * each:
            for form, convert in WAYS.items():
                with suppress(RunawayError):
                    yield MadeUpAnswer(name, reference, (form,), convert(reference, random))


def slipped_answers(each=2, seed=0):
    """Right answers with one slip. Most are wrong, but a slip in a redundant rule leaves an answer right."""
    random = Random(seed)
    for right in right_answers():
        for _ in range(each):
            yield right._replace(answer=slip(right.answer, random))


def slip(original, random):
    """The grammar with one rule lost, added or changed in one place. The start keeps the first rule."""
    symbols = [*original.variables, *original.terminals, *([] if original.terminals else ["a"])]
    while True:
        rules = list(original.rules)
        index = random.randrange(len(rules))
        left, right = rules[index]
        at = random.randrange(len(right) or 1)
        before, here, after = right[:at], right[at : at + 1], right[at + 1 :]
        symbol = random.choice(symbols)
        rules[index : index + 1] = random.choice(
            [
                [],
                [Rule(left, right), Rule(random.choice(original.variables), right)],
                [Rule(left, (*before, symbol, *after))],
                [Rule(left, (*before, symbol, *here, *after))],
                [Rule(left, before + after)],
                [Rule(left, before + after[:1] + here + after[1:])],
            ]
        )
        if rules and rules[0].left == original.rules[0].left and set(rules) != set(original.rules):
            return Grammar(original.start, tuple(rules))


def random_grammar(random, variables=4, terminals="ab"):
    """Two or three rules for each variable. Half can end at once, so that few languages are empty."""
    names = [Variable("S"), *(Variable(f"V{n}") for n in range(1, variables))]
    rules = []
    for name in names:
        for _ in range(2):
            right = (random.choice(random.choice((names, terminals))) for _ in range(random.randint(1, 3)))
            rules.append(Rule(name, tuple(right)))
        if random.random() < 0.5:
            rules.append(Rule(name, tuple(random.choices(terminals, k=random.randint(0, 2)))))
    return Grammar(names[0], tuple(rules))
