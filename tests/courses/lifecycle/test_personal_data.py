import json

import pytest
from sqlalchemy import select

from grader.courses.errors import RefusalError
from grader.courses.lifecycle.merging import merge_students
from grader.courses.lifecycle.personal_data import erase_person, export_person
from grader.courses.people.enrolment_changes import correct_enrolment
from grader.courses.people.enrolments import enrol
from grader.courses.people.invitations import request_mail
from grader.courses.people.named_students import enrol_named
from grader.courses.people.place_requests import ask_for_placeholder
from grader.courses.people.recovery import link_for_enrolment
from grader.courses.people.sign_ins import record_sign_in
from grader.store.tables.base import Table
from grader.store.tables.integrations import Webhook
from tests.support.classroom import RIGHT, WRONG, Classroom
from tests.support.databases import on_both_databases
from tests.support.lms_rows import add_lms_identity

ANSWER = WRONG.replace("Z", "Q77")
TRACES = ["Zelda", "zq@", "Q77", "M-4711", "old-4712", "subject-9"]


def everything(session):
    return {table.name: session.execute(select(table)).all() for table in Table.metadata.sorted_tables}


@pytest.fixture
def admin(classroom):
    return classroom.person("instructor", admin=True).user


@pytest.fixture
def zelda(classroom, session, admin):
    """With work in two courses and under a placeholder, and a row in each table of access and merges."""
    session.add(Webhook(course_id=classroom.course.id, url="https://receiver.invalid/", secret="whsec_AAAA"))
    student = classroom.person(name="Zelda", password=True)
    correct_enrolment(session, student, {"email": "zq@school.invalid", "external_id": "M-4711"}, admin)
    student.user.email_confirmed = True
    second, third = Classroom(session, "second"), Classroom(session, "third")
    classroom.graded(classroom.assignment(), student, ANSWER)
    second.graded(second.assignment(), enrol(session, second.course, student.user), ANSWER)
    third.submit(third.assignment(), enrol_named(session, third.course, "zq@school.invalid"), ANSWER)
    fourth = Classroom(session, "fourth")
    merge_students(session, fourth.person(), enrol_named(session, fourth.course, "zq@school.invalid"), admin)
    merge_students(session, student, enrol_named(session, classroom.course, "old-4712"), admin)
    ask_for_placeholder(session, enrol_named(session, third.course, "zq@school.invalid"), student.user)
    record_sign_in(session, student.user)
    add_lms_identity(session, student, "subject-9")
    link_for_enrolment(session, student, admin)
    request_mail(session, "reset", "zq@school.invalid")
    session.commit()
    return student.user


@on_both_databases
def test_the_export_holds_all_that_erasure_removes_and_nothing_of_others(classroom, session, admin, zelda):
    classroom.graded(classroom.assignment(), classroom.person(name="Bystander"), RIGHT)
    exported = export_person(session, zelda, admin)
    text, before = json.dumps(exported), everything(session)
    assert all(trace in text for trace in TRACES)
    assert not any(secret in text for secret in ("Bystander", zelda.password_hash, zelda.session_key))
    assert len(exported["tables"]["submissions"]) == 3
    assert all(exported["tables"][name] for name in ("deliveries", "place_requests", "sign_ins"))

    erase_person(session, zelda, admin)
    session.commit()
    after = everything(session)
    assert [trace for trace in TRACES if trace in repr(after)] == []
    for name in before.keys() - {"account_events"}:  # the export itself has added one
        gone = {row.id for row in before[name]} - {row.id for row in after[name]}
        assert gone <= {row["id"] for row in exported["tables"].get(name, [])}, name
    assert [row.answer for row in after["submissions"]] == [RIGHT]


def test_no_table_keeps_a_row_about_work_after_it_is_erased():
    """Such a row would outlive the student. Only a reference to who acted may be cleared instead."""
    keys = [key for table in Table.metadata.sorted_tables for key in table.foreign_keys]
    personal = {"enrolments", "grades", "submissions", "results", "lti_identities"}
    assert [key for key in keys if key.column.table.name in personal and key.ondelete != "CASCADE"] == []


def test_neither_an_administrator_nor_a_courses_only_instructor_is_erased(session, admin):
    with pytest.raises(RefusalError, match="administrator"):
        erase_person(session, admin, admin)
    with pytest.raises(RefusalError, match="only instructor"):
        erase_person(session, Classroom(session, "other").person("instructor").user, admin)
