"""Proof by simulation that every word of one grammar, G, is a word of another, H.

A *claim* is about one variable X of G and symbols Y, Z of H, and has one of three shapes:

    L(X) ⊆ L(Z)        L(X)·L(Y) ⊆ L(Z)        L(Y)·L(X) ⊆ L(Z)

The first covers CNF and the removal of ε-rules, unit rules and useless symbols. The other two cover GNF and
left recursion, where a new variable stands for what may follow or precede an old one.

We start from many claims. A claim is *upheld* if, for each rule X -> β, the form with β in the place of X
can be parsed from Z in H, where the parser may use any claim about the variables in β. A variable in the form
may first be replaced by each of its own right sides in turn, and then every case must be parsed. Claims that
are not upheld are struck, until a whole round strikes none.

Soundness. Suppose a remaining claim is false, and take the lowest parse tree, of a word w from X, on which
one fails. Its top rule X -> β, with the rules below it wherever cases were split, gives a form that was
parsed from Z in the last round. Each variable of G in that form is the root of a lower tree, so every claim
about it holds for its part of w. The parse used only such claims and rules of H, so the claim holds for w: a
contradiction. Which claims are tried, and which cases, affects only how many proofs are found.
"""

from collections.abc import Callable, Iterable, Iterator
from operator import invert
from typing import NamedTuple, TypeAlias

from grader.formal.bit_sets import members
from grader.formal.budget import Budget
from grader.formal.numbered import NumberedGrammar

NumberedForm: TypeAlias = tuple[int, ...]
"""Symbols of G as they are numbered, and symbols Y of H as ~Y, which is negative."""
Symbols: TypeAlias = int
"""A set of symbols of H, a bit for each."""

_MOST_REPLACEMENTS = 24
_LONGEST_EXAMPLE = 24


class Method(NamedTuple):
    """The settings of a simulation. A weaker method finds fewer proofs, but can finish on larger grammars."""

    sides: bool
    """Whether to try the claims with a Y."""
    splits: int
    """How many variables in a form may be split into cases."""


def proves_inclusion(inner: NumberedGrammar, outer: NumberedGrammar, method: Method, budget: Budget) -> bool:
    """Try to prove that `outer` derives every non-empty word of `inner`. False means only "not proved"."""
    if inner.start is None or outer.start is None:
        return inner.start is None
    simulation = _Simulation(inner, _Outer(outer, budget), method)
    while simulation.claims[inner.start].get((inner.start,), 0) >> outer.start & 1:
        if not simulation.strike():
            return True
    return False


class _Outer:
    """The grammar H, with its rules indexed for CYK on sets of symbols."""

    def __init__(self, grammar: NumberedGrammar, budget: Budget) -> None:
        self.grammar, self.count = grammar, len(grammar.rules)
        self._budget, self._weight = budget, 1 + self.count // 1000
        self.spend(3 * grammar.size)
        self.terminals = {terminal: symbol for symbol, terminal in enumerate(grammar.terminals)}
        # above[Y] is Y and all that derive it by unit rules. Those lead to lower numbers: one pass is enough.
        self.above = [1 << symbol for symbol in range(self.count)]
        self._lefts: list[dict[int, Symbols]] = [{} for _ in grammar.rules]
        self._seconds = [0] * self.count
        for left in reversed(grammar.variables):
            for first, *rest in grammar.rules[left]:
                if rest:
                    self._lefts[first][rest[0]] = self._lefts[first].get(rest[0], 0) | self.above[left]
                    self._seconds[first] |= 1 << rest[0]
                else:
                    self.above[first] |= self.above[left]
        self._joined: dict[tuple[Symbols, Symbols], Symbols] = {}

    def spend(self, units: int) -> None:
        """Charge the budget. A large grammar is charged more, since its bit sets are wider and slower."""
        self._budget.spend(units * self._weight)

    def join(self, firsts: Symbols, seconds: Symbols) -> Symbols:
        """Return the symbols that derive B C for some B in `firsts` and C in `seconds`."""
        found = self._joined.get((firsts, seconds))
        if found is None:
            found, work = 0, 4
            for first in members(firsts):
                matches = seconds & self._seconds[first]
                work += 2 + 2 * matches.bit_count()
                if matches:
                    for second in members(matches):
                        found |= self._lefts[first][second]
            self.spend(work)
            self._joined[firsts, seconds] = found
        return found


