"""Refuses sets that parse, but that their author may have meant otherwise."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from grader.formal.sets import syntax as s
from grader.notation.errors import NotationError
from grader.notation.sets.scopes import Scope
from grader.notation.sets.tokens import SetToken

MAX_VARIABLES = 12
MAX_PIECES = 60
MAX_HEIGHT = 90
_USUAL_VARIABLES = "uvwxyz"


def check_builder(
    builder: s.Builder, scope: Scope, alphabet: Collection[str] | None, brace: SetToken
) -> None:
    def error(name: str, cause: str) -> NotationError:
        return scope.places.get(name, brace).span.error(cause)

    check_extent(builder, brace)
    free = builder.pattern.variables | builder.condition.variables
    nodes = list(builder.walk())
    bound = [
        name
        for node in _own_nodes(builder)
        if isinstance(node, s.ForSome | s.ForEvery)
        for name in node.names
    ]
    if len({*free, *bound}) > MAX_VARIABLES:
        raise brace.span.error(f"This set has too many variables: the limit is {MAX_VARIABLES}.")
    symbols = _taken_names(nodes, scope, alphabet or ())
    for name in (*free, *bound):
        if name in symbols:
            raise error(
                name,
                f"{name} is used both as a variable and as a symbol. Put a longer exponent in brackets, "
                "as in a^(2n), or give the variable another name.",
            )
        if name in free and name in bound:
            raise error(name, f"{name} is also used outside the reach of its “for”. Add brackets.")
        if (
            name in free
            and name not in builder.pattern.variables
            and not _is_defined(name, builder.condition)
        ):
            raise error(name, f"{name} is not in the pattern. Say “for some {name}” or “for every {name}”.")
    for node in nodes:
        if isinstance(node, s.Length | s.Occurrences | s.Numeral | s.Relate) and not node.variables:
            letters = "".join(sorted(s.symbols_in(node.left if isinstance(node, s.Relate) else node.word)))
            raise brace.span.error(
                f"A condition is about {letters or 'ε'}, which is not a variable of this set. "
                "Declare a variable as in w in {a,b}*."
            )
    if alphabet is None:
        for name in scope.words.intersection(free):
            if not any(_gives_letters(node, name) for node in nodes):
                raise error(name, f"Say which words {name} stands for, as in {name} in {{a,b}}*.")


def _taken_names(nodes: Iterable[s.Syntax], scope: Scope, alphabet: Collection[str]) -> set[str]:
    """Return the symbols that cannot name a variable too. A list such as {a,...,z} takes no name away."""
    taken = set() if set(alphabet).issuperset(_USUAL_VARIABLES) else set(scope.words.intersection(alphabet))
    for node in nodes:
        is_one_word = isinstance(node, s.Finite) and len(node.words) == 1
        if is_one_word or isinstance(node, s.Letters | s.Occurrences):
            taken |= s.symbols_in(node)
    return taken


def _own_nodes(node: s.Syntax) -> Iterator[s.Syntax]:
    """Yield the nodes below this one, leaving out inner set builders."""
    for child in node.children:
        if not isinstance(child, s.Builder):
            yield child
            yield from _own_nodes(child)


def _is_defined(name: str, condition: s.Condition) -> bool:
    """Whether "for some" can go unsaid, as in n = 2k. It cannot in n ≠ 2k or in n < k."""
    return any(_is_equated(name, part) for part in s.conjuncts(condition)) or not any(
        name in part.variables and len(part.variables) > 1 for part in s.conjuncts(condition)
    )


def _is_equated(name: str, condition: s.Condition) -> bool:
    if isinstance(condition, s.And | s.Or):
        return any(_is_equated(name, part) for part in condition.conditions)
    if isinstance(condition, s.ForSome):
        return _is_equated(name, condition.condition)
    is_equation = isinstance(condition, s.Relate) or (
        isinstance(condition, s.Compare) and condition.order == "="
    )
    return is_equation and name in condition.variables


def _gives_letters(node: s.Syntax, name: str) -> bool:
    if isinstance(node, s.IsIn):
        return name in node.word.variables
    return (
        isinstance(node, s.Relate)
        and name in node.variables
        and (len(node.variables) > 1 or (node.relation == "=" and name not in node.right.variables))
    )


def check_extent(root: s.Syntax, place: SetToken) -> None:
    """Refuse a tree that is too high, or a pattern that is too long, for recursion over it."""
    level = [root]
    for _ in range(MAX_HEIGHT):
        if any(isinstance(node, s.Pattern) and len(node.pieces) > MAX_PIECES for node in level):
            break
        if not (level := [child for node in level for child in node.children]):
            return
    raise place.span.error("This set has too many parts in a row. Write it more briefly.")


def check_symbols(
    expression: s.SetExpression, places: Mapping[str, SetToken], alphabet: Collection[str] | None
) -> None:
    """Refuse a letter that is more likely a slip, an undeclared variable or prose than a symbol."""
    offered = set(alphabet or ()) | set(_offered(expression))
    for symbol in sorted(s.symbols_in(expression) & places.keys(), key=lambda x: places[x].span.offsets[0]):
        token = places[symbol]
        is_foreign = alphabet is not None and symbol not in alphabet
        if symbol not in offered or (is_foreign and token.kind == "letter" and symbol in _USUAL_VARIABLES):
            letters = ", ".join(sorted(alphabet or offered))
            raise token.span.error(
                f"{symbol} is not in the alphabet {{{letters}}}. If it is a variable, say what it "
                f"stands for, as in {symbol} in {{{letters}}}*."
            )


def _offered(node: s.Syntax, declared: Collection[str] = ()) -> Iterator[str]:
    """Yield the symbols outside the conditions that only test for them.

    An equation only tests a variable that is `declared` with "in".
    """
    match node:
        case s.Letters() | s.Finite():
            yield from s.symbols_in(node)
        case s.Relate(relation, left) if relation != "=" or all(name in declared for name in left.variables):
            pass
        case _:
            if isinstance(node, s.Builder):
                declared = [
                    c.word.name for c in s.conjuncts(node.condition) if isinstance(c, s.IsIn) and c.word.name
                ]
            for child in node.children:
                yield from _offered(child, declared)
