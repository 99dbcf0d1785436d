"""Why a word is accepted or not, told in terms of what the student wrote."""

from collections.abc import Iterator
from contextlib import suppress

from grader.exercises.report import Finding
from grader.exercises.wording import spelled
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Word
from grader.formal.regular.automata import Automaton, spell_out, trim
from grader.formal.regular.automaton_comparison import Difference
from grader.formal.regular.regex import Regex, automaton_of_regex
from grader.formal.regular.runs import Run, run
from grader.notation.expressions.writing import write_regex
from grader.notation.grammars.writing import write_word
from grader.notation.machines.results import AutomatonReading
from grader.notation.machines.writing import write_path

RUNNING_BUDGET = 300_000
MAX_PATH_SHOWN = 60


def tell_run(found: Run, word: Word) -> str:
    """A sentence on what an automaton does with the word."""
    path = write_path(found.start, found.path[:MAX_PATH_SHOWN]) + " …" * (len(found.path) > MAX_PATH_SHOWN)
    ends = " or ".join(found.ends[:MAX_PATH_SHOWN])
    if found.accepted:
        last = found.path[-1].target if found.path else found.start
        return f"On {spelled(word)}, the path {path} ends in the accepting state {last}."
    if found.read < len(word):
        return (
            f"On {spelled(word)}, the path {path} gets as far as any: "
            f"no transition from {ends} goes on with {write_word(word[found.read :])}."
        )
    if len(found.ends) == 1:
        return f"On {spelled(word)}, the path {path} ends in {ends}, which is not accepting."
    return f"On {spelled(word)}, every path ends in {ends}, and none of them is accepting. One is {path}."


def automaton_findings(answer: Automaton, difference: Difference) -> Iterator[Finding]:
    budget = Budget(RUNNING_BUDGET)
    # Explanations are extras: the counterexample stands without them.
    with suppress(BudgetSpentError):
        for code, word in (("missing-word", difference.missing), ("extra-word", difference.extra)):
            if word is not None:
                message = tell_run(run(answer, word, budget), word)
                yield Finding(code=code, level="counterexamples", message=message)


def automaton_hints(
    reading: AutomatonReading, reference: Automaton, difference: Difference
) -> Iterator[Finding]:
    """Roughly where to look, for when several repairs are as good and no cause can be named."""
    budget = Budget(RUNNING_BUDGET)
    with suppress(BudgetSpentError):
        if (word := difference.missing) is not None:
            yield from _where_it_is_lost(reading, word, budget)
        if (word := difference.extra) is not None:
            found = run(reading.automaton, word, budget)
            yield from _where_it_strays(reading, found, word, _longest_prefix(reference, word, budget))


def lines_of_extra_word(reading: AutomatonReading, difference: Difference) -> Iterator[Finding]:
    """For an answer with no repair. It names no cause, and tells no more than the word's path does."""
    with suppress(BudgetSpentError):
        if (word := difference.extra) is not None:
            path = run(reading.automaton, word, Budget(RUNNING_BUDGET)).path
            if lines := sorted(filter(None, {reading.lines.get(edge) for edge in path})):
                message = "That path is made of these transitions. It must not lead to acceptance."
                yield Finding(code="suspect-path", level="counterexamples", message=message, lines=lines)


def regex_findings(regex: Regex, difference: Difference) -> Iterator[Finding]:
    budget = Budget(RUNNING_BUDGET)
    with suppress(BudgetSpentError):
        if (word := difference.missing) is not None:
            message = f"The language has {spelled(word)}, but your expression does not match it."
            kept = _longest_prefix(automaton_of_regex(regex), word, budget)
            if kept < len(word):
                message += f" It matches no word that begins with {write_word(word[: kept + 1])}."
            yield Finding(code="missing-word", level="counterexamples", message=message)
        if (word := difference.extra) is not None:
            message = f"Your expression matches {spelled(word)}, which is not in the language."
            yield Finding(code="extra-word", level="counterexamples", message=message)


def regex_hints(regex: Regex, difference: Difference) -> Iterator[Finding]:
    """Roughly where to look, for when several repairs are as good and no cause can be named."""
    budget = Budget(RUNNING_BUDGET)
    if (word := difference.extra) is not None and regex.operator == "union":
        with suppress(BudgetSpentError):
            part = next(p for p in regex.operands if run(automaton_of_regex(p), word, budget).accepted)
            message = f"It is the alternative {write_regex(part)} that matches {spelled(word)}."
            yield Finding(code="suspect-alternative", level="location", message=message)


def _longest_prefix(automaton: Automaton, word: Word, budget: Budget) -> int:
    """How many of the word's first symbols also begin some accepted word."""
    return run(trim(spell_out(automaton)), word, budget).read


def _where_it_is_lost(reading: AutomatonReading, word: Word, budget: Budget) -> Iterator[Finding]:
    kept = _longest_prefix(reading.automaton, word, budget)
    if kept < len(word):
        message = (
            f"Your automaton accepts no word that begins with {write_word(word[: kept + 1])}. "
            f"Look at where {word[kept]} leads "
            f"{f'after {write_word(word[:kept])}' if kept else 'from the start'}."
        )
        ends = run(reading.automaton, word[:kept], budget).ends
        lines = {reading.lines.get(edge) for state in ends for edge in reading.automaton.leaving[state]}
        yield Finding(code="dead-end", level="location", message=message, lines=sorted(filter(None, lines)))


def _where_it_strays(reading: AutomatonReading, found: Run, word: Word, kept: int) -> Iterator[Finding]:
    read, suspects = 0, []
    for edge in found.path:
        if read <= kept:
            suspects.append(edge)
        read += len(edge.label)
    if kept < len(word):
        message = f"No word of the language begins with {write_word(word[: kept + 1])}, so the fault is in "
        message += f"{write_path(found.start, suspects[:MAX_PATH_SHOWN])}, or that path should not lead on."
    else:
        message = "Either one of the transitions on that path is wrong, or its last state should not accept."
    lines = sorted(filter(None, {reading.lines.get(edge) for edge in suspects}))
    yield Finding(code="suspect-path", level="location", message=message, lines=lines)
