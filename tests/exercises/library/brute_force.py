"""Languages by brute force, from the text of the library's files. It imports nothing of the product.

A grammar is a dict from each variable to its right sides, the start first. Symbols are written with spaces
between them, and a variable begins with a capital. Terminals are single characters.
"""

import re
import tomllib
from collections import Counter
from itertools import product
from pathlib import Path

FOLDER = Path(__file__).parents[3] / "assignments"
LIBRARY = {p.stem: tomllib.loads(p.read_text(encoding="utf-8")) for p in sorted(FOLDER.glob("*.toml"))}
# The first nine topics give their languages in ways that this module reads. Each later one has its own tests.
ON_GRAMMARS = {name: keys for name, keys in LIBRARY.items() if int(name.partition("-")[0]) <= 61}


def is_variable(symbol):
    return symbol[0].isupper()


def read_form(text):
    return tuple(symbol.strip("'") for symbol in text.split() if symbol != "ε")


def read_rules(text):
    lines = (line.split(" -> ") for line in text.strip().splitlines())
    return {left: [read_form(right) for right in rights.split("|")] for left, rights in lines}


def start_of(rules):
    return next(iter(rules))


def forms(rules, length, kept=()):
    """For each variable, the forms that it derives of terminals and `kept` variables, up to the length.

    Each comes with its number of parse trees, where 2 stands for two or more.
    """
    found = {}
    while True:
        taller = {variable: Counter({(variable,): 1} if variable in kept else {}) for variable in rules}
        for variable, rights in rules.items():
            for right in rights:
                parts = [found.get(s, {}) if is_variable(s) else {(s,): 1} for s in right]
                for form, trees in _joined(parts, length).items():
                    taller[variable][form] = min(2, taller[variable][form] + trees)
        if taller == found:
            return found
        found = taller


def _joined(parts, length):
    joined = {(): 1}
    for part in parts:
        heads, joined, tails = joined, Counter(), sorted(part, key=len)
        for head in heads:
            for tail in tails:
                if len(head) + len(tail) > length:
                    break
                joined[head + tail] += heads[head] * part[tail]
    return joined


def grammar_words(text, length):
    rules = read_rules(text)
    return {"".join(word) for word in forms(rules, length)[start_of(rules)]}


def all_words(alphabet, length):
    return ("".join(word) for n in range(length + 1) for word in product(alphabet, repeat=n))


def regex_words(text, length):
    pattern = re.compile(text.replace("+", "|").replace("ε", "()"))
    return set(filter(pattern.fullmatch, all_words(set(text) - set("()+*ε"), length)))


def read_edges(text):
    return [(p, label.strip("ε"), q) for p, label, q in re.findall(r"(\w+) -(\w+)-> (\w+)", text)]


def automaton_words(text, length):
    starts, finals = (re.search(f"{name}: (.*)", text)[1].split(", ") for name in ("start", "final"))
    edges, reached, new = read_edges(text), set(), {(state, "") for state in starts}
    while new:
        reached |= new
        onward = {(q, word + label) for state, word in new for p, label, q in edges if p == state}
        new = {(state, word) for state, word in onward if len(word) <= length} - reached
    return {word for state, word in reached if state in finals}


WORDS_OF = {"grammar": grammar_words, "regex": regex_words, "automaton": automaton_words}


def reference_words(keys, length):
    (key,) = keys.keys() & WORDS_OF
    return WORDS_OF[key](keys[key], length)


def led_to(source, arrows):
    """Everything that one or more arrows lead to from the source."""
    found = set()
    while new := {b for a, b in arrows if a == source or a in found} - found:
        found |= new
    return found


def nullable(rules):
    return {variable for variable, words in forms(rules, 0).items() if words}


def generating(rules):
    return nullable({v: [tuple(filter(is_variable, right)) for right in rules[v]] for v in rules})


def reachable(rules):
    arrows = {(v, s) for v in rules for right in rules[v] for s in right if is_variable(s)}
    return {start_of(rules)} | led_to(start_of(rules), arrows)


def useless(rules):
    alive = generating(rules)
    finishing = {v: [r for r in rules[v] if alive.issuperset(filter(is_variable, r))] for v in rules}
    return set(rules) - (reachable(finishing) & alive)


def _is_left_recursive(rules):
    empty = nullable(rules)
    corners = {(v, s) for v in rules for r in rules[v] for i, s in enumerate(r) if empty.issuperset(r[:i])}
    return any(variable in led_to(variable, corners) for variable in rules)


# Patterns for each right side, written with V for a variable and t for a terminal.
_SHAPES = {
    "cnf": "VV|t",
    "gnf": "tV*",
    "s-grammar": "tV*",
    "no-epsilon": ".+",
    "no-unit": "|t|..+",
    "no-long": ".{0,2}",
    "no-mixed": "t|V*",
    "right-linear": "t*V?",
    "left-linear": "V?t*",
}
_CONDITIONS = {
    "s-grammar": lambda rules: all(len({r[:1] for r in rights}) == len(rights) for rights in rules.values()),
    "no-useless": lambda rules: not useless(rules),
    "no-nongenerating": lambda rules: generating(rules) == set(rules),
    "no-unreachable": lambda rules: reachable(rules) == set(rules),
    "no-left-recursion": lambda rules: not _is_left_recursive(rules),
    "no-start-on-right": lambda rules: all(start_of(rules) not in r for v in rules for r in rules[v]),
    "unambiguous": lambda rules: set(forms(rules, 7)[start_of(rules)].values()) == {1},
}


def has_form(rules, form):
    if form not in _SHAPES:
        return _CONDITIONS[form](rules)
    may_be_empty = start_of(rules) if has_form(rules, "no-start-on-right") else None
    rights = (right for v in rules for right in rules[v] if right or v != may_be_empty)
    shapes = ("".join("V" if is_variable(symbol) else "t" for symbol in right) for right in rights)
    fits = all(re.fullmatch(_SHAPES[form], shape) for shape in shapes)
    return fits and (form not in _CONDITIONS or _CONDITIONS[form](rules))
