"""Reads and writes derivations, on one line or with a line for each step."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from grader.formal.grammar import Grammar, Rule, SententialForm, Variable
from grader.notation.answers.trees import Branch, forms_of, read_trees
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import characters_of, read_form
from grader.notation.grammars.writing import write_form
from grader.notation.markup.lines import Line, on_line, plain_lines
from grader.notation.markup.tables import is_ruling, split_cells
from grader.notation.markup.titles import is_prose

MAX_STEPS = 400
MAX_FORM_LENGTH = 400
_LONGEST_STEP = 500

_DOUBLE_ARROWS = ("==>", "=>", "⇒", "⟹", "⇨", "Þ", "⊢", "|-")
_SINGLE_ARROWS = ("-->", "->", "→", "⟶", "➔", "➜", "➝", "®", "à")
_ANY_ARROW = "[-=]>|[→⇒⟶⟹]"
_LABEL = re.compile(r"(?:\(?\d{1,3}[.):]|[-*•](?= )|\(?[a-z]\)(?= )|[A-Za-z][A-Za-z #-]{2,40}\d{0,3} ?:)")
_WORD_NAMED = re.compile(r"(?i:(?:the |let )?(?:word|string|w)) ?[:=](?!=?>)[^=>→⇒]*")
_FORM_HEADING = re.compile(r"(?i)(?:(?:sentential|current|derived) )?(?:form|string|result|derivation)")
_REMARK = re.compile(r" (?:#|//|%|∈ ?L\b|(?:so|hence|therefore|by|using|since|applying|apply|rule|with)\b)")


class WrittenForm(NamedTuple):
    symbols: SententialForm
    line: int


class _Chain(NamedTuple):
    """The forms on one line."""

    forms: list[WrittenForm]
    continues: bool  # An arrow joins it to the line before.
    after_gap: bool  # A blank line or a heading comes before it.


def read_derivations(text: str, grammar: Grammar, order: str = "leftmost") -> list[list[WrittenForm]]:
    """Read one or more derivations. A line that opens with the start variable alone may begin a new one.

    A parse tree in brackets stands for its leftmost derivation, unless `order` is "rightmost".
    """
    literal = characters_of(grammar)
    lines = _without_bold(plain_lines(text, literal), grammar)
    uncaptioned = [line for line in lines if not (line.text.endswith(":") and is_prose(line.text, literal))]
    if trees := read_trees(uncaptioned, grammar):
        return [_derivation_of(tree, is_rightmost=order == "rightmost") for tree in trees]
    lines = _column_of_forms(lines) or _without_rule_column(_without_grammar(lines, grammar), grammar)
    chains = _chains(lines, grammar)
    if not chains:
        raise NotationError("There is no derivation. Write one like S => aB => ab.")
    is_step_a_line = all(len(chain.forms) <= 2 for chain in chains)
    derivations: list[list[WrittenForm]] = []
    for forms, continues, after_gap in chains:
        restarts = forms[0].symbols == (grammar.start,) and not continues
        if not derivations:
            derivations.append([WrittenForm((grammar.start,), forms[0].line)] * continues + forms)
            continue
        last = derivations[-1][-1].symbols
        is_open = any(isinstance(symbol, Variable) for symbol in last)
        if not continues and len(forms) > 1 and forms[0].symbols == last:
            derivations[-1] += forms[1:]
        elif restarts and (after_gap or not is_open or not is_step_a_line):
            derivations.append(forms)
        elif restarts and len(forms) == 2:
            derivations[-1] += forms[1:]  # S => aB, then S => ab: every line restates S.
        else:
            derivations[-1] += forms
    return [_without_repeats(forms, grammar) for forms in derivations]


def _column_of_forms(lines: list[Line]) -> list[Line]:
    """If the text is a table with a row for each step, return the cells under a heading like "Form"."""
    rows = [(n, split_cells(text) or []) for n, text in lines if text.strip() and not is_ruling(text)]
    header = rows[0][1] if rows else []
    columns = [at for at, heading in enumerate(header) if _FORM_HEADING.fullmatch(heading)]
    if len(columns) != 1 or any(len(cells) != len(header) for _, cells in rows):
        return []
    forms = [Line(number, cells[columns[0]]) for number, cells in rows[1:]]
    if forms and forms[0].text and not re.search(_ANY_ARROW, forms[0].text):
        forms[0] = Line(forms[0].number, f"⇒ {forms[0].text}")  # The start variable may have no row.
    return forms


def _without_bold(lines: list[Line], grammar: Grammar) -> list[Line]:
    """Remove bold although * is a terminal, if no form can have two stars in a row."""
    if "*" not in grammar.terminals or not all(
        right and "*" not in (right[0], right[-1]) and ("*", "*") not in pairwise(right)
        for right in (rule.right for rule in grammar.rules)
    ):
        return lines
    return [Line(number, re.sub(r"\*\*(\w[\w' ]{0,60})\*\*", r"\1", line)) for number, line in lines]


def _without_grammar(lines: list[Line], grammar: Grammar) -> list[Line]:
    """Drop a copy of the whole grammar above a derivation that begins like "S =>"."""
    opening = rf"{re.escape(grammar.start.name)} ?(?:=>|⇒)"
    first = next((index for index, line in enumerate(lines) if re.match(opening, line.text)), 0)
    copied = [_rules_in(line.text, grammar) for line in lines[:first] if re.search("->|→", line.text)]
    return lines[first:] if all(copied) and set().union(*copied) == set(grammar.rules) else lines


def _without_rule_column(lines: list[Line], grammar: Grammar) -> list[Line]:
    """Drop the rules beside the steps, as in "=> aAb   A -> a", if every step has one of the grammar's."""
    kept, steps = [], 0
    for number, line in lines:
        found = re.fullmatch(
            r"(.*[^\s>→⇒=,:|])[,:]?\s([(\[]?)([^\s>→⇒=]++ ?(?:->|→)[^>→⇒]++)", line[:_LONGEST_STEP]
        )
        if found and not line[_LONGEST_STEP:] and _rules_in(found[3][: -len(found[2]) or None], grammar):
            line, steps = found[1], steps + 1
        elif re.search(_ANY_ARROW, line):
            return lines
        kept.append(Line(number, line))
    return kept if steps > 1 else lines


