"""The exercises that simulated students take: the library's, textbook languages and random grammars."""

import tomllib
from functools import cached_property
from pathlib import Path
from random import Random

from grader.exercises.loading import build_assignment
from grader.formal.grammar import Grammar, Rule, Variable
from grader.notation.grammars.reading import read_grammar
from grader.notation.grammars.writing import write_grammar
from tests.support.answers import LANGUAGES
from tests.support.simulated_students.converting import METHODS, Work
from tests.support.simulated_students.oracle import Oracle

LIBRARY = Path(__file__).parents[3] / "assignments"
SORTS = {
    "cnf": "Chomsky normal form",
    "no-epsilon": "ε-removal",
    "no-unit": "unit removal",
    "gnf": "Greibach normal form",
    "no-left-recursion": "left recursion",
}
OTHER, HIDDEN = "other conversions", "hidden language"
RANDOM_FORMS = ["cnf"] * 4 + ["no-epsilon", "no-unit", "gnf", "no-left-recursion"] * 2
TEXTBOOK = (
    "a^i b^j c^k, i = j or j = k",
    "as many a's as b's",
    "not a palindrome",
    "arithmetic expressions",
    "contains aba",
)
MOST_RULES = 40


class Exercise:
    """An assignment with its right answers. `solution` is one for a task that has no method."""

    def __init__(self, name, keys, solution=None):
        self.name, self.keys = name, keys
        self.reference = read_grammar(keys["grammar"]).grammar
        self.is_shown = keys["kind"] == "transform"
        self.given_variables = set(self.reference.variables if self.is_shown else ())
        forms = keys.get("forms", [])
        self.sort = SORTS.get(forms[0], OTHER) if self.is_shown else HIDDEN
        may_lose = {"cnf", "gnf", "s-grammar", "no-epsilon"}.intersection(forms)
        self.empty_word = keys.get("empty_word", "either" if may_lose else "keep")
        start_form = [] if keys.get("start_on_right", True) else ["no-start-on-right"]
        self.oracle = Oracle(self.reference, [*forms, *start_form], self.empty_word)
        if "solution" in keys:
            solution = read_grammar(keys["solution"]).grammar
        self._source = solution or self.reference
        self._methods = METHODS[forms[0]] if self.is_shown and not solution else [()]

    @cached_property
    def assignment(self):
        return build_assignment(self.keys)

    @cached_property
    def right_work(self):
        """Each method that gives a right answer here, with that work."""
        keeps = {"keep": [True], "drop": [False], "either": [False, True]}[self.empty_word]
        found = {}
        for steps in self._methods:
            for keep in keeps:
                work = Work(self._source, steps, keep_empty_word=keep, names={})
                if len(work.rules) <= MOST_RULES and self.oracle.is_right(work.grammar):
                    found.setdefault(work.grammar, (steps, work))
        return list(found.values())


def exercises():
    random = Random(0)
    for path in sorted(LIBRARY.glob("*.toml")):
        keys = tomllib.loads(path.read_text(encoding="utf-8"))
        if keys["kind"] in ("transform", "language"):
            variant = build_assignment(keys).draw_variant(seed=0, number=0)
            keys.pop("generate", None)
            yield Exercise(path.stem, keys | variant)
    for name in TEXTBOOK:
        reference, other = LANGUAGES[name]
        yield Exercise(name, _keys(reference), other)
    for number, form in enumerate([*RANDOM_FORMS, None, None], 1):
        yield _random_exercise(f"random-{number}", form, random)


def _keys(grammar, form=None):
    kind = {"kind": "transform", "forms": [form]} if form else {"kind": "language"}
    return {"title": "A task", "grammar": write_grammar(grammar), **kind}


def _random_exercise(name, form, random):
    """An exercise with a rich language and work to do, whose variables are all needed."""
    while True:
        grammar = _random_grammar(form, random)
        if Oracle(grammar, ["no-useless"], "keep").has_forms(grammar):
            exercise = Exercise(name, _keys(grammar, form))
            is_rich = 12 <= sum(map(len, exercise.oracle.words[:7])) <= 100
            if is_rich and not (form and exercise.oracle.has_forms(grammar)) and exercise.right_work:
                return exercise


def _random_grammar(form, random):
    variables = [Variable(name) for name in "SABC"[: random.randint(3, 4)]]
    terminals, rules = random.choice(["ab", "abc", "abc"]), []
    for index, variable in enumerate(variables):
        for _ in range(random.randint(1, 2)):
            right = [random.choice(variables), *random.choices([*variables, *terminals * 2], k=2)]
            rules.append(Rule(variable, tuple(random.sample(right, random.randint(2, 3)))))
        if index:
            may_vanish = form in ("cnf", "no-epsilon", None) and random.random() < 0.5
            rules.append(Rule(variable, () if may_vanish else (random.choice(terminals),)))
        if form in ("cnf", "no-unit") and variables[index + 1 :] and random.random() < 0.6:
            rules.append(Rule(variable, (variables[index + 1],)))
    return Grammar(variables[0], tuple(rules))
