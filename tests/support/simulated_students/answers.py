"""Made-up wrong answers with their ground truth. Nothing here uses the product's search for a repair."""

from typing import NamedTuple

from grader.formal.grammar import Grammar, Rule, Variable
from tests.support.simulated_students.converting import Work
from tests.support.simulated_students.slips import MECHANICAL, Slip, describe, with_replaced

CONCEPTUAL_SHARE = 0.4
_TRIES = 60


class Answer(NamedTuple):
    """An answer with no slips is unrelated to the task."""

    grammar: Grammar
    slips: tuple[Slip, ...]

    @property
    def variables_by_line(self):
        return [variable for variable, rules in self.grammar.rules_of.items() if rules]

    @property
    def text(self):
        """As it is typed: nothing is declared, so a misspelt name is left for the reader to judge."""
        return "\n".join(
            f"{left.name} -> {' | '.join(typed(rule.right) for rule in self.grammar.rules_of[left])}"
            for left in self.variables_by_line
        )


def typed(form):
    return " ".join(s.name if isinstance(s, Variable) else s for s in form) or "ε"


def with_slips(exercise, count, random):
    """An answer with so many slips, each in other rules and each enough to make it wrong.

    None if the right answer has fewer than two rules for each slip: little of it would be left.
    """
    steps, right = random.choice(exercise.right_work)
    if 2 * count > len(right.rules):
        return None

    def worked(falls):
        options = {"keep_empty_word": right.keep_empty_word, "names": right.names}
        return Work(right.given, steps, falls=falls, **options).grammar

    def is_wrong(grammar):
        return grammar.rules_of[grammar.start] and not exercise.oracle.is_right(grammar)

    for _ in range(_TRIES):
        slips, falls, edits = [], [], []
        for _ in range(_TRIES):
            pitfall, edit = _drawn(right, random)
            wrong = worked([pitfall]) if pitfall else with_replaced(right.grammar, *edit[1:])
            kind, at = (pitfall.kind, [pitfall.variable]) if pitfall else (edit[0], [])
            slip = describe(kind, right.grammar, wrong, right.rules, exercise.given_variables, at)
            touched = {rule for other in slips for rule in (*other.lost, *other.gained)}
            if touched.isdisjoint((*slip.lost, *slip.gained)) and is_wrong(wrong):
                slips.append(slip)
                (falls if pitfall else edits).append(pitfall or edit)
            if len(slips) == count:
                break
        answer = worked(falls)
        for _, rule, replacements in edits:
            answer = with_replaced(answer, rule, replacements)
        all_show = all(set(slip.gained) <= set(answer.rules) for slip in slips)
        if len(slips) == count and all_show and is_wrong(answer):
            return Answer(answer, tuple(slips))
    return None


def _drawn(right, random):
    """A pitfall of the conversion, or else a slip of the pen as (kind, rule, what replaces it)."""
    if right.pitfalls and random.random() < CONCEPTUAL_SHARE:
        kind = random.choice(sorted({pitfall.kind for pitfall in right.pitfalls}))
        return random.choice([pitfall for pitfall in right.pitfalls if pitfall.kind == kind]), None
    kind, rule = random.choice(list(MECHANICAL)), random.choice(list(right.rules))
    return None, (kind, rule, MECHANICAL[kind](rule, right.grammar, random))


def unrelated(exercise, others, random):
    """A right answer to another exercise, in this one's terminals, with few words or rules in common."""
    terminals = exercise.reference.terminals
    alike = [other for other in others if other.sort == exercise.sort and other is not exercise]
    for attempt in range(_TRIES):
        other = random.choice(alike if attempt < _TRIES // 2 else others)
        source = random.choice(other.right_work)[1].grammar
        letters = {terminal: terminals[n % len(terminals)] for n, terminal in enumerate(source.terminals)}
        rules = (Rule(left, tuple(letters.get(s, s) for s in right)) for left, right in source.rules)
        answer = Grammar(source.start, tuple(rules))
        shared = max(_shared_rules(answer, work.grammar, exercise) for _, work in exercise.right_work)
        if 3 * shared <= len(answer.rules) and exercise.oracle.overlap(answer) < 0.2:
            return Answer(answer, ())
    return None


def _shared_rules(answer, right, exercise):
    """Where no grammar is shown, the names of variables mean nothing."""

    def shape(rule):
        return (
            rule if exercise.is_shown else tuple(None if isinstance(s, Variable) else s for s in rule.right)
        )

    return sum(shape(rule) in map(shape, right.rules) for rule in answer.rules)