def _rules_in(text: str, grammar: Grammar) -> set[Rule]:
    """Read a text like "A -> a | b". The result is empty unless all are rules of the grammar."""
    left, *rights = re.split(r"->|→|\|", text)
    try:
        variable = read_form(left.strip(), grammar)
        forms = {read_form(right.strip(), grammar) for right in rights[:MAX_STEPS]}
    except NotationError:
        return set()
    rules = {rule for rule in grammar.rules if (rule.left,) == variable and rule.right in forms}
    return rules if len(rules) == len(forms) else set()


def _derivation_of(tree: Branch, *, is_rightmost: bool) -> list[WrittenForm]:
    forms: list[WrittenForm] = []
    for form, line in forms_of(tree, is_rightmost=is_rightmost):
        if len(forms) == MAX_STEPS or len(form) > MAX_FORM_LENGTH:
            raise NotationError(f"The tree is too large: the limit is {MAX_STEPS} steps or leaves.", line)
        forms.append(WrittenForm(form, line))
    return forms


def _without_repeats(forms: list[WrittenForm], grammar: Grammar) -> list[WrittenForm]:
    """Drop a form that equals the one before, as in aεb => ab, unless a rule A -> A could make it a step."""
    looping = {rule.left for rule in grammar.rules if rule == Rule(rule.left, (rule.left,))}
    kept = forms[:1]
    for form in forms[1:]:
        if form.symbols != kept[-1].symbols or looping.intersection(form.symbols):
            kept.append(form)
    return kept


def _chains(lines: list[Line], grammar: Grammar) -> list[_Chain]:
    literal = characters_of(grammar)
    has_double = any(arrow in line.text for line in lines for arrow in _DOUBLE_ARROWS)
    arrow, remark = _arrow(literal, has_double=has_double), _bracketed_remark(literal, has_double=has_double)
    chains: list[_Chain] = []
    pending_arrow = after_gap = False
    count = 0
    for number, line in lines:
        for part in [line] if ";" in literal else line.split(";"):
            bare = _undecorated(remark.sub(" ", part.replace("\t", " ")).strip(), literal)
            pieces = [piece.strip() for piece in arrow.split(bare)]
            if not pending_arrow and _is_caption(part.strip(), pieces, literal):
                pieces = [""]
            if not any(pieces):
                pending_arrow, after_gap = pending_arrow or len(pieces) > 1, len(pieces) == 1
                continue
            count += len(pieces) - pieces.count("")
            with on_line(number):
                forms = [WrittenForm(form, number) for form in _forms(pieces, grammar, count)]
            chains.append(_Chain(forms, pending_arrow or not pieces[0], after_gap))
            pending_arrow, after_gap = not pieces[-1], False
    if pending_arrow and chains:
        _end_in_empty_word(chains[-1].forms, grammar)
    return chains


