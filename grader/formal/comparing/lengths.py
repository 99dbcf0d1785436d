"""Which lengths the words of a grammar have, and random words of an exact length."""

from math import inf
from random import Random

from grader.formal.budget import Budget
from grader.formal.grammar import Terminal, Word
from grader.formal.numbered import NumberedGrammar, Right

LONGEST_WORD = 1024
"""No longer word is drawn."""

_TABLE_WORK = 400_000


class Lengths:
    """The lengths of a grammar's non-empty words, found by CYK over lengths instead of words.

    `present` is the bit set of the lengths known to have a word, and `absent` of those known to have none.
    Both stop at LONGEST_WORD. `shortest` is infinite when there is no word, and `longest` when the language
    is infinite.
    """

    def __init__(self, grammar: NumberedGrammar) -> None:
        self._grammar = grammar
        letters = len(grammar.terminals)
        reach = min(LONGEST_WORD, _TABLE_WORK // max(grammar.size, 1))
        # Each set is also kept mirrored, so that one shift and one `&` try all the splits of a length.
        self._sets = [1 << 1] * letters + [0] * len(grammar.variables)
        self._mirrored = [1 << LONGEST_WORD - 1] * letters + [0] * len(grammar.variables)
        for length in range(1, reach + 1):
            for variable in grammar.variables:
                for right in grammar.rules[variable]:
                    if self._splits(right, length):
                        self._sets[variable] |= 1 << length
                        self._mirrored[variable] |= 1 << LONGEST_WORD - length
                        break
        start = grammar.start
        self.shortest = inf if start is None else grammar.shortest[start]
        self.longest = 0 if start is None else _longest(grammar)[start]
        self.present = 0 if start is None else self._sets[start]
        self.absent = sum(
            1 << length
            for length in range(1, LONGEST_WORD + 1)
            if not self.shortest <= length <= self.longest
            or (length <= reach and ~self.present >> length & 1)
        )

    def draw(self, length: int, random: Random, budget: Budget) -> Word:
        """Draw a random word of a length that is in `present`.

        Each draw picks its preferred rules and splits, and mostly keeps to them. That gives deeply nested or
        very flat words, which uniform choices almost never do. Those are the words that expose a grammar
        which imitates recursion to a fixed depth.
        """
        assert self._grammar.start is not None
        redraw_chance = random.choice((0, 0, 0.1, 1))
        # For each right side: its priority, and where it prefers to split, as a fraction of the length.
        preferences: dict[Right, tuple[float, float]] = {}
        word: list[Terminal] = []
        pending = [(self._grammar.start, length)]
        while pending:
            symbol, length = pending.pop()
            if symbol < len(self._grammar.terminals):
                word.append(self._grammar.terminals[symbol])
                continue
            budget.spend(10 + 3 * len(self._grammar.rules[symbol]))
            rights = [right for right in self._grammar.rules[symbol] if self._splits(right, length)]
            for right in rights:
                if right not in preferences or random.random() < redraw_chance:
                    preferences[right] = random.random(), random.choice((0, 1, random.random()))
            right = max(rights, key=preferences.__getitem__)
            splits = self._splits(right, length)
            # Take the first split at or after the preferred place. If there is none, take the last split.
            later = splits & -1 << int(preferences[right][1] * length)
            first = (later & -later or splits).bit_length() - 1
            pending += reversed(list(zip(right, (first, length - first), strict=False)))
        return tuple(word)

    def _splits(self, right: Right, length: int) -> int:
        """Return the bit set of the lengths that `right[0]` can take when `right` derives this length."""
        rest = 1 << length if len(right) == 1 else self._mirrored[right[1]] >> LONGEST_WORD - length
        return self._sets[right[0]] & rest


def _longest(grammar: NumberedGrammar) -> dict[int, float]:
    """Map each symbol to the length of its longest word, which is infinite if it reaches a recursion.

    A numbered grammar has no ε-rules and no unit cycles, so every recursion makes words longer.
    """
    longest: dict[int, float] = {}
    for group in grammar.components:
        for symbol in group:
            parts = [[longest.get(child, inf) for child in right] for right in grammar.rules[symbol]]
            # Lengths can be too large to convert to a float, as adding `inf` would.
            longest[symbol] = max((inf if inf in lengths else sum(lengths) for lengths in parts), default=1)
    return longest
