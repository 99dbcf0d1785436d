"""Every reader of an answer as a function of the text alone, for the fuzzers and the benchmark."""

from grader.notation.answers.choices import read_yes_or_no
from grader.notation.answers.cyk_tables import read_cyk_table
from grader.notation.answers.derivations import read_derivations
from grader.notation.answers.lookahead import read_lookaheads
from grader.notation.answers.sets import read_pairs, read_variables
from grader.notation.answers.word_lists import read_word_lists
from grader.notation.expressions.reading import read_regex
from grader.notation.grammars.forms import read_word
from grader.notation.grammars.reading import read_grammar
from grader.notation.machines.reading import read_automaton
from grader.notation.staged_text import split_stages
from tests.support.grammars import grammar

LETTERS = grammar("S -> a S b | A X1; A -> a | ε; X1 -> b")
SIGNS = grammar("S -> S * A | ( S ) | id , 0; A -> # | $ | - >")

READERS = {
    "grammar": lambda text: read_grammar(text, LETTERS.terminals),
    "grammar of signs": lambda text: read_grammar(text, SIGNS.terminals, SIGNS.variables),
    "grammar with no alphabet": read_grammar,
    "regex": lambda text: read_regex(text, LETTERS.terminals),
    "automaton": lambda text: read_automaton(text, LETTERS.terminals),
    "derivation": lambda text: read_derivations(text, LETTERS),
    "derivation of signs": lambda text: read_derivations(text, SIGNS),
    "CYK table": lambda text: read_cyk_table(text, LETTERS, tuple("aab")),
    "variables": lambda text: read_variables(text, LETTERS, "nullable"),
    "pairs": lambda text: read_pairs(text, LETTERS),
    "FIRST sets": lambda text: read_lookaheads(text, LETTERS, "first"),
    "FOLLOW sets": lambda text: read_lookaheads(text, SIGNS, "follow"),
    "word": lambda text: read_word(text, SIGNS.terminals),
    "word lists": lambda text: read_word_lists(text, LETTERS.terminals, {"in": 2, "out": 2}),
    "yes or no": lambda text: read_yes_or_no(text, "empty"),
    "stages": lambda text: split_stages(text, 3),
}

# What the readers look for, so that random text gets past their first checks.
PIECES = [
    *"SAEab01 \t\n\r|/\\,;.:=-*+#$%&^_~`'\"()[]{}<>→⇒ελà∅₁\u200b\u00a0\u0301",
    *("->", "=>", "::=", "S -> ", "\nA -> ", " | ", "X1", "X_{1}", "S'", "id", "eps", "<n p>", "'a'", "  "),
    *("//", "/*", "*/", "**", "```", "|--|", "---", "&amp;", "<br>", "<sub>", "</b>", "<!--", "1. ", "\\\\"),
    *(r"\to ", r"\mid ", r"\text{", r"\begin{align}", r"\u{41}", "P = {", "G = (", "start: ", "variables: "),
    *("q0", "-a->", "final: ", "FIRST(S) = ", "in: ", "out: ", "Step 1:", "yes", "{A}", "word ", " and "),
]
