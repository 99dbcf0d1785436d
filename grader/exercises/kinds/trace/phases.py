"""The task of listing the phases of an exhaustive search, and its marking."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.exercises.assignment import Preview, Task, WorkedStep
from grader.exercises.credit import Credit, SampleMark, Strictness, for_errors, for_guess, held_to
from grader.exercises.exhibits import GrammarExhibit, TableExhibit
from grader.exercises.kinds.trace.tracing import Tracing, sample_marks
from grader.exercises.questions.marks import incorrect, repair_finding
from grader.exercises.report import Finding, Report
from grader.exercises.wording import counted, in_backticks, listed, spelled
from grader.formal.grammar import SententialForm
from grader.formal.parsing.exhaustive_search import ExhaustiveSearch
from grader.notation.grammars.writing import write_form
from grader.notation.traces.phases import Phase, read_phases, write_phases

MAX_FORMS_ASKED, MAX_PHASES_ASKED = 150, 30
_MOST_FINDINGS, _MOST_SHOWN = 8, 6
_GUESS = for_guess("has none of the forms of the search")


class _PhaseErrors(NamedTuple):
    """The fresh errors of one phase: those that the student's own previous phase does not explain."""

    number: int
    line: int | None
    """None if the phase is not given."""
    due: int
    lacking: list[SententialForm]
    invented: list[SententialForm]

    @property
    def cost(self) -> int:
        """A miscopied form is one error, though it is both lacking and invented."""
        return max(len(self.lacking), len(self.invented))


