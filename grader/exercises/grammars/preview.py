"""What a student is shown of their own grammar while typing it."""

from collections.abc import Collection

from grader.exercises.assignment import Preview
from grader.exercises.exhibits import Exhibit, GrammarExhibit, TreeExhibit
from grader.exercises.grammars.size import size_of
from grader.exercises.reading_warnings import as_sentences
from grader.exercises.wording import counted, spelled
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar, Symbol, Terminal
from grader.formal.parsing.cyk import parse_tree
from grader.notation.grammars.forms import read_word
from grader.notation.grammars.reading import GrammarReading
from grader.notation.grammars.writing import write_symbol

_MOST_RULES_SHOWN, _MOST_SYMBOLS_SHOWN = 300, 3_000
_MOST_SYMBOLS_LISTED = 40
# Reading and preparing a large grammar leave less work for the word.
_PARSING_WORK, _WORK_PER_SYMBOL = 1_000_000, 40


def preview_grammar(reading: GrammarReading, caption: str = "") -> Preview:
    grammar = reading.grammar
    summary = (
        f"{counted(len(grammar.rules), 'rule')}. Start variable: {write_symbol(grammar.start)}. "
        f"Variables: {_listing(grammar.variables)}. Terminals: {_listing(grammar.terminals)}."
    )
    exhibits: list[Exhibit] = []
    if len(grammar.rules) <= _MOST_RULES_SHOWN and size_of(grammar) <= _MOST_SYMBOLS_SHOWN:
        exhibits.append(GrammarExhibit.of(grammar, caption))
    else:
        summary += (
            f" It is too large to draw: the limit is {_MOST_RULES_SHOWN} rules "
            f"and {_MOST_SYMBOLS_SHOWN:,} symbols."
        )
    return Preview(summary=summary, warnings=as_sentences(reading.warnings), exhibits=exhibits)


def try_on_grammar(grammar: Grammar, text: str, alphabet: Collection[Terminal]) -> Preview:
    word = read_word(text, sorted({*alphabet, *grammar.terminals}))
    work = _PARSING_WORK - _WORK_PER_SYMBOL * size_of(grammar)
    if work <= 0:
        limit = _PARSING_WORK // _WORK_PER_SYMBOL
        return Preview(summary=f"Your grammar is too large to try a word on: the limit is {limit:,} symbols.")
    try:
        tree = parse_tree(grammar, word, Budget(work))
    except BudgetSpentError:
        return Preview(summary="This word is too costly to try on your grammar. Try a shorter one.")
    if tree is None:
        return Preview(summary=f"Your grammar does not derive {spelled(word)}.")
    return Preview(summary=f"Your grammar derives {spelled(word)}.", exhibits=[TreeExhibit.of(tree)])


def _listing(symbols: tuple[Symbol, ...]) -> str:
    shown = " ".join(map(write_symbol, symbols[:_MOST_SYMBOLS_LISTED])) or "none"
    return shown if len(symbols) <= _MOST_SYMBOLS_LISTED else f"{shown} … ({len(symbols):,} in all)"
