from datetime import timedelta

import pytest
from sqlalchemy import select

from grader.courses.errors import RefusalError
from grader.courses.grades.adjustments import grant_allowance, override_grade
from grader.courses.grades.variants import variant_for
from grader.courses.lifecycle.merge_preview import preview_merge
from grader.courses.lifecycle.merging import merge_students
from grader.courses.lifecycle.personal_data import erase_person
from grader.courses.people.enrolments import enrol, find_enrolment
from grader.courses.people.named_students import enrol_named, find_named
from grader.store.tables.base import Table, now
from grader.store.tables.integrations import Delivery, Webhook
from grader.store.tables.merges import AnsweredVariant
from grader.store.tables.service import AuditEntry
from grader.store.tables.work import Submission
from tests.support.classroom import RIGHT, WRONG, Classroom
from tests.support.databases import on_both_databases


@pytest.fixture
def teacher(classroom):
    return classroom.person("instructor", admin=True).user


def everything(session):
    return {table.name: session.execute(select(table)).all() for table in Table.metadata.sorted_tables}


@on_both_databases
def test_a_merge_loses_nothing_and_does_what_its_preview_showed(classroom, session, teacher):
    session.add(Webhook(course_id=classroom.course.id, url="https://receiver.invalid/", secret="whsec_AAAA"))
    due, kept, merged = now() - timedelta(days=3), classroom.person(), classroom.person()
    late = classroom.assignment("late", due=due, closes=due + timedelta(days=9), late_penalty=0.1)
    marked, waiting = classroom.assignment("marked"), classroom.assignment("waiting")
    classroom.graded(late, kept, RIGHT)
    classroom.graded(late, merged, WRONG)
    grant_allowance(session, late, merged, due=due + timedelta(days=5), extra_attempts=2, actor=teacher)
    override_grade(session, marked, kept, 0.4, "First", teacher)
    override_grade(session, marked, merged, 0.6, "Second", teacher)
    classroom.submit(waiting, merged, RIGHT)
    assert classroom.grade(late, kept).score < 1

    before = everything(session)
    preview = preview_merge(session, kept, merged)
    assert everything(session) == before
    assert [row.together.grade.score for row in preview.assignments] == [1, 0.6, None]
    merge_students(session, kept, merged, teacher)
    session.commit()
    after = everything(session)
    for table in ("submissions", "results", "jobs", "deliveries", "audit_entries", "users"):
        assert {row.id for row in before[table]} <= {row.id for row in after[table]}, table
    classroom.work_off_queue()
    grades = [classroom.grade(assignment, kept) for assignment in (late, marked, waiting)]
    assert [(grade.score, grade.attempts_used) for grade in grades] == [(1, 2), (0.6, 0), (1, 1)]
    assert (grades[0].extra_attempts, grades[1].override_comment) == (2, "First\n\nSecond")
    entry = session.scalars(select(AuditEntry).filter_by(action="person.merged")).one()
    assert (entry.actor, entry.enrolment, "40% and 60%" in entry.detail) == (teacher, kept, True)
    told = select(Delivery.payload).filter_by(event="grade.changed", grade_id=grades[0].id)
    assert session.scalar(told.order_by(Delivery.id.desc()))["data"]["grade"]["score"] == 1


def test_a_merge_knows_every_table_that_hangs_on_an_enrolment():
    """Rows of any other would be deleted with the merged enrolment."""
    keys = [key for table in Table.metadata.sorted_tables for key in table.foreign_keys]
    moved = {
        "audit_entries",
        "deliveries",
        "grades",
        "homework_allowances",
        "lti_members",
        "other_accounts",
        "other_ids",
        "submissions",
    }
    hanging = {key.parent.table.name for key in keys if key.column.table.name in ("enrolments", "grades")}
    assert hanging == moved | {"place_requests"}


def test_the_variant_answered_last_stays_and_other_answers_keep_theirs(classroom, session, teacher):
    task, kept, merged = (
        classroom.assignment(kind="symbols", ask="nullable", generate={}),
        classroom.person(),
        classroom.person(),
    )
    earlier, _ = classroom.graded(task, kept, "S"), classroom.graded(task, merged, "S")
    first, last = classroom.grade(task, kept).variant, variant_for(session, task, merged).grammar
    merge_students(session, kept, merged, teacher)
    assert variant_for(session, task, kept).grammar == last
    assert session.execute(select(AnsweredVariant.submission_id, AnsweredVariant.variant)).all() == [
        (earlier.id, first)
    ]


def test_every_account_and_id_leads_to_the_one_student_in_this_course_only(classroom, session, teacher):
    course, other = classroom.course, Classroom(session, "other")
    kept, second = enrol_named(session, course, "s1"), enrol_named(session, course, "s2")
    people = [classroom.person(), classroom.person()]
    accounts = [person.user for person in people]
    enrol(session, other.course, accounts[0])
    merge_students(session, second, people[1], teacher)
    merge_students(session, kept, people[0], teacher)
    merge_students(session, kept, second, teacher)
    assert {find_named(session, course, name) for name in ("s1", "s2", *(a.email for a in accounts))} == {
        kept
    }
    assert {find_enrolment(session, course, account) for account in accounts} == {kept}
    assert find_enrolment(session, other.course, accounts[1]) is None

    classroom.submit(classroom.assignment(), kept, RIGHT)
    erase_person(session, accounts[1], teacher)
    assert session.scalars(select(Submission)).all() == []


def test_only_two_students_of_one_course_are_merged(classroom, session, teacher):
    student = classroom.person()
    for other in (student, classroom.person("assistant"), Classroom(session, "other").person()):
        with pytest.raises(RefusalError, match="two different students"):
            merge_students(session, student, other, teacher)


def test_an_answer_that_waits_through_a_merge_is_graded_by_its_own_variant(classroom, session, teacher):
    task = classroom.assignment(kind="transform", forms=["cnf"], generate={})
    kept, merged = classroom.person(), classroom.person()
    sent = [classroom.submit(task, one, variant_for(session, task, one).solve()) for one in (kept, merged)]
    merge_students(session, kept, merged, teacher)
    session.commit()
    classroom.work_off_queue()
    assert [submission.verdict for submission in sent] == ["correct", "correct"]
