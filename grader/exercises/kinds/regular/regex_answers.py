"""Answers that are regular expressions."""

from grader.exercises.assignment import Preview, Task
from grader.exercises.kinds.regular.answers import Answers
from grader.exercises.kinds.regular.evidence import regex_findings
from grader.exercises.kinds.regular.marking import AnswerAutomaton, difference_from, report_on
from grader.exercises.kinds.regular.showing import exhibits_of
from grader.exercises.kinds.regular.working import Working
from grader.exercises.reading_warnings import as_findings, as_sentences
from grader.exercises.report import Report
from grader.exercises.wording import spelled
from grader.formal.regular.regex import automaton_of_regex
from grader.notation.expressions.reading import read_regex
from grader.notation.expressions.writing import write_regex


class RegexAnswers(Answers):
    def task(self, statement: str) -> Task:
        rules = ["Both | and a + between two parts are union. Star binds tightest, then concatenation."]
        if any(terminal in "+|*()" for terminal in self.alphabet):
            rules.append("Put a symbol that is also an operator in quotation marks, as in '+'.")
        return Task(
            statement=statement,
            rules=rules,
            input="regex",
            hint="Write the expression on one line, with ε for the empty word, or upload a JFLAP file.",
            example="(x+yz)*x + ε",
            buttons=["ε", "∅", "+", "*", "(", ")"],
        )

    def mark(self, answer: str) -> Report:
        reading = read_regex(answer, self.alphabet)
        written = AnswerAutomaton("expression", "match", automaton_of_regex(reading.regex))
        difference = difference_from(self.reference, written.automaton)
        findings = as_findings(self.with_foreign_symbols(reading.warnings, written.automaton))
        findings += regex_findings(reading.regex, difference)
        return report_on(written, self.reference, self.alphabet, difference, findings)

    def preview(self, answer: str) -> Preview:
        reading = read_regex(answer, self.alphabet)
        warnings = self.with_foreign_symbols(reading.warnings, automaton_of_regex(reading.regex))
        return Preview(
            summary="A regular expression.",
            warnings=as_sentences(warnings),
            exhibits=exhibits_of(reading.regex, "Read as"),
        )

    def try_word(self, answer: str, text: str) -> Preview:
        word, found = self.run_on(automaton_of_regex(read_regex(answer, self.alphabet).regex), text)
        verb = "matches" if found.accepted else "does not match"
        return Preview(summary=f"Your expression {verb} {spelled(word)}.")

    def solve(self, working: Working) -> str:
        return write_regex(working.to_regex())
