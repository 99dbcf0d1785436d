"""Answers that are DFAs, NFAs or transition graphs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.exercises.assignment import AssignmentError, Preview, Task
from grader.exercises.automata.answers import Answers
from grader.exercises.automata.automaton_credit import AutomatonCredit
from grader.exercises.automata.automaton_feedback import causes, corrections
from grader.exercises.automata.demands import Demands
from grader.exercises.automata.evidence import (
    automaton_findings,
    automaton_hints,
    lines_of_extra_word,
    tell_run,
)
from grader.exercises.automata.marking import AnswerAutomaton, difference_from, is_near, report_on
from grader.exercises.automata.showing import braced, exhibits_of, size_in_words
from grader.exercises.automata.working import Working
from grader.exercises.credit import SampleMark, for_guess, samples_by_corrections
from grader.exercises.machine_rules import MachineRules
from grader.exercises.reading_warnings import as_findings, as_sentences
from grader.exercises.report import Report, Violation
from grader.exercises.wording import spelled
from grader.formal.budget import BudgetSpentError
from grader.formal.regular.automata import Automaton, reachable_states
from grader.formal.regular.automaton_comparison import Difference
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
            buttons=["→", "ε"] if self.demands.answer != "dfa" and self.demands.epsilon_moves else ["→"],
            machine=MachineRules(
                sort="finite",
                alphabet=list(self.alphabet),
                deterministic=self.demands.answer == "dfa",
                epsilon_moves=self.demands.answer != "dfa" and self.demands.epsilon_moves,
                several_starts=self.demands.answer == "transition-graph" or self.demands.several_starts,
                word_edges=self.demands.answer == "transition-graph" or self.demands.word_edges,
            ),
        )

    def mark(self, answer: str) -> Report:
        reading = read_automaton(answer, self.alphabet)
        return self._report(reading, difference_from(self.reference, reading.automaton))

    def _report(self, reading: AutomatonReading, difference: Difference) -> Report:
        written = self.with_faults(reading)
        findings = as_findings(self.with_foreign_symbols(reading.warnings, reading.automaton))
        evidence = list(automaton_findings(reading.automaton, difference))
        if not written.is_incorrect(difference):
            return report_on(written, difference, findings + evidence)
        credit, mending = self._credit.of(reading.automaton, difference)
        if mending and self.target:
            repair = corrections(reading, mending)
            if not difference.equal and is_near(mending.slips, mending.size):
                named = causes(reading, mending.repair, self.target)
                hints = automaton_hints(reading, self.reference, difference)
                findings += named or [hint for hint in hints if set(hint.lines) & set(repair.lines)]
            findings.append(repair)
        else:
            evidence += lines_of_extra_word(reading, difference)
        return report_on(written, difference, findings + evidence, credit)

    def sample_marks(self) -> list[SampleMark]:
        return samples_by_corrections(
            self._credit.usual_size, self.strictness, for_guess("accepts every word")
        )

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
        demands = self.demands
        if demands.answer == "dfa":
            working.to_dfa(self.alphabet)
        elif demands.answer == "nfa":
            working.to_nfa(epsilon_moves=demands.epsilon_moves)
        if demands.max_states and len(working.automaton.states) > demands.max_states and not demands.complete:
            working.to_fewer_states(stays_deterministic=demands.answer == "dfa")
        if demands.max_states and (count := len(working.automaton.states)) > demands.max_states:
            raise AssignmentError(
                f"max_states: the smallest automaton that grader found has {count} states. "
                "Raise the limit, or give your own model answer."
            )
        return write_automaton(working.automaton)

    def with_faults(self, reading: AutomatonReading, others: Sequence[Violation] = ()) -> AnswerAutomaton:
        try:
            violations = self.demands.violations(reading)
        except BudgetSpentError as error:
            raise NotationError(
                "The automaton is too large to test for minimality. Find a smaller one."
            ) from error
        return AnswerAutomaton("automaton", "accept", reading.automaton, [*violations, *others])

    @cached_property
    def _credit(self) -> AutomatonCredit:
        shown = self.given if isinstance(self.given, Automaton) and not self.hidden else None
        return AutomatonCredit(self.reference, self.target, shown, self.demands, self.strictness)
