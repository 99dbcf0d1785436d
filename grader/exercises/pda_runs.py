"""Why an automaton accepts a word or not: its run, in a sentence and step by step."""

from collections.abc import Iterator

from grader.exercises.exhibits import Exhibit
from grader.exercises.report import Finding
from grader.exercises.shown_pda import run_exhibit, shortened
from grader.exercises.wording import quoted_word
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.comparison import Comparison
from grader.formal.grammar import Word
from grader.formal.pushdown.automata import Pda
from grader.formal.pushdown.runs import PdaRun, best_run

_RUNNING_WORK = 150_000


def affordable_run(pda: Pda, word: Word) -> PdaRun | None:
    try:
        return best_run(pda, word, Budget(_RUNNING_WORK))
    except BudgetSpentError:
        return None


def counterexample_findings(pda: Pda, comparison: Comparison) -> Iterator[Finding]:
    if (word := comparison.missing) is not None:
        message = f"The language contains {quoted_word(word)}, but your automaton rejects it."
        yield _with_run("missing-word", "A missing word", message, pda, word)
    if (word := comparison.extra) is not None:
        message = f"Your automaton accepts {quoted_word(word)}, which is not in the language."
        yield _with_run("extra-word", "An extra word", message, pda, word)


def steps_of(run: PdaRun) -> list[Exhibit]:
    return [run_exhibit(run, "An accepting run" if run.accepted else "A run that gets furthest")]


def tell_ending(pda: Pda, run: PdaRun) -> str:
    """Say in a sentence how the run ends."""
    state, unread, stack = last = run.configurations[-1]
    with_stack = f"with {shortened(stack)} on the stack" if stack else "with an empty stack"
    if run.accepted:
        final = "" if pda.acceptance == "empty-stack" else "the final state "
        return f"This run reads the whole word and ends in {final}{state}, {with_stack}."
    can_move = next(pda.steps(last), None) is not None
    if unread:
        opening = f"No run gets past the point where {shortened(unread)} is still unread."
        if can_move:
            return f"{opening} From {state}, this one can go on only with ε-moves."
        top = f"{shortened(stack[:1])} on top of the stack" if stack else "an empty stack"
        return f"{opening} This one is stuck in {state}: no move applies to {unread[0]} with {top}."
    faults = ["the state is not final"] * (not pda.may_end_in(state))
    faults += ["the stack is not empty"] * bool(stack and pda.acceptance != "final-state")
    ending = f"This one reaches {state} {with_stack}, and {' and '.join(faults)}."
    return f"No run that reads the whole word accepts. {ending}"


def _with_run(code: str, title: str, message: str, pda: Pda, word: Word) -> Finding:
    # The counterexample stands without its run.
    run = affordable_run(pda, word)
    return Finding(
        code=code,
        level="counterexamples",
        title=title,
        message=f"{message} {tell_ending(pda, run) if run else 'Its run is too long to show.'}",
        exhibits=steps_of(run) if run else [],
    )
