"""Parse trees in brackets, for tasks that take nothing else."""

from grader.formal.grammar import Grammar, ParseTree
from grader.notation.answers.trees import read_trees
from grader.notation.grammars.forms import characters_of
from grader.notation.grammars.writing import write_symbol
from grader.notation.markup.lines import plain_lines


def brackets_for(grammar: Grammar) -> str:
    """The opening and the closing bracket of a tree. Empty if the terminals use both sorts."""
    used = set("".join(grammar.terminals))
    return next((pair for pair in ("[]", "()") if used.isdisjoint(pair)), "")


def has_tree(text: str, grammar: Grammar) -> bool:
    lines = [line for line in plain_lines(text, characters_of(grammar)) if not line.text.endswith(":")]
    return bool(read_trees(lines, grammar))


def write_tree(tree: ParseTree, brackets: str) -> str:
    below = (
        write_symbol(child) if isinstance(child, str) else write_tree(child, brackets)
        for child in tree.children
    )
    return f"{brackets[0]}{write_symbol(tree.variable)} {' '.join(below) or 'ε'}{brackets[1]}"
