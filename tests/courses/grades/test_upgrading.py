"""What an upgrade makes of the first release's rows, when some of its students have become staff."""

from sqlalchemy import select, text

from grader.store.database import Database
from grader.store.schema import open_database
from grader.store.settings import Settings
from grader.store.tables.people import Enrolment
from grader.store.tables.work import Grade, Result, Submission
from tests.release.installing import installation, load_dump


def test_staffs_old_grades_stay_until_they_become_students_and_then_hold_no_try_out(tmp_path):
    with installation("sqlite", tmp_path) as environment:
        load_dump(environment)
    old = Database(Settings(data=tmp_path))
    with old.engine.begin() as connection:
        scored = "SELECT id, enrolment_id, score FROM grades WHERE score > 0 AND override_score IS NULL"
        grades = connection.execute(text(scored)).all()
        promoted, always_staff = sorted({grade.enrolment_id for grade in grades})[:2]
        connection.execute(text("UPDATE enrolments SET role = 'assistant' WHERE role = 'student'"))
        connection.execute(
            text(
                "INSERT INTO audit_entries (course_id, enrolment_id, action, detail, at) "
                "SELECT course_id, id, 'person.role', :detail, '2199-01-01' FROM enrolments WHERE id = :id"
            ),
            {"id": promoted, "detail": "Changed the role from student to teaching assistant."},
        )
    old.engine.dispose()

    database = open_database(Settings(data=tmp_path))
    with database.session() as session:

        def kept(person):
            return {session.get(Grade, id).score == score for id, owner, score in grades if owner == person}

        assert [kept(promoted), kept(always_staff)] == [{True}, {True}]
        for person in (promoted, always_staff):
            session.get(Enrolment, person).role = "student"
        session.commit()
        assert [kept(promoted), kept(always_staff)] == [{True}, {False}]
        for table in (Result, Submission):
            assert set(session.scalars(select(table.marking_version))) == {1}
    database.engine.dispose()
