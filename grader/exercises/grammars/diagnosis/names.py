"""Mistakes in which variable is which: the start lost, a name misspelled, a helper never defined."""

from difflib import SequenceMatcher

from grader.exercises.classic_mistakes import named
from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.report import Finding
from grader.exercises.wording import quoted, quoted_word
from grader.formal.grammar import Grammar, Rule, Symbol, Variable
from grader.formal.parsing.cyk import derives
from grader.formal.symbols import reachable

_LOOK_ALIKES = str.maketrans("oil", "011", "_'")
_NEARLY_THE_SAME = 0.75


def start_lost(case: Case) -> Finding | None:
    answer, given = case.answer, case.standard.reference
    start = quoted(answer.start)
    is_another_given = case.standard.is_shown and answer.start in given.variables[1:]
    if is_another_given and given.start not in answer.variables and not case.change_in(answer.start, answer):
        message = (
            f"{quoted(given.start)}, the start variable of {case.standard.called}, is gone. Your grammar "
            f"starts at {start}, and so has only the words of {start}."
        )
        return named("start-lost", message, case.lines_about(answer.start)[:1])

    # Look for the true start among variables that the start neither reaches nor shares a right side with.
    own_rights = {rule.right for rule in answer.rules_of[answer.start]} - {()}
    used = reachable(answer)
    for variable, rules in answer.rules_of.items():
        is_apart = variable not in used and own_rights.isdisjoint(rule.right for rule in rules)
        was_start = is_another_given and variable == given.start
        if (is_apart or was_start) and case.words.has_the_right_words(
            Grammar(variable, answer.rules), case.length
        ):
            message = (
                f"Your grammar starts at {start}, but it is {quoted(variable)} that derives the language. "
                "The start variable has to derive all of it, and its rules go first."
            )
            return named("start-lost", message, case.lines_about(answer.start)[:1])
    return None


def misspelled_name(case: Case) -> Finding | None:
    """Find an undefined symbol that was meant to be a similar one, or a variable that is never used."""
    answer, alphabet = case.answer, case.standard.reference.terminals
    defined = [variable for variable in answer.variables if case.has_rules(variable)]
    strays: list[Symbol] = [variable for variable in answer.variables if not case.has_rules(variable)]
    strays += [terminal for terminal in answer.terminals if terminal not in alphabet]
    symbols: list[Symbol] = [*defined, *alphabet]
    used = reachable(answer)
    for stray in strays:
        for meant in symbols:
            case.budget.spend(100)
            is_spare = isinstance(meant, Variable) and meant not in used
            if (is_spare or _look_alike(stray, meant)) and case.is_improved_by(
                _renamed(answer, stray, meant)
            ):
                lack = "has no rules" if isinstance(stray, Variable) else "is not in the alphabet"
                message = (
                    f"{quoted(stray)} {lack}. It seems to be another of your symbols, spelled differently."
                )
                lines = case.lines_of(rule for rule in answer.rules if stray in rule.right)
                return named("typo", message, lines, replaces=["variable-without-rules", "foreign-terminal"])
    return None


def helper_without_rules(case: Case) -> Finding | None:
    """Find a new variable with no rules that the missing word could be derived through."""
    answer, word = case.answer, case.missing
    if word is None:
        return None
    given = {variable for grammar in case.standard.given for variable in grammar.variables}
    helpers = [v for v in answer.variables[1:] if not case.has_rules(v) and v not in given]
    for suspects in (*([helper] for helper in helpers), helpers if len(helpers) > 1 else []):
        anything = (Rule(v, right) for v in suspects for t in dict.fromkeys(word) for right in ((t,), (t, v)))
        case.budget.spend(30 * len(answer.rules))
        if suspects and derives(Grammar(answer.start, (*answer.rules, *anything)), word, case.budget):
            message = (
                f"You use {quoted(suspects[0])} but never give it a rule, so no derivation through it can "
                f"finish, and words such as {quoted_word(word)} are lost."
            )
            lines = case.lines_about(suspects[0])
            return named("helper-without-rules", message, lines, replaces=["variable-without-rules"])
    return None


def _look_alike(one: Symbol, other: Symbol) -> bool:
    names = [symbol.name if isinstance(symbol, Variable) else symbol for symbol in (one, other)]
    a, b = (name.casefold().translate(_LOOK_ALIKES) for name in names)
    are_words = all(name.isalpha() and 2 < len(name) < 40 for name in names)
    return a == b or (are_words and SequenceMatcher(None, a, b).ratio() >= _NEARLY_THE_SAME)


def _renamed(grammar: Grammar, old: Symbol, new: Symbol) -> Grammar:
    rules = (Rule(left, tuple(new if s == old else s for s in right)) for left, right in grammar.rules)
    return Grammar(grammar.start, tuple(rules))
