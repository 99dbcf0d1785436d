"""The kind `closure`: build a grammar or an automaton from given ones."""

from functools import cached_property
from typing import Literal, Self, cast

from pydantic import Field, model_validator

from grader.exercises.as_drawn import as_drawn
from grader.exercises.assignment import Concern, Preview, Task, WorkedStep
from grader.exercises.automata.demands import Demands
from grader.exercises.automata.keys import Alphabet, AutomatonText
from grader.exercises.automata.showing import braced
from grader.exercises.concerns import idle_concerns, reading_concerns, solution_concerns
from grader.exercises.credit import SampleMark
from grader.exercises.exhibits import GrammarExhibit
from grader.exercises.grammars.answer import GrammarAnswer
from grader.exercises.grammars.marking import mark_grammar
from grader.exercises.keys import GrammarText
from grader.exercises.kinds.closure.findings import closure_findings, name_of
from grader.exercises.kinds.closure.on_automata import AutomatonClosure
from grader.exercises.report import Report
from grader.exercises.wording import listed, qualities
from grader.formal.grammar import Grammar
from grader.formal.regular.operations import AutomatonOperation
from grader.formal.transformations.closure import Construction, Operation, construct
from grader.notation.grammars.reading import read_grammar
from grader.notation.grammars.writing import write_symbol
from grader.notation.machines.reading import read_automaton

_STEPS: dict[Operation, tuple[str, str]] = {
    "union": ("Add a new start variable", "It chooses one of the old start variables."),
    "concatenation": ("Add a new start variable", "It derives the old start variables, one after the other."),
    "star": (
        "Add a new start variable",
        "It derives the old one any number of times. The old one will not do: it may be on a right side.",
    ),
    "reverse": ("Reverse every right side", "This mirrors every parse tree, and so every word."),
}
_GRAMMAR_KEYS = ("forms", "empty_word", "start_on_right", "length")
_AUTOMATON_KEYS = ("answer", "epsilon_moves", "several_starts", "method", "alphabet")


