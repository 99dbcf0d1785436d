"""The whole working for any grammar that a student pastes. It runs in a web request, so it is bounded."""

from collections.abc import Callable

from grader.exercises.assignment import WorkedStep
from grader.exercises.exhibits import GrammarExhibit, TextExhibit
from grader.exercises.questions.cyk_working import cyk_steps
from grader.exercises.questions.decisions import finiteness, membership
from grader.exercises.questions.lookahead_sets import LookaheadSets
from grader.exercises.questions.shown import read_any_word, size_of
from grader.exercises.working import cnf_sample, worked_steps
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.cnf import to_cnf
from grader.formal.finiteness import is_empty
from grader.formal.gnf import to_gnf
from grader.formal.grammar import Grammar, Word
from grader.formal.left_recursion import left_recursive_rules, remove_left_recursion
from grader.formal.symbols import generating_rounds
from grader.formal.trace import Marked, Trace
from grader.notation.errors import NotationError
from grader.notation.reading import read_grammar

MAX_CHARACTERS = 5_000
MAX_SYMBOLS = 400
MAX_WORD_LENGTH = 16

# In symbols written by a conversion. Nobody follows more than this on a page.
_CONVERSION_BUDGET = 4_000
_MOST_STEPS_SHOWN = 24


def practise(grammar_text: str, word: str | None = None) -> list[WorkedStep]:
    """A blank word is no word: the empty word is ε. Raises NotationError for text that cannot be used."""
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
        explanation = "The start variable is not generating, so there is nothing to convert."
        rounds = worked_steps([Marked("generating", grammar, generating_rounds(grammar))])
        return [*steps, *rounds, WorkedStep(title="The language is empty", explanation=explanation)]
    return [*steps, *finiteness(grammar).steps, *_conversions(grammar, target), _lookaheads(grammar)]


def _conversions(grammar: Grammar, word: Word | None) -> list[WorkedStep]:
    told: Trace = []
    steps, chomsky = _convert("Chomsky normal form", grammar, to_cnf, told)
    if chomsky:
        steps += cyk_steps(chomsky, word) if word else cnf_sample(chomsky)
    if left_recursive_rules(grammar):
        steps += _convert("Without left recursion", grammar, remove_left_recursion, told)[0]
    return steps + _convert("Greibach normal form", grammar, to_gnf, told)[0]


def _convert(
    goal: str, grammar: Grammar, convert: Callable[..., Grammar], told: Trace
) -> tuple[list[WorkedStep], Grammar | None]:
    """The conversions begin alike, so a step that has been told is left out. The new ones join `told`."""
    trace: Trace = []
    try:
        result = convert(grammar, budget=Budget(_CONVERSION_BUDGET), trace=trace)
    except BudgetSpentError:
        return [WorkedStep(title=goal, explanation="The conversion grows too large to show.")], None
    new = [step for step in trace if step not in told]
    notes = ["Steps already shown above are left out."] if len(new) < len(trace) else []
    if len(new) > _MOST_STEPS_SHOWN:
        notes.append(f"Only the first {_MOST_STEPS_SHOWN} of its {len(new)} steps are shown.")
    told += new[:_MOST_STEPS_SHOWN]
    steps = [
        step.model_copy(update={"title": f"{goal}: {step.title[0].lower()}{step.title[1:]}"})
        for step in worked_steps(new[:_MOST_STEPS_SHOWN])
    ]
    last = WorkedStep(
        title=f"{goal}: the result", explanation=" ".join(notes), exhibits=[GrammarExhibit.of(result)]
    )
    return [*steps, last], result


def _read_word(text: str, grammar: Grammar) -> Word:
    try:
        word = read_any_word(text, grammar)
    except NotationError as error:
        raise NotationError(f"The word cannot be read. {error.cause}") from error
    if len(word) > MAX_WORD_LENGTH:
        raise NotationError(f"The word is too long for practice: the limit is {MAX_WORD_LENGTH} terminals.")
    return word


def _lookaheads(grammar: Grammar) -> WorkedStep:
    tables = (LookaheadSets(grammar, "first"), LookaheadSets(grammar, "follow"))
    return WorkedStep(
        title="FIRST and FOLLOW sets",
        explanation=" ".join(table.wording.definition for table in tables),
        exhibits=[TextExhibit(text=table.write(table.truth)) for table in tables],
    )
