"""A form inside an LMS's frame, whose task changes and whose session ends."""

from tests.support.forms import form_of

FRAMED = {"Sec-Fetch-Dest": "iframe"}
TASK = "/courses/theory/work/cnf"


def test_the_pages_that_keep_an_answer_can_be_shown_in_the_frame(campus):
    campus.classroom.assignment()
    campus.connect()
    campus.app.config["WTF_CSRF_ENABLED"] = True
    launch = campus.course, campus.course.add("Ada"), campus.lms.link(campus.course, "cnf")
    visitor = campus.visitor()
    form = form_of(visitor.launch(*launch), {"answer": "S -> mine"})
    campus.classroom.assignment(grammar="S -> p S q | r\n")
    visitor.client.delete_cookie("grader_lms")

    for status in (401, 400, 409):  # signed out, expired, stale
        reply = visitor.client.post(TASK, data=form, headers=FRAMED)
        form = form_of(reply)
        assert (reply.status_code, form["answer"]) == (status, "S -> mine")
        assert f"frame-ancestors {campus.lms.url}" in reply.headers["Content-Security-Policy"]
        if status == 401:
            assert "open the course from your LMS" in reply.text
            visitor.launch(*launch)
    assert visitor.client.post(TASK, data=form, headers=FRAMED).status_code == 303