class PhaseTracing(Tracing):
    """With `phases`, so many are enough."""

    def __init__(self, search: ExhaustiveSearch, phases: int | None) -> None:
        self._search, self._phases = search, phases
        self._model: list[list[SententialForm]] = []
        forms: list[SententialForm] = [(search.grammar.start,)]
        while not self._model or not self._is_last(len(self._model), forms):
            self._model.append(forms := search.next_phase(forms))
            if sum(map(len, self._model)) > MAX_FORMS_ASKED or len(self._model) > MAX_PHASES_ASKED:
                raise ValueError(
                    f"word: the search for it takes over {MAX_FORMS_ASKED} forms or {MAX_PHASES_ASKED} "
                    "phases. "
                    "Choose a shorter word, or ask for the first phases with `steps`."
                )

    def _is_last(self, number: int, forms: Sequence[SententialForm]) -> bool:
        return number == self._phases or self._search.word in forms or not forms

    def task(self) -> Task:
        search = self._search
        rules = [
            "Phase 1 has the forms that one step makes of the start variable. Each later phase has all those "
            "that one step makes of the forms in the phase before. A step replaces the leftmost variable."
        ]
        if search.prunes:
            size = "more symbols" if search.never_shrinks else "more terminals"
            rules.append(
                "Drop a form if it is another word, if the terminals before its first variable do not "
                "begin the "
                f"word, or if it has {size} than the word. Keep all others. "
                "It is no error to list a dropped form."
            )
        limit = f", or after phase {self._phases}" if self._phases else ""
        rules.append(f"Stop after the phase that has the word, or in which no form is left{limit}.")
        return Task(
            statement="Parse the word below by exhaustive search, "
            "and list the sentential forms of each phase.",
            rules=rules,
            exhibits=[GrammarExhibit.of(search.grammar)],
            input="trace",
            hint="Write a line for each phase, with commas between its forms.",
            example="Phase 1: xY, YY\nPhase 2: xy, yY",
            buttons=["ε"],
        )

    def preview(self, answer: str) -> Preview:
        phases = read_phases(answer, self._search.grammar)
        rows = [
            [str(number), ", ".join(map(write_form, phase.value)) or "none"]
            for number, phase in enumerate(phases, 1)
        ]
        summary = (
            f"{counted(len(phases), 'phase')}, with {counted(sum(len(p.value) for p in phases), 'form')}."
        )
        return Preview(summary=summary, exhibits=[TableExhibit(header=["Phase", "Forms"], rows=rows)])

    def mark(self, answer: str, strictness: Strictness) -> Report:
        phases = read_phases(answer, self._search.grammar)
        checked = list(self._checked(phases))
        if not (faulty := [phase for phase in checked if phase.cost]):
            return Report(
                verdict="correct",
                score=1,
                summary=f"Your search for {spelled(self._search.word)} is correct.",
            )
        findings = [
            Finding(
                code="wrong-phase" if phase.line else "stops-early",
                level="location" if index else "counterexamples",
                message=_fault(phase),
                lines=[phase.line or phases[-1].line],
            )
            for index, phase in enumerate(faulty[:_MOST_FINDINGS])
            if phase.line or not index
        ]
        findings.append(repair_finding(_remedies(faulty[0]), findings[0].lines))
        return incorrect(
            _fault(faulty[0]).replace("`", ""), self._credit(phases, checked, strictness), findings
        )

    def _checked(self, phases: Sequence[Phase]) -> Iterator[_PhaseErrors]:
        search = self._search
        before: Sequence[SententialForm] = [(search.grammar.start,)]
        followed = before  # Those whose successors are due. An invented form may be given up.
        meant: list[SententialForm] = []
        for number, (forms, line) in enumerate(phases, 1):
            possible = search.successors([*before, *meant])
            due = search.next_phase(followed) if number <= len(self._model) else []
            meant = [form for form in due if form not in forms]
            yield _PhaseErrors(
                number, line, len(due), meant, [form for form in forms if form not in possible]
            )
            before, followed = forms, search.kept(form for form in forms if form in possible)
        if self._is_last(len(phases), followed):
            return
        for number, rest in enumerate(self._model[len(phases) :], len(phases) + 1):
            yield _PhaseErrors(number, None, len(rest), rest, [])

    def _credit(
        self, phases: Sequence[Phase], checked: Sequence[_PhaseErrors], strictness: Strictness
    ) -> Credit:
        right = sum(
            len(set(model) & set(phase.value)) for model, phase in zip(self._model, phases, strict=False)
        )
        if not right:
            return _GUESS
        parts, credit = self._size, self._for_errors(sum(phase.cost for phase in checked), strictness)
        if 2 * right < parts:  # Or leaving out a form early on would save most of the work.
            return held_to(credit, 100 * right // parts, f"an answer with only {right} of those forms")
        return credit

    @property
    def _size(self) -> int:
        return sum(map(len, self._model))

    def _for_errors(self, count: int, strictness: Strictness) -> Credit:
        facts = (
            f"The search has {counted(self._size, 'form')}, and your answer has {counted(count, 'error')} "
            "that no earlier one explains"
        )
        return for_errors(count, self._size, facts, strictness)

    def sample_marks(self, strictness: Strictness) -> list[SampleMark]:
        return sample_marks(self._size, lambda count: self._for_errors(count, strictness), _GUESS)

    def solve(self) -> str:
        return write_phases(self._model, self._search.grammar)

    def working(self) -> list[WorkedStep]:
        search, steps = self._search, []
        start: list[SententialForm] = [(search.grammar.start,)]
        for number, before in enumerate([start, *self._model[:-1]], 1):
            rows = [
                [write_form(form), write_form(new), self._fate(new)]
                for form in before
                for new in search.successors([form])
            ]
            steps.append(
                WorkedStep(
                    title=f"Phase {number}", exhibits=[TableExhibit(header=["From", "To", "Fate"], rows=rows)]
                )
            )
        return steps

    def _fate(self, form: SententialForm) -> str:
        if mismatch := self._search.mismatch(form):
            return f"dropped: {mismatch}"
        return "the word" if form == self._search.word else "kept"


def _fault(phase: _PhaseErrors) -> str:
    if phase.line is None:
        return f"Your phases are right, but the search is not over after phase {phase.number - 1}."
    if phase.invented:
        source = "the start variable" if phase.number == 1 else f"a form of phase {phase.number - 1}"
        return (
            f"Phase {phase.number} is wrong: no leftmost step makes {_quoted(phase.invented[:1])} of "
            f"{source}."
        )
    return f"Phase {phase.number} is wrong: it lacks {counted(len(phase.lacking), 'form')}."


def _remedies(phase: _PhaseErrors) -> list[str]:
    changes = (("Remove", phase.invented, "from"), ("Add", phase.lacking, "to"))
    return [
        f"{verb} {_quoted(forms)} {place} phase {phase.number}." for verb, forms, place in changes if forms
    ]


def _quoted(forms: Sequence[SententialForm]) -> str:
    more = [f"{len(forms) - _MOST_SHOWN} more"] * (len(forms) > _MOST_SHOWN)
    return listed([*(in_backticks(write_form(form)) for form in forms[:_MOST_SHOWN]), *more])
