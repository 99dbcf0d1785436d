"""Computing a grammar that meets a standard, and the steps that lead to it."""

from grader.exercises.assignment import AssignmentError, Concern, WorkedStep
from grader.exercises.exhibits import GrammarExhibit
from grader.exercises.explanations.conversions import cnf_sample, worked_steps
from grader.exercises.grammars.form_check import FormCheck
from grader.exercises.grammars.standard import Standard
from grader.exercises.wording import qualities
from grader.formal.comparing.comparison import reachable_length
from grader.formal.conversion import Conversion, conversions
from grader.formal.finiteness import derive_nonempty, is_empty
from grader.formal.transformations.useless import remove_useless
from grader.notation.errors import NotationError
from grader.notation.grammars.writing import write_grammar


def model_answer(standard: Standard) -> Conversion:
    """Convert the reference to the forms asked for. Raises AssignmentError if no conversion does."""
    reference, forms = standard.reference, standard.forms
    for conversion in conversions(reference, forms, keep_empty_word=standard.empty_word != "drop"):
        if FormCheck(conversion.grammar, standard).ok:
            try:
                standard.read(write_grammar(conversion.grammar))
            except NotationError as error:
                raise AssignmentError(
                    f"The computed model answer would be refused. {error} Give one with the key solution."
                ) from error
            return conversion
    raise AssignmentError(
        f"No grammar for this language that {qualities(forms) or 'meets the conventions'} can be computed. "
        "If there is one, give it with the key solution."
    )


def reference_concerns(standard: Standard) -> list[Concern]:
    """Report an error if the language is empty, or too costly to compare up to `length`."""
    reference = standard.reference
    if is_empty(reference):
        return [_error("The grammar derives no word at all. Does every variable have a way to finish?")]
    if standard.empty_word == "drop" and reference.start not in derive_nonempty(remove_useless(reference)):
        return [_error('The grammar derives only ε, so with empty_word = "drop" no word is left.')]
    if (reached := reachable_length(reference, standard.length)) < standard.length:
        message = (
            f"The words of this grammar can be compared only up to length {reached}, not {standard.length}, "
            f"so right answers that cannot be proved would be undecided. Set length = {reached} or less."
        )
        return [_error(message)]
    return []


def _error(message: str) -> Concern:
    return Concern(severity="error", message=message)


def conversion_steps(standard: Standard) -> list[WorkedStep]:
    """The worked steps from the reference to the model answer. Raises AssignmentError if there is none."""
    result, trace = model_answer(standard)
    last = WorkedStep(title="The result", exhibits=[GrammarExhibit.of(result)])
    if not trace:
        return [last]
    first = WorkedStep(title="The grammar to start from", exhibits=[GrammarExhibit.of(standard.reference)])
    return [first, *worked_steps(trace), last, *(cnf_sample(result) if "cnf" in standard.forms else [])]
