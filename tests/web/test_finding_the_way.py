"""Hints and warnings for people who are new to the service."""

from tests.support.forms import words_of
from tests.support.reviews import undecided

COURSE = "/courses/theory"


def test_a_server_without_an_administrator_says_how_to_become_it(classroom, session, client_for):
    assert "no administrator yet" in words_of(client_for(None).get("/sign-in"))
    classroom.person("instructor").user.is_admin = True
    session.commit()
    assert "no administrator yet" not in words_of(client_for(None).get("/sign-in"))


def test_a_join_link_that_students_cannot_reach_says_so(classroom, session, client_for):
    classroom.course.join_code = "AAAAA-BBBBB"
    session.commit()
    teacher, site = classroom.person("instructor"), "http://grader.school.invalid"
    client = client_for(teacher)
    assert "only on this computer" in words_of(client.get(f"{COURSE}/people/"))
    with client.session_transaction(base_url=site) as cookie:
        cookie["_user_id"] = teacher.user.session_key
    elsewhere = words_of(client.get(f"{COURSE}/people/", base_url=site))
    assert "Join link for students" in elsewhere
    assert "only on this computer" not in elsewhere


def test_only_staff_are_led_from_a_task_to_its_results_and_editor(classroom, client_for):
    classroom.assignment()
    for role, led in {"student": (0, 0), "assistant": (1, 0), "instructor": (1, 1)}.items():
        page = client_for(classroom.person(role)).get(f"{COURSE}/work/cnf").text
        assert (page.count(">Results<"), page.count(">Edit<")) == led
        assert ("Student view" in page) == (role != "student")


def test_a_settled_answer_no_longer_seems_to_wait(classroom, client_for):
    student = classroom.person()
    submission = undecided(classroom, classroom.assignment(), student)
    assert "Undecided" in words_of(client_for(student).get(f"{COURSE}/work/cnf"))
    staff = client_for(classroom.person("assistant"))
    staff.post(f"{COURSE}/results/cnf/submissions/{submission.id}", data={"points": "9"})
    words = words_of(client_for(student).get(f"{COURSE}/work/cnf"))
    assert "Settled by staff" in words
    assert "Undecided" not in words
