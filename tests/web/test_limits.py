import io

import pytest

from tests.support.classroom import PASSWORD, RIGHT

TASK = "/courses/theory/work/cnf"


def sign_in(client, email, password):
    return client.post("/sign-in", data={"email": email, "password": password})


def test_guessing_one_password_is_stopped_and_the_rest_of_the_hall_signs_in(classroom, client_for):
    target, neighbour = (classroom.person(password=True).user.email for _ in range(2))
    guesses = [sign_in(client_for(None), f" {target.upper()}", f"guess {n}") for n in range(11)]
    assert [reply.status_code for reply in guesses] == [400] * 10 + [429]
    assert 0 < int(guesses[-1].headers["Retry-After"]) <= 61
    assert sign_in(client_for(None), target, PASSWORD).status_code == 429
    assert {sign_in(client_for(None), neighbour, PASSWORD).status_code for _ in range(12)} == {302}


def test_a_flood_of_answers_is_refused_with_the_text_kept_and_only_for_its_sender(classroom, client_for):
    assignment, student = classroom.assignment(), classroom.person()
    client = client_for(student)
    replies = [client.post(TASK, data={"answer": f"{RIGHT}// try {n}"}) for n in range(31)]
    assert [reply.status_code for reply in replies] == [303] * 30 + [429]
    assert "Try again in" in replies[-1].text
    assert "// try 30" in replies[-1].text
    assert classroom.grade(assignment, student).attempts_used == 30
    assert client.get(TASK).status_code == 200
    assert client_for(classroom.person()).post(TASK, data={"answer": RIGHT}).status_code == 303


@pytest.mark.parametrize(("path", "allowed"), [(f"{TASK}/preview", 240), ("/courses/theory/practice", 20)])
def test_previews_and_practice_are_limited(classroom, client_for, path, allowed):
    classroom.assignment()
    client = client_for(classroom.person("assistant"))
    statuses = [client.post(path, data={"answer": "S -> z"}).status_code for _ in range(allowed + 1)]
    assert statuses == [200] * allowed + [429]


def test_an_oversized_request_is_refused(classroom, client_for):
    classroom.assignment()
    upload = {"file": (io.BytesIO(b"S -> z\n" * 2_000_000), "answer.txt")}
    reply = client_for(classroom.person()).post(TASK, data=upload)
    assert reply.status_code == 413
    assert "too large" in reply.text
