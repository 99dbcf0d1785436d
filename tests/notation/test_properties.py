from hypothesis import given, settings
from hypothesis import strategies as st

from grader.formal.grammar import Grammar, Rule, Variable
from grader.notation.decoding import decode
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import read_form, read_word
from grader.notation.grammars.reading import read_grammar
from grader.notation.grammars.writing import write_form, write_word
from tests.fuzz.targets import SEEDS, TARGETS, assert_grammar_reads_back, outcome
from tests.notation.habits import typed_grammar
from tests.notation.readers import PIECES, READERS

# Hypothesis picks only the seed: drawing each of the many choices through it is ten times slower.
randoms = st.randoms(use_true_random=True)
texts = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=20).map("".join)

NAMES = [
    *("S", "A", "E", "I", "P", "G", "V", "S0", "S1", "S_1", "S'", "A1", "A12", "AB", "Aa", "Ab", "X_a"),
    *("Expr", "Start", "start", "eps", "Eps", "ε", "a", "id", "[p,A,q]", "T_{+}", "<S>"),
    *("X_", "X2", "X_2b", "R", "Rest"),
]
TERMINALS = [*"abe01AS_'\"|/\\<>[]{}(),;.:=-#$%&*+?!~`ελà∅→ \n", "id", "eps", "->", "S1", "or", "//", "a b"]


def odd_grammar(random):
    def pick(usual):
        return random.choice(usual) if random.random() < 0.85 else "".join(random.choices(PIECES, k=2))

    variables = [Variable(pick(NAMES)) for _ in range(random.randint(1, 4))]
    symbols = [*variables, *(pick(TERMINALS) for _ in range(random.randint(1, 4)))]
    rules = [
        Rule(random.choice(variables), tuple(random.choices(symbols, k=random.randint(0, 4))))
        for _ in range(random.randint(0, 5))
    ]
    return Grammar(variables[0], tuple(rules))


@settings(max_examples=500)
@given(randoms)
def test_any_mix_of_habits_is_read_as_meant_and_refused_only_when_doubtful(random):
    typed = typed_grammar(random)
    text = decode(typed.data)
    try:
        found, line = read_grammar(text, typed.alphabet).grammar, None
    except NotationError as error:
        found, line = None, error.line
    assert found == typed.grammar or (typed.is_doubtful and line), text


@settings(max_examples=250)
@given(randoms)
def test_what_is_written_reads_back(random):
    grammar = odd_grammar(random)
    assert_grammar_reads_back(grammar)
    if {"'", '"'}.isdisjoint(grammar.terminals):  # Else a lone ';' is refused, as it may be three terminals.
        for rule in grammar.rules:
            assert read_form(write_form(rule.right), grammar) == rule.right


@given(randoms)
def test_a_written_word_reads_back(random):
    alphabet = random.sample([*"abeS01'|\\<>{}(,;.#$&*λ→", "id"], 3)
    word = tuple(random.choices(alphabet, k=random.randint(0, 4)))
    assert read_word(write_word(word), alphabet) == word


@settings(max_examples=120)
@given(texts | texts.map("S -> ".__add__))
def test_any_text_is_read_or_refused_by_every_reader(text):
    for read in READERS.values():
        outcome(read, text)


@settings(max_examples=120)
@given(texts | texts.map("S -> ".__add__), st.sampled_from([None, "ab"]))
def test_a_refused_grammar_has_a_line_and_a_column(text, alphabet):
    try:
        read_grammar(text, alphabet)
    except NotationError as error:
        place = (error.line, error.column)
    else:
        place = ()
    assert None not in place


@given(st.sampled_from([b"", b"S -> a", b"\xff\xfe", b"\xef\xbb\xbf", b"<?xml "]), st.binary(max_size=40))
def test_any_bytes_are_read_or_refused(opening, rest):
    TARGETS["grammar"](opening + rest)


def test_each_fuzzer_runs_on_its_seeds():
    assert SEEDS.keys() == TARGETS.keys()
    for name, seeds in SEEDS.items():
        for seed in seeds:
            TARGETS[name](seed.encode())
