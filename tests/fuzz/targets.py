"""What each fuzzer runs. A target takes bytes, and raises only when it has found a fault."""

from contextlib import suppress

from grader.courses.errors import RefusalError
from grader.courses.people.roster.reading import read_roster
from grader.formal.regular.regex import automaton_of_regex
from grader.notation.decoding import decode
from grader.notation.errors import NotationError
from grader.notation.expressions.reading import read_regex
from grader.notation.expressions.writing import write_regex
from grader.notation.grammars.reading import read_grammar
from grader.notation.grammars.writing import write_grammar
from grader.notation.machines.reading import read_automaton
from grader.notation.machines.writing import write_automaton
from tests.fuzz import pumping_targets
from tests.fuzz.pasted_seeds import DRAWING_SEEDS, TABLE_SEEDS, TREE_SEEDS
from tests.fuzz.pushdown import PDA_SEEDS, pda
from tests.fuzz.set_targets import SET_SEEDS, language_set
from tests.fuzz.turing_targets import TURING_SEEDS, TURING_TARGETS
from tests.notation.readers import READERS


def outcome(read, text):
    """What a reader makes of a text, or None after a refusal that is fit to show."""
    try:
        return read(text)
    except NotationError as error:
        _assert_fit_to_show(error, text)
        return None


def _assert_fit_to_show(error, text):
    assert error.cause.encode(), "A message must be text that can be stored."
    assert error.line is None or 1 <= error.line <= len(text.splitlines()) + 1, error
    assert error.column is None or (error.line and error.column >= 1), error


def assert_grammar_reads_back(grammar):
    text = write_grammar(grammar)
    for alphabet in (None, grammar.terminals):
        again = read_grammar(text, alphabet).grammar
        assert (again.start, set(again.rules)) == (grammar.start, set(grammar.rules)), (text, alphabet)


def _texts(data):
    with suppress(NotationError):
        yield decode(data)


def grammar(data):
    for text in _texts(data):
        for name in ("grammar", "grammar of signs", "grammar with no alphabet"):
            if reading := outcome(READERS[name], text):
                assert set(reading.lines) == set(reading.grammar.rules)
                assert_grammar_reads_back(reading.grammar)


def regex(data):
    for text in _texts(data):
        for read in (READERS["regex"], read_regex):
            if (reading := outcome(read, text)) and len(written := write_regex(reading.regex)) < 1000:
                again = read_regex(written, automaton_of_regex(reading.regex).alphabet).regex
                assert write_regex(again) == written


def automaton(data):
    for text in _texts(data):
        for read in (READERS["automaton"], read_automaton):
            if reading := outcome(read, text):
                first = reading.automaton
                again = read_automaton(write_automaton(first), first.alphabet).automaton
                assert _parts(again) == _parts(first), write_automaton(first)


def _parts(automaton):
    return [
        set(part) for part in (automaton.states, automaton.starts, automaton.accepting, automaton.transitions)
    ]


def roster(data):
    with suppress(RefusalError):
        read_roster(data)


def _reading_with(*names):
    def target(data):
        for text in _texts(data):
            for name in names:
                outcome(READERS[name], text)

    return target


TARGETS = {
    "drawing": automaton,
    "table": automaton,
    "tree": _reading_with("derivation"),
    "grammar": grammar,
    "regex": regex,
    "automaton": automaton,
    "pda": pda,
    "set": language_set,
    "derivation": _reading_with("derivation", "derivation of signs"),
    "answers": _reading_with(
        *("CYK table", "variables", "pairs", "FIRST sets", "FOLLOW sets"),
        *("word", "word lists", "yes or no", "stages"),
    ),
    "pumping": pumping_targets.pumping,
    "roster": roster,
    **TURING_TARGETS,
}

_JFLAP = "<structure><type>{}</type>{}</structure>"
# Sound input for a fuzzer to start from.
SEEDS = {
    "drawing": DRAWING_SEEDS,
    "table": TABLE_SEEDS,
    "tree": TREE_SEEDS,
    "pumping": pumping_targets.SEEDS,
    "grammar": [
        "S -> a S b | A\nA -> b A | ε",
        "Title\nG = ({S, X_1}, {a, b}, P, S)\nP = {\n1. S : 'a' X_1 ; // a note\n2. X_1 : \"\"\n}",
        "\\begin{align*}\nS' &\\to \\text{a} <n p> \\mid \\lambda \\\\\n<n p> &\\to b\n\\end{align*}",
        "| Variable | Rules |\n|---|---|\n| S | aS \\| b |",
        _JFLAP.format("grammar", "<production><left>S</left><right>aS</right></production>"),
    ],
    "regex": [
        "(a+b)*a^{2}|ε",
        r"$r = \Sigma^* 'a' \cup \emptyset$",
        _JFLAP.format("re", "<expression>a*</expression>"),
    ],
    "automaton": [
        "start: q0\nfinal: q1\nq0 -a,b-> q1\nδ(q1, ε) = {q0, q1}",
        "δ a b\n->p q -\n*q {p,q} p",
        _JFLAP.format(
            "fa",
            '<state id="0" name="p"><initial/><final/></state>'
            "<transition><from>0</from><to>0</to><read>a</read></transition>",
        ),
    ],
    "pda": PDA_SEEDS,
    "set": SET_SEEDS,
    "derivation": ["S => aSb => aAX1b  (S -> A X1)\n=> abb", "1. S -> ( S )\n2. S -> ( id , 0 )"],
    "answers": [
        "{A} {A} {X1}\n{} {S}\n{S}",
        "nullable = {A, X1}",
        "(S,A), (A,X1)",
        "FIRST(S) = {a, ε}",
        "in: ab, ε\nout: ba, a",
        "Yes, it is empty.",
        "Step 1:\nS -> a\n---\nS -> b\n---",
    ],
    **TURING_SEEDS,
    "roster": [
        'Name,Email,ID,Section,Role\r\n"Roe, Sam",sam@example.edu,17,A,student\r\n',
        "sep=;\nFirst name;Last name;E-mail\nSam;Roe;sam@example.edu",
        "Sam Roe <sam@example.edu>\nkim@example.edu\tKim",
    ],
}
