import tomllib

from hypothesis import given
from hypothesis import strategies as st

from grader.courses.coursework.authoring.sources import with_keys

SOURCES = [
    'title = "A" # why\nkind = "cyk"',
    '# why\r\ntitle = "A"\r\n\r\n[generate]\r\ndifficulty = "easy"\r\ntraps = []\r\n',
    'generate.difficulty = "easy"\ntitle = "A" # why\ngenerate.traps = []\n',
    'generate = { difficulty = "easy" } # why\nprompt = """\nText"""\n',
]
texts = st.lists(st.sampled_from([*"\n\r\\\"'\t\0\x1b\x7fε #", '"""', "'''", "\\n", "a"])).map("".join)
changes = st.fixed_dictionaries(
    {},
    optional={
        "prompt": st.none() | texts,
        "title": texts,
        "points": st.integers(1, 9) | st.just(2.5),
        "due": st.dates() | st.datetimes(),
        "grammars": st.lists(texts, max_size=3),
        "generate": st.none() | st.just({"difficulty": "hard"}) | st.just({"traps": ["unit-cycle"]}),
    },
)


@given(st.sampled_from(SOURCES), changes)
def test_another_parser_reads_back_exactly_the_changes(source, changes):
    expected = {key: value for key, value in (tomllib.loads(source) | changes).items() if value is not None}
    changed = with_keys(source, changes)
    assert tomllib.loads(changed) == expected
    assert "# why" in changed or changes.get("generate", {}) is None


def test_latex_is_written_as_it_was_typed():
    assert "\n$A \\to \\beta$\n" in with_keys("", {"prompt": "$A \\to \\beta$\n"})
