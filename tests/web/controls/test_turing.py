"""The controls for a Turing machine and for a trace, in a real browser."""

import io
from urllib.parse import urlsplit

from playwright.sync_api import expect

from grader.courses.coursework.assignments import save_assignment
from tests.support.browser import assert_accessible, assert_fits_a_phone, wait_for_controls
from tests.support.documented import documented_example

JFLAP = """<?xml version="1.0"?><structure><type>turing</type><automaton>
<state id="0" name="q0"><initial/></state><state id="1" name="q1"><final/></state>
<transition><from>0</from><to>0</to><read>a</read><write>X</write><move>R</move></transition>
<transition><from>0</from><to>1</to><read/><write/><move>S</move></transition></automaton></structure>"""


def serve_with_posts(client, page):
    def serve(route):
        request = route.request
        reply = client.open(
            urlsplit(request.url).path,
            method=request.method,
            data=request.post_data_buffer,
            content_type=request.headers.get("content-type"),
        )
        route.fulfill(status=reply.status_code, headers=dict(reply.headers), body=reply.data)

    page.route("**/*", serve)


def test_a_machine_is_loaded_read_and_tried_and_a_trace_is_read(classroom, client_for, page):
    for kind in ("turing", "trace"):
        source = documented_example(kind).source
        save_assignment(classroom.session, classroom.course, kind, source, None, publish=True)
    classroom.session.commit()
    client = client_for(classroom.person())
    serve_with_posts(client, page)
    file = (io.BytesIO(JFLAP.encode()), "machine.jff")
    loaded = client.post("/courses/theory/work/turing/preview", data={"file": file}).json["text"]
    assert loaded == "start: q0\nfinal: q1\nq0 -> q0: a → X, R\nq0 -> q1: □ → □, S\n"

    page.goto("http://localhost/courses/theory/work/turing")
    wait_for_controls(page)
    box, preview = page.get_by_label("Your Turing machine"), page.locator("[data-preview]")
    box.fill(loaded)
    expect(preview).to_contain_text("A deterministic machine with 2 states and 2 transitions.")
    page.get_by_label("Run a word").fill("aab")
    page.keyboard.press("Enter")
    expect(page.locator("[data-run=outcome]")).to_contain_text("q0 has no transition for b")
    assert_fits_a_phone(page)
    assert_accessible(page)

    page.goto("http://localhost/courses/theory/work/trace")
    wait_for_controls(page)
    page.get_by_label("Your trace").fill("(p, aabb, Z) |- (p,abb,AZ)")
    expect(preview).to_contain_text("1 step, ending in (p, abb, AZ).")
