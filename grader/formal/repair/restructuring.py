"""Edits that touch several rules and are still one correction."""

from collections.abc import Collection, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import combinations
from string import digits

from grader.formal.grammar import Grammar, Rule, Symbol, Terminal, Variable
from grader.formal.names import FreshVariables
from grader.formal.repair.edits import Edit, Plan, applied
from grader.formal.symbols import reachable

_LOOK_ALIKES = str.maketrans("oil", "011", "_'")
_NEARLY_THE_SAME = 0.65
_MOST_STRAYS = 4


def renamings(grammar: Grammar, alphabet: Sequence[Terminal], known: Collection[Variable]) -> Iterator[Edit]:
    """A stray symbol becomes one that has a meaning. `known` variables are never strays.

    A stray is a variable with no rules, a terminal outside the alphabet, or a variable that nothing leads to.
    """
    defined = [variable for variable, rules in grammar.rules_of.items() if rules]
    strays: list[Symbol] = [v for v in grammar.variables[1:] if v not in defined and v not in known]
    strays += [terminal for terminal in grammar.terminals if terminal not in alphabet]
    meanings: list[Symbol] = [*defined, *alphabet]
    for stray in strays[:_MOST_STRAYS]:
        yield from (_renaming(grammar, stray, meant) for meant in meanings)
    used = reachable(grammar)
    for unused in [v for v in defined if v not in used and v not in known][:_MOST_STRAYS]:
        others = (v for v in grammar.variables if v in used and v not in strays)
        yield from (
            _renaming(grammar, unused, v) for v in others if look_alike(unused, v) or v not in defined
        )


def is_likely_typo(renaming: Edit, grammar: Grammar) -> bool:
    """Whether the two names look alike or differ in their number, or the one meant is used nowhere."""
    stray, meant = renaming.symbols
    is_unused = meant in grammar.variables[1:] and not any(
        meant in rule.right for rule in grammar.rules if rule.left != meant
    )
    return is_unused or look_alike(stray, meant) or _is_misnumbered(stray, meant, grammar)


def _is_misnumbered(stray: Symbol, meant: Symbol, grammar: Grammar) -> bool:
    """X3 among X1, X2 and X4 is rather a helper that was never defined, even if X2 would do in its place."""
    if isinstance(stray, str) or isinstance(meant, str) or _stem(stray) != _stem(meant):
        return False
    siblings = [v for v, rules in grammar.rules_of.items() if rules and _stem(v) == _stem(stray) != v.name]
    in_series = [f"{_stem(stray)}{number}" for number in range(1, len(siblings) + 3)] if siblings else []
    is_stand_in = [[type(symbol) for symbol in rule.right] for rule in grammar.rules_of[meant]] == [[str]]
    return is_stand_in or stray.name not in in_series


def _stem(variable: Variable) -> str:
    return variable.name.rstrip(digits)


def look_alike(one: Symbol, other: Symbol) -> bool:
    """Whether one name could be a slip for the other."""
    names = [symbol.name if isinstance(symbol, Variable) else symbol for symbol in (one, other)]
    a, b = (name.casefold().translate(_LOOK_ALIKES) for name in names)
    are_words = all(name.isalpha() and len(name) < 40 for name in names)
    return a == b or (are_words and SequenceMatcher(None, a, b).ratio() >= _NEARLY_THE_SAME)


def unnestings(grammar: Grammar, fresh: FreshVariables) -> Iterator[Edit]:
    """From S -> a S b | C to S -> X C or S -> C X, with X -> a X b | ε or X -> a X b | a b."""
    for variable, rules in grammar.rules_of.items():
        nesting = [rule for rule in rules if variable in rule.right[1:-1]]
        middles = [rule for rule in rules if rule not in nesting]
        if not nesting or not any(rule.right for rule in middles):
            continue
        outer = fresh.numbered(variable.name)
        around = [Rule(outer, tuple(outer if s == variable else s for s in rule.right)) for rule in nesting]
        once = [Rule(outer, tuple(s for s in rule.right if s != variable)) for rule in nesting]
        for ending in ([Rule(outer, ())], once):
            for is_first in (True, False):
                # A rule such as S -> c S repeats the middle, and stays as it is.
                moved = [rule for rule in middles if variable not in rule.right]
                beside = [Rule(variable, (outer, *r) if is_first else (*r, outer)) for _, r in moved]
                yield Edit((*nesting, *moved), (*beside, *around, *ending), "unnest", (variable,))


