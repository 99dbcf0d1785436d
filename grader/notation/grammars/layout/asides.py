"""Skips titles and sentences among the rules, and refuses a line that may be a rule without its arrow."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from grader.notation.grammars.layout.declarations import start_component
from grader.notation.grammars.layout.lines import Aside, Layout
from grader.notation.grammars.names import canonical, is_short
from grader.notation.grammars.patterns import ATOM, EMPTY_NAME, LEAD, NAME
from grader.notation.grammars.raw_rules import EXAMPLE, Declarations, RawRule
from grader.notation.markup.alphabet import Alphabet
from grader.notation.warnings import Warnings

_DECORATION = re.compile(r"([-=_*~—─+])(?: ?\1){2,}|'''|\"\"\"")
_LANGUAGE = re.compile(r"L[\w{}]{0,5}(?:\(\w{1,4}\))? *= *\{")
_RULE_IN_WORDS = re.compile(r"\b(?:go(?:es)?|produces?|derives?|yields?|gives?|becomes?|arrow|to|or)\b")


def read_asides(
    layout: Layout, declarations: Declarations, alphabet: Alphabet, warnings: Warnings
) -> Declarations:
    """Warn about or refuse each aside. Return the declarations, with the start from a line like "S = E"."""
    if not layout.asides:
        return declarations
    vocabulary = _Vocabulary(layout.rules, alphabet)
    for aside in layout.asides:
        start = start_component(aside.line)
        if start and (start.text == "S" or (declarations.variables and "S" not in vocabulary.lefts)):
            declarations = replace(declarations, tuple_parts=(start,))
        elif not _DECORATION.fullmatch(aside.line.text):
            _check(aside, vocabulary, warnings)
    return declarations


def _check(aside: Aside, vocabulary: "_Vocabulary", warnings: Warnings) -> None:
    line = aside.line
    if _may_be_rule(aside, vocabulary):
        raise line.error(
            f"{line.shown} is not understood. If it is a rule, give it an arrow, as in {EXAMPLE}. "
            "If it has more alternatives for the rule above, start it with |. "
            "If it is a remark, start it with //."
        )
    warnings.add("line-ignored", f"{line.shown} is not a rule, and was passed over.", line)


def _may_be_rule(aside: Aside, vocabulary: "_Vocabulary") -> bool:
    text = aside.line.text
    is_title = aside.rules_before == 0
    if _LANGUAGE.match(text) and not vocabulary.mentions("L"):
        return False
    if vocabulary.opens_with_variable(text) and re.match(rf"{NAME} *[:=] *\S", text):
        return True
    if is_title and re.fullmatch(r"[^|]* [^|]*:", text):
        return False
    text = re.sub(f"^{LEAD}", "", text)
    words = re.findall(r"\w+", text)
    prose = sum(map(vocabulary.is_prose, words))
    if vocabulary.opens_with_variable(text):
        is_sentence = re.match(r"\S+ [a-z]", text) and prose > 1 and not _RULE_IN_WORDS.search(text[:20])
        return not is_sentence or "|" in text
    if is_title:
        is_lettered = re.match(r"[A-Z][\d_']* *[^\w\s.,)]|[A-Z][\d_']* ", text) and len(words) > 1
        return ("|" in text and prose < 2) or (bool(is_lettered) and not prose)
    if not text or (text.endswith(":") and "|" not in text and words):
        return False
    return "|" in text or aside.hangs_from_rule or 3 * prose < max(1, len(words)) or words[0] == "or"


class _Vocabulary:
    """The words and letters that the rules are made of."""

    def __init__(self, rules: Sequence[RawRule], alphabet: Alphabet) -> None:
        text = " ".join(f"{left.text} {right.text}" for left, right in rules)
        self.lefts = {canonical(left.text) for left, _ in rules}
        self.words = {*re.findall(r"\w+", text), *alphabet.symbols}
        self.capitals = set(re.findall(r"[A-Z]", text))
        symbols: Collection[str] = alphabet.symbols if alphabet.is_known else set(text)
        self.letters = {*symbols, *self.capitals}

    def mentions(self, name: str) -> bool:
        return name in self.lefts or name in self.words or (is_short(name) and name[0] in self.capitals)

    def opens_with_variable(self, text: str) -> bool:
        name = re.match(NAME, text)
        return bool(name and (re.match(ATOM, text) or self.mentions(canonical(name[0]))))

    def is_prose(self, word: str) -> bool:
        is_cased_like_prose = word[1:] in (word[1:].lower(), word[1:].upper())
        if word in self.words or not word.isalpha() or EMPTY_NAME.fullmatch(word) or not is_cased_like_prose:
            return False
        return len(word) > 2 * word.isascii() and len(set(word) - self.letters) > 1
