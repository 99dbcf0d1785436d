"""Names for new variables."""

from collections import Counter
from string import ascii_uppercase

from grader.formal.grammar import Grammar, Variable


class FreshVariables:
    """Hands out variables that the grammars do not use, each a capital with optional digits."""

    def __init__(self, *grammars: Grammar) -> None:
        self._taken = {variable.name for grammar in grammars for variable in grammar.variables}
        self._taken.update(terminal for grammar in grammars for terminal in grammar.terminals)
        self._numbers: Counter[str] = Counter()

    def numbered(self, stem: str = "X") -> Variable:
        """X1, X2 and so on, after the stem's first letter if that is a capital."""
        letter = stem[0] if stem[0] in ascii_uppercase else "X"
        while True:
            self._numbers[letter] += 1
            name = f"{letter}{self._numbers[letter]}"
            if name not in self._taken:
                return self.named(name)

    def named(self, name: str) -> Variable:
        """That name if it is free, otherwise a numbered one."""
        if name in self._taken:
            return self.numbered(name)
        self._taken.add(name)
        return Variable(name)
