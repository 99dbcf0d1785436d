"""Answers that are DFAs made by a given construction. Each step is checked on the student's own states."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from grader.exercises import credit
from grader.exercises.assignment import Preview, Task
from grader.exercises.automata.automaton_answers import AutomatonAnswers
from grader.exercises.automata.constructions import Construction, Members
from grader.exercises.automata.marking import difference_from, repair_finding, report_on
from grader.exercises.automata.showing import braced, exhibits_of
from grader.exercises.automata.working import Working
from grader.exercises.credit import Credit, SampleMark
from grader.exercises.report import Report, Violation
from grader.exercises.wording import counted
from grader.formal.budget import BudgetSpentError
from grader.formal.regular.automata import Automaton, State, reachable_states
from grader.notation.errors import NotationError
from grader.notation.machines.reading import read_automaton
from grader.notation.machines.results import AutomatonReading
from grader.notation.machines.writing import write_transition

_MOST_CORRECTIONS_LISTED = 8
# The share of the work that the right language stands for, when the construction was not followed.
_LANGUAGE_ALONE = 50


Naming = dict[State, Members | None]
"""What each state of an answer stands for, if its name says."""


class WrongStep(NamedTuple):
    violation: Violation
    correction: str


@dataclass(frozen=True)
class ConstructionAnswers(AutomatonAnswers):
    construction: Callable[[], Construction]
    """Makes one with a fresh budget, so that no answer's report depends on those before it."""

    def task(self, statement: str) -> Task:
        task, construction = super().task(statement), self.construction()
        first, second = ("{p}", "{p,q}") if construction.method == "subset" else ("(p,r)", "(q,r)")
        return task.model_copy(
            update={
                "rules": [construction.rule, *task.rules],
                "example": f"start: {first}\nfinal: {second}\n{first} -x-> {second}\n{second} -y-> {first}",
                "buttons": [*task.buttons, "∅"],
            }
        )

    def preview(self, answer: str) -> Preview:
        preview, construction = super().preview(answer), self.construction()
        namings = _namings(read_automaton(answer, self.alphabet), construction)
        if unnamed := min(([state for state in one if one[state] is None] for one in namings), key=len):
            warning = f"The names in {braced(unnamed[:10])} are not made of given states, as the task asks."
            return preview.model_copy(update={"warnings": [*preview.warnings, warning]})
        return preview

    def mark(self, answer: str) -> Report:
        reading, construction = read_automaton(answer, self.alphabet), self.construction()
        try:
            naming, wrong = min(
                (
                    (naming, list(_wrong_steps(reading, naming, construction, self.alphabet)))
                    for naming in _namings(reading, construction)
                ),
                key=lambda checked: len(checked[1]),
            )
            members = _closed(naming, construction)
        except BudgetSpentError as error:
            raise NotationError(
                "The automaton is too large to check. Leave out what cannot be reached."
            ) from error
        difference = difference_from(self.reference, reading.automaton)
        ordinary = self._report(reading, difference)
        if not wrong:
            return ordinary
        written = self.with_faults(reading, [step.violation for step in wrong])
        findings = [
            finding for finding in ordinary.findings if finding.level in ("verdict", "counterexamples")
        ]
        if len(wrong) <= _MOST_CORRECTIONS_LISTED:
            lines = sorted({step.violation.line for step in wrong if step.violation.line})
            outcome = "what you wrote follows the construction. Carry on from any new state"
            findings.append(repair_finding([step.correction for step in wrong], outcome, lines))
        earned = [self._credit_for_steps(reading.automaton, members, construction, len(written.violations))]
        if written.violations == [step.violation for step in wrong]:
            if difference.equal:
                earned.append(credit.for_form(_LANGUAGE_ALONE))
            elif ordinary.score_reason:
                by_language = Credit(credit.whole_percent(ordinary.score), ordinary.score_reason)
                earned.append(
                    credit.held_to(by_language, credit.MOST_WITHOUT_REPAIR, "a DFA that was made another way")
                )
        return report_on(written, difference, findings, max(earned, key=lambda one: one.percent))

    def sample_marks(self) -> list[SampleMark]:
        slips = [
            SampleMark(name, self._less(count)) for count, name in enumerate(("One slip", "Two slips"), 1)
        ]
        return [*slips, SampleMark("A guess", credit.for_guess("has no step of the construction right"))]

    def solve(self, working: Working) -> str:
        construction = self.construction()
        dfa = construction.dfa(self.alphabet)
        working.note(
            f"Apply the {construction.method} construction", construction.explanation, exhibits_of(dfa)
        )
        # `write_automaton` would put these names in quotes, which no student would.
        accepting = ", ".join(state for state in dfa.states if state in dfa.accepting) or "none"
        return "\n".join(
            [f"start: {dfa.starts[0]}", f"final: {accepting}", *map(write_transition, dfa.transitions)]
        )

    @cached_property
    def _steps(self) -> int:
        """The transitions that a model answer cannot do without."""
        try:
            edges = self.construction().dfa(self.alphabet).transitions
        except BudgetSpentError:
            return self._credit.usual_size
        return max(1, sum(edge.target != "∅" for edge in edges))

    def _less(self, count: int) -> Credit:
        facts = (
            f"Your DFA has {counted(count, 'error')} in {counted(self._steps, 'step')} of the construction"
        )
        return credit.for_errors(count, self._steps, facts, self.strictness)

    def _credit_for_steps(
        self, answer: Automaton, members: Naming, construction: Construction, errors: int
    ) -> Credit:
        """A step from a wrong state counts if it is right for that state. Work left undone is an error."""
        done = {
            (source, edge.label)
            for state in reachable_states(answer)
            for edge in answer.leaving[state]
            if (source := members[state]) and len(edge.label) == 1 and members[edge.target]
            if members[edge.target] == construction.step(source, edge.label[0])
        }
        if answer == self.given or not done:
            return credit.for_guess("has none of the construction's work done")
        return self._less(max(errors, self._steps - len(done)))


