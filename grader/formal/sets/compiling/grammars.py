"""Putting a grammar together from parts, and tidying it so that it can serve as a model answer."""

from collections.abc import Iterable, Iterator
from itertools import count
from string import ascii_uppercase

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Rule, SententialForm, Symbol, Variable
from grader.formal.regular.automata import Automaton, trim
from grader.formal.sets.compiling.automata import NotCompiledError, moves_of
from grader.formal.sets.compiling.slots import few_words
from grader.formal.transformations.binarise import binarise
from grader.formal.transformations.useless import remove_useless

MOST_RULES = 1_500
_RULE_COST = 40
_LONGEST_RULE = 200


class GrammarBuilder:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._rules: list[Rule] = []
        self._serials = count()
        self._forms: dict[Automaton | Grammar, SententialForm] = {}

    def variable(self, *rights: SententialForm) -> Variable:
        """Return a new variable with these rules."""
        variable = Variable(f"V{next(self._serials)}")
        for right in rights:
            self.add(variable, right)
        return variable

    def add(self, left: Variable, right: SententialForm) -> None:
        self.budget.spend(_RULE_COST + len(right))
        if len(right) > _LONGEST_RULE:
            raise NotCompiledError
        self._rules.append(Rule(left, right))

    def form_of(self, language: Automaton | Grammar) -> SententialForm:
        """Return symbols that derive the language of a DFA or a grammar."""
        if language not in self._forms:
            self._forms[language] = self._new_form(language)
        return self._forms[language]

    def _new_form(self, language: Automaton | Grammar) -> SententialForm:
        if isinstance(language, Grammar):
            names: dict[Symbol, Variable] = {old: self.variable() for old in language.variables}
            for left, right in language.rules:
                self.add(names[left], tuple(names.get(symbol, symbol) for symbol in right))
            return (names[language.start],)
        if (words := few_words(language)) is not None:
            return words[0] if len(words) == 1 else (self.variable(*words),)
        return (self.around(language, (), is_mirrored=False),)

    def around(self, dfa: Automaton, inner: SententialForm, *, is_mirrored: bool) -> Variable:
        """Return a variable for w·inner, or w·inner·w^R, with any word w of the DFA."""
        useful = trim(dfa)
        names = {state: self.variable() for state in useful.states}
        for source, label, target in useful.transitions:
            self.add(names[source], (*label, names[target], *(label if is_mirrored else ())))
        for state in sorted(useful.accepting):
            self.add(names[state], inner)
        return names[useful.starts[0]]

    def intersection(self, grammar: Grammar, dfa: Automaton) -> Variable:
        """The construction of Bar-Hillel, Perles and Shamir: a variable for each (state, variable, state)."""
        grammar, useful = binarise(grammar), trim(dfa)
        moves, names = moves_of(useful), dict[tuple[str, Variable, str], Variable]()
        pending = []

        def forms(source: str, right: SententialForm, target: str) -> Iterator[SententialForm]:
            self.budget.spend(_RULE_COST)
            if not right:
                yield from [()] * (source == target)
            elif not isinstance(first := right[0], Variable):
                if (source, first) in moves:
                    yield from ((first, *rest) for rest in forms(moves[source, first], right[1:], target))
            else:
                for between in useful.states:
                    for rest in forms(between, right[1:], target):
                        if (key := (source, first, between)) not in names:
                            names[key] = self.variable()
                            pending.append(key)
                        yield names[key], *rest

        ends = sorted(useful.accepting)
        start = self.variable(
            *(form for end in ends for form in forms(useful.starts[0], (grammar.start,), end))
        )
        for source, left, target in pending:
            for rule in grammar.rules_of[left]:
                for form in forms(source, rule.right, target):
                    self.add(names[source, left, target], form)
        return start

    def grammar(self, *rights: SententialForm) -> Grammar:
        """Return the tidy grammar whose start variable has these rules."""
        grammar = remove_useless(Grammar(self.variable(*rights), tuple(self._rules)))
        if len(grammar.rules) > MOST_RULES:
            raise NotCompiledError
        while (simpler := _inlined(grammar)) is not None:
            self.budget.spend(10 * len(grammar.rules))
            grammar = simpler
        return _with_letters_as_names(grammar)


def _inlined(grammar: Grammar) -> Grammar | None:
    """Remove one needless variable: it has one rule, is only used as a whole rule, or is another's twin."""
    start, twins = grammar.start, dict[frozenset[tuple[Symbol | None, ...]], Variable]()
    uses: dict[Symbol, list[Rule]] = {}
    for rule in grammar.rules:
        for symbol in rule.right:
            uses.setdefault(symbol, []).append(rule)
    for variable, rules in grammar.rules_of.items():
        rights, used = [rule.right for rule in rules], uses.get(variable, [])
        others = [rule for rule in grammar.rules if rule.left != variable] if len(rights) == 1 else []
        if variable == start:
            if len(rights) == 1 and len(rights[0]) == 1 and isinstance(rights[0][0], Variable):
                return Grammar(rights[0][0], _replaced(others, variable, rights[0]))
        elif len(rights) == 1 and (len(rights[0]) < 4 or len(used) == 1):
            return Grammar(start, _replaced(others, variable, rights[0]))
        elif len(used) == 1 and len(used[0].right) == 1:
            kept = (rule for rule in grammar.rules if rule != used[0])
            return Grammar(start, _replaced(kept, variable, (used[0].left,)))
        shape = frozenset(
            tuple(None if symbol == variable else symbol for symbol in right) for right in rights
        )
        if twins.setdefault(shape, variable) != variable:
            return Grammar(start, _replaced(grammar.rules, variable, (twins[shape],)))
    return None


def _replaced(rules: Iterable[Rule], old: Variable, new: SententialForm) -> tuple[Rule, ...]:
    """Put `new` in place of `old`. On a left side, `new` must be one variable."""
    changed = (
        Rule(
            new[0] if left == old and isinstance(new[0], Variable) else left,
            tuple(part for symbol in right for part in (new if symbol == old else (symbol,))),
        )
        for left, right in rules
    )
    return tuple(rule for rule in changed if rule.right != (rule.left,))


def _with_letters_as_names(grammar: Grammar) -> Grammar:
    letters = (name for name in "S" + ascii_uppercase.replace("S", "") if name not in grammar.terminals)
    numbered = (f"X{number}" for number in count(1))
    order = [grammar.start]
    for variable in order:
        rights = (symbol for rule in grammar.rules_of[variable] for symbol in rule.right)
        order += [s for s in dict.fromkeys(rights) if isinstance(s, Variable) and s not in order]
    names: dict[Symbol, Variable] = {old: Variable(next(letters, None) or next(numbered)) for old in order}
    rules = [
        Rule(names[left], tuple(names.get(symbol, symbol) for symbol in right))
        for variable in order
        for left, right in sorted(grammar.rules_of[variable], key=lambda rule: -len(rule.right))
    ]
    start = names[grammar.start]
    return Grammar(start, tuple(rules or [Rule(start, (start,))]))
