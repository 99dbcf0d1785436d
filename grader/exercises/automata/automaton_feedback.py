"""Putting the repair of an automaton into words: the causes, the marked diagram and the corrections."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from grader.exercises.automata.automaton_credit import Mending
from grader.exercises.automata.evidence import MAX_PATH_SHOWN, RUNNING_BUDGET
from grader.exercises.automata.marking import MOST_CAUSES, repair_finding
from grader.exercises.automata.showing import MAX_DRAWN, diagram_of
from grader.exercises.classic_mistakes import named
from grader.exercises.report import Finding
from grader.exercises.wording import in_backticks, listed, quoted_word
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Word
from grader.formal.regular.automata import Automaton, State, Transition
from grader.formal.regular.repair.corrections import Correction, Flag, Part, corrected, parts_of, states_of
from grader.formal.regular.repair.fewest import AutomatonRepair
from grader.formal.regular.repair.target import Target
from grader.formal.regular.runs import run
from grader.notation.machines.results import AutomatonReading
from grader.notation.machines.writing import write_path, write_transition


class _Stray(NamedTuple):
    """A word that the answer gets wrong, and its path up to the slip."""

    word: Word
    is_extra: bool
    start: State
    path: tuple[Transition, ...]


def causes(reading: AutomatonReading, repair: AutomatonRepair, target: Target) -> list[Finding]:
    """A finding for each slip that is certain, then the diagram that marks them."""
    answer, budget = reading.automaton, Budget(RUNNING_BUDGET)
    own, findings, slips, strays = set(parts_of(answer)), [], [], []
    if any(fix.kind == "add-state" for fix in repair.corrections):
        is_too_small = len(answer.states) < len(target.dfa.states)
        # The transitions that should lead to the missing state are part of that one slip.
        candidates = [fix for fix in repair.certain if fix.kind == "add-state" and is_too_small]
    else:
        candidates = [fix for fix in repair.certain if fix.kind != "remove-state" and own >= set(fix.removed)]
    for fix in candidates[:MOST_CAUSES]:
        stray = None
        with suppress(BudgetSpentError):
            stray = _stray(answer, repair, fix, target, budget)
        code, message = _cause(fix)
        message += f" {_tell(stray, fix)}" if stray else ""
        findings.append(named(code, message, _lines(reading, fix)))
        slips.append(fix)
        strays += [stray] if stray else []
    return [*findings, *_marked_diagram(answer, slips, strays[0] if strays else None)]


def corrections(reading: AutomatonReading, mending: Mending) -> Finding:
    fixes = mending.repair.corrections
    outcome = "your automaton is proved to accept exactly the right words"
    outcome += "" if mending.mends_form else ", though its form still needs work"
    lines = {line for fix in fixes for line in _lines(reading, fix)}
    return repair_finding([_instruction(fix) for fix in fixes], outcome, sorted(lines))


def _instruction(fix: Correction) -> str:
    removed, added = ([_quoted(part) for part in parts] for parts in (fix.removed, fix.added))
    match fix.kind:
        case "redirect" | "relabel":
            return f"Change {removed[0]} to {added[0]}."
        case "add":
            return f"Add the transition {added[0]}."
        case "remove":
            return f"Remove the transition {removed[0]}."
        case "acceptance":
            return f"Make {added[0]} accepting." if added else f"Make {removed[0]} non-accepting."
        case "start" if removed and added:
            return f"Start in {added[0]}, not in {removed[0]}."
        case "start":
            return f"Make {added[0]} a start state too." if added else f"Do not start in {removed[0]}."
        case "rename":
            return f"Write {in_backticks(fix.states[1])} for {in_backticks(fix.states[0])}."
        case "remove-state":
            return f"Remove the state {in_backticks(fix.states[0])}."
    edges = [_quoted(part) for part in fix.added if isinstance(part, Transition)]
    state = "an accepting state" if len(edges) < len(fix.added) else "a non-accepting state"
    return f"Add {state} {in_backticks(fix.states[0])}{f', with {listed(edges)}' if edges else ''}."


def _cause(fix: Correction) -> tuple[str, str]:
    """The mistake's code, and a sentence that says where it is but not what to write."""
    if fix.kind == "add-state":
        return (
            "missing-state",
            "Your automaton has too few states for what it must remember.",
        )
    if fix.kind == "rename":
        return (
            "typo",
            f"{in_backticks(fix.states[0])} seems to be another of your states, spelled differently.",
        )
    if fix.kind == "start":
        return "wrong-start", "Your automaton does not start where it should."
    part = (*fix.removed, *fix.added)[0]
    if isinstance(part, Flag):
        fault = "accepts, but should not" if fix.removed else "should accept, but does not"
        return "wrong-acceptance", f"The state {_quoted(part)} {fault}."
    if fix.removed:
        return "wrong-transition", f"The transition {_quoted(part)} is wrong."
    return "missing-transition", f"A transition out of {in_backticks(part.source)} is missing."


