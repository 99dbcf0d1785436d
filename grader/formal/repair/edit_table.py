"""What each of thousands of single edits does to each of some words, by one run of CYK."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from functools import lru_cache, reduce
from itertools import accumulate
from operator import and_

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Rule, Symbol, Variable, Word
from grader.formal.parsing.guarded_cyk import GuardedParser, GuardedRule
from grader.formal.repair.bit_counts import Counts, Edits, alike, first
from grader.formal.repair.covering import cover
from grader.formal.repair.edits import Edit, Family, Plan
from grader.formal.repair.targets import Targets

# Bit 0 is the grammar as it stands.
_UNEDITED = 1
# In the parser's grammar, 0 stands for the rule that a family's member adds, and n for its nth symbol.
_NEW_RULE = 0
_BITS_PER_UNIT_OF_WORK = 5_000


class EditTable:
    """A row for each word and target variable holds the edits after which that variable gets the word wrong.

    Longer words are parsed with what the targets should derive, not with what they do. So a slip shows only
    at the nearest target above it, and the edit that mends it adds no error, whatever other slips there are.
    By induction on length, a grammar with no wrong row is still right on these words.
    """

    def __init__(
        self,
        grammar: Grammar,
        candidates: Sequence[Family | Edit],
        spare_rules: Sequence[Rule],
        targets: Targets,
        budget: Budget,
    ) -> None:
        """Earlier candidates are preferred. A spare rule comes free with any edit that uses its variable."""
        self._targets, self._budget, self._spare_rules = targets, budget, spare_rules
        self._candidates = candidates
        sizes = (c.size if isinstance(c, Family) else 1 for c in candidates)
        self._offsets = list(accumulate(sizes, initial=1))
        self._everyone = (1 << self._offsets[-1]) - 1
        self._step = 1 + self._offsets[-1] // _BITS_PER_UNIT_OF_WORK
        self._removing: dict[Rule | None, Edits] = defaultdict(int)
        self._having: dict[tuple[int, Symbol], Edits] = defaultdict(int)
        """The edits whose new rule has this symbol at this position. The left side is at 0."""
        self._defining: dict[Symbol, Edits] = defaultdict(int)
        self._numbers: dict[Symbol, int] = {}
        rules = list(self._guarded_rules(grammar))
        self._watched = [(variable, self._number(variable)) for variable in targets.variables]
        self._start = self._number(grammar.start)
        self._parser = GuardedParser(rules, self._everyone, budget, self._judge)

        self._errors: list[Edits] = []
        """For each row that the grammar gets wrong, the edits that get it right."""
        self._harms: list[Edits] = []
        """For each other row, the edits that get it wrong."""
        self._allowed = self._harmless = self._mending_all = self._everyone ^ _UNEDITED
        if targets.empty_word is not None:
            self._add_row(self._parser.deriving(self._start, ()), targets.empty_word)

    @property
    def has_single_repair(self) -> bool:
        """Whether one edit gets every row right so far."""
        return bool(self._mending_all & self._harmless & self._allowed)

    def add_word(self, word: Word) -> None:
        """Add the rows of a word and of all its pieces."""
        self._parser.deriving(self._start, word)

    def require_removal(self, rules: Collection[Rule]) -> None:
        """Count it as an error that all of these rules stay."""
        removing = 0
        for rule in rules:
            removing |= self._removing[rule]
        self._add_row(removing, is_wanted=True)

    def require_meaning(self, variable: Variable, uses: Collection[Rule]) -> None:
        """Count it as an error that a variable has no rules, and these rules use it."""
        avoiding = reduce(and_, (self._removing[rule] for rule in uses))
        self._add_row(self._defining[variable] | self._having[0, variable] | avoiding, is_wanted=True)

    def forbid_beginning(self, left: Variable, symbol: Symbol) -> None:
        """Leave out the edits that give a variable a rule that begins with this symbol."""
        self.forbid(self._having[0, left] & self._having[1, symbol])

    def forbid(self, edits: Edits) -> None:
        self._allowed &= ~edits

    def cover(self, most: int) -> list[Edits] | None:
        """Few edits that each add no error, and that mend all between them."""
        self._budget.spend(self._step * len(self._errors) * 10 * most)
        return cover(self._errors, self._harmless & self._allowed, most, self._rivals)

    def best(self, how_many: int) -> list[Edits]:
        """The edits that mend some error and leave the fewest, no two of which act alike."""
        rows = [*(self._everyone ^ mending for mending in self._errors), *self._harms]
        self._budget.spend(self._step * len(rows) * (3 + how_many))
        options = 0
        for mending in self._errors:
            options |= mending & self._allowed
        left = Counts(rows)
        chosen: list[Edits] = []
        while options and len(chosen) < how_many:
            # Every other choice is one that does no harm, though it may mend little.
            among = (len(chosen) % 2 and options & self._harmless) or options
            chosen.append(first(left.lowest(among)))
            options ^= alike(chosen[-1], rows, options)
        return chosen

    def plan(self, edits: Sequence[Edits]) -> Plan:
        return tuple(map(self._edit, edits))

    def _edit(self, edit: Edits) -> Edit:
        number = edit.bit_length() - 1
        index = bisect_right(self._offsets, number) - 1
        candidate = self._candidates[index]
        found = (
            candidate.member(number - self._offsets[index]) if isinstance(candidate, Family) else candidate
        )
        used = (spare for spare in self._spare_rules if any(spare.left in r.right for r in found.added))
        return found._replace(added=(*found.added, *used))

    def _rivals(self, edit: Edits) -> Edits:
        rivals = edit
        for rule in self._edit(edit).removed:
            rivals |= self._removing[rule]
        return rivals

    def _judge(self, word: Word, cell: dict[Hashable, Edits]) -> dict[Hashable, Edits]:
        """Record a new cell's rows, and give the parser what the targets should have there."""
        wanted = self._targets.deriving(word)
        self._budget.spend(self._step * 4 * len(self._watched))
        for variable, number in self._watched:
            self._add_row(cell.get(number, 0), variable in wanted)
        return {number: self._everyone if variable in wanted else 0 for variable, number in self._watched}

    def _add_row(self, deriving: Edits, is_wanted: bool) -> None:
        wrong = self._everyone ^ deriving if is_wanted else deriving
        if wrong & _UNEDITED:
            self._errors.append(self._everyone ^ wrong)
            self._mending_all &= self._errors[-1]
        elif wrong:
            self._harms.append(wrong)
            self._harmless &= ~wrong

    def _number(self, symbol: Symbol) -> Hashable:
        """Variables become negative numbers, which are quicker to look up."""
        if isinstance(symbol, str):
            return symbol
        return self._numbers.setdefault(symbol, -1 - len(self._numbers))

    def _guarded(self, rule: Rule, guard: Edits) -> GuardedRule:
        return GuardedRule(self._number(rule.left), tuple(map(self._number, rule.right)), guard)

    def _guarded_rules(self, grammar: Grammar) -> Iterator[GuardedRule]:
        families = []
        for candidate, offset in zip(self._candidates, self._offsets, strict=False):
            if isinstance(candidate, Family):
                families.append((candidate, offset))
                continue
            for rule in candidate.removed:
                self._removing[rule] |= 1 << offset
            for rule in candidate.added:
                self._defining[rule.left] |= 1 << offset
                yield self._guarded(rule, 1 << offset)
        yield from self._new_rule(families)
        for rule in (*grammar.rules, *self._spare_rules):
            yield self._guarded(rule, self._everyone ^ self._removing[rule])

    def _new_rule(self, families: list[tuple[Family, int]]) -> Iterator[GuardedRule]:
        """A few guarded rules that together act as the rule that each member of these families adds."""
        # Many families share a pool, so its guards are gathered before they are filed under its symbols.
        of_pool: dict[tuple[int, int], tuple[Sequence[Symbol], list[Edits]]] = {}
        of_length: dict[int, Edits] = defaultdict(int)
        for family, offset in families:
            sizes, members = tuple(map(len, family.pools)), ((1 << family.size) - 1) << offset
            self._budget.spend((1 + members.bit_length() // _BITS_PER_UNIT_OF_WORK) * (20 + sum(sizes)))
            self._removing[family.removed] |= members
            if family.pools:
                of_length[len(sizes) - 1] |= members
            for position, (pool, choices) in enumerate(zip(family.pools, _choices(sizes), strict=True)):
                guards = of_pool.setdefault((position, id(pool)), (pool, [0] * len(pool)))[1]
                for choice, chosen in enumerate(choices):
                    guards[choice] |= chosen << offset
        for (position, _), (pool, guards) in of_pool.items():
            for symbol, guard in zip(pool, guards, strict=True):
                self._having[position, symbol] |= guard

        for length, members in of_length.items():
            yield GuardedRule(_NEW_RULE, tuple(range(1, length + 1)), members)
        for (position, symbol), guard in self._having.items():
            number = self._number(symbol)
            yield (
                GuardedRule(position, (number,), guard)
                if position
                else GuardedRule(number, (_NEW_RULE,), guard)
            )


@lru_cache(maxsize=64)
def _choices(sizes: tuple[int, ...]) -> list[list[Edits]]:
    """For each pool of a family and each symbol in it, the members that have that symbol there."""
    runs = list(accumulate(sizes, lambda run, size: run * size, initial=1))
    choices = []
    for run, size in zip(runs, sizes, strict=False):
        # Runs of members with the pool's first symbol, repeated once every period.
        with_first = int(("0" * run * (size - 1) + "1" * run) * (runs[-1] // (run * size)), 2)
        choices.append([with_first << choice * run for choice in range(size)])
    return choices
