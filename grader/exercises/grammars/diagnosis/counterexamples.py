"""Findings for a missing word and an extra word, with the table, derivation or tree that shows each."""

from grader.exercises.classic_mistakes import named
from grader.exercises.exhibits import CykCell, CykExhibit, DerivationExhibit, Exhibit, TreeExhibit, glyphs
from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.report import Finding
from grader.exercises.wording import quoted, quoted_word
from grader.formal.forms import EPSILON_FREE_FORMS
from grader.formal.grammar import Grammar, ParseTree, Word
from grader.formal.parsing.cyk import cyk_table, leftmost_derivation, parse_tree

_LONGEST_TABULATED, _MOST_TABLE_ENTRIES = 24, 2_000
_LONGEST_PARSED, _MOST_TREE_NODES = 200, 1_000
_MOST_DERIVATION_NODES = 120


def missing_word(case: Case, work: int) -> Finding | None:
    if (word := case.comparison.missing) is None:
        return None
    table = case.try_step(lambda case: _table(case, word), work, scaled=False)
    derivation = case.try_step(lambda case: _given_derivation(case, word), work, scaled=False)
    exhibits: list[Exhibit] = [exhibit for exhibit in (derivation, table) if exhibit]
    start = quoted(case.answer.start)
    if not word:
        message = "The language contains ε, and this task asks you to keep it. "
        if EPSILON_FREE_FORMS.isdisjoint(case.standard.forms):
            message += f"In your grammar, no derivation from {start} ends with nothing left."
        else:
            message += "Once the ε-rules are gone, only an ε-rule for the start variable can supply it."
        return named("epsilon-lost", message, level="counterexamples", exhibits=exhibits)
    message = f"The language contains {quoted_word(word)}, but your grammar cannot derive it."
    if table:
        message += f" The table shows what your variables do derive: {start} is not in the last cell."
    return Finding(
        code="missing-word",
        level="counterexamples",
        title="A missing word",
        message=message,
        exhibits=exhibits,
    )


def extra_word(case: Case, work: int) -> Finding | None:
    if (word := case.comparison.extra) is None:
        return None
    tree = case.try_step(
        lambda case: _small_tree(case, case.answer, word, _MOST_TREE_NODES), work, scaled=False
    )
    exhibits: list[Exhibit] = [TreeExhibit.of(tree, "Its parse tree in your grammar")] if tree else []
    if not word:
        dropped = case.standard.empty_word == "drop"
        why = "this task asks you to leave out" if dropped else "is not in the language"
        message = f"Your grammar derives ε, which {why}. Its start variable must not be nullable."
        return named("epsilon-gained", message, level="counterexamples", exhibits=exhibits)
    message = f"Your grammar derives {quoted_word(word)}, which is not in the language."
    if tree:
        message += " Some rule in this tree allows too much."
    return Finding(
        code="extra-word", level="counterexamples", title="An extra word", message=message, exhibits=exhibits
    )


def _table(case: Case, word: Word) -> CykExhibit | None:
    if not 0 < len(word) <= _LONGEST_TABULATED:
        return None
    table = cyk_table(case.answer, word, case.budget)
    if sum(len(cell) for row in table for cell in row) > _MOST_TABLE_ENTRIES:
        return None
    rows = [
        [
            CykCell(variables=[v.name for v in cell], mark="whole" if row is table[-1] else None)
            for cell in row
        ]
        for row in table
    ]
    return CykExhibit(caption="Its CYK table in your grammar", word=list(word), rows=rows)


def _given_derivation(case: Case, word: Word) -> DerivationExhibit | None:
    if not case.standard.is_shown:
        return None
    tree = _small_tree(case, case.standard.reference, word, _MOST_DERIVATION_NODES)
    if tree is None:
        return None
    forms = [glyphs(form) for form in leftmost_derivation(tree)]
    return DerivationExhibit(caption=f"Its derivation in {case.standard.called}", forms=forms)


def _small_tree(case: Case, grammar: Grammar, word: Word, most_nodes: int) -> ParseTree | None:
    tree = parse_tree(grammar, word, case.budget) if len(word) <= _LONGEST_PARSED else None
    return tree if tree and sum(1 for _ in tree.preorder()) <= most_nodes else None
