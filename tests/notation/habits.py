"""A random grammar, typed with a random combination of people's habits. Shares no code with the product."""

import re
from dataclasses import dataclass

from grader.formal.grammar import Grammar, Rule, Variable

ARROWS = ["->", "-->", "→", "⟶", "=>", "⇒", "::=", ":", "=", "–>", "—>", "\uf0ae", "\uf0e0", "®", "à"]
BARS = ["|", "|", "∣", "/", "│", "｜"]
EMPTY_WORDS = [*"εϵλΛɛ𝜀∈\uf065\uf06c", "eps", "epsilon", "Epsilon", "lambda", '""', "''", "", *"e#$&^"]
SPACES = [" ", " ", "\u00a0", "\t", "  ", "\u200b ", "\u2009"]
ALPHABETS = [["a", "b"], ["0", "1"], ["x", "y", "z"], ["a", "(", ")"], ["id", "+", "*", "(", ")"], ["[", "]"]]
TITLES = ["Homework 2, problem 5", "My answer:", "Name: Sam\nExercise 3", "# Normal forms", "Productions:"]
COMMENTS = ["// the main case", "# the main case", "% the main case", "/* the main case */"]
NUMBERINGS = ["{}. ", "{}) ", "({}) ", "[{}] ", "{}:\t", "R{}: ", "- ", "* ", "• ", "> "]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252", "cp1253", "cp932", "gbk"]

# For each style, the spellings of the variables and the names that they are read as.
NAME_STYLES = {
    "letters": {name: name for name in "SABCD"},
    "digits": {name: name for name in ("S", "X1", "X2", "X3", "X12")},
    "new start": {name: name for name in ("S0", "S", "A", "A1", "B")},
    "underscores": {"S": "S", "X_1": "X1", "X_2": "X2", "T_a": "T_a", "T_b": "T_b"},
    "braces": {"S": "S", "X_{1}": "X1", "X_{12}": "X12", "X_{2}": "X2", "T_{a}": "T_a"},
    "subscripts": {"S": "S", "S₁": "S1", "S₂": "S2", "X₁₂": "X12", "Tₐ": "T_a"},
    "primes": {"S": "S", "A": "A", "A'": "A'", "A''": "A''", "B’": "B'"},
    "words": {name: name for name in ("Goal", "Expr", "Term", "Rest", "LIST")},
    "brackets": {f"<{name}>": name for name in ("sentence", "noun phrase", "verb-phrase", "det", "N")},
}


@dataclass
class Typed:
    data: bytes
    grammar: Grammar
    alphabet: list[str]
    is_doubtful: bool  # A careful person could read it in two ways, so it may be refused.


def typed_grammar(random):
    alphabet = random.choice(ALPHABETS)
    style = random.choice(list(NAME_STYLES))
    spellings = dict(list(NAME_STYLES[style].items())[: random.randint(1, 5)])
    rules = _rules(random, list(spellings), alphabet)
    typist = _Typist(random, alphabet, style)
    text = typist.document(rules).replace("\n", random.choice(["\n", "\r\n", "\r"]))

    def meant(symbol):
        return Variable(spellings[symbol]) if symbol in spellings else symbol

    flat = [Rule(meant(left), tuple(map(meant, right))) for left, rights in rules.items() for right in rights]
    # Without spaces X12 may be X1 and 2, and a digit or letter may belong to the name before it.
    touches_index = style in ("digits", "new start", "underscores") and "0" in alphabet
    # Two bars with only a blank between them may be a slip, and the à of Expràb may be a letter.
    is_cramped = not typist.padding and (typist.bar * 2 in text or (style, typist.arrow) == ("words", "à"))
    # After a blank alternative, the # of a comment may be the empty word. Goal: x may be a heading.
    is_blank_before_hash = not typist.empty and "# the" in text
    is_like_heading = style == "words" and len(rules) == 1 and typist.arrow in ":=à"
    is_like_comment = typist.bar == "/" and re.search(r"/\*(?! the)", text) is not None
    is_doubtful = is_cramped or is_blank_before_hash or is_like_heading or is_like_comment
    is_doubtful = is_doubtful or (not typist.gap and touches_index)
    return Typed(_saved(random, text), Grammar(flat[0].left, tuple(flat)), alphabet, is_doubtful)


