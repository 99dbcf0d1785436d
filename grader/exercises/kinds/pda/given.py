"""The language as the author gives it: by a set, a grammar, both, or a pushdown automaton."""

from dataclasses import dataclass

from grader.exercises.assignment import Concern
from grader.exercises.exhibits import Exhibit
from grader.exercises.given_language import GivenLanguage
from grader.exercises.reading_warnings import as_sentences
from grader.exercises.shown_pda import conventions_of, pda_exhibit
from grader.exercises.wording import spelled
from grader.formal.finiteness import is_empty
from grader.formal.grammar import Grammar
from grader.formal.pushdown.automata import Pda
from grader.formal.pushdown.comparison import tidy_grammar_of
from grader.notation.errors import NotationError
from grader.notation.machines.pushdown.reading import read_pda


@dataclass(frozen=True)
class PdaGiven:
    reference: GivenLanguage
    """What answers are compared with."""
    shown: GivenLanguage | Pda

    @property
    def to_convert(self) -> Pda | Grammar | None:
        """What is shown, unless that is a set."""
        value = self.shown if isinstance(self.shown, Pda) else self.shown.value
        return value if isinstance(value, Pda | Grammar) else None

    def exhibits(self) -> list[Exhibit]:
        if isinstance(self.shown, Pda):
            return [pda_exhibit(self.shown, conventions_of(self.shown))]
        return self.shown.exhibits()

    def concerns(self) -> list[Concern]:
        key, grammar = self.reference.key, self.reference.grammar
        warnings = [f"{key}: {sentence}" for sentence in as_sentences(self.reference.warnings)]
        if grammar and is_empty(grammar):
            warnings.append(f"The language of the {key} has no word at all.")
        found = [Concern(severity="warning", message=message) for message in warnings]
        if grammar and isinstance(self.shown, GivenLanguage) and self.shown is not self.reference:
            comparison = self.shown.compare(grammar)
            for word, only in ((comparison.missing, "set"), (comparison.extra, "grammar")):
                if word is not None:
                    message = f"The grammar and the set differ: only the {only} has {spelled(word)}."
                    found.append(Concern(severity="error", message=message))
        return found


def read_given(set_text: str | None, grammar: str | None, pda: str | None) -> PdaGiven:
    """Raises ValueError, with a message for the author."""
    if (pda is None) == (set_text is None and grammar is None):
        raise ValueError("give the language by the key set, by grammar, by both, or else by pda")
    if pda is not None:
        return _read_automaton(pda)
    shown = GivenLanguage.read({"grammar": grammar} if set_text is None else {"set": set_text})
    if set_text is None or grammar is None:
        return PdaGiven(shown, shown)
    return PdaGiven(GivenLanguage.read({"grammar": grammar}, shown.alphabet), shown)


def _read_automaton(text: str) -> PdaGiven:
    try:
        reading = read_pda(text)
    except NotationError as error:
        raise ValueError(f"pda: {error}") from error
    if (grammar := tidy_grammar_of(reading.pda)) is None:
        raise ValueError("pda: It is too large to be turned into a grammar.")
    return PdaGiven(GivenLanguage("pda", grammar, reading.warnings), reading.pda)
