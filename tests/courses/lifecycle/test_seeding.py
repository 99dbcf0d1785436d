from sqlalchemy import func, select

from grader.courses.coursework.assignments import assignments_of
from grader.courses.grades.terms import terms_of
from grader.courses.lifecycle.demo.answers import SCRIPTS
from grader.courses.lifecycle.demo.seeding import DEMO_COURSE, seed_demo
from grader.courses.lookup import find_course
from grader.courses.reports.dashboards import attention
from grader.courses.reports.dashboards.mistake_groups import examples_of, mistake_groups
from grader.courses.reports.gradebook import gradebook_of
from grader.exercises.loading import load_assignment
from grader.store.shipped import shipped_folder
from grader.store.tables.base import now
from grader.store.tables.work import Job, Submission


def test_the_scripts_still_fit_the_ready_made_assignments():
    for script in SCRIPTS:
        [path] = shipped_folder("assignments").glob(f"*-{script.name}.toml")
        assignment = load_assignment(path)
        assert assignment.grade(script.right).verdict == "correct", script.name
        for slip in script.slips:
            assert assignment.grade(slip.made_in(script.right)).verdict != "correct", slip


def test_the_demo_is_seeded_once_and_graded_into_a_dashboard_worth_seeing(classroom, session):
    seed_demo(session)
    seed_demo(session)
    sent = session.scalars(select(Submission)).all()
    assert {one.status for one in sent} == {"queued"}
    assert session.scalar(select(func.count(Job.id))) == len(sent)
    assert max(one.received_at for one in sent) < now()

    classroom.work_off_queue()
    course = find_course(session, DEMO_COURSE)
    first, book = assignments_of(session, course)[0], gradebook_of(session, course)
    assert first.title == "Convert to Chomsky normal form"
    assert terms_of(first).feedback == "repair"
    assert all(one.homework for one in assignments_of(session, course))
    undecided = session.scalars(select(Submission.is_written).filter_by(verdict="undecided"))
    assert sorted(undecided) == [False, True, True, True]
    assert attention.stuck_students(book, now())
    assert "Demo Student" in [student.name for student in attention.idle_students(book)]
    shared = [group for group in mistake_groups(session, first.id) if len(group.students) > 1]
    assert len(shared) >= 3
    assert any(example.causes for example in examples_of(session, shared))