def _rules(random, names, alphabet):
    """Each variable leads to the next, so the first is plainly the start."""
    used = names[1:] if names[0] == "S0" else names
    rules = {}
    for name, following in zip(names, [*names[1:], None], strict=True):
        rights = [
            random.choices([*used, *alphabet], k=random.randint(0, 4)) for _ in range(random.randint(1, 3))
        ]
        if following:
            random.choice(rights).append(following)
        rules[name] = list(dict.fromkeys(map(tuple, rights)))
    return rules


def _saved(random, text):
    try:
        data = text.encode(encoding := random.choice(ENCODINGS))
    except UnicodeEncodeError:
        return text.encode()
    return data if data.decode(encoding) == text else text.encode()


class _Typist:
    def __init__(self, random, alphabet, style):
        self.random, self.alphabet = random, alphabet
        self.is_latex = random.random() < 0.15
        self.space = random.choice(SPACES)
        self.gap = random.choice(["", self.space])
        self.padding = random.choice(["", self.space, self.space])
        self.quote = random.choice(["", "", "", '"', "'" if style != "primes" else '"'])
        self.arrow, self.bar, self.empty = map(random.choice, (ARROWS, BARS, EMPTY_WORDS))
        if self.is_latex:
            self.arrow = random.choice([r"\to ", r"\rightarrow ", r"\longrightarrow "])
            self.bar = random.choice([r"\mid ", "|", r"\;|\;", r"\vert "])
            self.empty = random.choice([r"\epsilon ", r"\varepsilon ", r"\lambda "])

    def document(self, rules):
        if self.random.random() < 0.3:
            statements = [(left, [right]) for left, rights in rules.items() for right in rights]
        else:
            statements = list(rules.items())
        layouts = [self._as_lines, self._as_lines, self._as_one_line, self._as_set, self._as_tuple]
        body = (self._as_latex if self.is_latex else self.random.choice(layouts))(statements)
        title = self.random.choice(TITLES) + self.random.choice(["\n", "\n\n"])
        return self._sometimes(title) + body + self._sometimes("\n\n")

    def _sometimes(self, text):
        return text if self.random.random() < 0.3 else ""

    def _rule(self, left, rights, before_bar="", before_arrow=""):
        bar = f"{before_bar}{self.padding}{self.bar}{self.padding}"
        arrow = f"{self.padding}{before_arrow}{self.arrow}{self.padding}"
        return left + arrow + bar.join(map(self._right, rights))

    def _right(self, symbols):
        spelled = (f"{self.quote}{s}{self.quote}" if s in self.alphabet else s for s in symbols)
        return self.gap.join(spelled) or self.empty

    def _as_lines(self, statements):
        numbering = self._sometimes(self.random.choice(NUMBERINGS))
        before_bar = self._sometimes("\n   ") if self.empty else ""
        ending = self._sometimes(self.random.choice([";", " ;", ",", ".", *(f"  {c}" for c in COMMENTS)]))
        lines = [
            numbering.format(number) + self._rule(*statement, before_bar) + ending
            for number, statement in enumerate(statements, 1)
        ]
        text = self.random.choice(["\n", "\n", "\n\n"]).join(lines)
        return f"```\n{text}\n```" if self.random.random() < 0.1 else text

    def _as_one_line(self, statements):
        return self.random.choice([", ", "; ", ",", ";"]).join(self._rule(*s) for s in statements)

    def _as_set(self, statements):
        if self.random.random() < 0.5:
            return f"P = {{{self._as_one_line(statements)}}}"
        separator = self.random.choice([",\n  ", "\n  "])
        return f"P = {{\n  {separator.join(self._rule(*s) for s in statements)}\n}}"

    def _as_tuple(self, statements):
        start = statements[0][0]
        variables = f"{{{', '.join(dict(statements))}}}"
        terminals = f"{{{', '.join(self.alphabet)}}}"
        headers = [
            f"G = ({variables}, {terminals}, P, {start})",
            f"G = (V, Σ, P, {start})\nV = {variables}\nΣ = {terminals}",
            f"Variables: {variables}\nTerminals: {terminals}\nStart symbol: {start}",
        ]
        return f"{self.random.choice(headers)}\n{self._as_set(statements)}"

    def _as_latex(self, statements):
        if self.random.random() < 0.5:
            rows = " \\\\\n".join(self._rule(*statement, before_arrow="&") for statement in statements)
            return f"\\begin{{align*}}\n{rows}\n\\end{{align*}}"
        wrapping = self.random.choice(["${}$", "$${}$$", r"\({}\)", r"\[ {} \]", "- ${}$"])
        return "\n".join(wrapping.format(self._rule(*statement)) for statement in statements)