def _stray(
    answer: Automaton, repair: AutomatonRepair, fix: Correction, target: Target, budget: Budget
) -> _Stray | None:
    """Find a word that is wrong with this slip alone, and on whose path no other slip comes first."""
    if fix.states or fix.kind == "start":
        return None
    alone = corrected(answer, (other for other in repair.corrections if other != fix))
    difference = target.difference(alone, budget)
    changed = {part for other in repair.corrections for part in (*other.removed, *other.added)}
    for word, is_extra in ((difference.extra, True), (difference.missing, False)):
        if word is None or (own := run(answer, word, budget)).accepted != is_extra:
            continue
        found = own if is_extra else run(repair.result, word, budget)
        last = found.path[-1].target if found.path else found.start
        parts = [Flag("start", found.start), *found.path, Flag("accepting", last)]
        first = next((index for index, part in enumerate(parts) if part in changed), 0)
        if 0 < first <= MAX_PATH_SHOWN and parts[first] in (*fix.removed, *fix.added):
            return _Stray(word, is_extra, found.start, found.path[: first - 1])
    return None


def _tell(stray: _Stray, fix: Correction) -> str:
    verdict = f"{quoted_word(stray.word)} is wrongly {'accepted' if stray.is_extra else 'rejected'}"
    path = in_backticks(write_path(stray.start, stray.path))
    if fix.kind == "acceptance":
        return f"That is why {verdict}: its run {f'{path} ' * bool(stray.path)}ends there."
    if not stray.path:
        return f"That is why {verdict}: its run goes astray at the first step."
    return f"That is why {verdict}: its run is right as far as {path}, and goes astray at the next step."


def _marked_diagram(answer: Automaton, slips: list[Correction], stray: _Stray | None) -> Iterator[Finding]:
    edges: list[Transition] = []
    states: list[State] = []
    for fix in slips:
        part = (*fix.removed, *fix.added, None)[0]
        if fix.kind == "start":
            states += answer.starts
        elif fix.kind == "rename":
            states.append(fix.states[0])
        elif isinstance(part, Transition) and fix.removed:
            edges.append(part)
        elif part and fix.kind != "add-state":
            states.append(states_of(part)[0])
    if (edges or states) and len(answer.states) + len(answer.transitions) <= MAX_DRAWN:
        message = "Your automaton, with ✗ at each place named."
        if stray and stray.path:
            message += f" The run on {quoted_word(stray.word)} is traced as far as it is right."
        diagram = diagram_of(answer, wrong=edges, wrong_states=states, run=stray.path if stray else ())
        yield Finding(code="marked-answer", level="location", message=message, exhibits=[diagram])


def _lines(reading: AutomatonReading, fix: Correction) -> list[int]:
    edges = (part for part in fix.removed if isinstance(part, Transition))
    return sorted({reading.lines[edge] for edge in edges if edge in reading.lines})


def _quoted(part: Part) -> str:
    return in_backticks(part.state if isinstance(part, Flag) else write_transition(part))
