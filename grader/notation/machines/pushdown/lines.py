"""Cuts a typed transition into its states and the three parts of its label, which stay text."""

import re
from collections.abc import Collection, Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

from grader.formal.grammar import Terminal
from grader.notation.machines.graph import Edge
from grader.notation.machines.typed_graph import ARROW, STATE, drawn_edge, group, state_name
from grader.notation.markup.span import Span

# A ' after a letter is a prime, as in S'.
QUOTED = r"""(?:"[^"]*"|(?<![\w'])'[^']*')"""

_MOST_SEPARATORS = 60
_PART = rf"(?:{QUOTED}|[^,])"
_HEAD = rf"(?P<source>{STATE}) *+,(?P<read>{_PART}++),(?P<pop>(?>{_PART})+?)"
_CALL = rf"(?:[δΔ∂d]|[dD]elta)?(?:_\{{?\w\}}?|')? *+\( *+{_HEAD}\)"
_FUNCTIONS = [
    re.compile(shape)
    for shape in (
        rf"{_CALL} *+(?:{ARROW}|:?=|[:∋⊇]|\\ni\b)(?P<results>.*)",  # δ(p, a, X) = {(q, YX)}
        rf"(?P<results>\([^∈]*\)) *+(?:∈|\\in\b|in\b) *+{_CALL}",  # (q, YX) ∈ δ(p, a, X)
        rf"{_HEAD}{ARROW}(?P<results>.*)",  # p, a, X -> q, YX
        rf"\( *+{_HEAD}[,;](?P<results> *+{STATE} *+,(?>{_PART})+?)\)[,.]?",  # (p, a, X, q, YX)
    )
]
_PAIR = re.compile(  # ((p, a, X), (q, YX))
    rf" *+\( *+\( *+{_HEAD}\) *+, *+\( *+(?P<target>{STATE}) *+,(?P<push>(?>{_PART})+?)\) *+\) *+(?:,|$)"
)
_RESULT = re.compile(rf" *+\( *+(?P<target>{STATE}) *+,(?P<push>(?>{_PART})+?)\) *+(?:,|$)")
_BARE_RESULT = re.compile(rf" *+(?P<target>{STATE}) *+,(?P<push>{_PART}++)$")

_NO_TRANSITION = (
    "This is neither a transition, as in q0 -> q1: a, Z -> AZ or δ(q0, a, Z) = {(q1, AZ)}, "
    "nor a line such as start: q0 or final: q1, q2."
)
_NO_LABEL = (
    "A label has three parts: what is read, what is popped and what is pushed, as in a, Z -> AZ. "
    "Write ε for nothing, and put a symbol that is punctuation in quotation marks."
)


class LabelText(NamedTuple):
    read: Span
    pop: Span
    push: Span


def edges_in(line: Span, alphabet: Collection[Terminal]) -> list[Edge[LabelText]]:
    """Read one line of transitions, in any of the forms."""
    if edge := drawn_edge(line):
        return [Edge(edge.source, label, edge.target, edge.line) for label in _labels(edge.label, alphabet)]
    # A relation is a set of pairs, whose braces may be on other lines.
    pairs = line.sub(r"^\{ *|(?<=\)) *,? *\}? *[.;]?$|^\}[.;]?$", "")
    if not pairs.text or _PAIR.match(pairs.text):
        return [_edge(pairs, match, pairs, match) for match in _all_of(_PAIR, pairs)]
    for shape in _FUNCTIONS:
        if head := shape.fullmatch(line.text):
            results = (
                group(line, head, "results").sub(r"(?<=[)}∅]) *[.,;]$", "").unwrapped(r"^\{(.*)\}$").strip()
            )
            if results.text.startswith("[") and "[" not in alphabet:  # Sudkamp writes [q, YX].
                results = results.sub(r"\[", "(").sub(r"\]", ")")
            if results.text == "∅":
                return []
            result = _RESULT if results.text.startswith("(") else _BARE_RESULT
            if head["results"].strip():
                return [_edge(line, head, results, match) for match in _all_of(result, results)]
    raise line.error(_NO_TRANSITION)


def _all_of(pattern: re.Pattern[str], text: Span) -> Iterator[re.Match[str]]:
    """Yield matches that cover the whole text."""
    at = 0
    while at < len(text.text):
        if not (match := pattern.match(text.text, at)):
            raise (
                text[at:].strip().error("A state and what is pushed belong here, as in (q1, AZ) or (q1, ε).")
            )
        yield match
        at = match.end()


def _edge(line: Span, head: re.Match[str], results: Span, result: re.Match[str]) -> Edge[LabelText]:
    label = LabelText(group(line, head, "read"), group(line, head, "pop"), group(results, result, "push"))
    source, target = group(line, head, "source"), group(results, result, "target")
    return Edge(state_name(source), _filled(label), state_name(target), line.line)


def _labels(text: Span, alphabet: Collection[Terminal]) -> list[LabelText]:
    """Cut one label, or several in a row. A separator that is also a terminal may be either."""
    if "(" not in alphabet:
        text = text.unwrapped(r"^\(([^()]*)\)$")
    if "[" not in alphabet:
        text = text.unwrapped(r"^\[([^][]*)\]$")
    found = [match for match in re.finditer(rf"{QUOTED}|({ARROW}|[,;/|])", text.text) if match[1]]
    certain = [match for match in found if match[0] not in alphabet]
    doubtful = [match for match in found if match[0] in alphabet]
    if len(found) > _MOST_SEPARATORS:
        raise text.error("There are too many labels here. Write one on each line.")
    readings = []
    for chosen in combinations(doubtful, max(0, 2 - len(certain))):
        cuts = sorted((*certain, *chosen), key=re.Match.start)
        edges = pairwise([(0, 0), *(cut.span() for cut in cuts), (len(text.text), 0)])
        parts = [text[before[1] : after[0]].strip() for before, after in edges]
        if _is_row_of_labels([cut[0] for cut in cuts]) and (not chosen or all(part.text for part in parts)):
            readings.append([LabelText(*parts[at : at + 3]) for at in range(0, len(parts), 3)])
    if len(readings) != 1:
        raise text.error(_NO_LABEL)
    return [_filled(label) for label in readings[0]]


def _is_row_of_labels(separators: list[str]) -> bool:
    """Whether these separators are those of labels that are all written alike."""
    inside = {tuple(separators[at : at + 2]) for at in range(0, len(separators), 3)}
    if len(separators) % 3 != 2 or len(inside) != 1 or not set(separators[2::3]) <= {",", ";", "|"}:
        return False
    first, second = inside.pop()
    # In a -> b, c it is not clear which part is which, and in a row of commas where a label ends.
    return first in (",", ";", "/") and separators[2:3] != [second]


def _filled(label: LabelText) -> LabelText:
    for part in label:
        if not part.text:
            raise part.error("Something is missing here. Write ε where nothing is read, popped or pushed.")
    return label
