"""Random grammars for personal assignments, whose languages are sure to differ from each other.

Equivalence of grammars is undecidable, so the difference is built in. For one seed, each number gets its own
*signature*: one word, or a set of three. The grammar is then built so that the signature can be read off its
language.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import combinations, product
from random import Random
from typing import Literal, TypeAlias, TypeVar

from grader.formal.grammar import Grammar, Rule, SententialForm, Symbol, Terminal, Variable, Word

Feature: TypeAlias = Literal[
    "epsilon-rule",
    "nullable-chain",
    "unit-rule",
    "unit-chain",
    "unit-cycle",
    "useless",
    "hidden-useless",
    "left-recursion",
    "start-on-right",
]
_T = TypeVar("_T")

_LETTERS = ("a", "b", "c")
# A signature uses a, b, c and one of these letters. When the signatures run out, they start again with the
# next letter. e, i, j, l and o are left out, since they are easily misread as ε, 1 or 0.
_FOURTH_LETTERS = "dfghkmnpqrstuvwxyz"
_DERIVATIONS_TRIED = 30
_START = Variable("S")
_NAMES = "ABCDEFGHJKLMNPQRTUVWXYZ"


@lru_cache(maxsize=64)
def marked_word(seed: int, number: int) -> Word:
    """Return a signature of six terminals: five from a, b and c, and one other letter, the *mark*.

    For one seed, the first 26,244 numbers get different words.
    """
    (letters, place), mark = _pick(list(product(product(_LETTERS, repeat=5), range(6))), seed, number)
    return (*letters[:place], mark, *letters[place:])


@lru_cache(maxsize=64)
def short_words(seed: int, number: int) -> tuple[Word, ...]:
    """Return a signature of three words of length two, over a, b, c and one other letter, which occurs.

    For one seed, the first 8,568 numbers get different sets.
    """
    words, fourth = _pick(_triples_of_words(), seed, number)
    return tuple(tuple((*_LETTERS, fourth)[letter] for letter in word) for word in words)


def _triples_of_words() -> list[tuple[tuple[int, ...], ...]]:
    triples = combinations(product(range(4), repeat=2), 3)
    return [words for words in triples if any(3 in word for word in words)]


def _pick(choices: Sequence[_T], seed: int, number: int) -> tuple[_T, Terminal]:
    """Return this number's choice and fourth letter. The seed decides the order of the choices."""
    cycle, index = divmod(number, len(choices))
    shuffled = Random(f"deck {seed}").sample(choices, len(choices))
    return shuffled[index], _FOURTH_LETTERS[cycle % len(_FOURTH_LETTERS)]


def random_cnf(random: Random, signature: Sequence[Word], extra_rules: int) -> Grammar:
    """Build a grammar in Chomsky normal form whose words of length two are exactly the signature."""
    alphabet = sorted({*_LETTERS, *(letter for word in signature for letter in word)})
    helpers = [Variable(name) for name in _NAMES[: len(alphabet)]]
    variable_of = dict(zip(alphabet, helpers, strict=True))
    rules = [Rule(_START, tuple(variable_of[letter] for letter in word)) for word in signature]
    possible = list(product(helpers, product([_START, *helpers], repeat=2)))
    rules += [Rule(left, right) for left, right in random.sample(possible, extra_rules)]
    rules += [Rule(variable, (letter,)) for letter, variable in variable_of.items()]
    return _in_order(rules)


def random_grammar(random: Random, signature: Word, features: Iterable[Feature], extra_rules: int) -> Grammar:
    """Build a grammar with these features. The signature is its only shortest word that has the mark."""
    draft = _Draft(random, signature)
    for feature in dict.fromkeys(features):
        _FEATURES[feature](draft)
    for _ in range(extra_rules):
        host = draft.host()
        draft.add(host, draft.filler(host))
    return draft.finished()


class _Draft:
    """A random grammar under construction.

    Three rules, the *spine*, derive the signature: S -> ..A.., A -> ..B.. and a rule of B that holds the only
    mark. S, A and B have the levels 0, 1 and 2. Every other rule uses only variables of its own level or a
    lower one. So a word with the mark needs all three spine rules, and has the signature as a subsequence.
    """

    def __init__(self, random: Random, signature: Word) -> None:
        self.random = random
        self.levels = {_START: 0}
        self.rules: list[Rule] = []
        self.spine = [_START, self.fresh(1), self.fresh(2)]
        self.hosts = list(self.spine)
        rest = signature
        for variable, inner in zip(self.spine, self.spine[1:], strict=False):
            mark = next(place for place, letter in enumerate(rest) if letter not in _LETTERS)
            cut = random.choice([cut for cut in range(3) if cut <= mark < cut + len(rest) - 2])
            end = cut + len(rest) - 2
            self.add(variable, (*rest[:cut], inner, *rest[end:]))
            rest = rest[cut:end]
        self.add(self.spine[-1], rest)

    def fresh(self, level: int = 0) -> Variable:
        variable = Variable(str(len(self.levels)))
        self.levels[variable] = level
        return variable

    def add(self, left: Variable, *rights: Sequence[Symbol]) -> None:
        self.rules += [Rule(left, tuple(right)) for right in rights]

    def host(self) -> Variable:
        """Choose a useful variable to add a rule to."""
        return self.random.choice(self.hosts)

    def letter(self) -> Terminal:
        return self.random.choice(_LETTERS)

    def mixed(self, *symbols: Symbol) -> SententialForm:
        """Return the symbols in random order."""
        return tuple(self.random.sample(symbols, len(symbols)))

    def filler(self, left: Variable) -> SententialForm:
        """Make a random right side for the variable: a terminal and one or two more symbols."""
        allowed = [host for host in self.hosts if self.levels[host] <= self.levels[left]]
        symbols: list[Symbol] = [*allowed, *_LETTERS]
        more = [self.random.choice(symbols) for _ in range(self.random.randint(0, 1))]
        return self.mixed(self.letter(), self.random.choice(allowed), *more)

    def put_on_spine(self, nullable: Variable) -> None:
        """Insert a nullable variable at a random place in one of the spine's rules."""
        index = self.random.randrange(len(self.spine))
        left, right = self.rules[index]
        place = self.random.randint(0, len(right))
        self.rules[index] = Rule(left, (*right[:place], nullable, *right[place:]))
        self.hosts.append(nullable)

    def finished(self) -> Grammar:
        """Return the grammar with its names and rules shuffled, so that neither gives the spine away."""
        letters = self.random.sample(_NAMES[: len(self.levels) - 1], len(self.levels) - 1)
        names = dict(zip(self.levels, [_START, *map(Variable, letters)], strict=True))
        return _in_order(
            Rule(names[left], tuple(s if isinstance(s, str) else names[s] for s in right))
            for left, right in self.random.sample(self.rules, len(self.rules))
        )