def _namings(reading: AutomatonReading, construction: Construction) -> list[Naming]:
    """Read the states by their names, and also by their labels, where JFLAP puts the sets."""
    answer = reading.automaton

    def members_of(state: State, name: str) -> Members | None:
        is_trap = all(edge.target == state for edge in answer.leaving[state]) and (
            (state in answer.accepting) == construction.accepts(frozenset())
        )
        members = construction.members_of(name)
        return frozenset() if members is None and is_trap and construction.method == "subset" else members

    return [
        {state: members_of(state, names.get(state, state)) for state in answer.states}
        for names in ([{}, reading.labels] if reading.labels else [{}])
    ]


def _closed(naming: Naming, construction: Construction) -> Naming:
    """A set stands for its ε-closure, since textbooks differ on when that is taken."""
    return {state: named and construction.subsets.closure(named) for state, named in naming.items()}


def _wrong_steps(
    reading: AutomatonReading,
    naming: Naming,
    construction: Construction,
    alphabet: tuple[str, ...],
) -> Iterator[WrongStep]:
    answer, name = reading.automaton, construction.name
    members, reached = _closed(naming, construction), set(reachable_states(answer))

    def wrong(rule: str, line: int | None, message: str, correction: str) -> WrongStep:
        return WrongStep(
            Violation(form=construction.method, line=line, rule=rule, message=message), correction
        )

    for start in answer.starts[:1]:
        if members[start] not in (None, construction.subsets.start):
            correction = f"Start in {name(construction.subsets.start)}."
            yield wrong(f"start: {start}", None, "The construction starts in another state.", correction)

    def steps_from(state: State, source: Members, line: int | None) -> Iterator[WrongStep]:
        if construction.accepts(source) != (state in answer.accepting):
            should = "should" if construction.accepts(source) else "should not"
            yield wrong(state, line, f"{state} {should} accept.", f"Switch whether {state} accepts.")
        for terminal in alphabet:
            target = construction.step(source, terminal)
            written = [edge for edge in answer.leaving[state] if edge.label == (terminal,)]
            if (target or construction.accepts(target)) and not written:
                correction = f"Add {state} -{terminal}-> {name(target)}."
                yield wrong(state, line, f"{state} lacks its transition for {terminal}.", correction)
            elif written and all(members[edge.target] not in (None, target) for edge in written):
                message = f"In the construction, {terminal} leads from {state} to another state."
                correction = f"Lead {terminal} from {state} to {name(target)}."
                yield wrong(write_transition(written[0]), reading.lines.get(written[0]), message, correction)

    for state, source in members.items():
        line = next((reading.lines.get(edge) for edge in answer.leaving[state]), None)
        if source is None:
            message = f"{state} is no state of the {construction.method} construction."
            yield wrong(state, line, message, f"Name {state} by the given states that it stands for.")
        else:
            # Sipser's DFA has every set, and steps from one that no word leads to without closing it first.
            sources = [source] if state in reached else [source, naming[state] or source]
            yield from min((list(steps_from(state, one, line)) for one in sources), key=len)
