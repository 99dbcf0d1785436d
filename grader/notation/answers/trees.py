r"""Reads parse trees in brackets, and lists the forms of their derivations.

[S a [S ε] b]      (S a (S ε) b)      S(a S(ε) b)      \Tree [.S a [.S ε ] b ]
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grader.formal.grammar import Grammar, SententialForm, Symbol, Variable
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import read_form
from grader.notation.markup.lines import Line, on_line

_MOST_TOKENS = 4_000


class Branch(NamedTuple):
    """A variable in a written tree, with what it is replaced by."""

    variable: Variable
    children: list["Branch | Symbol"]
    line: int


def read_trees(lines: list[Line], grammar: Grammar) -> list[Branch]:
    """Return the trees, or [] if the text does not open like one, in brackets that are no terminals."""
    lines = [Line(number, re.sub(r"^for tree ?= ?\{.*\},?$", "", line)) for number, line in lines]
    text = " ".join(line.text for line in lines).replace("\\Tree", "").strip()
    start = f"<?{re.escape(grammar.start.name)}>?"
    arrows = "[-=]>|[→⇒⟹]" + "|=" * ("=" not in "".join(grammar.terminals))
    for opening, closing in ("[]", "()"):
        is_tree = re.match(rf"\{opening} ?\.?{start}(?![\w'])|{start} ?\{opening}", text)
        if (
            is_tree
            and not {opening, closing} & set("".join(grammar.terminals))
            and not re.search(arrows, text)
        ):
            is_prefix = text[0] != opening
            tokens = _tokens(lines, opening, closing, is_prefix=is_prefix)
            return _trees(tokens, grammar, opening, closing, is_prefix=is_prefix)
    return []


def _tokens(lines: list[Line], opening: str, closing: str, *, is_prefix: bool) -> list[Line]:
    """Split the text at brackets and spaces. In S(a b) the bracket is moved before the S."""
    tokens: list[Line] = []
    for number, line in lines:
        for token in re.findall(
            rf"[\{opening}\{closing}]|[^\s\{opening}\{closing}]+", line.replace("\\Tree", "")
        ):
            tokens.insert(len(tokens) - (is_prefix and token == opening), Line(number, token))
    if len(tokens) > _MOST_TOKENS:
        raise NotationError(f"The tree is too large: the limit is {_MOST_TOKENS:,} symbols and brackets.")
    return tokens


def _trees(
    tokens: list[Line], grammar: Grammar, opening: str, closing: str, *, is_prefix: bool
) -> list[Branch]:
    roots: list[Branch] = []
    path: list[Branch | None] = []  # None is a leaf in brackets of its own, as in [a].
    opens = False
    for number, token in tokens:
        with on_line(number):
            parent = path[-1] if path else None
            if token == opening and not opens and (parent or not path):
                opens = True
            elif token == closing and path and not opens:
                if parent and not parent.children and not _is_replaced(parent, grammar):
                    raise NotationError(
                        f"{parent.variable.name} has nothing below it. Write ε for the empty word."
                    )
                path.pop()
            elif token in (opening, closing) or not (parent or opens or token in ",;"):
                raise NotationError("The brackets of this tree do not match. Write it like [S a [S ε] b].")
            else:
                symbols = _symbols(token, grammar, opens)
                # The label is the symbol that touches the bracket: the S of aS( and of [Sa.
                place = len(symbols) - 1 if is_prefix else 0
                label = symbols[place] if opens and symbols else None
                below = list[Branch | Symbol](symbols[place + 1 :])
                branch = Branch(label, below, number) if isinstance(label, Variable) else None
                if parent:
                    parent.children.extend((*symbols[:place], branch) if branch else symbols or ("",))
                elif branch:
                    roots.append(branch)
                if opens:
                    path.append(branch)
                opens = False
    if path or opens:
        raise NotationError(f"A {opening} of this tree is never closed.", tokens[-1].number)
    return roots


def _is_replaced(branch: Branch, grammar: Grammar) -> bool:
    """Whether a variable with nothing below it can stand for a step to the empty word."""
    return any(not rule.right for rule in grammar.rules_of[branch.variable])


def _symbols(token: str, grammar: Grammar, is_label: bool) -> SententialForm:
    if is_label and token[1:]:
        token = token.removeprefix(".")
    return read_form(token if "," in grammar.terminals else re.sub("[,;]", " ", token), grammar)


def forms_of(tree: Branch, *, is_rightmost: bool) -> Iterator[tuple[SententialForm, int]]:
    """Yield the forms of the tree's leftmost or rightmost derivation, each with the line of its step."""
    form: list[Branch | Symbol] = [tree]
    line = tree.line
    while True:
        yield tuple(part.variable if isinstance(part, Branch) else part for part in form), line
        branches = [(index, part) for index, part in enumerate(form) if isinstance(part, Branch)]
        if not branches:
            return
        index, branch = branches[-1 if is_rightmost else 0]
        form[index : index + 1], line = [child for child in branch.children if child != ""], branch.line