def _in_order(rules: Iterable[Rule]) -> Grammar:
    return Grammar(_START, tuple(sorted(rules, key=lambda r: (r.left != _START, r.left, not r.right))))


def _epsilon_rule(draft: _Draft) -> None:
    nullable = draft.fresh()
    draft.add(nullable, draft.mixed(draft.letter(), nullable), ())
    draft.put_on_spine(nullable)


def _nullable_chain(draft: _Draft) -> None:
    """Add a nullable variable, and two that have no ε-rule but are nullable through it."""
    first, second, third = draft.fresh(), draft.fresh(), draft.fresh()
    draft.add(first, [draft.letter()], ())
    draft.add(second, [first, first], draft.mixed(draft.letter(), second))
    draft.add(third, draft.mixed(first, second), [draft.letter()])
    draft.put_on_spine(third)


def _unit_rule(draft: _Draft) -> None:
    lower, higher = sorted(draft.random.sample(draft.spine, 2), key=draft.levels.__getitem__)
    draft.add(higher, [lower])


def _unit_chain(draft: _Draft) -> None:
    first, second = draft.fresh(), draft.fresh()
    draft.add(draft.host(), [first])
    draft.add(first, [second], draft.filler(first))
    draft.add(second, [draft.letter()], draft.filler(second))
    draft.hosts += [first, second]


def _unit_cycle(draft: _Draft) -> None:
    host = draft.random.choice(draft.spine)
    partner = draft.fresh(draft.levels[host])
    draft.add(host, [partner])
    draft.add(partner, [host], [draft.letter(), draft.letter()])
    draft.hosts.append(partner)


def _useless(draft: _Draft) -> None:
    """Add one variable that derives no word, and one that cannot be reached."""
    draft.add(draft.host(), draft.mixed(draft.letter(), _nongenerating(draft)))
    unreachable = draft.fresh()
    draft.add(unreachable, draft.filler(unreachable), [draft.letter()])


def _hidden_useless(draft: _Draft) -> None:
    """Add a variable that is generating and reachable, but appears only beside a non-generating one."""
    hidden = draft.fresh()
    draft.add(draft.host(), draft.mixed(hidden, _nongenerating(draft)))
    draft.add(hidden, draft.filler(hidden), [draft.letter()])


def _nongenerating(draft: _Draft) -> Variable:
    variable = draft.fresh()
    draft.add(variable, draft.mixed(draft.letter(), variable), draft.mixed(variable, _START))
    return variable


def _left_recursion(draft: _Draft) -> None:
    host = draft.random.choice(draft.spine)
    draft.add(host, [host, draft.letter()])


def _start_on_right(draft: _Draft) -> None:
    draft.add(draft.host(), draft.mixed(draft.letter(), _START))


_FEATURES: dict[Feature, Callable[[_Draft], None]] = {
    "epsilon-rule": _epsilon_rule,
    "nullable-chain": _nullable_chain,
    "unit-rule": _unit_rule,
    "unit-chain": _unit_chain,
    "unit-cycle": _unit_cycle,
    "useless": _useless,
    "hidden-useless": _hidden_useless,
    "left-recursion": _left_recursion,
    "start-on-right": _start_on_right,
}


def random_word(random: Random, grammar: Grammar, lengths: Sequence[int]) -> Word | None:
    """Try a few random derivations, and return the first word that has one of these lengths, or None."""
    words = (_random_derivation(random, grammar, 2 * max(lengths)) for _ in range(_DERIVATIONS_TRIED))
    return next((word for word in words if word is not None and len(word) in lengths), None)


def _random_derivation(random: Random, grammar: Grammar, steps: int) -> Word | None:
    word: list[Terminal] = []
    pending: list[Symbol] = [grammar.start]
    while pending:
        symbol = pending.pop()
        if isinstance(symbol, str):
            word.append(symbol)
        elif steps and grammar.rules_of[symbol]:
            steps -= 1
            pending += reversed(random.choice(grammar.rules_of[symbol]).right)
        else:
            return None
    return tuple(word)
