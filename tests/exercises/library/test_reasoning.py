"""The claims in the topic "Reasoning about languages", on short words."""

from tests.exercises.library.brute_force import LIBRARY, grammar_words


def test_the_two_context_free_languages_meet_in_one_that_is_not():
    one = grammar_words("S -> X C\nX -> a X b | ε\nC -> c C | ε", 9)
    other = grammar_words("S -> A X\nX -> b X c | ε\nA -> a A | ε", 9)
    assert one & other == {"a" * n + "b" * n + "c" * n for n in range(4)}
    assert "a" not in LIBRARY["96-closure-properties"]["correct"]


def test_the_language_that_is_not_regular_can_be_pumped_at_its_first_symbol():
    language = grammar_words("S -> c C X | A B\nC -> c C | ε\nX -> a X b | ε\nA -> a A | ε\nB -> b B | ε", 9)
    short = [word for word in language if 0 < len(word) <= 7]
    assert len(short) > 40
    assert all(word[0] * times + word[1:] in language for word in short for times in range(4))
    assert "a" not in LIBRARY["97-what-pumping-shows"]["correct"]


def test_the_grammar_to_prove_is_right():
    assert r"S \to a S b \mid \varepsilon" in LIBRARY["98-prove-a-grammar-right"]["prompt"]
    assert grammar_words("S -> a S b | ε", 8) == {"a" * n + "b" * n for n in range(5)}
