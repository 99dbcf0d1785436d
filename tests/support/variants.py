"""Measures of generated problems that do not rest on the generator's own."""

from statistics import median

from grader.formal.grammar import Variable

PERSONAL = {
    "transform to CNF": {"kind": "transform", "forms": ["cnf"]},
    "transform to GNF": {"kind": "transform", "forms": ["gnf"]},
    "transform, no left recursion": {"kind": "transform", "forms": ["no-left-recursion"]},
    "steps": {"kind": "steps"},
    "symbols, nullable": {"kind": "symbols", "ask": "nullable"},
    "symbols, useless": {"kind": "symbols", "ask": "useless"},
    "symbols, unit pairs": {"kind": "symbols", "ask": "unit-pairs"},
    "symbols, FOLLOW": {"kind": "symbols", "ask": "follow"},
    "cyk": {"kind": "cyk"},
    "derivation": {"kind": "derivation", "order": "leftmost"},
}


def fingerprint(grammar, length=6):
    """The language's words up to a length, built up by length. Where these differ, so do the languages."""
    words = {variable: [set() for _ in range(length + 1)] for variable in grammar.variables}

    def of_length(form, n):
        if not form:
            return {""} if n == 0 else set()
        first, rest = form[0], form[1:]
        heads = words[first][: n + 1] if isinstance(first, Variable) else [set(), {first}][: n + 1]
        pairs = ((some, of_length(rest, n - used)) for used, some in enumerate(heads) if some)
        return {head + tail for some, tails in pairs for head in some for tail in tails}

    for n in range(length + 1):
        known = -1
        while known < (known := sum(len(cells[n]) for cells in words.values())):
            for left, right in grammar.rules:
                words[left][n] |= of_length(right, n)
    return frozenset().union(*words[grammar.start])


def spread(sizes):
    """The greatest distance from the median, as a share of it."""
    return max(abs(size / median(sizes) - 1) for size in sizes)


def answer_sizes(problem):
    """The characters of the model answer, and its items: rules, steps or members."""
    answer = problem.solve()
    if problem.kind in ("transform", "steps"):
        items = answer.count("->") + answer.count("|")
    elif problem.kind == "derivation":
        items = answer.count("=>")
    else:
        sets = [part.split("}")[0] for part in answer.split("{")[1:]]
        items = sum(len(members.split(", ")) for members in sets if members)
    return len(answer), items
