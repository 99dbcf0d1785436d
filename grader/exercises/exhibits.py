"""What a task, a report or a worked solution can show, as plain data.

A kind says what to show; pages and the terminal each know how to draw every exhibit.
"""

from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field

from grader.formal.grammar import Grammar, ParseTree, Rule, Symbol, Terminal, Variable


class Value(BaseModel):
    # Built on first use, so that a command pays only for the models that it touches.
    model_config = ConfigDict(frozen=True, defer_build=True)


class Glyph(Value):
    """One symbol. Variables and terminals are typeset differently."""

    name: str
    variable: bool = False


# A large grammar repeats a few symbols many thousands of times, so they share one glyph each.
@lru_cache(maxsize=4096)
def glyph(symbol: Symbol) -> Glyph:
    return Glyph(name=symbol.name, variable=True) if isinstance(symbol, Variable) else Glyph(name=symbol)


def glyphs(symbols: Iterable[Symbol]) -> list[Glyph]:
    return [glyph(symbol) for symbol in symbols]


class Captioned(Value):
    caption: str = ""


class ShownRule(Value):
    left: str
    right: list[Glyph]
    change: Literal["added", "removed"] | None = None


class GrammarExhibit(Captioned):
    type: Literal["grammar"] = "grammar"
    start: str
    rules: list[ShownRule]

    @classmethod
    def of(cls, grammar: Grammar, caption: str = "", *, before: Grammar | None = None) -> Self:
        """Show a grammar. Rules that differ from those of `before` are marked as added or removed."""
        earlier = before or grammar
        old: Collection[Rule] = set(earlier.rules)
        new: Collection[Rule] = set(grammar.rules)
        rules = [
            ShownRule(
                left=rule.left.name,
                right=glyphs(rule.right),
                change="added" if rule not in old else "removed" if rule not in new else None,
            )
            for rule in dict.fromkeys((*grammar.rules, *earlier.rules))
        ]
        return cls(caption=caption, start=grammar.start.name, rules=rules)


class WordExhibit(Captioned):
    type: Literal["word"] = "word"
    word: list[Terminal]


class TreeNode(Value):
    symbol: Glyph | None = Field(description="Null is the leaf ε.")
    depth: int


class TreeExhibit(Captioned):
    """A complete or partial parse tree. Its nodes are a flat list in preorder, as JSON limits nesting."""

    type: Literal["tree"] = "tree"
    nodes: list[TreeNode]

    @classmethod
    def of(cls, tree: ParseTree, caption: str = "") -> Self:
        nodes = []
        pending: list[tuple[ParseTree | Terminal | None, int]] = [(tree, 0)]
        while pending:
            node, depth = pending.pop()
            if isinstance(node, ParseTree):
                nodes.append(TreeNode(symbol=glyph(node.variable), depth=depth))
                pending.extend((child, depth + 1) for child in reversed(node.children or (None,)))
            else:
                nodes.append(TreeNode(symbol=None if node is None else glyph(node), depth=depth))
        return cls(caption=caption, nodes=nodes)


class DerivationExhibit(Captioned):
    type: Literal["derivation"] = "derivation"
    forms: list[list[Glyph]]
    wrong_step: int | None = Field(None, description="Index of the first form that does not follow.")


class CykCell(Value):
    variables: list[str]
    mark: Literal["wrong", "carried", "whole"] | None = Field(
        None,
        description="`whole` points out the cell of the whole word, where the start variable is lacking.",
    )


class CykExhibit(Captioned):
    type: Literal["cyk"] = "cyk"
    word: list[Terminal]
    rows: list[list[CykCell]] = Field(description="rows[n - 1][i] is for the n terminals from position i.")


class ShownTransition(Value):
    source: str
    label: list[Terminal]
    target: str
    mark: Literal["wrong", "run"] | None = Field(None, description="`run` is on the way to what is wrong.")
    text: str = Field("", description="Stands for `label` in a pushdown automaton or a Turing machine.")


class AutomatonExhibit(Captioned):
    type: Literal["automaton"] = "automaton"
    states: list[str]
    starts: list[str]
    accepting: list[str]
    transitions: list[ShownTransition]
    wrong_states: list[str] = []
    layout: str = Field("", description="Where its author drew the states, as the lines `# layout: ...`.")


class TableExhibit(Captioned):
    type: Literal["table"] = "table"
    header: list[str]
    rows: list[list[str]]


class TextExhibit(Captioned):
    """Notation that has no exhibit of its own, such as a regular expression or a set."""

    type: Literal["text"] = "text"
    text: str
    marks: list[tuple[int, int]] = Field([], description="Stretches at fault, as ordered slices of the text.")
    typeset: str = Field("", description="The same as Markdown with $math$, which a page shows instead.")

    @classmethod
    def marking(cls, text: str, stretches: Iterable[tuple[int, int]]) -> Self:
        """Show one line with these stretches marked. Those that overlap are joined."""
        marks: list[tuple[int, int]] = []
        for start, end in sorted(stretches):
            if marks and start <= marks[-1][1]:
                marks[-1] = marks[-1][0], max(end, marks[-1][1])
            else:
                marks.append((start, end))
        return cls(text=text, marks=marks)

    @property
    def pieces(self) -> list[tuple[str, bool]]:
        """The text in order, each piece with whether it is marked."""
        cuts = [0, *(cut for mark in self.marks for cut in mark), len(self.text)]
        return [(self.text[start:end], n % 2 == 1) for n, (start, end) in enumerate(pairwise(cuts))]


class ProseExhibit(Captioned):
    """Markdown with $math$, such as a written answer or the options of a choice."""

    type: Literal["prose"] = "prose"
    text: str


Exhibit = Annotated[
    GrammarExhibit
    | WordExhibit
    | TreeExhibit
    | DerivationExhibit
    | CykExhibit
    | AutomatonExhibit
    | TableExhibit
    | TextExhibit
    | ProseExhibit,
    Field(discriminator="type"),
]