class ClosureAssignment(GrammarAnswer):
    """Build a grammar or an automaton for the union, star or the like of the languages of given ones."""

    grammars: list[GrammarText] = Field(
        [],
        max_length=9,
        description="The grammars that students are shown: one for star and reverse, otherwise two or more. "
        "They may use the same variable names.",
    )
    automata: list[AutomatonText] = Field(
        [],
        max_length=2,
        description="In place of grammars, the automata that students are shown: one for star, reverse and "
        "complement, otherwise two.",
    )
    operation: AutomatonOperation = Field(
        description="What is done to their languages. Intersection and complement are for automata."
    )
    answer: Literal["nfa", "dfa"] | None = Field(None, description="For automata: by default an NFA.")
    epsilon_moves: bool = Field(True, description="For an NFA: whether it may have ε-moves.")
    several_starts: bool = Field(False, description="For an NFA: whether it may have several start states.")
    method: Literal["product", "subset"] | None = Field(
        None,
        description="For a DFA: the construction whose states it must have. The product is for a union or an "
        "intersection, and subsets for a complement.",
    )
    alphabet: Alphabet = Field([], description="For automata: by default the symbols that they read.")

    @model_validator(mode="after")
    def _operation_has_its_operands(self) -> Self:
        if bool(self.grammars) == bool(self.automata):
            raise ValueError("give exactly one of the keys grammars and automata")
        key, one, count = (
            ("automata", "automaton", len(self.automata))
            if self.automata
            else ("grammars", "grammar", len(self.grammars))
        )
        for other in _GRAMMAR_KEYS if self.automata else _AUTOMATON_KEYS:
            if getattr(self, other) != type(self).model_fields[other].default:
                raise ValueError(f"{other} does not apply with {key}")
        if self.grammars and self.operation not in _STEPS:
            raise ValueError(f"operation: context-free languages are not closed under {self.operation}")
        takes_one = self.operation in ("star", "reverse", "complement")
        if takes_one != (count == 1):
            needed = f"one {one}" if takes_one else f"two {key}{' or more' * bool(self.grammars)}"
            raise ValueError(f"{key}: {self.operation} takes {needed}, not {count}")
        if self._on_automata:
            self._on_automata.check()
        return self

    @cached_property
    def _on_automata(self) -> AutomatonClosure | None:
        if not self.automata:
            return None
        operands = [read_automaton(text).automaton for text in self.automata]
        alphabet = {*self.alphabet, *(terminal for operand in operands for terminal in operand.alphabet)}
        if self.alphabet and (unlisted := sorted(alphabet.difference(self.alphabet))):
            raise ValueError(f"alphabet: the automata also use {braced(unlisted)}")
        answer = self.answer or ("dfa" if self.method else "nfa")
        if self.several_starts and answer == "dfa":
            raise ValueError("several_starts: a DFA has one start state")
        demands = Demands(
            answer,
            tuple(sorted(alphabet)),
            word_edges=answer == "nfa",
            complete=False,
            minimal=False,
            epsilon_moves=self.epsilon_moves,
            several_starts=self.several_starts,
        )
        return AutomatonClosure(operands, self.operation, demands, self.method, self.strictness)

    @property
    def _on_grammars(self) -> Operation:
        return cast("Operation", self.operation)

    @cached_property
    def given(self) -> tuple[Grammar, ...]:
        return tuple(read_grammar(text).grammar for text in self.grammars)

    @cached_property
    def _construction(self) -> Construction:
        return construct(self._on_grammars, self.given)

    @cached_property
    def reference(self) -> Grammar:
        return self._construction.grammar

    def statement(self) -> str:
        languages = [f"L(G_{number})" for number in range(1, len(self.given) + 1)]
        formula = {
            "union": r" \cup ".join(languages),
            "concatenation": r" \cdot ".join(languages),
            "star": "L(G)^*",
            "reverse": "L(G)^R",
        }[self.operation]
        name = "reversal" if self.operation == "reverse" else self.operation
        forms = f" that {qualities(self.standard.forms)}" if self.standard.forms else ""
        return f"For the {name} ${formula}$, give a grammar{forms}."

    def task(self) -> Task:
        if self._on_automata:
            task = self._on_automata.task(self.prompt)
            return task.model_copy(update={"exhibits": as_drawn(task.exhibits, *self.automata)})
        task = super().task()
        exhibits = [
            GrammarExhibit.of(grammar, name_of(i, self.given)) for i, grammar in enumerate(self.given)
        ]
        rules = ["Write the whole grammar, with every rule that you take from a given one.", *task.rules]
        return task.model_copy(update={"exhibits": exhibits, "rules": rules})

    def mark(self, answer: str) -> Report:
        if self._on_automata:
            return self._on_automata.mark(answer)
        reading = self.standard.read(answer)
        report = mark_grammar(reading, self.standard)
        findings = closure_findings(self._on_grammars, self.given, reading, report)
        return report.model_copy(update={"findings": findings})

    def preview(self, answer: str) -> Preview:
        return self._on_automata.answers.preview(answer) if self._on_automata else super().preview(answer)

    def try_word(self, answer: str, word: str) -> Preview:
        return (
            self._on_automata.answers.try_word(answer, word)
            if self._on_automata
            else super().try_word(answer, word)
        )

    def sample_marks(self) -> list[SampleMark]:
        return self._on_automata.answers.sample_marks() if self._on_automata else super().sample_marks()

    def solve(self) -> str:
        return self._on_automata.solved(self.solution)[0] if self._on_automata else super().solve()

    def working(self) -> list[WorkedStep]:
        if self._on_automata:
            return self._on_automata.solved(self.solution)[1]
        steps = []
        for index, names in enumerate(self._construction.renamings):
            if names:
                changes = [f"{write_symbol(old)} becomes {write_symbol(new)}" for old, new in names.items()]
                steps.append(
                    WorkedStep(
                        title=f"Rename the variables that {name_of(index, self.given)} shares",
                        explanation="Otherwise a derivation could cross between grammars. "
                        f"{listed(changes)}.",
                        exhibits=[GrammarExhibit.of(self._construction.operands[index])],
                    )
                )
        title, explanation = _STEPS[self._on_grammars]
        inherited = tuple(rule for operand in self._construction.operands for rule in operand.rules)
        exhibit = GrammarExhibit.of(self.reference, before=Grammar(self.reference.start, inherited))
        return [
            *steps,
            WorkedStep(title=title, explanation=explanation, exhibits=[exhibit]),
            *super().working(),
        ]

    def concerns(self) -> list[Concern]:
        if self._on_automata:
            unsound = solution_concerns(self, supplied=bool(self.solution))
            return unsound or self._on_automata.idle_concerns(self.automata)
        misread = [concern for text in self.grammars for concern in reading_concerns(text)]
        idle = (concern for text in self.grammars for concern in idle_concerns(self, text))
        return misread + (super().concerns() or list(idle)[:1])
