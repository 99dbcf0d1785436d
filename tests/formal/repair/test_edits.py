from hypothesis import given, settings
from hypothesis import strategies as st

from grader.formal.budget import Budget
from grader.formal.forms import has_forms
from grader.formal.grammar import Grammar, Variable
from grader.formal.names import FreshVariables
from grader.formal.parsing.sentential_forms import FormParser
from grader.formal.repair.covering import cover
from grader.formal.repair.edit_table import EditTable
from grader.formal.repair.edits import Edit, Family
from grader.formal.repair.neighbours import Neighbours
from grader.formal.repair.short_words import ShortWords
from grader.formal.repair.targets import Targets
from tests.support.grammars import all_words, grammar, grammars, words_up_to

PLENTY = 10**9


def members(families):
    return [family.member(number) for family in families for number in range(family.size)]


def table_for(g, families, reference):
    targets = Targets(reference, {g.start: reference.start}, None, Budget(PLENTY))
    return EditTable(g, families, [], targets, Budget(PLENTY))


def single_repairs(table):
    while edits := table.cover(1):
        yield from table.plan(edits)
        table.forbid(edits[0])


@settings(max_examples=25)
@given(
    grammars(variables="SA", max_rules=2),
    st.sampled_from(["S -> a S b | a b", "S -> a S | b", "S -> a | b b"]),
)
def test_the_table_offers_exactly_the_edits_that_get_every_word_right(g, reference):
    symbols, wanted = ("a", "b", *g.variables), words_up_to(grammar(reference), 3)
    families = [Family(None, (g.variables, *[symbols] * length)) for length in range(3)]
    families += Neighbours(g, "ab", (), FreshVariables(g)).slips(g.rules)
    table = table_for(g, families, grammar(reference))
    for word in all_words("ab", 3):
        table.add_word(word)
    right = [e for e in members(families) if words_up_to(e.applied_to(g), 3) - {()} == wanted]
    assert list(single_repairs(table)) == ([] if words_up_to(g, 3) - {()} == wanted else right)


def test_a_new_rule_can_be_used_several_times_in_one_word():
    g = grammar("S -> A A A")
    table = table_for(g, [Family(None, (g.variables, "ab"))], grammar("S -> b b b"))
    table.add_word(tuple("bbb"))
    assert list(single_repairs(table)) == [Edit((), grammar("A -> b").rules)]


@given(st.lists(st.integers(1, 255), max_size=6))
def test_a_cover_mends_every_error_and_is_a_single_edit_if_one_will_do(errors):
    edits = cover(errors, 255, 6, rivals=lambda edit: edit)
    assert all(any(error & edit for edit in edits) for error in errors)
    assert (len(edits) <= 1) == any(all(error >> bit & 1 for error in errors) for bit in range(8))


def test_new_rules_have_every_shape_that_the_form_allows_and_no_other():
    g = grammar("S -> A B; A -> a; B -> b")
    near = Neighbours(g, "ab", ["cnf"], FreshVariables(g))
    added = [edit.added[0] for edit in members(near.additions(g.variables, PLENTY))]
    assert len(set(added)) == 3 * (2 + 3 * 3)
    assert all(has_forms(Grammar(g.start, (rule,)), ["cnf"]) for rule in added)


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
