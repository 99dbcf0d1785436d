"""Model answers for a standard, and what an author should be told about one."""

from grader.exercises.assignment import Assignment, AssignmentError, Concern
from grader.exercises.grammars.form_check import FormCheck
from grader.exercises.grammars.standard import Standard
from grader.exercises.wording import qualities
from grader.formal.comparing.comparison import reachable_length
from grader.formal.finiteness import derive_nonempty, is_empty
from grader.formal.transformations.conversion import Conversion, conversions
from grader.formal.transformations.useless import remove_useless
from grader.notation.errors import NotationError
from grader.notation.reading import read_grammar
from grader.notation.writing import write_grammar


def model_answer(standard: Standard) -> Conversion:
    """Raises AssignmentError if none can be computed."""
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


def reading_concerns(text: str) -> list[Concern]:
    return [
        Concern(severity="warning", message=f"grammar: {NotationError(message, line)}")
        for _, message, line in read_grammar(text).warnings
    ]


def idle_concerns(assignment: Assignment, unchanged: str) -> list[Concern]:
    if assignment.grade(unchanged).verdict != "correct":
        return []
    message = "The given grammar already meets the task, so handing it back earns full points."
    return [Concern(severity="warning", message=message)]


def solution_concerns(assignment: Assignment, *, supplied: bool) -> list[Concern]:
    try:
        report = assignment.grade(assignment.solve())
    except AssignmentError as error:
        return [_error(str(error))]
    if report.verdict == "correct":
        return []
    what = "The solution" if supplied else "The computed model answer"
    faults = report.form.violations[:3] if report.form else []
    details = "".join(f" Line {fault.line}, {fault.rule}: {fault.message}" for fault in faults)
    return [_error(f"{what} is graded {report.verdict}. A student would be told: {report.summary}{details}")]


def _error(message: str) -> Concern:
    return Concern(severity="error", message=message)
