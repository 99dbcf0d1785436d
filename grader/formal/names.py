"""The names of variables: making new ones, and ignoring them."""

from collections import Counter
from string import ascii_uppercase

from grader.formal.grammar import Grammar, Rule, Terminal, Variable


class FreshVariables:
    """Makes variables whose names the grammars do not use: a capital letter with optional digits."""

    def __init__(self, *grammars: Grammar) -> None:
        self._taken = {variable.name for grammar in grammars for variable in grammar.variables}
        self._taken.update(terminal for grammar in grammars for terminal in grammar.terminals)
        self._numbers: Counter[str] = Counter()

    def numbered(self, stem: str = "X") -> Variable:
        """Return the next free one of A1, A2, ... for a stem that begins with A.

        The letter is X if the stem does not begin with a capital.
        """
        letter = stem[0] if stem[0] in ascii_uppercase else "X"
        while True:
            self._numbers[letter] += 1
            name = f"{letter}{self._numbers[letter]}"
            if name not in self._taken:
                return self.named(name)

    def named(self, name: str) -> Variable:
        """Return a variable with this name if it is free, and otherwise a numbered one."""
        if name in self._taken:
            return self.numbered(name)
        self._taken.add(name)
        return Variable(name)


def rule_pattern(rule: Rule) -> tuple[Terminal | int, ...]:
    """The rule, with each variable's first position in place of its name."""
    symbols = (rule.left, *rule.right)
    return tuple(symbols.index(symbol) if isinstance(symbol, Variable) else symbol for symbol in symbols)
