"""LaTeX source, reduced to what it would show."""

import re

from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.cues import Cues
from grader.notation.markup.span import Span

_MEANINGS = {
    "→": "to rightarrow longrightarrow mapsto longmapsto rarr ra textrightarrow xrightarrow",
    "⇒": "Rightarrow Longrightarrow implies rArr",
    "::=": "Coloneqq",
    "|": "mid vert lvert rvert textbar",
    "ε": "epsilon varepsilon eps upepsilon upvarepsilon textepsilon",
    "λ": "lambda Lambda uplambda textlambda",
    "∅": "emptyset varnothing",
    "Σ": "Sigma",
    "<": "langle lt textless",
    ">": "rangle gt textgreater",
    "{": "lbrace",
    "}": "rbrace",
    "*": "ast",
    "×": "times",
    "·": "cdot",
    "∧": "land wedge",
    "∨": "lor vee",
    "¬": "neg lnot",
    "∪": "cup",
    "...": "dots ldots cdots",
    "  ": "quad qquad enspace space hfill",
    "\n": "newline cr par item hline",
    "": "left right middle big Big bigg Bigg bigl bigr bigm displaystyle nonumber notag noindent centering"
    " it bf tt rm sf large Large small",
}
_COMMANDS = {name: meaning for meaning, names in _MEANINGS.items() for name in names.split()}
_STYLES = (
    r"\\(?:text(?:tt|bf|it|rm|sf|sc|normal)?|math(?:tt|bf|it|rm|sf|cal|rel|bin)|operatorname|boldsymbol"
    r"|emph|mbox|boxed|(?:sub)*section\*?)"
)
_LAYOUT = (
    r"\\begin\{(?:array|tabular|alignat\*?)\}\{[^{}\n]{0,20}\}"
    r"|\\(?:begin|end|label|tag|[hv]space\*?|phantom|usepackage|documentclass)\{[^{}\n]{0,40}\}"
)
_ACCENTED = r"\\((?:wide)?hat|(?:wide)?tilde|bar|overline)(?:\{([A-Z])\}| ([A-Z]))"
_IS_LATEX = rf"\\(?:{'|'.join(_COMMANDS)}|begin|prime)(?![A-Za-z])|{_STYLES}\{{"
_IS_MATH = r"(?m)^[ \t]*\$.*\$[ \t]*$"


def without_latex(span: Span, alphabet: Alphabet, cues: Cues) -> Span:
    if not _is_latex(span.text, alphabet, cues):
        return span
    span = _without_delimiters(span, alphabet)
    span = span.sub(r"\\\\(?:\[\w{1,6}\])?[ \t]*\n?", "\n").sub(_LAYOUT, " ")
    span = span.sub(r"\\item\[[^\]\n]{0,20}\]", "\n").sub(_ACCENTED, _accent_as_index)
    span = span.unwrapped(r"\{\\(?:it|bf|tt|rm|sf) ([^{}\n]{0,200})\}")
    span = span.sub(r"\^\{(?:\\prime ?|'){1,3}\}|\^?\\prime|\^'", _primes)
    for _ in range(2):  # Styles nest, as in \mathbf{\text{id}}.
        span = span.unwrapped(rf"{_STYLES} ?\{{((?:[^{{}}\n]|\{{[^{{}}\n]{{0,40}}\}}){{0,200}})\}}")
    span = span.sub(r"\\langle ", "<").sub(r"\\([A-Za-z]+)", lambda match: _COMMANDS.get(match[1], match[0]))
    span = span.sub(r"(?m)\\[,;:!> \[\]()]|\\$|(?<!\\)\{\}", " ")
    if not alphabet.uses("~"):
        span = span.sub("~", " ")
    return span.unwrapped(r"\\([{}#$%&_|])")


def _is_latex(text: str, alphabet: Alphabet, cues: Cues) -> bool:
    if "\\" in text and re.search(_IS_LATEX, text):
        return True
    # No rule starts with the terminal $, but a word or a sentential form may.
    may_be_terminal = alphabet.uses("$") and not re.search(cues.arrow, text)
    return "$" in text and not may_be_terminal and re.search(_IS_MATH, text) is not None


def _without_delimiters(span: Span, alphabet: Alphabet) -> Span:
    """Dollars and ampersands are LaTeX's own wherever the text shows that it uses them so."""
    if alphabet.excludes("$") or re.search(r"(?m)\\\$|^[ \t]*\$|\$\\|\$[^$\n]{1,20}\\", span.text):
        span = span.sub(r"(?<!\\)\$", " ")
    if alphabet.excludes("&") or re.search(r"\\begin|\\&|\\\\|& ?\\(?:to|rightarrow)", span.text):
        span = span.sub(r"&& *+\\text\{[^{}\n]{0,200}\}(?=[ \t]*+(?:\\\\|\n|$))", "")  # A column of remarks.
        span = span.sub(r"(?<!\\)&|(?<=\\\\)&", " ")
    return span


def _primes(match: re.Match[str]) -> str:
    return "'" * (match[0].count("prime") + match[0].count("'"))


def _accent_as_index(match: re.Match[str]) -> str:
    return f"{match[2] or match[3]}_{{{match[1].removeprefix('wide').replace('overline', 'bar')}}}"
