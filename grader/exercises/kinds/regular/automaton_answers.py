"""Answers that are DFAs, NFAs or transition graphs."""

from dataclasses import dataclass, replace

from grader.exercises.assignment import Preview, Task
from grader.exercises.kinds.regular.answers import Answers
from grader.exercises.kinds.regular.demands import Demands
from grader.exercises.kinds.regular.evidence import automaton_findings, tell_run
from grader.exercises.kinds.regular.marking import AnswerAutomaton, difference_from, report_on
from grader.exercises.kinds.regular.showing import braced, exhibits_of, size_in_words
from grader.exercises.kinds.regular.working import Working
from grader.exercises.reading_warnings import as_findings, as_sentences
from grader.exercises.report import Report
from grader.exercises.wording import spelled
from grader.formal.budget import BudgetSpentError
from grader.formal.regular.automata import Automaton, reachable_states
from grader.notation.errors import NotationError
from grader.notation.machines.reading import read_automaton
from grader.notation.machines.results import AutomatonReading
from grader.notation.machines.writing import write_automaton


@dataclass(frozen=True)
class AutomatonAnswers(Answers):
    demands: Demands

    def task(self, statement: str) -> Task:
        return Task(
            statement=statement,
            rules=self.demands.rules(),
            input="automaton",
            hint="Name the start and the final states, then write a transition a line, "
            "or upload a JFLAP file.",
            example="start: p\nfinal: q\np -x-> q\np -y-> p\nq -x,y-> q",
            buttons=["→"] if self.demands.answer == "dfa" else ["→", "ε"],
        )

    def mark(self, answer: str) -> Report:
        reading = read_automaton(answer, self.alphabet)
        written = self._with_faults(reading)
        difference = difference_from(self.reference, reading.automaton)
        findings = as_findings(self.with_foreign_symbols(reading.warnings, reading.automaton))
        findings += automaton_findings(reading, self.reference, difference)
        return report_on(written, self.reference, self.alphabet, difference, findings)

    def preview(self, answer: str) -> Preview:
        reading = read_automaton(answer, self.alphabet)
        draft = reading.automaton
        warnings = as_sentences(self.with_foreign_symbols(reading.warnings, draft))
        reached = set(reachable_states(draft))
        if apart := [state for state in draft.states if state not in reached]:
            warnings.append(f"No path leads from the start to {braced(apart[:10])}.")
        return Preview(summary=f"{size_in_words(draft)}.", warnings=warnings, exhibits=exhibits_of(draft))

    def try_word(self, answer: str, text: str) -> Preview:
        word, found = self.run_on(read_automaton(answer, self.alphabet).automaton, text)
        verb = "accepts" if found.accepted else "rejects"
        return Preview(summary=f"Your automaton {verb} {spelled(word)}. {tell_run(found, word)}")

    def solve(self, working: Working) -> str:
        if self.demands.answer == "dfa":
            return write_automaton(working.to_dfa(self.alphabet))
        return write_automaton(working.to_nfa() if self.demands.answer == "nfa" else working.automaton)

    def _with_faults(self, reading: AutomatonReading) -> AnswerAutomaton:
        try:
            violations = self.demands.violations(reading)
        except BudgetSpentError as error:
            raise NotationError(
                "The automaton is too large to test for minimality. Find a smaller one."
            ) from error
        written = AnswerAutomaton("automaton", "accept", reading.automaton, violations)
        if not violations:
            return written
        return replace(written, form_work_done=self._work_done(reading.automaton, len(violations)))

    def _work_done(self, answer: Automaton, faults: int) -> float:
        """The share of the work on the form that is done.

        If a shown automaton has faults, it is the share of them that are gone. Otherwise it goes by the share
        of the answer's transitions that have no fault.
        """
        if isinstance(self.given, Automaton) and not self.hidden:
            try:
                before = len(self.demands.violations(AutomatonReading(self.given)))
            except BudgetSpentError:
                return 0
            if before:
                return max(0, 1 - faults / before)
        # Halved, since one nondeterministic transition can save all the work of building a DFA.
        return max(0, 1 - faults / max(1, len(answer.transitions))) / 2
