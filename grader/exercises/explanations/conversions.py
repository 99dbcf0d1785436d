"""Worked steps of a conversion, from the trace that its algorithm recorded."""

from collections.abc import Collection, Iterable
from itertools import zip_longest

from grader.exercises.assignment import WorkedStep
from grader.exercises.exhibits import (
    GrammarExhibit,
    TableExhibit,
)
from grader.exercises.explanations.cyk_tables import table_exhibit
from grader.exercises.explanations.derivations import derivation_exhibit
from grader.exercises.wording import counted, spelled
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.examples import first_words_inside
from grader.formal.grammar import Grammar, Variable
from grader.formal.parsing.cyk import cyk_table, leftmost_derivation, parse_tree
from grader.formal.symbols import witnesses
from grader.formal.transformations.trace import Action, Marked, Paired, Property, Rewritten, Step, Trace
from grader.notation.grammars.writing import write_rule, write_symbol

_MARKINGS: dict[Property, str] = {
    "nullable": "A variable is nullable if one of its right sides is ε or consists of nullable variables.",
    "generating": "A variable is generating if one of its right sides consists of terminals "
    "and generating variables.",
    "reachable": "The start variable is reachable, and so is each variable in a rule of a reachable one.",
}

_NOTHING_TO_REMOVE: dict[Property, str] = {
    "nullable": "No ε-rule has to go.",
    "generating": "That is all of them, so none has to go.",
    "reachable": "That is all of them, so none has to go.",
}

_ACTIONS: dict[Action, tuple[str, str]] = {
    "new-start": ("Add a new start variable", "The new start variable is on no right side."),
    "remove-epsilon": (
        "Remove the ε-rules",
        "Each rule gets a copy for every way of leaving out nullable variables. Then the ε-rules go, except "
        "the start variable's if ε is kept, and so does any variable that is left without rules.",
    ),
    "remove-units": (
        "Remove the unit rules",
        "For each unit pair (A, B), A gets every rule of B that is not a unit rule. Then the unit rules go.",
    ),
    "remove-nongenerating": (
        "Remove the non-generating variables",
        "Every rule that mentions one goes. That can leave other variables unreachable, so it is done first.",
    ),
    "remove-unreachable": ("Remove the unreachable variables", "No derivation from the start uses them."),
    "isolate-terminals": (
        "Give the terminals variables of their own",
        "In a right side of two or more symbols, a new variable stands in for each terminal.",
    ),
    "binarise": (
        "Split the long rules",
        "A new variable derives all but the first symbol, and so on until no rule has more than two.",
    ),
    "substitute": (
        "Substitute into the rules of {variable}",
        "Where a rule of {variable} begins with an earlier variable that can lead back to it, "
        "that variable's right sides take its place. The left recursion becomes direct.",
    ),
    "remove-direct-recursion": (
        "Remove the direct left recursion of {variable}",
        "The rules {variable} → {variable} α | β derive β followed by any number of α. "
        "A new variable now produces the α's, recursing on the right.",
    ),
    "left-corners": (
        "Apply the left-corner transform",
        "Substitution would write out too many rules. Instead each variable begins with its first terminal, "
        "and new variables derive what remains once a given variable has been read at the left edge.",
    ),
    "left-factor": (
        "Factor out common beginnings",
        "Rules of a variable that begin alike become one. A new variable chooses between what follows.",
    ),
    "lead-with-terminals": (
        "Make every rule begin with a terminal",
        "A variable at the front is replaced by its right sides, once those all begin with terminals.",
    ),
    "replace-later-terminals": (
        "Replace the later terminals",
        "A new variable stands in for each terminal that is not first in its rule.",
    ),
    "through-automaton": (
        "Go through a finite automaton",
        "The language is regular. Each state of its smallest deterministic automaton becomes a variable and "
        "each transition a rule. For a left-linear grammar, the automaton reads the word backwards.",
    ),
}

_SAMPLE_WORDS = 12
_SAMPLE_LENGTH = 6
_SAMPLE_WORK = 500_000


