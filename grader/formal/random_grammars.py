"""Random grammars whose languages are sure to differ.

Whether two grammars have the same language is undecidable, so it is settled by construction: each
number within a seed gets a signature of its own, and the signature can be read off the language.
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
# When the signatures run out they start again with the next fourth letter. The missing ones are easily
# taken for ε, 1 or 0.
_FOURTH_LETTERS = "dfghkmnpqrstuvwxyz"
_DERIVATIONS_TRIED = 30
_START = Variable("S")
_NAMES = "ABCDEFGHJKLMNPQRTUVWXYZ"


@lru_cache(maxsize=64)
def marked_word(seed: int, number: int) -> Word:
    """Six terminals, of which one is a fourth letter, the mark. The first 26,244 numbers' words differ."""
    (letters, place), mark = _deal(list(product(product(_LETTERS, repeat=5), range(6))), seed, number)
    return (*letters[:place], mark, *letters[place:])


@lru_cache(maxsize=64)
def short_words(seed: int, number: int) -> tuple[Word, ...]:
    """Three words of two terminals, with a fourth letter in them. The first 8,568 numbers' sets differ."""
    words, fourth = _deal(_triples_of_words(), seed, number)
    return tuple(tuple((*_LETTERS, fourth)[letter] for letter in word) for word in words)


def _triples_of_words() -> list[tuple[tuple[int, ...], ...]]:
    triples = combinations(product(range(4), repeat=2), 3)
    return [words for words in triples if any(3 in word for word in words)]


def _deal(deck: Sequence[_T], seed: int, number: int) -> tuple[_T, Terminal]:
    deal, card = divmod(number, len(deck))
    shuffled = Random(f"deck {seed}").sample(deck, len(deck))
    return shuffled[card], _FOURTH_LETTERS[deal % len(_FOURTH_LETTERS)]


def random_cnf(random: Random, signature: Sequence[Word], extra_rules: int) -> Grammar:
    """A grammar in Chomsky normal form whose words of length two are exactly those of the signature."""
    alphabet = sorted({*_LETTERS, *(letter for word in signature for letter in word)})
    helpers = [Variable(name) for name in _NAMES[: len(alphabet)]]
    variable_of = dict(zip(alphabet, helpers, strict=True))
    rules = [Rule(_START, tuple(variable_of[letter] for letter in word)) for word in signature]
    possible = list(product(helpers, product([_START, *helpers], repeat=2)))
    rules += [Rule(left, right) for left, right in random.sample(possible, extra_rules)]
    rules += [Rule(variable, (letter,)) for letter, variable in variable_of.items()]
    return _in_order(rules)


def random_grammar(random: Random, signature: Word, features: Iterable[Feature], extra_rules: int) -> Grammar:
    """A grammar with these features, whose only shortest word with the mark in it is the signature."""
    draft = _Draft(random, signature)
    for feature in dict.fromkeys(features):
        _FEATURES[feature](draft)
    for _ in range(extra_rules):
        host = draft.host()
        draft.add(host, draft.filler(host))
    return draft.finished()


class _Draft:
    """A spine of three rules spells the signature, and the last of them holds the only mark.

    Every other rule mentions only variables at or below its own level, which is their place on the
    spine. So a word with the mark uses all three rules, and holds the signature as a subsequence.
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
        """A useful variable."""
        return self.random.choice(self.hosts)

    def letter(self) -> Terminal:
        return self.random.choice(_LETTERS)

    def mixed(self, *symbols: Symbol) -> SententialForm:
        return tuple(self.random.sample(symbols, len(symbols)))

    def filler(self, left: Variable) -> SententialForm:
        """A right side for this variable: a terminal and one or two more symbols."""
        allowed = [host for host in self.hosts if self.levels[host] <= self.levels[left]]
        symbols: list[Symbol] = [*allowed, *_LETTERS]
        more = [self.random.choice(symbols) for _ in range(self.random.randint(0, 1))]
        return self.mixed(self.letter(), self.random.choice(allowed), *more)

    def put_on_spine(self, nullable: Variable) -> None:
        index = self.random.randrange(len(self.spine))
        left, right = self.rules[index]
        place = self.random.randint(0, len(right))
        self.rules[index] = Rule(left, (*right[:place], nullable, *right[place:]))
        self.hosts.append(nullable)

    def finished(self) -> Grammar:
        """With names and rules shuffled, so that neither tells which variable has which part."""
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
    """Two variables are nullable without an ε-rule, the second only through the first."""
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
    """One variable derives no word, and another cannot be reached."""
    draft.add(draft.host(), draft.mixed(draft.letter(), _barren(draft)))
    unreachable = draft.fresh()
    draft.add(unreachable, draft.filler(unreachable), [draft.letter()])


def _hidden_useless(draft: _Draft) -> None:
    """A variable is generating and reachable, but only beside one that derives no word."""
    hidden = draft.fresh()
    draft.add(draft.host(), draft.mixed(hidden, _barren(draft)))
    draft.add(hidden, draft.filler(hidden), [draft.letter()])


def _barren(draft: _Draft) -> Variable:
    barren = draft.fresh()
    draft.add(barren, draft.mixed(draft.letter(), barren), draft.mixed(barren, _START))
    return barren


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
    """A word of one of these lengths, if one of a few random derivations ends in one."""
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
