"""What a student must not learn, from anything that they can fetch."""

from datetime import timedelta

import pytest

from grader.courses.grades.counting import refresh_grade
from grader.exercises.loading import parse_assignment
from grader.exercises.report import FEEDBACK_LEVELS
from grader.store.tables.base import now
from grader.web.drawing.prose import typeset
from tests.support.classroom import RIGHT, WRONG, source
from tests.support.markup import Parsed
from tests.support.tasks import codes

WORK = "/courses/theory/work/"
TASK = f"{WORK}cnf"
PRACTICE = "/courses/theory/practice"
HIDDEN = {"kind": "language", "prompt": "Match them.", "grammar": "Q77 -> y Q77 x | z"}


def everything(client, submission):
    own = f"{TASK}/submissions/{submission.id}"
    replies = [client.get(url) for url in (WORK, TASK, own, f"{own}/status", f"{TASK}/solution")]
    replies.append(client.post(f"{TASK}/preview", data={"answer": submission.answer}))
    replies.append(client.get(f"{TASK}?from={submission.id}"))
    replies.append(client.post(f"{TASK}/preview", data={"answer": submission.answer, "word": "xzy"}))
    replies.append(client.post(TASK, data={"answer": " "}))  # A refusal shows the latest result again.
    assert [reply.status_code for reply in replies] == [200, 200, 200, 200, 404, 200, 200, 200, 400]
    return "\n".join(reply.text for reply in replies)


def as_read(html):
    return "".join(Parsed(html).text.split())


@pytest.mark.parametrize("level", FEEDBACK_LEVELS)
def test_each_level_shows_its_findings_and_no_others(classroom, client_for, level):
    student = classroom.person()
    # The first is marked on its words, and the second, which the task's page shows, has a faulty rule.
    assignment = classroom.assignment(feedback=level)
    sent = [classroom.graded(assignment, student, answer) for answer in (WRONG, f"{WRONG}T -> Y Y")]
    seen = as_read(everything(client_for(student), sent[0]))
    rank = FEEDBACK_LEVELS.index
    assert ("Incorrect" in seen) == (level != "none")
    assert ("xxzyy" in seen) == (rank(level) >= rank("counterexamples"))
    assert ("Score" in seen) == (level != "none")
    assert ("oftheshortwords" in seen) == (rank(level) >= rank("counterexamples"))
    assert ("Marked:" in seen) == (rank(level) >= rank("location"))
    findings = [finding for one in sent for finding in one.result.report.findings]
    assert {finding.level for finding in findings} == {"counterexamples", "location", "repair"}
    replaced = {code for one in findings if rank(level) >= rank(one.level) for code in one.replaces}
    for finding in findings:
        is_due = rank(level) >= rank(finding.level) and finding.code not in replaced
        assert (as_read(typeset(finding.message)) in seen) == is_due


def test_the_verdict_alone_tells_nothing_of_what_is_wrong(classroom, client_for):
    assignment, pages = classroom.assignment(feedback="verdict"), []
    other = parse_assignment(source()).grade("S -> x S | T\nT -> y")
    submission = classroom.graded(assignment, classroom.person(), WRONG)
    client = client_for(submission.enrolment)
    for report in (submission.result.report, other):
        stored = report.model_copy(update={"score": submission.score})
        submission.result.report_json = stored.model_dump(mode="json")
        classroom.session.commit()
        pages.append(as_read(everything(client, submission)))
    assert pages[0] == pages[1]


def test_with_no_feedback_the_pages_do_not_depend_on_the_results(classroom, client_for):
    student, assignment = classroom.person(), classroom.assignment(feedback="none")
    client = client_for(student)
    first, second = (classroom.graded(assignment, student, answer) for answer in (WRONG, RIGHT))
    before = as_read(everything(client, first))
    grade = classroom.grade(assignment, student)
    first.verdict, first.score, first.staff_score, first.staff_comment = "correct", 1, 1, "Well done."
    second.verdict, second.score = "undecided", 0
    grade.override_score, grade.override_comment = 0.5, "Half."
    refresh_grade(classroom.session, grade)
    classroom.session.commit()
    assert as_read(everything(client, first)) == before


def test_held_back_results_appear_when_the_assignment_closes(classroom, client_for):
    student = classroom.person()
    assignment = classroom.assignment(feedback="none", due=now() - timedelta(hours=1))
    submission = classroom.graded(assignment, student, WRONG, at=now() - timedelta(hours=2))
    assert "xxzyy" in as_read(everything(client_for(student), submission))


