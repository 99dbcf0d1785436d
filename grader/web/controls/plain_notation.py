"""Grammars, automata and expressions in the notation that students type."""

from contextlib import suppress

from grader.exercises.assignment import Assignment, Task
from grader.exercises.exhibits import Exhibit
from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.regular.automata import Automaton, Transition
from grader.notation.errors import NotationError
from grader.notation.grammars.writing import write_grammar
from grader.notation.machines.writing import write_automaton


def jflap_as_plain_notation(text: str, assignment: Assignment) -> str:
    """Rewrite a JFLAP file in plain notation, if both are read the same way. Other text is unchanged."""
    if "<structure" in text:
        with suppress(NotationError):
            reading = assignment.preview(text)
            plain = "\n".join(map(_written, reading.exhibits))
            # A warning is about the file's own spelling, such as a label 0,1, which the plain text settles.
            again = assignment.preview(plain)
            if (again.summary, again.exhibits) == (reading.summary, reading.exhibits):
                return plain
    return text


def only_grammar_of(task: Task) -> str | None:
    """The grammar that the task shows. None if it shows none, or several."""
    shown = [exhibit for exhibit in task.exhibits if exhibit.type == "grammar"]
    return _written(shown[0]) if len(shown) == 1 else None


def _written(exhibit: Exhibit) -> str:
    if exhibit.type == "grammar":
        rules = (
            Rule(Variable(rule.left), tuple(Variable(s.name) if s.variable else s.name for s in rule.right))
            for rule in exhibit.rules
        )
        return write_grammar(Grammar(Variable(exhibit.start), tuple(rules)))
    if exhibit.type == "automaton":
        edges = (Transition(edge.source, tuple(edge.label), edge.target) for edge in exhibit.transitions)
        return write_automaton(Automaton.of(exhibit.starts, exhibit.accepting, edges, exhibit.states))
    return exhibit.text if exhibit.type == "text" else ""