def worked_steps(trace: Trace) -> list[WorkedStep]:
    """Put a trace into words. A step that changes nothing becomes one sentence in the step before it."""
    done = {step.action for step in trace if isinstance(step, Rewritten) and not _is_idle(step)}
    trace = without_idle_steps(trace, done)
    steps: list[WorkedStep] = []
    for earlier, step in zip([None, *trace], trace, strict=False):
        if not _is_idle(step):
            steps.append(_told(step))
        elif isinstance(earlier, Paired):
            steps[-1] = WorkedStep(title=steps[-1].title, explanation="There are no unit rules to remove.")
        elif isinstance(earlier, Marked):
            explanation = f"{steps[-1].explanation} {_NOTHING_TO_REMOVE[earlier.property]}"
            steps[-1] = steps[-1].model_copy(update={"explanation": explanation})
    return steps


def without_idle_steps(trace: Trace, actions: Collection[Action] = _ACTIONS.keys()) -> Trace:
    """Drop each of these actions that changes nothing, with the marking that came before it."""

    def goes(step: Step | None) -> bool:
        return isinstance(step, Rewritten) and step.action in actions and _is_idle(step)

    return [
        step
        for step, following in zip_longest(trace, trace[1:])
        if not goes(step if isinstance(step, Rewritten) else following)
    ]


def _is_idle(step: Step | None) -> bool:
    return isinstance(step, Rewritten) and set(step.before.rules) == set(step.after.rules)


def cnf_sample(grammar: Grammar) -> list[WorkedStep]:
    """The CYK table and derivation of a short word, if the grammar in Chomsky normal form has one."""
    try:
        words = first_words_inside(grammar, _SAMPLE_WORDS, _SAMPLE_LENGTH, Budget(_SAMPLE_WORK))
    except BudgetSpentError:
        return []
    word = min(filter(None, words), key=lambda word: abs(len(word) - 4), default=None)
    if word is None or (tree := parse_tree(grammar, word)) is None:
        return []
    forms = leftmost_derivation(tree)
    explanation = (
        "The start variable is in the CYK table's cell for the whole word. In Chomsky normal form "
        "a word of n terminals takes 2n − 1 steps to derive: "
        f"here {counted(len(forms) - 1, 'step')} for n = {len(word)}."
    )
    return [
        WorkedStep(
            title=f"Try the result on {spelled(word)}",
            explanation=explanation,
            exhibits=[table_exhibit(grammar, word, cyk_table(grammar, word)), derivation_exhibit(forms)],
        )
    ]


def _told(step: Step) -> WorkedStep:
    if isinstance(step, Marked):
        return _marking(step)
    return _pairing(step) if isinstance(step, Paired) else _rewriting(step)


def _marking(step: Marked) -> WorkedStep:
    rows = [
        [str(number), write_symbol(variable), write_rule(rule)]
        for number, found in enumerate(step.rounds, 1)
        for variable, rule in found.items()
    ]
    marked = list(witnesses(step.rounds))
    if step.property == "reachable":
        rows.insert(0, ["0", write_symbol(step.grammar.start), "the start variable"])
        marked.insert(0, step.grammar.start)
    return WorkedStep(
        title=f"Find the {step.property} variables",
        explanation=f"{_MARKINGS[step.property]} Marking until a round finds no more gives {_set(marked)}.",
        exhibits=[TableExhibit(header=["Round", "Variable", "Because of"], rows=rows)] if rows else [],
    )


def _pairing(step: Paired) -> WorkedStep:
    rows = [[write_symbol(variable), _set(closure)] for variable, closure in step.closures.items()]
    return WorkedStep(
        title="Find the unit pairs",
        explanation="(A, B) is a unit pair if A derives B by unit rules alone. So is every (A, A).",
        exhibits=[TableExhibit(header=["A", "Every such B"], rows=rows)],
    )


def _rewriting(step: Rewritten) -> WorkedStep:
    name = write_symbol(step.variable) if step.variable else ""
    title, explanation = (text.format(variable=name) for text in _ACTIONS[step.action])
    # An automaton's variables have nothing to do with the old ones of the same name.
    before = None if step.action == "through-automaton" else step.before
    exhibit = GrammarExhibit.of(step.after, before=before)
    return WorkedStep(title=title, explanation=explanation, exhibits=[exhibit])


def _set(variables: Iterable[Variable]) -> str:
    return "{" + ", ".join(map(write_symbol, variables)) + "}"
