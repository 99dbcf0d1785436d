"""Handles weak arrows: signs such as : and = that some people use as the arrow, but that have other uses."""

import re
from itertools import pairwise

from grader.formal.grammar import Variable
from grader.notation.grammars.layout.declarations import is_declaration
from grader.notation.grammars.patterns import ARROW, ATOM, EMPTY_NAME, LEAD, NAME, SHORT_NAME, WEAK_ARROWS
from grader.notation.grammars.symbols.lexicon import CERTAIN, UNDEFINED, Lexicon
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span
from grader.notation.markup.titles import is_prose

_Candidates = dict[str, re.Match[str]]  # By the text of their line.

_EVIDENCE = 200  # This many characters of a line are enough to tell a rule from prose.
_WEAK_RULE = re.compile(rf"{LEAD}\{{? *({NAME}) *({'|'.join(WEAK_ARROWS)})(?! *[{{])")
_LEFT_ARROW = rf"(?m)^({LEAD}{NAME} *)(←|<--?(?![->]))(?=(.*))"


def with_proper_arrows(span: Span, alphabet: Alphabet) -> tuple[Span, str]:
    """Replace the text's weak arrow by →. Also return the sign that was replaced, or → if there was none."""
    span = span.sub(rf"(?m)^ *{NAME} *\n(?= *(?:{ARROW}|:))", lambda name: name[0].replace("\n", " "))
    if "←" in span.text or "<-" in span.text:
        span = span.sub(_LEFT_ARROW, lambda rule: _turned_round(rule, alphabet))
    if "à" in span.text:  # What Word's automatic arrow becomes in plain text.
        anywhere = "" if alphabet.uses("à") or re.search(ARROW, span.text) else "|[ ,;{(.]"
        span = span.sub(rf"(?m)(?:^ *{anywhere}){SHORT_NAME} *à", lambda match: match[0][:-1] + "→")
    lines = span.text.split("\n")
    weak = _without_declarations({line: rule for line in lines if (rule := _WEAK_RULE.match(line))})
    proper = re.search(ARROW, span.text)
    continued = {above: below for above, below in pairwise(lines) if below.lstrip().startswith("|")}
    rules_with = {
        sign: _rules_among(
            {line: rule for line, rule in weak.items() if rule[2] == sign}, continued, alphabet
        )
        for sign in (("à",) if proper else WEAK_ARROWS)
    }
    sign, rules = max(rules_with.items(), key=lambda item: len(item[1]))
    if not rules:
        return span, "→"
    span = span.sub(r".+", lambda line: _rewritten(rules[line[0]], sign) if line[0] in rules else line[0])
    return span, sign


def _turned_round(rule: re.Match[str], alphabet: Alphabet) -> str:
    """Rewrite "S <-" as "S →", unless the arrow points at a remark, as in "S <- the start"."""
    right = EMPTY_NAME.sub("", rule[3])
    is_remark = "|" not in right and is_prose(right, alphabet.characters)
    return rule[0] if is_remark or re.search(ARROW, right) else rule[1] + "→".ljust(len(rule[2]))


def _without_declarations(lines: _Candidates) -> _Candidates:
    """Drop lines such as "Start: A", unless other rules show that Start is itself a variable."""
    rules = {line: rule for line, rule in lines.items() if not is_declaration(line)}
    lefts = {rule[1] for rule in rules.values()}
    rights = " ".join(line[rule.end() :] for line, rule in lines.items())
    is_variable = {name: name in lefts or name in rights for name in ("Start", "start", "START")}
    return {line: rule for line, rule in lines.items() if line in rules or is_variable.get(rule[1])}


def _rules_among(lines: _Candidates, continued: dict[str, str], alphabet: Alphabet) -> _Candidates:
    """Keep the lines that look like rules. "Name: Ada" is dropped, as it shares no variable with the rest."""
    lefts = {rule[1] for rule in lines.values()}
    lefts.update(re.findall(rf"[,;] *({NAME}) *[àè:=]", "\n".join(lines)))
    lexicon = Lexicon(alphabet, {})
    for left in lefts:
        lexicon.add(left, (Variable(left),), CERTAIN)
    variables = lefts.intersection(re.findall(NAME, " ".join(continued.values())))
    for line, rule in lines.items():
        right = line[rule.end() :] + continued.get(line, "")
        cuts = [lexicon.cut(run) for run in re.findall(r"[^\s|/,;]+", right[:_EVIDENCE])]
        found = (symbol.name for cut in cuts for symbol in cut.symbols if isinstance(symbol, Variable))
        # A short name may turn up in any word, as S does in Sam.
        mentioned = lefts.intersection((*re.findall(NAME, right), *(name for name in found if name[2:])))
        is_short = re.fullmatch(SHORT_NAME, rule[1]) and not re.fullmatch(
            rf"{LEAD}(?:[A-Z][a-z]{{3}}.*)?", line
        )
        is_only_rule = len(lefts) == 1 and cuts and all(cut.cost < UNDEFINED for cut in cuts)
        if (
            mentioned
            or is_short
            or (is_only_rule and alphabet.is_known)
            or re.search(rf"\||{ATOM}", rule[1] + right)
        ):
            variables |= {rule[1], *mentioned}
    return {line: rule for line, rule in lines.items() if rule[1] in variables}


def _rewritten(rule: re.Match[str], sign: str) -> str:
    arrow = "→".ljust(len(sign))
    later = re.sub(rf"([,;] *{NAME} *){sign}", rf"\1{arrow}", rule.string[rule.end() :])
    return rule.string[: rule.start(2)] + arrow + later
