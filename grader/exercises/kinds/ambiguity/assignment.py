"""The kind `ambiguity`: two derivations that give one word two parse trees."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import Literal

from pydantic import Field

from grader.exercises.assignment import AssignmentError, Concern, Preview, Task, WorkedStep
from grader.exercises.concerns import solution_concerns
from grader.exercises.credit import MOST_WITHOUT_REPAIR, Credit, for_errors, for_guess, held_to
from grader.exercises.exhibits import Exhibit
from grader.exercises.explanations.derivations import (
    derivation_exhibit,
    derivation_of,
    is_short,
    short_tree,
)
from grader.exercises.questions import derivation_checks
from grader.exercises.questions.derivation_progress import DerivationProgress, Errors, Forms, corrections
from grader.exercises.questions.marks import incorrect, repair_finding
from grader.exercises.questions.question import GUESS, ONE_SLIP, TWO_SLIPS, Question
from grader.exercises.report import Finding, Report
from grader.exercises.wording import counted, listed, spelled
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.examples import first_words_inside
from grader.formal.grammar import Grammar, Rule, Variable, Word
from grader.formal.parsing.ambiguity import find_ambiguity
from grader.formal.parsing.distance import Distances, has_two_trees
from grader.formal.parsing.rewriting import outlines
from grader.notation.answers.derivations import WrittenForm, read_derivations, symbols_of, write_derivation
from grader.notation.errors import NotationError
from grader.notation.grammars.writing import write_form

_ORDINALS = ("First", "Second")
_SEARCH_LENGTH = 16
_LONGEST_WORD_EXAMINED = 30
_MOST_READINGS = 32
_ENDING_BUDGET = 200_000


class AmbiguityAssignment(Question):
    """Show that a grammar is ambiguous, with two different derivations of one word."""

    order: Literal["leftmost", "rightmost"] = Field("leftmost", description="The order of both derivations.")
    solution: str | None = Field(
        None,
        description="A model answer. It is needed only where the search finds no word with two trees.",
        json_schema_extra={"format": "multiline"},
    )

    def task(self) -> Task:
        return Task(
            statement=self.prompt or "Show that this grammar is ambiguous.",
            rules=[
                f"Give two different {self.order} derivations of one word of your choice.",
                derivation_checks.order_rule(self.order),
            ],
            exhibits=[self.shown_exhibit()],
            input="lines",
            hint="Write each derivation on a line of its own, with => between the forms.",
            example="X => pY => pq\nX => Zq => pq",
            buttons=derivation_checks.BUTTONS,
        )

    def _read(self, answer: str) -> list[list[WrittenForm]]:
        written = read_derivations(answer, self.shown, self.order)
        if len(written) > 2:
            raise NotationError("A third derivation seems to begin here. Give just two.", written[2][0].line)
        return written

    def preview(self, answer: str) -> Preview:
        both = [symbols_of(written) for written in self._read(answer)]
        exhibits, warnings = [], []
        for ordinal, forms in zip(_ORDINALS, both, strict=False):
            trees, notes = derivation_checks.drawn_tree(
                self.shown, forms, self.order, f"{ordinal} derivation"
            )
            exhibits += trees
            warnings += [f"{ordinal} derivation: {note}" for note in notes]
        endings = listed([derivation_checks.in_quotes(forms[-1]) for forms in both])
        summary = f"{counted(len(both), 'derivation')}, ending in {endings}."
        return Preview(summary=summary, warnings=warnings, exhibits=exhibits)

    def mark(self, answer: str) -> Report:
        findings, complete, both = [], [], self._read(answer)
        for ordinal, written in zip(_ORDINALS, both, strict=False):
            forms = symbols_of(written)
            misstep = derivation_checks.first_invalid(self.shown, forms, self.order)
            misstep = misstep or derivation_checks.unfinished(forms)
            if misstep is None:
                complete.append(forms)
                misstep = derivation_checks.first_out_of_order(self.shown, forms, self.order)
            if misstep:
                findings.append(
                    derivation_checks.misstep_finding(misstep, written, f"{ordinal} derivation: ")
                )
        if len(complete) == 2:
            findings = self._comparison(*complete) + findings
        elif not findings:
            findings = [_fault("one-derivation", "There is only one derivation. Two are needed.")]
        if findings:
            return self._incorrect(findings, [symbols_of(written) for written in both], complete)
        summary = f"There are two parse trees for {spelled(_word(complete[0]))}, so the grammar is ambiguous."
        return Report(verdict="correct", score=1, summary=summary)

    def _comparison(self, first: Forms, second: Forms) -> list[Finding]:
        if first[-1] != second[-1]:
            words = f"{spelled(_word(first))} and {spelled(_word(second))}"
            return [_fault("different-words", f"The derivations end in different words, {words}.")]
        if first == second:
            return [_fault("same-derivation", "The two derivations are the same.")]
        if self._share_a_tree(first, second):
            message = "The two derivations are one parse tree in two orders, which is not ambiguity."
            tree = derivation_checks.drawn_tree(self.shown, first, self.order)[0]
            return [Finding(code="same-tree", level="counterexamples", message=message, exhibits=tree)]
        return []

    def _share_a_tree(self, first: Forms, second: Forms) -> bool:
        """Whether two different derivations have one tree. That can happen only if one is out of order."""
        if not any(
            derivation_checks.first_out_of_order(self.shown, forms, self.order) for forms in (first, second)
        ):
            return False
        trees = set(islice(outlines(self.shown, first), _MOST_READINGS))
        return not trees.isdisjoint(islice(outlines(self.shown, second), _MOST_READINGS))

    def _incorrect(self, findings: list[Finding], both: Sequence[Forms], complete: Sequence[Forms]) -> Report:
        """Report on a faulty answer. It earns credit only if it is about a word that has two trees."""
        endings = [_word(forms) for forms in both if not derivation_checks.unfinished(forms)]
        endings = endings or self._shortest_endings([forms[-1] for forms in both])
        words = dict.fromkeys(word for word in endings if len(word) <= _LONGEST_WORD_EXAMINED)
        is_ambiguous = {word: self._has_two_trees(word) for word in words}
        hopeless = [
            Finding(code="one-tree", level="location", message=f"There is just one tree for {spelled(word)}.")
            for word, ambiguous in is_ambiguous.items()
            if ambiguous is False
        ]
        is_one_tree = any(finding.code in ("same-tree", "same-derivation") for finding in findings)
        options = []
        for word in filter(is_ambiguous.get, words):
            progress = DerivationProgress(self.shown, Distances(self.shown, word), self.order)
            if not is_one_tree and (two := self._two_trees(progress, both, len(complete) == 2)):
                options.append(two)
            elif sound := [forms for forms in complete if forms[-1] == word]:
                options.append(self._one_tree(progress, sound[0]))
        credit, repair = max(options, key=lambda option: option[0].percent) if options else self._no_tree()
        return incorrect(findings[0].message, credit, [*findings, *hopeless, *repair])

    def _shortest_endings(self, forms: Forms) -> list[Word]:
        """The words that unfinished derivations were nearest to."""
        start, budget = Variable(" "), Budget(_ENDING_BUDGET)  # No grammar can name this variable.
        endings = []
        with suppress(BudgetSpentError):
            for form in forms:
                grammar = Grammar(start, (Rule(start, form), *self.shown.rules))
                endings += first_words_inside(grammar, 1, _LONGEST_WORD_EXAMINED, budget)
        return endings

    def _two_trees(
        self, progress: DerivationProgress, both: Sequence[Forms], are_complete: bool
    ) -> tuple[Credit, list[Finding]] | None:
        """The mark for two derivations that show two trees but for some errors."""
        errors = [
            found for forms in both if (found := progress.errors(forms)) and not found.is_mostly_missing
        ]
        mended = [right for forms in both if (right := progress.mended(forms))]
        if len(errors) < 2 or len(mended) < 2:
            return None
        summed = Errors(*map(sum, zip(*errors, strict=True)))
        if mended[0] == mended[1] and (other := progress.another(mended[0])):
            mended[1] = other
        # The second tree must be the student's own, not one that mending happens to find.
        are_own = all(set(both[n]) & set(mended[n]) - set(mended[1 - n]) for n in (0, 1))
        if not (are_own or (are_complete and not summed.faulty)):
            return None
        facts = f"The two trees take {summed.needed} steps, and your derivations have {summed.described}"
        sentences = [
            f"{ordinal} derivation: {clause}."
            for ordinal, forms, right in zip(_ORDINALS, both, mended, strict=True)
            for clause in corrections(forms, right)
        ]
        repair = repair_finding(sentences, exhibits=[derivation_exhibit(forms) for forms in mended])
        return for_errors(summed.total, summed.needed, facts, self.strictness), [repair]

    def _one_tree(self, progress: DerivationProgress, forms: Forms) -> tuple[Credit, list[Finding]]:
        credit = for_errors(1, 2, "Your word has two parse trees, and you show one of them", self.strictness)
        credit = held_to(credit, MOST_WITHOUT_REPAIR, "an answer without a second tree")
        first = progress.mended(forms)
        second = progress.another(first) if first else None
        if not first or not second:
            return credit, []
        sentence = f"Keep {spelled(_word(forms))}, and derive it in these two ways."
        return credit, [repair_finding([sentence], exhibits=[*map(derivation_exhibit, (first, second))])]

    def _no_tree(self) -> tuple[Credit, list[Finding]]:
        credit = for_guess("does not derive, step by step, a word known to have two parse trees")
        try:
            model = self.model
        except AssignmentError:
            return credit, []
        sentence = f"Take {spelled(_word(model[0]))}, and derive it in these two ways."
        return credit, [repair_finding([sentence], exhibits=[*map(derivation_exhibit, model)])]

    def _has_two_trees(self, word: Word) -> bool | None:
        tree = short_tree(self.shown, word)
        with suppress(BudgetSpentError):
            return has_two_trees(self.shown, derivation_of(tree, "leftmost")) if tree else None
        return None

    @cached_property
    def model(self) -> Sequence[Forms]:
        if self.solution:
            try:
                return [symbols_of(written) for written in self._read(self.solution)]
            except NotationError as error:
                raise AssignmentError(f"solution: {error}") from error
        found = find_ambiguity(self.shown, _SEARCH_LENGTH)
        if found.word is None:
            raise AssignmentError(
                f"No word up to length {found.checked_length} has two parse trees. If a longer one has, "
                "give its two derivations with the key solution."
            )
        if found.trees is None or not all(map(is_short, found.trees)):
            raise AssignmentError(f"The trees of {spelled(found.word)} are too large to write out.")
        return [derivation_of(tree, self.order) for tree in found.trees]

    def solve(self) -> str:
        return "\n".join(map(write_derivation, self.model))

    def sample_answers(self) -> dict[str, str]:
        """A slip skips the last form before the word, as an earlier one may be what tells the trees apart."""
        whole = [write_derivation(forms) for forms in self.model]
        slipped = [write_derivation([*forms[:-2], forms[-1]]) for forms in self.model]
        jump = write_derivation([self.model[0][0], self.model[0][-1]])
        samples = {ONE_SLIP: [slipped[0], whole[-1]], TWO_SLIPS: slipped, GUESS: [jump, jump]}
        return {name: "\n".join(lines) for name, lines in samples.items()}

    def working(self) -> list[WorkedStep]:
        trees: list[Exhibit] = []
        for ordinal, forms in zip(_ORDINALS, self.model, strict=False):
            trees += derivation_checks.drawn_tree(self.shown, forms, self.order, f"{ordinal} tree")[0]
        return [
            WorkedStep(
                title=f"Two parse trees of {write_form(self.model[0][-1])}",
                explanation="They have the same leaves, but somewhere a different rule or split.",
                exhibits=trees,
            ),
            WorkedStep(
                title=f"Their {self.order} derivations",
                explanation=f"Each tree has exactly one {self.order} derivation, so the two differ.",
                exhibits=[derivation_exhibit(forms) for forms in self.model],
            ),
        ]

    def own_concerns(self) -> list[Concern]:
        return solution_concerns(self, supplied=bool(self.solution))


def _word(forms: Forms) -> Word:
    return tuple(symbol for symbol in forms[-1] if isinstance(symbol, str))


def _fault(code: str, message: str) -> Finding:
    return Finding(code=code, level="counterexamples", message=message)
