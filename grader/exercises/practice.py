"""The practice page: worked steps for any grammar. It runs in a web request, so its work is limited."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from grader.exercises.assignment import WorkedStep
from grader.exercises.exhibits import GrammarExhibit, TextExhibit
from grader.exercises.explanations.conversions import cnf_sample, worked_steps
from grader.exercises.explanations.cyk_tables import cyk_steps
from grader.exercises.explanations.decisions import emptiness, finiteness, membership
from grader.exercises.grammars.size import size_of
from grader.exercises.kinds.symbols.lookahead_sets import LookaheadSets
from grader.exercises.shown_grammar import read_any_word
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.finiteness import is_empty
from grader.formal.grammar import Grammar, Word
from grader.formal.transformations.cnf import to_cnf
from grader.formal.transformations.gnf import to_gnf
from grader.formal.transformations.left_recursion import left_recursive_rules, remove_left_recursion
from grader.formal.transformations.trace import Trace
from grader.notation.answers.lookahead import Which
from grader.notation.errors import NotationError
from grader.notation.grammars.reading import read_grammar

MAX_CHARACTERS = 5_000
MAX_SYMBOLS = 400
MAX_WORD_LENGTH = 16

# The most symbols that a conversion may write. Nobody follows more than this on a page.
_CONVERSION_BUDGET = 4_000
_MOST_STEPS_SHOWN = 24


class Chapter(NamedTuple):
    title: str
    steps: list[WorkedStep]


def practise(grammar_text: str, word: str | None = None) -> list[Chapter]:
    """Work through a grammar, and a word unless it is blank. The empty word is typed as ε.

    Raises NotationError for text that is unreadable or too large.
    """
    if len(grammar_text) + len(word or "") > MAX_CHARACTERS:
        raise NotationError(f"This is too long for practice: the limit is {MAX_CHARACTERS:,} characters.")
    reading = read_grammar(grammar_text)
    grammar = reading.grammar
    if size_of(grammar) > MAX_SYMBOLS:
        raise NotationError(f"The grammar is too large for practice: the limit is {MAX_SYMBOLS} symbols.")
    target = _read_word(word, grammar) if word and word.strip() else None
    warnings = " ".join(warning.message for warning in reading.warnings)
    steps = [WorkedStep(title="Your grammar", explanation=warnings, exhibits=[GrammarExhibit.of(grammar)])]
    if target is not None:
        steps += membership(grammar, target).steps
    if is_empty(grammar):
        return [Chapter("The language", [*steps, *emptiness(grammar).steps])]
    return [
        Chapter("The language", [*steps, *finiteness(grammar).steps]),
        *_conversions(grammar, target),
        Chapter("FIRST and FOLLOW", [_lookaheads(grammar, "first"), _lookaheads(grammar, "follow")]),
    ]


def _conversions(grammar: Grammar, word: Word | None) -> list[Chapter]:
    steps, chomsky = _convert(grammar, to_cnf)
    chapters = [Chapter("Chomsky normal form", steps)]
    if chomsky and (parsing := cyk_steps(chomsky, word) if word else cnf_sample(chomsky)):
        chapters.append(Chapter("CYK", parsing))
    if left_recursive_rules(grammar):
        without = partial(remove_left_recursion, epsilon_tails=True)
        chapters.append(Chapter("Without left recursion", _convert(grammar, without)[0]))
    return [*chapters, Chapter("Greibach normal form", _convert(grammar, to_gnf)[0])]


def _convert(grammar: Grammar, convert: Callable[..., Grammar]) -> tuple[list[WorkedStep], Grammar | None]:
    trace: Trace = []
    try:
        result = convert(grammar, budget=Budget(_CONVERSION_BUDGET), trace=trace)
    except BudgetSpentError:
        return [WorkedStep(title="No working", explanation="The conversion grows too large to show.")], None
    steps = worked_steps(trace[:_MOST_STEPS_SHOWN])
    note = f"Only the first {len(steps)} steps are shown." if len(trace) > _MOST_STEPS_SHOWN else ""
    last = WorkedStep(title="The result", explanation=note, exhibits=[GrammarExhibit.of(result)])
    return [*steps, last], result


def _read_word(text: str, grammar: Grammar) -> Word:
    try:
        word = read_any_word(text, grammar.terminals)
    except NotationError as error:
        raise NotationError(f"The word cannot be read. {error.cause}") from error
    if len(word) > MAX_WORD_LENGTH:
        raise NotationError(f"The word is too long for practice: the limit is {MAX_WORD_LENGTH} terminals.")
    return word


def _lookaheads(grammar: Grammar, which: Which) -> WorkedStep:
    sets = LookaheadSets(grammar, which)
    exhibit = TextExhibit(text=sets.write(sets.truth))
    return WorkedStep(
        title=f"The {which.upper()} sets", explanation=sets.wording.definition, exhibits=[exhibit]
    )