def test_a_hidden_reference_stays_hidden_at_the_highest_level(classroom, client_for):
    student = classroom.person()
    submission = classroom.graded(
        classroom.assignment(**HIDDEN, feedback="repair"), student, "S -> x S x | z"
    )
    assert "repair" in codes(submission.result.report)
    seen = as_read(everything(client_for(student), submission))
    assert "Q77" not in seen
    assert "ySx" not in seen


def test_more_is_shown_after_closing_if_the_instructor_says_so(classroom, client_for):
    keys = {"feedback": "verdict", "feedback_after_close": "repair"}
    student, assignment = classroom.person(), classroom.assignment(**keys, due=now() - timedelta(hours=1))
    submission = classroom.graded(assignment, student, WRONG, at=now() - timedelta(hours=2))
    assert "Arepair" in as_read(everything(client_for(student), submission))
    classroom.grade(assignment, student).extended_due = now() + timedelta(days=1)
    classroom.session.commit()
    assert "Arepair" not in as_read(everything(client_for(student), submission))


def test_a_student_sees_no_work_but_their_own(classroom, client_for):
    author, assignment = classroom.person(), classroom.assignment()
    classroom.assignment("other")
    number = classroom.graded(assignment, author, RIGHT).id
    for url in (
        f"{TASK}/submissions/{number}",
        f"{TASK}/submissions/{number}/status",
        f"{TASK}?from={number}",
    ):
        assert client_for(author).get(url).status_code == 200
        assert client_for(classroom.person()).get(url).status_code == 404
        assert client_for(author).get(url.replace("cnf", "other")).status_code == 404


@pytest.mark.parametrize("keys", [{"publish": False}, {"opens": "2199-01-01"}])
def test_an_assignment_that_has_not_opened_is_for_staff_alone(classroom, client_for, keys):
    classroom.assignment(**keys)
    client = client_for(classroom.person())
    replies = [
        client.get(TASK),
        *(client.post(url, data={"answer": RIGHT}) for url in (TASK, f"{TASK}/preview")),
    ]
    assert [reply.status_code for reply in replies] == [404] * 3
    assert "To CNF" not in client.get(WORK).text
    assert client_for(classroom.person("assistant")).post(TASK, data={"answer": RIGHT}).status_code == 303


def test_a_released_solution_waits_for_the_end_of_an_extension(classroom, client_for):
    assignment = classroom.assignment(due=now() - timedelta(hours=1))
    punctual, extended = classroom.person(), classroom.person()
    classroom.graded(assignment, extended, WRONG, at=now() - timedelta(hours=2))
    classroom.grade(assignment, extended).extended_due = now() + timedelta(days=1)
    assignment.solution_released = True
    classroom.session.commit()
    assert "A model answer" in client_for(punctual).get(f"{TASK}/solution").text
    assert client_for(extended).get(f"{TASK}/solution").status_code == 404
    assert client_for(punctual).post(PRACTICE, data={"answer": "S -> a"}).status_code == 200
    assert client_for(extended).post(PRACTICE, data={"answer": "S -> a"}).status_code == 403


@pytest.mark.parametrize(
    ("setting", "keys", "is_open"),
    [
        ("auto", {}, False),
        ("auto", {"publish": False}, True),
        ("auto", HIDDEN, True),
        ("on", {}, True),
        ("off", HIDDEN, False),
    ],
)
def test_practice_is_closed_while_it_would_solve_an_assignment(classroom, client_for, setting, keys, is_open):
    classroom.course.practice = setting
    classroom.assignment(**keys)
    reply = client_for(classroom.person()).post(PRACTICE, data={"answer": "S -> a S b | ε", "word": "ab"})
    assert reply.status_code == (200 if is_open else 403)
    assert ("Chomsky normal form" in reply.text) == is_open
    assert "S -> a S b | ε" in Parsed(reply.text).text


def test_staff_scores_and_comments_reach_the_student_as_text(classroom, client_for):
    student, assignment = classroom.person(), classroom.assignment()
    submission = classroom.graded(assignment, student, WRONG)
    grade = classroom.grade(assignment, student)
    submission.staff_score, submission.staff_comment = 0.5, "<img> on the answer"
    grade.override_score, grade.override_comment = 0.75, "<img> on the grade"
    refresh_grade(classroom.session, grade)
    classroom.session.commit()
    page = Parsed(client_for(student).get(TASK).text)
    assert "7.5 of 10 set by staff: <img> on the grade" in page.text
    assert "Staff gave this answer 5 of 10 points. <img> on the answer" in page.text
