"""Large input is refused by name, or drawn in part. tests/benchmarks/bench_requests.py measures the cost."""

import sys
import tracemalloc
from datetime import timedelta
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZIP_LZMA

import pytest

from grader.courses.coursework.authoring import exchange, importing
from grader.courses.coursework.authoring.bounded import run_bounded
from grader.courses.coursework.authoring.exchange import read_uploads
from grader.courses.errors import RefusalError
from grader.exercises.assignment import AssignmentError
from grader.exercises.loading import parse_assignment
from grader.store.tables.base import now
from grader.store.tables.work import Submission
from tests.support import costly_requests as costly
from tests.support.classroom import RIGHT
from tests.support.markup import Parsed

MEGABYTE = 1_000_000


@pytest.fixture
def reply_to(classroom, client_for):
    def ask(prepare, *arguments, **options):
        classroom.visitor = classroom.person("instructor")
        path, form = prepare(classroom, *arguments, **options)
        client = client_for(classroom.visitor)
        reply = client.post(path, data=form) if form else client.get(path)
        assert len(reply.data) < MEGABYTE
        return reply

    return ask


@pytest.mark.parametrize(
    ("control", "answer", "word", "said"),
    [
        ("grammar", costly.long_rules(250), None, "limit is 80,000 characters"),
        ("grammar", costly.rules(2600), None, "limit is 2,500 lines"),
        ("grammar", costly.long_rules(5), None, "too large to draw"),
        ("pairs", "(S,X1)," * 2000, None, "limit is 8,000 characters"),
        ("grammar", "S -> a", "a" * 1001, "limit is 1,000 characters"),
        ("grammar", costly.rules(2000), None, "2,000 rules. Start variable: X0"),
    ],
    ids=["symbols", "rules", "drawing", "short answer", "word", "2,000 rules are read"],
)
def test_a_preview_names_the_limit_that_it_is_past(reply_to, control, answer, word, said):
    assert said in reply_to(costly.preview, control, answer, word).json["html"]


def test_blank_lines_do_not_crowd_a_rule_out_of_its_listing(reply_to):
    page = reply_to(costly.stored, "submission", "\n" * 250_000 + "S -> b b a").text
    assert 'value="250001"' in page
    assert "S -> b b a" in Parsed(page).text
    assert "of 250,001 lines" in page


def test_an_answer_of_2000_rules_is_listed_whole(reply_to):
    answer = costly.rules(2000)
    page = Parsed(reply_to(costly.stored, "submission", answer, answer).text).text
    assert " ".join(answer.split()) in page
    assert "Too long" not in page


def test_the_largest_answer_comes_back_whole_for_editing(reply_to):
    answer = costly.filled("S -> 'a' <b>\n", costly.NEAR_LIMIT)
    page = Parsed(reply_to(costly.stored, "task", answer, answer).text).text
    assert " ".join(answer.split()) in page


def test_a_text_that_no_page_can_hold_is_cut_with_a_note(reply_to):
    page = reply_to(costly.send, '"' * 600_000).text
    assert "262,144 bytes" in page
    assert "Cut off here: the 600,000 characters" in page


def test_many_long_attempts_share_one_page(reply_to):
    answers = [costly.filled(f"{letter}\n", 30_000) for letter in "ABCDEFGH"]
    assert "more characters" in reply_to(costly.stored, "attempts", *answers).text


def test_a_huge_given_grammar_is_drawn_in_part(reply_to):
    assert "of 30 rules" in reply_to(costly.given, costly.long_rules(30)).text


def test_a_long_working_is_shown_in_part_with_its_model_answer(reply_to):
    keys = {**costly.KEYS["pairs"], "grammar": costly.rules(310, "X{0} -> a") + " | ε", "ask": "nullable"}
    page = Parsed(reply_to(costly.solution, keys).text).text
    assert "this shows 300 of 312 steps" in page
    assert "X309" in page.partition("A model answer")[2]


