"""Converting between finite automata and right-linear or left-linear grammars."""

from collections.abc import Iterator
from itertools import count
from string import ascii_uppercase

from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.regular.automata import Automaton, Transition, fresh_states, reverse, trim, with_one_start
from grader.formal.transformations.closure import mirror


def is_right_linear(rule: Rule) -> bool:
    return not any(isinstance(symbol, Variable) for symbol in rule.right[:-1])


def is_left_linear(rule: Rule) -> bool:
    return not any(isinstance(symbol, Variable) for symbol in rule.right[1:])


def automaton_of_grammar(grammar: Grammar) -> Automaton | None:
    """Build an automaton with a state for each variable.

    Returns None unless all the rules are right-linear or all are left-linear.
    """
    if all(map(is_right_linear, grammar.rules)):
        return _automaton_of_right_linear(grammar)
    if all(map(is_left_linear, grammar.rules)):
        return reverse(_automaton_of_right_linear(mirror(grammar)))
    return None


def _automaton_of_right_linear(grammar: Grammar) -> Automaton:
    states = [variable.name for variable in grammar.variables]
    end = next(fresh_states(states))
    accepting, edges = [], []
    for left, right in grammar.rules:
        label = tuple(symbol for symbol in right if isinstance(symbol, str))
        if not right:
            accepting.append(left.name)
        elif isinstance(last := right[-1], Variable):
            edges.append(Transition(left.name, label, last.name))
        else:
            accepting.append(end)
            edges.append(Transition(left.name, label, end))
    return Automaton.of([grammar.start.name], accepting, edges, states)


def grammar_of_automaton(automaton: Automaton) -> tuple[Grammar, dict[str, Variable]]:
    """Build a right-linear grammar. Also return the variable that each useful state became."""
    automaton = trim(with_one_start(automaton))
    states = dict.fromkeys((*automaton.starts, *automaton.states))
    variables = dict(zip(states, _variables(), strict=False))
    rules = []
    for state, variable in variables.items():
        rules += [Rule(variable, (*edge.label, variables[edge.target])) for edge in automaton.leaving[state]]
        if state in automaton.accepting:
            rules.append(Rule(variable, ()))
    start = variables[automaton.starts[0]]
    # The empty language still needs a rule, or there would be nothing to write down.
    return Grammar(start, tuple(rules or [Rule(start, (start,))])), variables


def _variables() -> Iterator[Variable]:
    yield from map(Variable, "S" + ascii_uppercase.replace("S", ""))
    yield from (Variable(f"X{number}") for number in count(1))
