"""Titles and sentences around an answer leave its meaning alone."""

import pytest

from grader.notation.answers.derivations import symbols_of
from grader.notation.errors import NotationError
from grader.notation.markup.titles import without_title
from tests.notation.readers import READERS

MEANINGS = {
    "regex": ("(a+b)*a", lambda read: read.regex),
    "automaton": ("start: p\nfinal: q\np a q", lambda read: read.automaton),
    "derivation": ("S => aSb => aAX1b", lambda read: [symbols_of(forms) for forms in read]),
    "CYK table": ("{A} {A} {X1}\n{} {S}\n{}", lambda read: [[c.variables for c in row] for row in read]),
    "variables": ("{S, A}", lambda read: read),
    "pairs": ("(S,A)", lambda read: read),
    "FIRST sets": ("S = {a, b}\nA = {a, ε}", lambda read: read),
    "word lists": ("ab, aa\nba, bb", lambda read: [[w.word for w in words] for words in read.values()]),
    "yes or no": ("no", lambda read: read),
}


def meaning(reader, text):
    return MEANINGS[reader][1](READERS[reader](text))


@pytest.mark.parametrize("reader", MEANINGS)
@pytest.mark.parametrize(
    "title", ["Answer:\n", "Name: A Student\r\n\r\nHW3 Q2(b)\r\n", "## Exercise 5.1\n", "Q7\n"]
)
def test_a_title_changes_nothing(reader, title):
    answer = MEANINGS[reader][0]
    assert meaning(reader, title + answer) == meaning(reader, answer)


@pytest.mark.parametrize(
    ("reader", "template"),
    [
        ("regex", "My regular expression is {}"),
        ("derivation", "w = aabb\nOne way to get it\n{}\nand so forth"),
        ("CYK table", "Filled in from the top\n{}\nno"),
        ("CYK table", "{}\nHence the word is rejected."),
        ("variables", "{} are the nullable variables."),
        ("variables", "{} // but not X1"),
    ],
)
def test_words_around_an_answer_change_nothing(reader, template):
    answer = MEANINGS[reader][0]
    assert meaning(reader, template.format(answer)) == meaning(reader, answer)


@pytest.mark.parametrize(
    ("reader", "usual", "other"),
    [
        ("variables", "{S, A}", "{'S', 'A'}"),
        ("variables", "{}", "There are no nullable variables."),
        ("FIRST sets", "S = {a}\nA = {b}", "S = {a}; A = {b}"),
        ("derivation", "A => ε", "A =>"),
    ],
)
def test_other_ways_to_say_it(reader, usual, other):
    assert meaning(reader, other) == meaning(reader, usual)


@pytest.mark.parametrize(
    "text", ["Not nullable:\n{S, A}", "All but\n{S}", "S, A are not nullable", "Answer:"]
)
def test_words_that_may_change_the_meaning_are_refused(text):
    with pytest.raises(NotationError):
        READERS["variables"](text)


def test_lines_keep_their_numbers():
    with pytest.raises(NotationError) as caught:
        READERS["regex"]("Quiz 2\r\n\r\n(a+b")
    assert caught.value.line == 3


@pytest.mark.parametrize("text", ["lab\nball", "Answer: 01\n10"])
def test_a_title_that_the_alphabet_spells_stays(text):
    assert without_title(text, set("abl01")) == text
