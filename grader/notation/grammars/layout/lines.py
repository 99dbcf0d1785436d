"""Sorts lines into rules, declarations and asides. An aside is any other line, such as a title."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.notation.grammars.layout.arrows import Head, heads_on
from grader.notation.grammars.layout.declarations import is_declaration
from grader.notation.grammars.patterns import ARROW, LEAD, NAME
from grader.notation.grammars.raw_rules import RawRule, not_one_variable
from grader.notation.limits import MAX_ASIDES, MAX_RULES, TOO_MANY_ASIDES, TOO_MANY_RULES
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span

_CLOSER = {"{": "}", "[": "]", "(": ")", "<": ">"}
_LEAD = re.compile(LEAD)
_HEADING = re.compile(r"(?i)gramm?[aá]|грамматика|answer|solution|result|question|\b(?:ans|cfg|cnf|gnf)\b")
_INTRODUCTION = re.compile(r"[^\W\d][\w ,'’]{1,80}(?::| is| are) *")
_FRAME = re.compile(r"[ {}\[\]()<>,;.]*")


class Aside(NamedTuple):
    """A line that is neither a rule nor a declaration."""

    line: Span
    rules_before: int
    hangs_from_rule: bool  # It is indented under a rule, so it may be more of that rule.


@dataclass
class Layout:
    rules: list[RawRule] = field(default_factory=list)
    asides: list[Aside] = field(default_factory=list)
    frame: list[Span] = field(default_factory=list)  # Declarations, and what encloses the rules.
    separators: set[str] = field(default_factory=set)  # Signs found between two rules on one line.
    headings: list[int] = field(default_factory=list)  # Lines with a label such as "Answer:" before a rule.


def lay_out(span: Span, arrow: str, alphabet: Alphabet) -> Layout:
    """Sort the lines. `arrow` is the sign that the author used, as `with_proper_arrows` returns it."""
    reader = _LineReader(arrow, alphabet)
    for line in span.split("\n"):
        reader.read(line)
    reader.layout.rules = [RawRule(left, Span.joined(parts).strip()) for left, parts in reader.rules]
    return reader.layout


class _LineReader:
    def __init__(self, arrow: str, alphabet: Alphabet) -> None:
        self.arrow, self.alphabet, self.layout = arrow, alphabet, Layout()
        self.rules: list[tuple[Span, list[Span]]] = []
        self.awaited: list[str] = []  # The closing brackets of P = { and the like.
        self.can_continue = self.is_listed = False
        self.rule_indent: int | None = None  # Set while the line above is part of a rule.

    def read(self, line: Span) -> None:
        if not line.text.strip():
            self.rule_indent = None
            return
        indent = len(line.text) - len(line.text.lstrip())
        line = line.strip()
        continuation = self._as_continuation(line)
        line = continuation or line
        heads = heads_on(line, self.alphabet, continues=continuation is not None)
        if not heads and not continuation:
            self._read_aside(line, indent)
            return
        self.can_continue, self.rule_indent = True, indent
        if continuation:
            self._extend(line[: heads[0].separator if heads else None])
        else:
            self._read_lead(line, heads[0])
        for head, following in zip(heads, [*heads[1:], None], strict=False):
            self._read_rule(line, head, following)

    def _as_continuation(self, line: Span) -> Span | None:
        """Return the line as more alternatives of the rule above, or None if it is something else."""
        if not self.can_continue:
            return None
        if line.text[0] == "|" or (line.text[0] == "/" and self.alphabet.excludes("/")):
            return line
        if re.match(ARROW, line.text):
            return line.sub(f"^{ARROW}", "|")
        is_unfinished = self.rule_indent is not None and self.rules[-1][1][-1].text[-1:] in ("", "|")
        is_other = re.search(rf"{ARROW}|:$|^[-=_*]{{3,}}$", line.text) or is_declaration(line.text)
        return line if is_unfinished and not is_other and not self._is_frame(line.text) else None

    def _read_rule(self, line: Span, head: Head, following: Head | None) -> None:
        if head.separator:
            between = line.text[head.separator : head.name]
            self.layout.separators.add(between[:1])
            if between.endswith("("):
                self.awaited.append(")")
        if len(self.rules) == MAX_RULES:
            raise line[head.name :].error(TOO_MANY_RULES)
        self.rules.append((line[head.name : head.name_end], []))
        self.can_continue = True
        self._extend(line[head.right : following.separator if following else None])

    def _read_lead(self, line: Span, head: Head) -> None:
        """Check the text before a left side. It may be numbering, a label, or the start of a set or tuple."""
        lead = line.text[: head.name]
        if _HEADING.search(lead) and (_LEAD.fullmatch(lead) or _INTRODUCTION.fullmatch(lead)):
            self.layout.headings.append(line.line)
            return
        if _LEAD.fullmatch(lead) and not self._is_stray_terminal(lead.strip()):
            return
        if is_declaration(lead.strip()):
            self._read_frame(line[: head.name])
            return
        for opener in reversed(list(re.finditer(r"[{\[(<]", lead))[-3:]):
            opening = lead[: opener.end()]
            is_frame = re.match(r"[{\[(<]|[^|]{1,40}[=:] *[{\[(<]", opening)
            if is_frame and _LEAD.fullmatch(lead, opener.end()):
                self._read_frame(line[: opener.end()])
                return
        numbering = _LEAD.match(lead)
        left = line[numbering.end() if numbering else 0 : head.name_end]
        raise not_one_variable(line[: head.name_end] if _LEAD.fullmatch(lead) else left)

    def _is_stray_terminal(self, lead: str) -> bool:
        """Whether the 0 in "0 A -> 1" is a terminal. It is a number only if the first rule has one too."""
        if not self.rules:
            self.is_listed = bool(lead)
        return lead in self.alphabet.symbols and not self.is_listed

    def _extend(self, right: Span) -> None:
        """Add text to the last rule's right side, up to any bracket that closes the list of rules."""
        self._check_line_break(right)
        end = self._closing_in(right.text)
        self.rules[-1][1].append(right[:end].strip())
        if end is None:
            return
        rest = right[end:]
        in_tuple = len(self.awaited) > 1 and re.fullmatch(
            rf". *,(?:[ ,{{}}]|{NAME}(?![\w']))*[)>]?[ .;]*", rest.text
        )
        if not in_tuple and not _FRAME.fullmatch(rest.text):
            raise rest.error(
                f"This bracket closes the list of rules, but more follows: {rest.shown}. "
                "Leave out the brackets around the rules."
            )
        self._read_frame(rest)

    def _check_line_break(self, right: Span) -> None:
        """Refuse a line that opens with a bar straight after an arrow or a bar.

        That may be a blank alternative, or a habit of putting a bar before each. In yacc's syntax, whose
        arrow is a colon, it is always a blank alternative.
        """
        parts = self.rules[-1][1]
        is_blank = parts and parts[-1].text[-1:] in ("", "|") and right.text.startswith("|")
        if is_blank and self.arrow != ":":
            raise right.error(
                "Nothing stands before this bar, which may or may not mean the empty word. "
                "Write ε if it does, and leave the bar out if it does not."
            )

    def _closing_in(self, text: str) -> int | None:
        """Return the position of the bracket that closes the list of rules, if this right side has it."""
        if not self.awaited:
            return None
        depth = 0
        for index, character in enumerate(text):
            depth += (_CLOSER.get(character) == self.awaited[-1]) - (character == self.awaited[-1])
            if depth < 0:
                return index
        return None

    def _read_aside(self, line: Span, indent: int) -> None:
        is_tuple_part = self.awaited and not self.can_continue and re.fullmatch(r"[^|:=]*[,})]", line.text)
        closes_tuple = self.awaited and re.fullmatch(rf"[}}\]]? *,? *{NAME} *[)>][.;]?", line.text)
        if is_declaration(line.text) or self._is_frame(line.text) or is_tuple_part or closes_tuple:
            self._read_frame(line)
        else:
            if len(self.layout.asides) == MAX_ASIDES:
                raise line.error(TOO_MANY_ASIDES)
            hangs = self.rule_indent is not None and indent > self.rule_indent
            self.layout.asides.append(Aside(line, len(self.rules), hangs))
        self.can_continue, self.rule_indent = False, None

    def _is_frame(self, text: str) -> bool:
        """Whether a line has only punctuation, and cannot be the rest of the rule above."""
        if not _FRAME.fullmatch(text):
            return False
        return text == ";" or not self.rules or text[0] in self.awaited[-1:] or self.alphabet.excludes(text)

    def _read_frame(self, part: Span) -> None:
        """Record a declaration or punctuation around the rules, and track the brackets it opens or closes."""
        self.layout.frame.append(part)
        self.can_continue = self.can_continue and not part.text.startswith(tuple(self.awaited[-1:]))
        # A set of terminals may hold brackets that pair with nothing.
        for character in re.sub(r"\{[^{}]*\}", "", part.text):
            if character in _CLOSER:
                self.awaited.append(_CLOSER[character])
            elif character in self.awaited[-1:]:
                self.awaited.pop()
