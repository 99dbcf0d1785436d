"""A role here, as launches, rosters and staff each say something else."""

import pytest

from tests.support.lms.campus import text_of
from tests.support.lms.platform import ASSISTANT, INSTRUCTOR, LEARNER
from tests.support.lms.scene import PAGE


def after_launch(campus, person):
    campus.visitor().launch(campus.course, person, campus.course.links[0])
    return campus.enrolment_of(person).role


def after_sync(campus, person):
    campus.sync()
    return campus.enrolment_of(person).role


def non_editing_teacher(campus):
    person = campus.course.add("Tutor", INSTRUCTOR)
    person.roster_roles = [LEARNER]
    return person


def set_here(campus, person, role):
    campus.enrolment_of(person).role = role
    campus.session.commit()


def test_moodles_non_editing_teacher_is_an_assistant(campus):
    campus.connect()
    tutor = non_editing_teacher(campus)
    steps = (after_sync, after_launch, after_sync, after_launch)
    assert [step(campus, tutor) for step in steps] == ["student", "assistant", "assistant", "assistant"]
    tutor.roster_roles = None  # made a teacher
    assert after_sync(campus, tutor) == "instructor"


def test_a_roster_never_demotes_launched_staff_but_the_instructor_is_told(campus):
    teacher, tutor = campus.connect().client, non_editing_teacher(campus)
    assert [step(campus, tutor) for step in (after_launch, after_sync)] == ["instructor"] * 2
    assert "lists them as students: Tutor" in text_of(teacher.get(PAGE))
    set_here(campus, tutor, "assistant")
    assert [step(campus, tutor) for step in (after_launch, after_sync, after_launch)] == ["assistant"] * 3
    assert "lists them as students" not in text_of(teacher.get(PAGE))


def test_switching_role_in_moodle_demotes_nobody_and_a_real_demotion_does(campus):
    campus.connect()
    teacher = campus.teacher
    teacher.roles, teacher.roster_roles = [LEARNER], [INSTRUCTOR]
    assert [step(campus, teacher) for step in (after_launch, after_sync, after_launch)] == ["instructor"] * 3
    teacher.roles, teacher.roster_roles = [INSTRUCTOR], None
    after_launch(campus, teacher)
    teacher.roles = [LEARNER]
    after_launch(campus, teacher)
    campus.do_chores()  # that launch asked for the roster
    assert campus.enrolment_of(teacher).role == "student"


@pytest.mark.parametrize("vendor", ["canvas"])
def test_a_role_set_here_stands_until_it_is_the_lmss_again(campus):
    campus.connect()
    ada = campus.course.add("Ada")
    assert after_sync(campus, ada) == "student"
    set_here(campus, ada, "assistant")
    for ada.roles in ([INSTRUCTOR], [LEARNER]):
        assert (after_launch(campus, ada), after_sync(campus, ada)) == ("assistant", "assistant")
    set_here(campus, ada, "student")
    for ada.roles, ours in (([INSTRUCTOR, ASSISTANT], "assistant"), ([LEARNER], "student")):
        assert after_launch(campus, ada) == ours


def test_a_role_set_here_outlasts_an_absence_from_the_roster(campus):
    campus.connect()
    tutor = campus.course.add("Tutor", INSTRUCTOR)
    campus.sync()
    set_here(campus, tutor, "assistant")
    for tutor.status, active in (("Suspended", False), ("Active", True)):
        assert (after_sync(campus, tutor), campus.enrolment_of(tutor).active) == ("assistant", active)
