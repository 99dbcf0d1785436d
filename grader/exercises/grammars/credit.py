"""Which rule of partial credit applies to an incorrect grammar."""

from typing import NamedTuple

from grader.exercises import credit
from grader.exercises.credit import Credit, SampleMark
from grader.exercises.grammars.form_check import FormCheck
from grader.exercises.grammars.form_work import form_work_done, is_mostly_in_form
from grader.exercises.grammars.guesses import is_copy, lists_words, own_changes
from grader.exercises.grammars.repair import Repair
from grader.exercises.grammars.size import size_of
from grader.exercises.grammars.standard import Standard
from grader.formal.comparing.agreement import takes_every_word
from grader.formal.comparing.comparison import Comparison
from grader.formal.grammar import Grammar
from grader.formal.repair.needed_rules import needed_rules
from grader.formal.transformations.useless import remove_useless

_EVERY_WORD = credit.for_guess("derives every word")
# An answer with no repair is near if it earns this much of what its words could.
_NEAR = 0.7 * credit.MOST_WITHOUT_REPAIR
_CHANGES_PER_SLIP = 3


class Judgement(NamedTuple):
    credit: Credit
    is_near: bool
    """Whether the answer is near enough to a right one for a cause to be named."""


def partial_credit(check: FormCheck, comparison: Comparison, repair: Repair | None) -> Judgement:
    answer, standard = check.grammar, check.standard
    if any(is_copy(answer, given) for given in standard.given):
        return Judgement(credit.for_guess("hands back the grammar that was given"), is_near=False)
    if comparison.extra is not None and _is_everything(answer, standard):
        return Judgement(_EVERY_WORD, is_near=False)

    form_done = form_work_done(check)
    is_list = not comparison.equal and lists_words(answer, standard, repair)
    corrected = _by_corrections(check, repair, form_done) if repair and not is_list else None
    if not (form_done or (corrected and corrected.percent)):
        return Judgement(credit.for_guess("has none of the work on the form done"), is_near=bool(corrected))
    if comparison.equal:
        by_form = credit.for_form(form_done)
        return Judgement(max(corrected or by_form, by_form, key=lambda c: c.percent), is_near=True)
    if corrected and corrected.percent >= credit.MOST_WITHOUT_REPAIR:
        return Judgement(corrected, is_near=True)

    shares = standard.agreement(answer)
    if is_list:
        by_words = credit.for_agreement(*shares, form_done, why=credit.ONLY_LISTS_WORDS)
        return Judgement(credit.for_word_list(by_words), is_near=False)
    if repair is None:
        is_near = credit.for_agreement(*shares).percent >= _NEAR
        return Judgement(credit.for_agreement(*shares, form_done), is_near)
    by_words = credit.for_agreement(*shares, form_done, why=credit.REPAIR_DOES_THE_WORK)
    # Many rules lost in a conversion still show which step went wrong.
    is_related = repair.is_slight or set(answer.rules) <= set(standard.reference.rules)
    is_near = bool(corrected) or (standard.is_shown and repair.only_adds and is_related)
    return Judgement(max(corrected or by_words, by_words, key=lambda c: c.percent), is_near)


def sample_marks(standard: Standard, model: Grammar) -> list[SampleMark]:
    given = [variable for grammar in standard.given for variable in grammar.variables]
    size = credit.sizing(len(needed_rules(model, given)), _usual_size(standard))
    return credit.samples_by_corrections(max(1, size), standard.strictness, _EVERY_WORD)


def _by_corrections(check: FormCheck, repair: Repair, form_done: int) -> Credit | None:
    """None if the corrections, and not the student, would be doing the work."""
    standard, count = check.standard, len(repair.edits)
    if not repair.is_slight or count > credit.most_corrections(repair.size):
        return None
    changes = own_changes(repair, standard.given)
    if standard.given and count > changes:
        return None
    size = credit.sizing(repair.size, _usual_size(standard))
    # A student may have made every new rule, and only have forgotten to strike out the one that they replace.
    is_mostly_done = is_mostly_in_form(check) or (standard.is_shown and changes >= _CHANGES_PER_SLIP * count)
    is_finished = repair.check.ok and is_mostly_done
    return credit.for_corrections(count, size, standard.strictness, 100 if is_finished else form_done)


def _usual_size(standard: Standard) -> int:
    """About how many rules a model answer has. A conversion makes up to one for each symbol."""
    reference = remove_useless(standard.reference)
    return size_of(reference) if standard.forms else len(reference.rules)


def _is_everything(answer: Grammar, standard: Standard) -> bool:
    reference = standard.reference
    return takes_every_word(reference, answer) and not takes_every_word(reference, reference)
