"""Membership, emptiness and finiteness of a language that is given in any way, each with a witness."""

from contextlib import suppress

from grader.exercises.assignment import AssignmentError, WorkedStep
from grader.exercises.automata.evidence import tell_run
from grader.exercises.automata.showing import diagram_of, exhibits_of
from grader.exercises.explanations import decisions
from grader.exercises.explanations.decisions import Decision
from grader.exercises.explanations.machine_language import MachineLanguage
from grader.exercises.explanations.variables import Explanation
from grader.exercises.given_language import GivenLanguage
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.examples import first_words_inside
from grader.formal.finiteness import is_empty, is_finite
from grader.formal.grammar import Grammar, Word
from grader.formal.regular.automata import Automaton, spell_out, trim
from grader.formal.regular.runs import run
from grader.notation.grammars.writing import write_word

AskedLanguage = GivenLanguage | MachineLanguage

_MEMBERSHIP_BUDGET = 6_000_000
_EXPLAINING_BUDGET = 300_000
_WORDS_LISTED, _LONGEST_LISTED = 8, 60

# For each key: what to call the language, and what it does with a member and with any other word.
_PHRASES = {
    "grammar": ("grammar", "derives", "does not derive"),
    "automaton": ("automaton", "accepts", "rejects"),
    "pda": ("automaton", "accepts", "rejects"),
    "machine": ("machine", "accepts", "does not accept"),
    "regex": ("expression", "matches", "does not match"),
    "set": ("set", "has", "does not have"),
}


def noun_for(language: AskedLanguage) -> str:
    return _PHRASES[language.key][0]


def verb_for(language: AskedLanguage, is_member: bool) -> str:
    return _PHRASES[language.key][1 if is_member else 2]


def membership(language: AskedLanguage, word: Word) -> Decision:
    if isinstance(language.value, Grammar):
        return decisions.membership(language.value, word)
    try:
        answer = language.contains(word, Budget(_MEMBERSHIP_BUDGET))
    except BudgetSpentError as error:
        raise AssignmentError(
            "word: it takes too much work to tell whether it is in the language."
        ) from error
    message, exhibits = why(language, word, answer)
    explanation = f"The {noun_for(language)} {verb_for(language, answer)} {write_word(word)}. {message}"
    title = f"The word is {'' if answer else 'not '}in the language"
    return Decision(
        answer, [WorkedStep(title=title, explanation=explanation.strip(), exhibits=list(exhibits))]
    )


def why(language: AskedLanguage, word: Word, is_member: bool) -> Explanation:
    """Why the word is in the language, or is not. The explanation may be empty."""
    if isinstance(language, MachineLanguage):
        return language.why(word)
    given = language.value
    if isinstance(given, Grammar):
        return (decisions.why_derived if is_member else decisions.why_not_derived)(given, word)
    with suppress(BudgetSpentError):
        if isinstance(given, Automaton):
            found = run(given, word, Budget(_EXPLAINING_BUDGET))
            is_drawn = exhibits_of(given) == [diagram_of(given)]
            return Explanation(tell_run(found, word), [diagram_of(given, run=found.path)] * is_drawn)
        if not is_member and language.automaton:
            kept = run(trim(spell_out(language.automaton)), word, Budget(_EXPLAINING_BUDGET)).read
            if kept < len(word):
                return Explanation(f"No word of the language begins with {write_word(word[: kept + 1])}.")
            return Explanation("Only longer words of the language begin like this." * bool(word))
    return Explanation("")


def emptiness(language: AskedLanguage) -> Decision:
    if isinstance(language.value, Grammar):
        return decisions.emptiness(language.value)
    answer = is_empty(_grammar_of(language))
    return _with_first_words(language, answer, "empty" if answer else "not empty")


def finiteness(language: AskedLanguage) -> Decision:
    if isinstance(language.value, Grammar):
        return decisions.finiteness(language.value)
    answer = is_finite(_grammar_of(language))
    return _with_first_words(language, answer, "finite" if answer else "infinite")


def _grammar_of(language: AskedLanguage) -> Grammar:
    if language.grammar is None:
        raise AssignmentError(
            f"{language.key}: this can be decided only for a language that grader can make into a grammar."
        )
    return language.grammar


def _with_first_words(language: AskedLanguage, answer: bool, quality: str) -> Decision:
    title = f"The language is {quality}"
    sentences = [f"{title}."]
    if isinstance(language.value, Automaton):
        sentences.append(
            {
                "empty": "No path leads from the start to an accepting state.",
                "not empty": "A path leads from the start to an accepting state.",
                "finite": "No loop that reads a symbol lies between the start and an accepting state.",
                "infinite": "A loop that reads a symbol lies between the start and an accepting state.",
            }[quality]
        )
    with suppress(BudgetSpentError):
        budget = Budget(_EXPLAINING_BUDGET)
        if words := first_words_inside(_grammar_of(language), _WORDS_LISTED, _LONGEST_LISTED, budget):
            sentences.append(f"Its shortest words are {', '.join(map(write_word, words))}.")
    return Decision(answer, [WorkedStep(title=title, explanation=" ".join(sentences))])
