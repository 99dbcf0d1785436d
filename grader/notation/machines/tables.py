"""Restates a transition table whose cells are marked off, by bars or tabs, in the plain form.

The plain form has δ and the symbols on one line, then a line for each state with one word for each cell.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from grader.formal.grammar import Terminal
from grader.notation.machines.labels import is_one_symbol
from grader.notation.markup.span import Span
from grader.notation.markup.tables import cells_of, spreadsheet_rows

_MOST_LONG_NAMES = 100
_SYMBOL_HEADING = re.compile(
    r"(?i)(?:(?:next(?: state)?|to|transition) (?:for |on |of |with )?)?\(?"
    r"(?:(?:input|on|symbol|read|[xiaw](?= ?=)) ?[=:]? ?)?"
    r"(?P<symbol>[^\s()]+)\)?|(?:δ|delta)'? ?\([^,()]{1,9}, ?(?P<argument>\S+)\)"
)
_ROLE_HEADINGS = {
    "final": r"(?i)(?:is )?(?:final|accept\w*)(?: state)?\??",
    "start": r"(?i)(?:start|initial)(?: state)?\??",
    "either": r"(?i)(?:state )?(?:type|kind|status)",
}
_CORNER = re.compile(r"|[δΔΣ].*|.*[/\\].*|(?i:input|symbol|delta)s?")
_REMARKS = r"(?i)(?:comment|meaning|description|note|remark|explanation)s?"
_YES, _NO = r"(?i)y|yes|true|1|[✓✔✅*]", r"(?i)|n|no|false|0|[-–—✗✘❌]"
_WORD = r"(?:start|initial|final|accept(?:ing)?)"
_MARK = re.compile(
    rf"(?i)(?P<both><->|↔)|(?P<start>[-–—=]*+>|[→⟶⇒➔▶])|(?P<final>\*|\(F\)|<-++|←|[★⋆✓✔✅])"
    rf"|[(\[](?P<words>{_WORD}(?:(?:, ?|/| and | & ){_WORD})?)(?: state)?(?:, (?:trap|sink))?[)\]]"
    # A remark such as "q1 (seen b)" is a mark without a role.
    r"|(?<=\w )\((?![^()]*(?:start|initial|final|accept|end))[a-z]{2,20}+(?: [\w']{1,20}+){0,8}\)"
)
_NOTHING = re.compile(r"[-–—−]*|[/×]|\[ ?\]|set\(\)")
_PARTS_OF_TRANSITION = (
    r"(?i)from|source|(?:current |present |from )?state",
    r"(?i)(?:input|read|label|on)?(?: ?symbol)?",
    r"(?i)to|target|destination|(?:next|new|to)(?: states?(?:\(s\))?)?",
)


@dataclass
class _Header:
    width: int
    symbols: dict[int, Span]
    roles: dict[int, str]
    """The columns that say whether a state is the start, or accepts."""

    @property
    def lead(self) -> int:
        """How many columns come before the symbols."""
        return min(self.symbols)


def with_plain_table(lines: list[Span], alphabet: Collection[Terminal] | None) -> list[Span]:
    rows = [cells_of(line) for line in lines]
    if not any(rows):
        rows = spreadsheet_rows(lines)
    if not any(rows):
        return lines
    words = Counter(word for line in lines for word in re.findall(r"\w+", line.text))
    for index, cells in enumerate(rows[:20] if rows[1:] else ()):
        below = rows[index + 1 :]
        if cells and (order := _order_of_triples(cells)):
            return [*lines[:index], *_triples(lines[index + 1 :], below, order)]
        if not cells or not below or not below[0]:
            continue
        if turned := _turned(rows[index:], alphabet):
            rest = [line for line, row in zip(lines[index:], rows[index:], strict=True) if not row]
            return with_plain_table([*lines[:index], *turned, *rest], alphabet)
        if len(cells) + 1 == len(below[0]) and cells[0].text:
            cells = [cells[0][:0], *cells]  # The corner was left out.
        header = None if _is_transition(cells, below) else _header(cells, alphabet, words)
        if header and len(below[0]) == header.width:
            # A row above may only say what the columns are, as in "State | Input".
            above = index - (
                index > 0 and bool(rows[index - 1]) and not re.search("[:=>→]", lines[index - 1].text)
            )
            return _with_names_quoted([*lines[:above], *_restated(header, lines[index + 1 :], below)], below)
        if index and rows[index - 1]:
            break
    return lines


def _turned(rows: list[list[Span] | None], alphabet: Collection[Terminal] | None) -> list[Span]:
    """If the table has a row for each symbol and a column for each state, return it the usual way round."""
    top, *others = filter(None, rows)
    if alphabet is None or any(len(row) != len(top) or row[0].text not in alphabet for row in others):
        return []
    states = {_unmarked(cell).text for cell in top[1:]}
    is_state_row = not any(is_one_symbol(state, alphabet) for state in states) and top[0].text not in states
    if not is_state_row or len(top) > _MOST_LONG_NAMES or not states & {cell.text for cell in others[0][1:]}:
        return []
    columns = zip([top[0].standing_for("δ"), *top[1:]], *others, strict=True)
    return [Span.joined(column, "|") for column in columns] if _CORNER.fullmatch(top[0].text) else []


def _is_transition(cells: list[Span], below: list[list[Span] | None]) -> bool:
    """Whether a line like "s | 0 | 1" may be a transition to the state 1, among others that have no marks."""
    if len(cells) != 3 or not re.fullmatch(r"[!-~]{1,3}", cells[0].text) or cells[0].text in "Qq\\":
        return False
    sources = [row[0].text for row in below if row]
    return cells[2].text in sources and not any(map(_MARK.search, sources))


def _header(cells: list[Span], alphabet: Collection[Terminal] | None, words: Counter[str]) -> _Header | None:
    header = _Header(len(cells), {}, {})
    for column, cell in enumerate(cells[1:], 1):
        found = _SYMBOL_HEADING.fullmatch(cell.text)
        role = next(
            (role for role, heading in _ROLE_HEADINGS.items() if re.fullmatch(heading, cell.text)), None
        )
        if role:
            header.roles[column] = role
        elif found and is_one_symbol((symbol := cell.group(found, found.lastgroup or 0)).text, alphabet):
            header.symbols[column] = symbol
        elif not re.fullmatch(_REMARKS if header.symbols else r"|[QδΔ]'?|.*[^\W\d]{3}.*", cell.text):
            return None  # It may be a mistyped symbol, whose column must not be lost.
    # A first cell that is a state makes the line a transition, such as p, a, q.
    corner = cells[0].text
    is_state = _MARK.match(corner) or (
        words[corner] > 1 and corner.lower() not in ("δ", "q", "state", "states")
    )
    return (
        header
        if header.symbols
        and header.lead < 4
        and not is_state
        and not (corner and is_one_symbol(corner, alphabet) and corner not in "δΔQq")
        else None
    )


def _restated(header: _Header, lines: list[Span], rows: list[list[Span] | None]) -> Iterator[Span]:
    full = [row for row in rows if row and len(row) == header.width]
    column = _column_of_states(header, full)
    states = {_unmarked(row[column]).text for row in full}
    symbols = list(header.symbols.values())
    yield Span.joined([symbols[0][:0].standing_for("δ"), *symbols])
    declarations: list[Span] = []
    for line, row in zip(lines, rows, strict=True):
        if not row or len(row) != header.width:
            yield line
            continue
        state = _unmarked(row[column])
        roles = {role for cell in row[: header.lead] for role in _roles(cell)}
        roles |= {role for at, heading in header.roles.items() for role in _roles_under(heading, row[at])}
        declarations += (Span.joined([state[:0].standing_for(f"{role}:"), state]) for role in sorted(roles))
        targets = []
        for cell in (row[at] for at in header.symbols):
            target = (
                cell[:0].standing_for("-")
                if _NOTHING.fullmatch(cell.text)
                else cell.sub("^(?:→|->) *+(?=.)", "").sub(r"(?<=\w) or (?=\w)", ",")
            )
            if re.fullmatch(
                r"\*[\w{}]+|[\w{}]+\*", target.text
            ):  # The star is repeated wherever the state is.
                target = _unmarked(target)
                declarations.append(Span.joined([target[:0].standing_for("final:"), target]))
            is_several = re.fullmatch(r"\w+(?:[ ,]+\w+)+", target.text) and states.issuperset(
                re.findall(r"\w+", target.text)
            )
            targets.append(
                target.sub(r"(?<=\w) +(?=\w)", ",") if is_several and target.text not in states else target
            )
        yield Span.joined([state, *targets])
    yield from declarations
    if "final" in header.roles.values():
        yield symbols[0][:0].standing_for("final: none")


def _with_names_quoted(lines: list[Span], rows: list[list[Span] | None]) -> list[Span]:
    """Quote the name of a row wherever it stands, if it has several words, as "dead end" has."""
    names = {_unmarked(row[0]).text for row in rows[:_MOST_LONG_NAMES] if row}
    long = sorted(
        (name for name in names if re.fullmatch(r"[^\W\d]\w+(?: \w+){1,4}", name)), key=len, reverse=True
    )
    if not long or any(word in names for name in long for word in name.split()):
        return lines
    return [line.sub(rf"\b(?:{'|'.join(long)})\b", lambda name: f'"{name[0]}"') for line in lines]


def _column_of_states(header: _Header, rows: list[list[Span]]) -> int:
    """Choose the column that names the states. Others may hold marks, or the subsets that the states are."""
    names = {
        column: {_unmarked(row[column]).text for row in rows} - {""}
        for column in range(header.lead)
        if column not in header.roles
    }
    columns = [column for column, found in names.items() if found] or [0]
    targets = {row[column].text for row in rows for column in header.symbols}
    chosen = [column for column in columns if names[column] & targets] if columns[1:] else columns
    # A column that holds the states' own names may be a symbol's, under a heading that was not understood.
    if len(chosen) != 1 or any(names[chosen[0]] & names[column] for column in columns if column != chosen[0]):
        raise rows[0][0].error(
            "It is not clear which column names the states. Keep only that one before the symbols."
        )
    return chosen[0]


def _unmarked(cell: Span) -> Span:
    return (
        cell
        if cell.text.startswith(("'", '"'))
        else cell.sub(rf"{_MARK.pattern}", lambda mark: mark[0] if _closes_pair(mark) else "").strip()
    )


def _closes_pair(mark: re.Match[str]) -> bool:
    """Whether this > ends a name such as <p,q>."""
    return mark[0] == ">" and "<" in mark.string[: mark.start()]


def _roles(cell: Span) -> Iterator[str]:
    for mark in _MARK.finditer("" if cell.text.startswith(("'", '"')) else cell.text):
        words = (mark["words"] or "").lower()
        if (mark["start"] and not _closes_pair(mark)) or mark["both"] or re.search("start|initial", words):
            yield "start"
        if mark["final"] or mark["both"] or re.search("final|accept", words):
            yield "final"


def _roles_under(heading: str, cell: Span) -> list[str]:
    """Read a cell of a column such as "Accepting?" or "Type"."""
    if heading != "either":
        return [heading] * _says_yes(cell)
    if re.fullmatch(
        r"(?i)[-–—]?|normal|intermediate|dead|trap|reject(?:ing)?|non-?(?:final|accepting)", cell.text
    ):
        return []
    if not (roles := list(_roles(cell.standing_for(f"({cell.text})")))):
        raise cell.error("Write start, final or - in this column.")
    return roles


def _says_yes(cell: Span) -> bool:
    if not re.fullmatch(f"{_YES}|{_NO[4:]}", cell.text):
        raise cell.error("Write yes or no in this column.")
    return re.fullmatch(_YES, cell.text) is not None


def _order_of_triples(cells: list[Span]) -> list[int]:
    """Under a header like "From | Input | To", find the columns of the source, the label and the target."""
    order = [
        at
        for part in _PARTS_OF_TRANSITION
        for at, cell in enumerate(cells)
        if cell.text and re.fullmatch(part, cell.text)
    ]
    return order if len(cells) == 3 and sorted(order) == [0, 1, 2] else []


def _triples(lines: list[Span], rows: list[list[Span] | None], order: list[int]) -> Iterator[Span]:
    """Restate rows of a source, a label and a target. A blank source is that of the row above."""
    source = None
    for line, row in zip(lines, rows, strict=True):
        if not row or len(row) != 3:
            yield line
            continue
        first, label, target = (row[column] for column in order)
        source = first if first.text or source is None else source
        if target.text.startswith("*"):
            target = target[1:]
            yield Span.joined([target[:0].standing_for("final:"), target])
        yield Span.joined([source, label, target])
