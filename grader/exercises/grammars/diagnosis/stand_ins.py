"""A variable put in a terminal's place although it derives more than that terminal."""

from collections.abc import Iterator
from itertools import islice, product

from grader.exercises.classic_mistakes import named
from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.report import Finding
from grader.exercises.wording import quoted, quoted_rule
from grader.formal.forms import Form
from grader.formal.grammar import Grammar, Rule, SententialForm, Symbol, Terminal, Variable
from grader.formal.parsing.sentential_forms import FormParser

_FORMS_WITH_STAND_INS: frozenset[Form] = frozenset({"cnf", "gnf", "s-grammar", "no-mixed"})
_LONGEST_UNFOLDED = 16
_MOST_READINGS = 64


def stand_in_reused(case: Case) -> Finding | None:
    """Find a rule that follows from the given grammar only once a variable is replaced by its terminal."""
    standard, answer = case.standard, case.answer
    if not (case.extra and standard.is_shown) or _FORMS_WITH_STAND_INS.isdisjoint(standard.forms):
        return None
    given = FormParser(standard.reference, case.budget)
    counterparts = {answer.start: standard.reference.start} | {v: v for v in case.shared_variables}

    reuses: list[tuple[Rule, Variable, Terminal]] = []
    mended, unfounded = [], []
    for rule in answer.rules:
        form = _unfolded(case, rule.right)
        if rule.left not in counterparts or form is None or given.derives(counterparts[rule.left], form):
            mended.append(rule)
        elif meant := [f for f in _readings(answer, form) if given.derives(counterparts[rule.left], f)]:
            mended += [Rule(rule.left, right) for right in meant]
            pairs = zip(form, meant[0], strict=True)
            reuses += [(rule, v, t) for v, t in pairs if isinstance(v, Variable) and isinstance(t, str)]
        else:
            unfounded.append(rule)
    # A rule such as A -> a may have been added only to make A a stand-in.
    mended += [rule for rule in unfounded if rule not in [Rule(v, (t,)) for _, v, t in reuses]]
    if not (reuses and case.is_improved_by(Grammar(answer.start, tuple(mended)))):
        return None

    _, variable, terminal = reuses[0]
    other = next(rule for rule in answer.rules_of[variable] if rule.right != (terminal,))
    message = (
        f"You put {quoted(variable)} in place of the terminal {quoted(terminal)}, but it also has the rule "
        f"{quoted_rule(other)}. A stand-in has to be a variable that derives its terminal and nothing else."
    )
    return named("stand-in-reused", message, case.lines_of(r for r, v, _ in reuses if v == variable))


def _unfolded(case: Case, right: SententialForm) -> SententialForm | None:
    """Replace each new variable that has one rule by its right side. None if the result grows too long."""
    form: list[Symbol] = []
    pending = list(reversed(right))
    for _ in range(4 * _LONGEST_UNFOLDED):
        case.budget.spend(5)
        if not pending:
            return tuple(form) if len(form) <= _LONGEST_UNFOLDED else None
        symbol = pending.pop()
        is_new = isinstance(symbol, Variable) and symbol not in case.standard.reference.rules_of
        rules = case.answer.rules_of[symbol] if is_new and isinstance(symbol, Variable) else ()
        if len(rules) == 1:
            pending += reversed(rules[0].right)
        else:
            form.append(symbol)
    return None


def _readings(answer: Grammar, form: SententialForm) -> Iterator[SententialForm]:
    """Each way to replace variables by a terminal, where the variable has that rule and others too."""

    def meanings(symbol: Symbol) -> list[Symbol]:
        rules = answer.rules_of[symbol] if isinstance(symbol, Variable) else ()
        lone = [right[0] for _, right in rules if len(right) == 1 and isinstance(right[0], str)]
        return [symbol, *lone] if len(rules) > 1 else [symbol]

    return islice(product(*map(meanings, form)), 1, _MOST_READINGS) if len(form) > 1 else iter(())
