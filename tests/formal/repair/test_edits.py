from hypothesis import given, settings
from hypothesis import strategies as st

from grader.formal.budget import Budget
from grader.formal.forms import has_forms
from grader.formal.grammar import Grammar, Variable
from grader.formal.parsing.sentential_forms import FormParser
from grader.formal.repair.edits import Edit, Family, Sieve
from grader.formal.repair.neighbours import Neighbours
from grader.formal.repair.short_words import ShortWords
from tests.support.grammars import all_words, grammar, grammars, words_up_to

PLENTY = 10**9


def members(families):
    return [family.member(number) for family in families for number in range(family.size)]


@settings(max_examples=25)
@given(grammars(variables="SA", max_rules=2), st.sampled_from(all_words("ab", 3)), st.booleans())
def test_the_sieve_passes_exactly_the_edits_that_get_the_word_right(g, word, derived):
    symbols = ("a", "b", *g.variables)
    families = [Family(None, (g.variables, *[symbols] * length)) for length in range(3)]
    families += Neighbours(g, "ab", ()).slips(g.rules)
    sieve = Sieve(g, families, Budget(PLENTY))
    sieve.require(word, derived=derived)
    right = [e for e in members(families) if (word in words_up_to(e.applied_to(g), len(word))) == derived]
    assert list(sieve) == right


def test_a_new_rule_can_be_used_several_times_in_one_word():
    g = grammar("S -> A A A")
    sieve = Sieve(g, Neighbours(g, "ab", ["cnf"]).additions(), Budget(PLENTY))
    sieve.require(tuple("bbb"), derived=True)
    assert list(sieve) == [Edit(None, *grammar("A -> b").rules)]


def test_new_rules_have_every_shape_that_the_form_allows_and_no_other():
    g = grammar("S -> A B; A -> a; B -> b")
    added = [edit.added for edit in members(Neighbours(g, "ab", ["cnf"]).additions())]
    assert len(set(added)) == 3 * (1 + 2 + 3 * 3)
    assert all(has_forms(Grammar(g.start, (rule,)), ["cnf"]) for rule in added if rule.right)


@settings(max_examples=40)
@given(grammars(), grammars(), grammars())
def test_short_words_agree_with_enumeration(reference, one, other):
    wanted = words_up_to(reference, 4)
    wrong, also_wrong = (wanted ^ words_up_to(g, 4) for g in (one, other))
    words = ShortWords(reference, "ab", () in wanted, Budget(PLENTY))
    firsts = {}
    for word in sorted(wrong):
        firsts.setdefault((len(word), word in wanted), word)
    assert set(words.mistakes(one, 4)) == {(word, belongs) for (_, belongs), word in firsts.items()}
    assert words.is_no_worse(one, other, 4) == (wrong <= also_wrong)


def test_a_sentential_form_is_parsed_with_its_variables_as_they_stand():
    s, a = Variable("S"), Variable("A")
    parser = FormParser(grammar("S -> a S A | ε; A -> b"), Budget(PLENTY))
    assert parser.derives(s, ("a", "a", s, "b", a))
    assert parser.derives(s, ("a", a))
    assert not parser.derives(s, ("a", a, s))
    assert not parser.derives(s, ("a", "A"))
