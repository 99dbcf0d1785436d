"""A grammar's short words by brute force, length by length, so that a comparison can stop early."""

from collections import defaultdict
from itertools import islice

from tests.support.form_definitions import DEFINITIONS, broken_forms

LONGEST, ENOUGH_WORDS = 12, 150


def words_by_length(grammar):
    """Yield the set of words of length 0, then of length 1, and so on."""
    words = defaultdict(set, {(terminal, 1): {(terminal,)} for terminal in grammar.terminals})

    def words_of(form, length):
        if len(form) < 2:
            return words[form[0], length] if form else {()} if length == 0 else set()
        found = set()
        for first in range(length + 1):
            if (heads := words[form[0], first]) and (tails := words_of(form[1:], length - first)):
                found.update(head + tail for head in heads for tail in tails)
        return found

    for length in range(LONGEST + 1):
        rules = grammar.rules
        while rules:
            grown = set()
            for left, right in rules:
                if new := words_of(right, length) - words[left, length]:
                    words[left, length] |= new
                    grown.add(left)
            # A word of this length can be used again only where the rest of a right side vanishes.
            rules = [
                rule
                for rule in grammar.rules
                if grown.intersection(rule.right) and sum(not words[s, 0] for s in rule.right) <= 1
            ]
        yield words[grammar.start, length]


class Oracle:
    """Judges answers on all words up to the length at which the language has 150 words, or up to 12."""

    def __init__(self, reference, forms, empty_word):
        self.forms = [form for form in forms if form in DEFINITIONS]  # Ambiguity has no such test.
        self.words = []
        for words in words_by_length(reference):
            self.words.append(words)
            if sum(map(len, self.words)) >= ENOUGH_WORDS:
                break
        self.empty_words = {"keep": [self.words[0]], "drop": [set()], "either": [self.words[0], set()]}[
            empty_word
        ]

    def has_language(self, grammar):
        found = words_by_length(grammar)
        return next(found) in self.empty_words and all(words == next(found) for words in self.words[1:])

    def has_forms(self, grammar):
        return not broken_forms(grammar, self.forms)

    def is_right(self, grammar):
        return self.has_forms(grammar) and self.has_language(grammar)

    def overlap(self, grammar):
        """Of the words up to length 6 that are in the language or the grammar's, the share in both."""
        wanted = set().union(*self.words[:7])
        found = set().union(*islice(words_by_length(grammar), len(self.words[:7])))
        return len(wanted & found) / max(1, len(wanted | found))
