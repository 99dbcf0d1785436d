"""Feedback on a closure construction: why a word belongs, and the classic slips."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import combinations

from grader.exercises.classic_mistakes import named
from grader.exercises.grammars.diagnosis.causes import MOST_CAUSES
from grader.exercises.report import Finding, LanguageReport, Report
from grader.exercises.wording import listed, quoted, quoted_rule, quoted_word
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.agreement import agreement
from grader.formal.grammar import Grammar, Rule, Word
from grader.formal.parsing.cyk import derives
from grader.formal.symbols import start_is_on_right
from grader.formal.transformations.closure import Operation, construct, mirror
from grader.notation.grammars.reading import GrammarReading

_SPLITTING_WORK = 500_000
_LONGEST_SPLIT = 40


def name_of(index: int, grammars: Sequence[Grammar]) -> str:
    return "G" if len(grammars) == 1 else f"G{index + 1}"


def closure_findings(
    operation: Operation, grammars: Sequence[Grammar], reading: GrammarReading, report: Report
) -> list[Finding]:
    """The report's findings, with why a missing word belongs, and a named mistake if one fits."""
    language, findings = report.language, report.findings
    if language is None or language.equal is not False:
        return findings
    if language.missing is not None and len(language.missing) <= _LONGEST_SPLIT:
        with suppress(BudgetSpentError):
            why = _why_it_belongs(operation, grammars, tuple(language.missing))
            findings = [
                _with_reason(f, why) if f.code in ("missing-word", "epsilon-lost") else f for f in findings
            ]
    return _with_slips(findings, _slips(operation, grammars, reading, language))


def _with_slips(findings: list[Finding], slips: Iterable[Finding]) -> list[Finding]:
    """A slip is named only where the repair, if there is one, falls. It replaces other causes there."""
    corrected = {line for finding in findings if finding.code == "repair" for line in finding.lines}
    slips = [slip for slip in slips if not corrected or corrected.intersection(slip.lines)]
    if not slips:
        return findings
    explained = {line for slip in slips for line in slip.lines}
    others = [f for f in findings if f.level == "location" and corrected and explained.isdisjoint(f.lines)]
    return [*[*slips, *others][:MOST_CAUSES], *(f for f in findings if f.level != "location")]


def _slips(
    operation: Operation, grammars: Sequence[Grammar], reading: GrammarReading, language: LanguageReport
) -> Iterator[Finding]:
    if language.extra is not None:
        yield from _clashes(grammars, reading)
    if operation == "star" and language.extra is not None:
        yield from _reused_start(grammars[0], reading)
    if operation == "concatenation":
        yield from _swapped(grammars, reading)
    if operation == "reverse":
        yield from _unreversed(grammars[0], reading)


def _with_reason(finding: Finding, why: str) -> Finding:
    return finding.model_copy(update={"message": f"{finding.message} It belongs because {why}."})


def _why_it_belongs(operation: Operation, grammars: Sequence[Grammar], word: Word) -> str:
    budget = Budget(_SPLITTING_WORK)
    if operation == "reverse":
        reason = f"G derives its reversal, {quoted_word(word[::-1])}"
    elif operation == "union":
        index = next(i for i, grammar in enumerate(grammars) if derives(grammar, word, budget))
        reason = f"{name_of(index, grammars)} derives it"
    elif operation == "star" and not word:
        reason = "the star of any language has it, as a sequence of no words"
    elif operation == "star":
        pieces = _split(word, [grammars[0]] * len(word), budget, may_stop=True)
        reason = f"it is {' · '.join(map(quoted_word, pieces))}, and G derives each piece"
    else:
        pieces = _split(word, grammars, budget, may_stop=False)
        reason = listed([f"{name_of(i, grammars)} derives {quoted_word(w)}" for i, w in enumerate(pieces)])
    return reason


def _split(word: Word, grammars: Sequence[Grammar], budget: Budget, *, may_stop: bool) -> list[Word]:
    """Cut a word of the grammars' concatenation into a piece from each. `may_stop` allows fewer pieces."""
    is_piece = cache(lambda grammar, piece: derives(grammar, piece, budget))
    cuts: dict[int, list[Word]] = {0: []}
    for grammar in grammars:
        cuts = {
            end: [*pieces, word[start:end]]
            for start, pieces in cuts.items()
            for end in range(start + may_stop, len(word) + 1)
            if is_piece(grammar, word[start:end])
        }
        if may_stop and len(word) in cuts:
            break
    return cuts[len(word)]


def _clashes(grammars: Sequence[Grammar], reading: GrammarReading) -> Iterator[Finding]:
    for (i, one), (j, other) in combinations(enumerate(grammars), 2):
        for variable in one.variables:
            first, second = set(one.rules_of[variable]), set(other.rules_of.get(variable, ()))
            kept = reading.grammar.rules_of.get(variable, ())
            mixed = [[rule for rule in kept if rule in own] for own in (first - second, second - first)]
            if all(mixed):
                name = quoted(variable)
                message = (
                    f"G{i + 1} and G{j + 1} each have a variable {name}, "
                    "and yours has the rules of both, such as "
                    f"{quoted_rule(mixed[0][0])} and {quoted_rule(mixed[1][0])}. "
                    "A derivation can then cross from "
                    f"one grammar into the other. Rename {name} throughout one of them."
                )
                yield _located("variable-clash", message, [*mixed[0], *mixed[1]], reading)


def _reused_start(given: Grammar, reading: GrammarReading) -> Iterator[Finding]:
    start = given.start
    added = [rule for rule in reading.grammar.rules_of.get(start, ()) if rule not in given.rules]
    repeating = [rule for rule in added if rule.right in ((), (start, start))]
    if reading.grammar.start == start and repeating and start_is_on_right(given):
        message = (
            f"{quoted(start)} is also on a right side in G, "
            f"so {quoted_rule(repeating[0])} can be used in "
            "the middle of a word as well. Put the rules for repeating on a new start variable."
        )
        yield _located("start-reused", message, repeating, reading)


def _swapped(grammars: Sequence[Grammar], reading: GrammarReading) -> Iterator[Finding]:
    backwards = construct("concatenation", grammars[::-1]).grammar
    if (
        agreement(backwards, reading.grammar)
        == (1, 1)
        != agreement(construct("concatenation", grammars).grammar, backwards)
    ):
        message = "On short words, your grammar joins the languages in the opposite order. G1 comes first."
        yield _located("operands-swapped", message, reading.grammar.rules_of[reading.grammar.start], reading)


def _unreversed(given: Grammar, reading: GrammarReading) -> Iterator[Finding]:
    copied = set(given.rules) - set(mirror(given).rules)
    if rules := [rule for rule in reading.grammar.rules if rule in copied]:
        message = f"{quoted_rule(rules[0])} is as it was in G. Reverse every right side, variables included."
        yield _located("rule-not-reversed", message, rules, reading)


def _located(code: str, message: str, rules: Sequence[Rule], reading: GrammarReading) -> Finding:
    lines = sorted({reading.lines[rule] for rule in rules if rule in reading.lines})
    return named(code, message, lines)