class _Simulation:
    """The claims about the variables of G that have not been struck yet."""

    def __init__(self, inner: NumberedGrammar, outer: _Outer, method: Method) -> None:
        self._outer, self._letters, self._splits = outer, len(inner.terminals), method.splits
        self._parsed: dict[NumberedForm, Symbols] = {}
        self._rules: dict[int, list[NumberedForm]] = {}
        self._examples: dict[int, NumberedForm] = {}
        self._helpers: set[int] = set()
        self._one_rule: set[int] = set()
        self._order = self._add_variables(inner, inner.variables, int)
        if method.sides:
            self._add_variables(outer.grammar, sorted(outer.grammar.helpers), invert)
        # claims[X][form] holds each Z for which the words of the form are claimed to be in L(Z).
        self.claims: list[dict[NumberedForm, Symbols]] = [{} for _ in inner.rules]
        for letter, terminal in enumerate(inner.terminals):
            if terminal in outer.terminals:
                self.claims[letter][letter,] = outer.above[outer.terminals[terminal]]
        for variable in self._order:
            forms: list[NumberedForm] = [(variable,)]
            if method.sides and variable in self._examples and variable not in inner.helpers:
                forms += [(variable, ~other) for other in range(outer.count)]
                forms += [(~other, variable) for other in range(outer.count) if ~other not in self._helpers]
            self.claims[variable] = {form: found for form in forms if (found := self._plausible(form))}

    def _add_variables(
        self, grammar: NumberedGrammar, variables: Iterable[int], name: Callable[[int], int]
    ) -> list[int]:
        """Record each variable's rules and an example word. Return the variables, shortest words first.

        `name` turns a symbol of the grammar into its number in a form.
        """
        self._outer.spend(10 * grammar.size)
        order = sorted(variables, key=grammar.shortest.__getitem__)
        for own in order:
            variable = name(own)
            right, *others = self._rules[variable] = [tuple(map(name, rule)) for rule in grammar.rules[own]]
            if own in grammar.helpers:
                self._helpers.add(variable)
            if not others and (right[-1] not in self._helpers or right[-1] in self._one_rule):
                self._one_rule.add(variable)
            if grammar.shortest[own] <= _LONGEST_EXAMPLE:
                self._examples[variable] = self._example(right)
        return order

    def strike(self) -> bool:
        """Strike every claim that is not upheld, and return whether there was one.

        A memoised parse may rest on a claim that was struck earlier in the same round. That is safe: another
        round then follows, and the last round strikes nothing.
        """
        self._parsed.clear()
        struck = False
        for variable in self._order:
            claims = self.claims[variable]
            for form, claimed in list(claims.items()):
                upheld = self._by_cases(form, form.index(variable), claimed, self._splits, _MOST_REPLACEMENTS)
                if upheld != claimed:
                    struck = True
                    claims[form] = upheld
                    if not upheld:
                        del claims[form]
        return struck

    def _by_cases(
        self, form: NumberedForm, position: int, wanted: Symbols, splits: int, depth: int
    ) -> Symbols:
        """Return the symbols in `wanted` that cover the form for every rule of the variable at `position`."""
        for right in self._rules[form[position]]:
            wanted = self._cover(form[:position] + right + form[position + 1 :], wanted, splits, depth - 1)
            if not wanted:
                break
        return wanted

    def _cover(self, form: NumberedForm, wanted: Symbols, splits: int, depth: int) -> Symbols:
        """Return the symbols in `wanted` that can be shown to derive every word of the form."""
        self._outer.spend(5)
        covered = self._parse(form) & wanted
        if covered == wanted or not depth:
            return covered
        doubtful = wanted & ~covered & self._plausible(form)
        positions = [at for at, symbol in enumerate(form) if symbol in self._rules]
        # Expanding the helper of a long rule, or a variable with one rule, does not count as a split.
        free = [at for at in positions if form[at] in self._helpers]
        free = free or [at for at in positions if form[at] in self._one_rule]
        for position in free[:1] or (positions if splits else []):
            if doubtful:
                covered |= self._by_cases(form, position, doubtful, splits if free else splits - 1, depth)
                doubtful &= ~covered
        return covered

    def _parse(self, form: NumberedForm) -> Symbols:
        """Return the symbols of H that derive the form, by CYK with the claims as extra rules.

        It can recurse, since a form is at most a few dozen symbols long.
        """
        found = self._parsed.get(form)
        if found is not None:
            return found
        first, last = form[0], form[-1]
        self._outer.spend(4 + 3 * len(form))
        if len(form) == 1:
            found = self._outer.above[~first] if first < 0 else self.claims[first].get(form, 0)
        else:
            found = 0
            for cut in range(1, len(form)):
                if (firsts := self._parse(form[:cut])) and (seconds := self._parse(form[cut:])):
                    found |= self._outer.join(firsts, seconds)
            if first >= self._letters:
                for other in self._charged_members(self._parse(form[1:])):
                    found |= self.claims[first].get((first, ~other), 0)
            if last >= self._letters:
                for other in self._charged_members(self._parse(form[:-1])):
                    found |= self.claims[last].get((~other, last), 0)
        self._parsed[form] = found
        return found

    def _charged_members(self, symbols: Symbols) -> Iterator[int]:
        self._outer.spend(2 + 2 * symbols.bit_count())
        return members(symbols)

    def _plausible(self, form: NumberedForm) -> Symbols:
        """Return the symbols of H that derive one short word of the form. No other can cover the form."""
        example = self._example(form)
        self._outer.spend(10 + len(example))
        if len(example) > _LONGEST_EXAMPLE or any(s in self._rules for s in example):
            return (1 << self._outer.count) - 1
        return self._parse(example)

    def _example(self, form: NumberedForm) -> NumberedForm:
        return tuple([letter for symbol in form for letter in self._examples.get(symbol, (symbol,))])