def _is_caption(line: str, pieces: list[str], literal: frozenset[str]) -> bool:
    """Whether the line is a sentence or names the word to derive. Skipping it cannot hide a wrong step."""
    if _WORD_NAMED.fullmatch(line) and not literal.issuperset(line.replace(" ", "")):
        return True
    if (
        len(pieces) == 2
        and re.match(r"(?i)(?:therefore|hence|thus),? ", line)
        and is_prose(pieces[0], literal)
    ):
        return re.match(r"\^?[*+]", pieces[1]) is not None  # The conclusion S =>* w.
    return len(pieces) == 1 and is_prose(pieces[0], literal)


def _end_in_empty_word(forms: list[WrittenForm], grammar: Grammar) -> None:
    """Read a blank after the last arrow as ε, if a rule allows that step."""
    match forms[-1].symbols:
        case (Variable() as variable,) if Rule(variable, ()) in grammar.rules:
            forms.append(WrittenForm((), forms[-1].line))


def _forms(pieces: list[str], grammar: Grammar, count: int) -> list[SententialForm]:
    if count > MAX_STEPS:
        raise NotationError(f"The answer is too long: the limit is {MAX_STEPS} steps.")
    if "" in pieces[1:-1]:
        raise NotationError("There is nothing between two arrows. Write ε for the empty word.")
    for piece in pieces[1:]:
        if re.match(r"\^?[*+]", piece) and piece[0] not in grammar.terminals:
            raise NotationError("An arrow with * or + stands for several steps. Write out each step.")
    forms = [read_form(piece, grammar) for piece in pieces if piece]
    if any(len(form) > MAX_FORM_LENGTH for form in forms):
        raise NotationError(f"A form is too long: the limit is {MAX_FORM_LENGTH} symbols.")
    return forms


def _arrow(literal: frozenset[str], *, has_double: bool) -> re.Pattern[str]:
    """Build the pattern for arrows. One made of terminals, as -> may be, counts only between spaces."""
    singles = [arrow for arrow in _SINGLE_ARROWS if not (has_double and literal.issuperset(arrow))]
    shapes = [
        rf"(?<!\S){re.escape(arrow)}(?!\S)" if literal.issuperset(arrow) else re.escape(arrow)
        for arrow in (*_DOUBLE_ARROWS, *singles)
        if arrow[0] not in literal or arrow in ("=>", "->") or len(arrow) == 1
    ]
    if "=" not in literal:
        shapes = [r"=\(?(?:[lr]m|[LR]M|\d{1,2})\)?=>", *shapes, "="]
    if "-" not in literal:
        shapes.insert(0, r"--?\(?\d{1,2}\)?--?>")
    subscripts = [] if "_" in literal else ["_(?:[lr]m|[LR]M|[lrLRG])"]
    subscripts += [] if literal.intersection("_^") else [r"[_^]\d{1,2} ", r"\^[lr]m "]
    subscripts += [] if literal.intersection("()") else [r"\((?:[lr]m|[LR]M|\d{1,2})\)"]
    subscripts += [order for order in ("lm", "rm") if not literal.issuperset(order)]
    return re.compile(f"(?:{'|'.join(shapes)})(?:{'|'.join(subscripts)})?")


def _bracketed_remark(literal: frozenset[str], *, has_double: bool) -> re.Pattern[str]:
    """Build the pattern for notes such as (A -> aB) or [rule 2]. A lone (B) may be part of the form."""
    patterns = []
    for opening, closing in ("()", "[]"):
        if opening not in literal and closing not in literal:
            patterns.append(rf"\{opening}(?![A-Z]\w?'*\{closing})[^\{opening}\{closing}]{{0,120}}\{closing}")
        elif has_double and not literal.issuperset("->"):
            patterns.append(rf"\{opening}[\w' ]{{1,60}}(?:->|→)[^⇒=]{{0,120}}\{closing}\s*$")
    if literal.isdisjoint("0123456789"):
        patterns.append(r"\((?:rule )?\d{1,2}\)\s*$")
    return re.compile(rf"(?<=\s)(?:{'|'.join(patterns)})" if patterns else "(?!)")


def _undecorated(line: str, literal: frozenset[str]) -> str:
    """Remove a label before the forms and a remark after them, unless they could be symbols."""

    def is_foreign(text: str) -> bool:
        return not literal.issuperset(text.replace(" ", ""))

    if (label := _LABEL.match(line)) and is_foreign(label[0]):
        line = line[label.end() :]
    if (remark := _REMARK.search(line)) and is_foreign(remark[0]):
        line = line[: remark.start()]
    return line[:-1] if line.endswith((".", ",")) and is_foreign(line[-1]) else line


def write_derivation(forms: Iterable[SententialForm]) -> str:
    return " => ".join(map(write_form, forms))


def symbols_of(derivation: Sequence[WrittenForm]) -> list[SententialForm]:
    return [form.symbols for form in derivation]
