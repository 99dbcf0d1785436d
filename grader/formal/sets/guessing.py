"""Sets that may describe a grammar's language. They are guesses, and each must be compared with it."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, count, islice, permutations, product

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, SententialForm, Terminal, Variable
from grader.formal.parsing.cyk import derives
from grader.formal.regular.regex import Regex
from grader.formal.sets import syntax as s
from grader.formal.sets.membership import Membership
from grader.formal.sets.rewriting import renamed
from grader.formal.transformations.useless import remove_useless

_NAMES = "nmkijlpqrt"
_MOST_PATTERNS, _TEST_WORDS, _MOST_LETTERS = 4, 127, 3
_W = s.Pattern((s.WordVariable("w"),))


def by_exponents(grammar: Grammar, budget: Budget) -> s.SetExpression | None:
    """Give each rule A -> u A v an exponent, which counts how often it is used."""
    grammar = remove_useless(grammar)
    serials = count()
    loops = [rule for rule in grammar.rules if rule.left in rule.right]

    def patterns(form: SententialForm, above: tuple[Variable, ...]) -> list[tuple[s.Piece, ...]]:
        options = [of_variable(x, above) if isinstance(x, Variable) else [(s.Letters((x,)),)] for x in form]
        budget.spend(50 * len(form))
        return [sum(parts, ()) for parts in islice(product(*options), _MOST_PATTERNS + 1)]

    def of_variable(variable: Variable, above: tuple[Variable, ...]) -> list[tuple[s.Piece, ...]]:
        if variable in above or len(above) > len(_NAMES):
            return []
        rules = grammar.rules_of[variable]
        found = [p for rule in rules if rule not in loops for p in patterns(rule.right, (*above, variable))]
        for rule in (rule for rule in reversed(rules) if rule in loops):
            middle, exponent = rule.right.index(variable), s.NumberVariable(str(next(serials)))
            sides = (rule.right[:middle], rule.right[middle + 1 :])
            left, right = (_power([x for x in side if isinstance(x, str)], exponent) for side in sides)
            found = [(*left, *pieces, *right) for pieces in found]
        return found

    found = of_variable(grammar.start, ())
    builders: list[s.SetExpression] = [_builder(pieces, grammar.terminals) for pieces in found]
    if not 0 < len(found) <= _MOST_PATTERNS:
        return None
    return reduce(lambda left, right: s.Combination("union", left, right), builders)


def _power(word: Sequence[Terminal], exponent: s.Number) -> tuple[s.Piece, ...]:
    if len(word) > 1 and len(set(word)) == 1:
        word, exponent = word[:1], s.Arithmetic("*", s.Constant(len(word)), exponent)
    return (s.Repeat(s.Pattern((s.Letters(tuple(word)),)), exponent),) if word else ()


def _builder(pieces: Sequence[s.Piece], alphabet: Sequence[Terminal]) -> s.SetExpression:
    """Join neighbouring powers of one word, and name the exponents n, m, k and so on."""
    joined: list[s.Piece] = []
    for piece in pieces:
        last = joined[-1] if joined else None
        if isinstance(piece, s.Repeat) and isinstance(last, s.Repeat) and piece.base == last.base:
            joined[-1] = s.Repeat(last.base, s.Arithmetic("+", last.exponent, piece.exponent))
        else:
            joined.append(piece)
    pattern = s.Pattern.of(joined)
    free = [name for name in _NAMES if name not in alphabet] + [
        f"n_{i}" for i in range(len(pattern.variables))
    ]
    for old, new in zip(list(pattern.variables), free, strict=False):
        pattern = renamed(pattern, old, new)
    return s.Builder(pattern) if pattern.word is None else s.Finite((pattern.word,))


def by_conditions(grammar: Grammar, budget: Budget) -> Iterator[s.SetExpression]:
    """Yield the sets with one or two usual conditions on w that agree with the grammar on short words."""
    letters = grammar.terminals
    if not 0 < len(letters) <= _MOST_LETTERS or "w" in letters:
        return
    every = (word for length in range(12) for word in product(letters, repeat=length))
    words, membership = list(islice(every, _TEST_WORDS)), Membership(letters, budget)
    wanted = sum(derives(grammar, word, budget) << bit for bit, word in enumerate(words))
    anything = s.Star(s.Finite(tuple((letter,) for letter in letters)))
    domain, all_words = s.IsIn(_W, anything), (1 << len(words)) - 1
    if wanted == all_words:
        yield anything
    known: dict[int, s.Condition] = {}
    for condition in _usual_conditions(letters):
        builder = s.Builder(_W, condition)
        bits = sum(membership.decide(builder, word) << bit for bit, word in enumerate(words))
        known.setdefault(bits, condition)
        if isinstance(condition, s.Relate):
            known.setdefault(all_words ^ bits, s.Not(condition))
    if wanted in known:
        yield s.Builder(_W, s.And((domain, known[wanted])))
    for one, other in combinations(known, 2):
        budget.spend()
        if one & other == wanted:
            yield s.Builder(_W, s.And((domain, known[one], known[other])))
        elif one | other == wanted:
            yield s.Builder(_W, s.And((domain, s.Or((known[one], known[other])))))


def _usual_conditions(letters: Sequence[Terminal]) -> Iterator[s.Condition]:
    counts = [s.Occurrences((letter,), _W) for letter in letters]
    sizes: list[s.Number] = [s.Length(_W), *counts]
    orders: tuple[s.Order, ...] = ("=", ">=", "<=")
    relations: tuple[s.WordRelation, ...] = ("contains", "ends with", "starts with")
    for word in (word for length in range(1, 6 - len(letters)) for word in product(letters, repeat=length)):
        yield from (s.Relate(relation, _W, s.Pattern((s.Letters(word),))) for relation in relations)
    for size in sizes:
        yield from (s.HasProperty(size, "even"), s.HasProperty(size, "odd"))
        yield from (s.Compare(order, size, s.Constant(value)) for order in orders for value in (1, 2, 3))
        yield from (s.Compare("=", s.Arithmetic("mod", size, s.Constant(3)), s.Constant(r)) for r in range(3))
    yield s.Relate("=", _W, _W.reversed())
    for one, other in permutations(counts, 2):
        yield from (s.Compare(order, one, other) for order in ("=", ">", ">=", "!="))
        yield s.Compare("=", one, s.Arithmetic("*", s.Constant(2), other))
        yield s.ForEvery("prefix", "u", _W, renamed(s.Compare(">=", one, other), "w", "u"))


def by_variables(regex: Regex, alphabet: Sequence[Terminal]) -> s.SetExpression | None:
    """Give each starred word an exponent, and each choice among words a variable."""
    builders: list[s.SetExpression] = []
    for option in regex.parts("union"):
        numbers, words = ((name for name in names if name not in alphabet) for names in (_NAMES, "xyzuvw"))
        pieces, conditions = list[s.Piece](), list[s.Condition]()
        for factor in option.parts("concatenation"):
            is_repeated = factor.operator in ("star", "plus")
            base = (factor.operands[0] if is_repeated else factor).parts("concatenation")
            is_word = all(part.operator == "symbol" for part in base)
            letters = s.Letters(tuple(part.terminal for part in base))
            if is_word and not is_repeated:
                pieces.append(letters)
            elif (name := next(numbers if is_word else words, None)) is None:
                return None
            elif is_word:
                pieces.append(s.Repeat(s.Pattern((letters,)), exponent := s.NumberVariable(name)))
                conditions.append(s.Compare(">=", exponent, s.Constant(int(factor.operator == "plus"))))
            else:
                pieces.append(variable := s.WordVariable(name))
                conditions.append(s.IsIn(s.Pattern((variable,)), set_of_regex(factor)))
        builders.append(s.Builder(s.Pattern.of(pieces), s.all_of(conditions)))
    return reduce(lambda left, right: s.Combination("union", left, right), builders) if builders else None


def set_of_regex(regex: Regex) -> s.SetExpression:
    if regex.operator == "symbol":
        return s.Finite(((regex.terminal,),))
    parts = [set_of_regex(operand) for operand in regex.operands]
    if regex.operator in ("star", "plus"):
        return s.Star(parts[0], regex.operator == "plus")
    if regex.operator == "union":
        if all(isinstance(part, s.Finite) for part in parts):
            return s.Finite(
                tuple(word for part in parts if isinstance(part, s.Finite) for word in part.words)
            )
        return reduce(lambda left, right: s.Combination("union", left, right), parts)
    return reduce(lambda left, right: s.Combination("concatenation", left, right), parts or [s.Finite(((),))])
