"""Union, concatenation and star, simplified by identities that keep a computed expression readable."""

from grader.formal.regular.regex import EPSILON, NOTHING, Regex, joined


def union(*operands: Regex) -> Regex:
    parts = dict.fromkeys(part for operand in operands for part in operand.parts("union"))
    if EPSILON in parts:
        parts = dict.fromkeys(_or_empty(part) for part in parts)
        if any(part.nullable and part != EPSILON for part in parts):
            del parts[EPSILON]
    starred = {
        inner for part in parts if part.operator == "star" for inner in part.operands[0].parts("union")
    }
    return joined("union", (part for part in parts if part not in starred))


def concatenation(*operands: Regex) -> Regex:
    if NOTHING in operands:
        return NOTHING
    parts: list[Regex] = []
    for part in (part for operand in operands for part in operand.parts("concatenation")):
        while parts and _absorbs(part, parts[-1]):
            parts.pop()
        if not (parts and _absorbs(parts[-1], part)):
            parts.append(part)
    return joined("concatenation", parts)


def star(operand: Regex) -> Regex:
    """Build a star, using (ε + r* + s)* = (r + s)* and ∅* = ε."""
    parts = (part.operands[0] if part.operator == "star" else part for part in operand.parts("union"))
    inner = union(*(part for part in parts if part != EPSILON))
    return EPSILON if inner == NOTHING else Regex("star", (inner,))


def _absorbs(starred: Regex, neighbour: Regex) -> bool:
    """Whether `starred` makes its neighbour in a concatenation redundant, as in r* r* = r* (ε + r) = r*."""
    return starred.operator == "star" and neighbour.nullable and star(neighbour) == starred


def _or_empty(regex: Regex) -> Regex:
    """Simplify r r* or r* r to r*, which is right in a union that also has ε."""
    factors = regex.parts("concatenation")
    if len(factors) > 1:
        for end, rest in ((factors[0], factors[1:]), (factors[-1], factors[:-1])):
            if end.operator == "star" and end.operands[0] == joined("concatenation", rest):
                return end
    return regex
