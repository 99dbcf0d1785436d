"""What we can work out about the class of a set. Each fact is found on first use."""

from contextlib import suppress
from functools import cached_property

from grader.exercises.assignment import AssignmentError
from grader.exercises.credit import Strictness
from grader.exercises.given_language import GivenLanguage
from grader.exercises.pumping.answers import ArgumentAnswers
from grader.exercises.regular_reference import RegularReference, reference_for
from grader.formal.regular.automata import trim
from grader.formal.sets.syntax import SetLanguage
from grader.notation.grammars.writing import write_grammar
from grader.notation.machines.writing import write_automaton
from grader.notation.pumping.classifications import LanguageClass
from grader.notation.staged_text import join_stages


class KnownClass:
    def __init__(self, language: SetLanguage, strictness: Strictness) -> None:
        self.language, self.given, self.strictness = language, GivenLanguage("set", language), strictness
        self._not_regular = ArgumentAnswers(language, "regular", strictness)
        self._not_context_free = ArgumentAnswers(language, "context-free", strictness)

    def arguments_for(self, claim: LanguageClass) -> ArgumentAnswers:
        """The arguments that put the language outside the class below this one."""
        return self._not_context_free if claim == "neither" else self._not_regular

    def arguments_against(self, claim: LanguageClass) -> ArgumentAnswers:
        """The arguments that put the language outside this class, which is not `neither`."""
        return self._not_regular if claim == "regular" else self._not_context_free

    @cached_property
    def as_regular(self) -> RegularReference | None:
        """An automaton, compiled from the set or learnt from its words."""
        with suppress(AssignmentError):
            return None if self._not_regular.model else reference_for(self.given, self.language.alphabet)
        return None

    def rules_out(self, claim: LanguageClass) -> bool:
        """Whether we have reason to think that the language is in another class."""
        if claim != "regular" and (self.as_regular or self.arguments_for(claim).is_hopeless):
            return True
        return claim != "neither" and self.arguments_against(claim).model is not None

    @cached_property
    def model_answer(self) -> str | None:
        if self.as_regular:
            return join_stages(["regular", write_automaton(trim(self.as_regular.automaton))])
        grammar = self.given.grammar
        arguments = self._not_regular if grammar else self._not_context_free
        if arguments.model is None:
            return None
        opening = ["context-free", write_grammar(grammar)] if grammar else ["neither"]
        return join_stages([*opening, arguments.write(arguments.model)])