def with_likest_paired(plan: Plan) -> Plan:
    """Where several rules of a variable change, make each become the new rule that is most like it."""
    edits = list(plan)
    for i, j in combinations(range(len(edits)), 2):
        one, other = edits[i], edits[j]
        rules = (*one.removed, *one.added, *other.removed, *other.added)
        are_changes = all(e.sort == "rule" and len(e.removed) == len(e.added) == 1 for e in (one, other))
        if are_changes and len(set(rules)) == 4 and len({rule.left for rule in rules}) == 1:
            swapped = one._replace(added=other.added), other._replace(added=one.added)
            if sum(map(_likeness, swapped)) > _likeness(one) + _likeness(other):
                edits[i], edits[j] = swapped
    return tuple(edits)


def _likeness(change: Edit) -> float:
    return SequenceMatcher(None, change.removed[0].right, change.added[0].right).ratio()


def with_stand_ins_joined(plan: Plan, grammar: Grammar) -> Plan:
    """Make one edit of all those that put the same new stand-in in place of the same variable."""
    repaired = applied(plan, grammar)
    joined: dict[object, Edit] = {}
    for edit in plan:
        if not (reuse := _reuse_ended_by(edit, grammar, repaired)):
            joined[edit] = edit
            continue
        earlier = joined.get(reuse, Edit((), ()))
        rules = sorted(
            dict.fromkeys((*earlier.added, *edit.added)), key=lambda r: r.left not in grammar.rules_of
        )
        joined[reuse] = Edit((*earlier.removed, *edit.removed), tuple(rules), "stand-in", reuse)
    shorter = tuple(joined.values())
    return shorter if set(applied(shorter, grammar).rules) == set(repaired.rules) else plan


def _reuse_ended_by(edit: Edit, before: Grammar, after: Grammar) -> tuple[Symbol, Symbol] | None:
    """The variable and the terminal, if the edit only replaces the one by a stand-in for the other."""
    if not (edit.sort == "rule" and edit.removed and edit.added):
        return None
    (left, old), (new_left, new) = edit.removed[0], edit.added[0]
    changes = {(a, b) for a, b in zip(old, new, strict=False) if a != b}
    if (left, len(old), len(changes)) != (new_left, len(new), 1):
        return None
    ((reused, stand_in),) = changes
    if isinstance(reused, str) or isinstance(stand_in, str) or stand_in in before.rules_of:
        return None
    meanings, rules = [rule.right for rule in after.rules_of[stand_in]], before.rules_of.get(reused, ())
    is_reuse = (
        len(meanings) == 1 == len(meanings[0]) and len(rules) > 1 and Rule(reused, meanings[0]) in rules
    )
    return (reused, meanings[0][0]) if is_reuse else None


def new_start(grammar: Grammar, fresh: FreshVariables) -> Edit:
    """The way to keep ε in an ε-free form, when the start is on a right side."""
    start = fresh.named("S0")
    copies = (Rule(start, rule.right) for rule in grammar.rules_of[grammar.start])
    return Edit((), (Rule(start, ()), *copies), "new-start", (start,))


def _renaming(grammar: Grammar, old: Symbol, new: Symbol) -> Edit:
    rules = tuple(rule for rule in grammar.rules if old == rule.left or old in rule.right)
    renamed = tuple(
        Rule(
            new if left == old and isinstance(new, Variable) else left,
            tuple(new if s == old else s for s in right),
        )
        for left, right in rules
    )
    return Edit(rules, renamed, "rename", (old, new))