def test_history_has_pages_and_shows_each_change_once(classroom, client_for):
    for number in range(1, 13):
        classroom.assignment(prompt="same\n" * 200 + f"draft {number}\n" + "same\n" * 200)
    client = client_for(classroom.person("instructor"))
    first, second = (client.get(f"{costly.MANAGE}/history/cnf?page={page}").text for page in (1, 2))
    assert (first.count("<ins>"), second.count("<ins>")) == (10, 1)
    assert ("In use" in first, "In use" in second) == (True, False)


def test_an_upload_that_changes_too_many_assignments_is_refused_by_name(reply_to, monkeypatch):
    monkeypatch.setattr(importing, "MOST_REPLACED", 1)
    monkeypatch.setattr(exchange, "errors_in", lambda sources: [[] for _ in sources])
    assert "can change up to 1 of" in reply_to(costly.import_again, 2, "New ").text


def test_a_long_list_of_answers_keeps_the_one_that_counts(classroom, client_for):
    task, student = classroom.assignment(), classroom.person()
    best = classroom.graded(task, student, RIGHT, at=now() - timedelta(days=1))
    shared = {key: getattr(best, key) for key in ("course_id", "assignment_id", "enrolment_id", "version")}
    classroom.session.add_all(Submission(**shared, answer="S", received_at=now()) for _ in range(205))
    classroom.session.commit()
    page = client_for(student).get(f"{costly.COURSE}/work/cnf").text
    assert [f">Answer {number}</a>" in page for number in (1, 6, 7, 206)] == [True, False, True, True]


def test_a_link_that_is_used_thousands_of_times_is_shown_as_typed(reply_to):
    page = reply_to(costly.prompt, f"[x]: https://example.org/{'a' * 5000}\n\n" + "[x] " * 1200).text
    assert "too large to typeset" in page
    assert "[x] [x]" in page


def test_a_comment_has_its_maths_typeset(reply_to):
    assert "<msup>" in reply_to(costly.stored, "task", "S -> a", comment="You lose $a^2$.").text


@pytest.mark.parametrize("method", [ZIP_BZIP2, ZIP_LZMA, ZIP_DEFLATED])
def test_a_zip_that_understates_its_size_is_not_unpacked(method):
    data = costly.understated(method, 5 * MEGABYTE)
    tracemalloc.start()
    try:
        with pytest.raises(RefusalError, match=r"a\.zip cannot be opened"):
            read_uploads([("a.zip", data)])
        assert tracemalloc.get_traced_memory()[1] < 2 * MEGABYTE
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ([("a.toml", "#")] * 1000, "Up to 200 files"),
        ([(f"{n}.toml", "#" * 90_000) for n in range(6)], "Up to 500 KB"),
        ([("a.toml", "#" * 400_001)], "limit is 400 KB"),
        ([(f"{n}", "") for n in range(5001)], "more than 5,000 entries"),
    ],
)
def test_a_zip_past_a_limit_is_refused_by_name(files, said):
    with pytest.raises(RefusalError, match=said):
        read_uploads([("a.zip", costly.zipped(files))])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a." * 500 + "a = 1", "at most 50 dots"),
        ("a = " + "[" * 5000, "nested"),
        ("a = " + "9" * 5000, "digits"),
    ],
    ids=["key", "list", "number"],
)
def test_toml_that_would_overwhelm_its_parser_is_refused(text, said):
    with pytest.raises(AssignmentError, match=said):
        parse_assignment(text)


def test_a_key_of_many_parts_is_kept_in_the_editor(reply_to):
    text = "a." * 500 + "a = 1"
    assert text in reply_to(costly.edit, action="as-fields", text=text).text


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the limit.")
def test_a_check_that_takes_too_much_memory_is_stopped():
    with pytest.raises(RefusalError, match="1,000 MB of memory"):
        run_bounded(int.__lshift__, 1, 8 * 1100 * MEGABYTE)
