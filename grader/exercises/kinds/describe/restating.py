"""Telling a description from a regular expression in other clothes."""

from collections.abc import Callable

from grader.formal.sets import syntax as s

_DESCRIBING = (s.NumberVariable, s.Compare, s.HasProperty, s.ForEvery, s.Complement, s.Not)


def restates(answer: s.SetLanguage, is_the_language: Callable[[s.SetLanguage], bool]) -> bool:
    """Whether the answer is only a regular expression, or has one in it that does all the work."""
    expressions = [node for node in _outermost_expressions(answer.expression) if not _is_plain(node)]
    if expressions and not any(map(_describes, answer.expression.walk())):
        return True
    largest = sorted(expressions, key=lambda node: -sum(1 for _ in node.walk()))[:2]
    return any(is_the_language(s.SetLanguage(node, answer.alphabet)) for node in largest)


def _describes(node: s.Syntax) -> bool:
    if isinstance(node, s.Relate):
        return node.relation != "=" or bool(node.right.variables)
    if isinstance(node, s.Builder):
        return bool(node.pattern.variables) and not node.pattern.name
    return isinstance(node, _DESCRIBING)


def _outermost_expressions(node: s.Syntax) -> list[s.SetExpression]:
    """List the largest parts that have no variable in them."""
    if not any(isinstance(inner, s.NumberVariable | s.WordVariable | s.Complement) for inner in node.walk()):
        if isinstance(node, s.Pattern):
            return [s.Builder(node)] if node.has_choice else []
        if isinstance(node, s.SetExpression):
            return [node]
    return [found for child in node.children for found in _outermost_expressions(child)]


def _is_plain(node: s.SetExpression) -> bool:
    """Whether it is a list of words, or all the words over some letters."""
    if isinstance(node, s.Star) and isinstance(node.operand, s.Finite):
        return node.operand.letters is not None
    return isinstance(node, s.Finite)
