"""The conversions as different textbooks and students do them, with every free choice made at random.

Only the removal of ε-rules, unit rules and useless symbols is the product's own. The empty word is dropped.
"""

from itertools import count

from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.transformations.epsilon_rules import remove_epsilon_rules
from grader.formal.transformations.unit_rules import remove_unit_rules
from grader.formal.transformations.useless import remove_useless

MOST_RULES = 2_500


class RunawayError(Exception):
    """The substitutions made more rules than anybody would hand in."""


def chomsky(grammar, random):
    """Long rules are cut first (Lange and Leiß), last (Sipser, Hopcroft and Ullman) or in between."""
    steps = [_without_epsilon, remove_unit_rules]
    steps.insert(random.randrange(3), lambda g: _cut(g, random))
    steps.insert(random.randrange(4), lambda g: _stand_ins(g, random, keep_first=False))
    if random.random() < 0.5:
        grammar = Grammar(start := next(_fresh(grammar)), (Rule(start, (grammar.start,)), *grammar.rules))
    for step in steps:
        grammar = step(grammar)
    return disguised(remove_useless(grammar), random)


def without_left_recursion(grammar, random):
    """Paull's algorithm, in any order of the variables, with or without ε-rules for the tails."""
    grammar = _simplified(grammar) if random.random() < 0.5 else _without_cycles(grammar)
    rights = _paull(grammar, random, epsilon_tails=random.random() < 0.5)
    return disguised(_assembled(grammar.start, rights), random)


def greibach(grammar, random):
    """From Chomsky normal form (Hopcroft and Ullman) or straight from a simplified grammar (Linz)."""
    grammar = chomsky(grammar, random) if random.random() < 0.5 else _simplified(grammar)
    rights = _paull(grammar, random, epsilon_tails=False)
    while waiting := [v for v in rights if any(right[0] in rights for right in rights[v])]:
        for finished in [v for v in rights if v not in waiting]:
            for variable in waiting:
                _substitute(rights, variable, finished)
    return disguised(_stand_ins(_assembled(grammar.start, rights), random, keep_first=True), random)


WAYS = {"cnf": chomsky, "gnf": greibach, "no-left-recursion": without_left_recursion}


def disguised(grammar, random):
    """With the variables renamed and the rules shuffled, but for the start's, which come first."""
    numbers = random.sample(range(len(grammar.variables)), len(grammar.variables))
    names = {variable: Variable(f"N{n}") for variable, n in zip(grammar.variables, numbers, strict=True)}
    rules = sorted(grammar.rules, key=lambda rule: (rule.left != grammar.start, random.random()))
    renamed = (Rule(names[left], tuple(names.get(s, s) for s in right)) for left, right in rules)
    return Grammar(names[grammar.start], tuple(renamed))


def _fresh(grammar):
    return (variable for n in count() if (variable := Variable(f"Z{n}")) not in grammar.variables)


def _without_epsilon(grammar):
    return remove_epsilon_rules(grammar, keep_empty_word=False)


def _simplified(grammar):
    return remove_useless(remove_unit_rules(_without_epsilon(grammar)))


def _without_cycles(grammar):
    """Unit rules stay if they all lead down the page, as in the grammar of arithmetic."""
    grammar = remove_useless(_without_epsilon(grammar))
    place = grammar.variables.index
    units = [
        (left, right[0]) for left, right in grammar.rules if right[0] in grammar.variables and not right[1:]
    ]
    return grammar if all(place(left) < place(right) for left, right in units) else _simplified(grammar)


def _cut(grammar, random):
    """Pairs are taken from the right, from the left or from anywhere, and shared or not."""
    pick = random.choice([lambda n: n - 2, lambda n: 0, lambda n: random.randrange(n - 1)])
    shared, fresh, helpers, rules = random.random() < 0.5, _fresh(grammar), {}, []
    for left, right in grammar.rules:
        while len(right) > 2:
            pair = right[(at := pick(len(right))) : at + 2]
            if not shared or pair not in helpers:
                helpers[pair] = next(fresh)
                rules.append(Rule(helpers[pair], pair))
            right = (*right[:at], helpers[pair], *right[at + 2 :])
        rules.append(Rule(left, right))
    return Grammar(grammar.start, tuple(rules))


def _stand_ins(grammar, random, *, keep_first):
    """A variable for each terminal in a long rule: one for all, or one of two."""
    fresh, copies = _fresh(grammar), random.choice((1, 1, 2))
    names = {terminal: [next(fresh) for _ in range(copies)] for terminal in grammar.terminals}
    rules = [Rule(name, (terminal,)) for terminal in names for name in names[terminal]]
    for left, right in grammar.rules:
        kept = int(keep_first or len(right) == 1)
        rules.append(Rule(left, right[:kept] + tuple(random.choice(names.get(s, [s])) for s in right[kept:])))
    return remove_useless(Grammar(grammar.start, tuple(rules)))


def _paull(grammar, random, *, epsilon_tails):
    order = list(grammar.variables)
    if random.random() < 0.7:
        random.shuffle(order)
    rights, fresh = {v: [rule.right for rule in grammar.rules_of[v]] for v in order}, _fresh(grammar)
    for index, variable in enumerate(order):
        for earlier in order[:index]:
            _substitute(rights, variable, earlier)
        if loops := [right[1:] for right in rights[variable] if right[0] == variable]:
            tail = next(fresh)
            endings = [(tail,)] if epsilon_tails else [(), (tail,)]
            rights[variable] = [r + end for r in rights[variable] if r[0] != variable for end in endings]
            rights[tail] = [loop + end for loop in loops for end in endings] + [()] * epsilon_tails
    return rights


def _substitute(rights, variable, first):
    rights[variable] = [
        new
        for right in rights[variable]
        for new in ([head + right[1:] for head in rights[first]] if right[0] == first else [right])
    ]
    if sum(map(len, rights.values())) > MOST_RULES:
        raise RunawayError


def _assembled(start, rights):
    return remove_useless(
        Grammar(start, tuple(Rule(left, right) for left in rights for right in rights[left]))
    )
