"""The drawing editor in Chromium."""

from math import dist
from threading import Thread
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server

from grader.courses.coursework.assignments import find_assignment
from grader.notation.layouts import read_layout, without_layout
from grader.notation.machines.reading import read_automaton
from tests.support.browser import PHONE, assert_accessible, assert_fits_a_phone, wait_for_controls
from tests.support.drawing_hands import Finger, Keyboard, Mouse

# For each sort: the task, the transitions of a right answer, and its accepting state.
MACHINES = {
    "dfa": ({"kind": "regular", "regex": "a*b(a+b)*", "answer": "dfa"}, ["0 0 a", "0 1 b", "1 1 a,b"], "q1"),
    "pda": (
        {"kind": "pda", "set": "{ a^n b^n | n >= 1 }"},
        ["0 0 a, eps -> A", "0 1 b, A / ε", "1 1 b, A -> ε", "1 2 ε, Z -> Z"],
        "q2",
    ),
    "turing": ({"kind": "turing", "regex": "a*", "length": 3}, ["0 0 a/a,R", "0 1 _ -> _, S"], "q1"),
}
TYPED = "# Mine\n     a  b\n-> p  p  q\n * q  q  p"


@pytest.fixture
def site(app):
    app.config["SEND_FILE_MAX_AGE_DEFAULT"] = 600  # or each page asks for some thirty files again
    server = make_server("127.0.0.1", 0, app, threaded=True)
    Thread(target=server.serve_forever).start()
    yield f"http://127.0.0.1:{server.port}/courses/theory"
    server.shutdown()


@pytest.fixture
def open_as(site, client_for):
    def visit(page, person, path):
        cookie = client_for(person).get_cookie("grader")
        page.context.add_cookies(
            [{"name": "grader", "value": cookie.value, "url": site.split("/courses")[0]}]
        )
        page.goto(site + path)

    return visit


def submitted(hand, classroom):
    hand.submit()
    expect(hand.page.locator("[data-pending]")).to_be_attached()
    classroom.work_off_queue()
    return hand.page.locator(".report")


@pytest.mark.parametrize("hand_class", [Mouse, Finger, Keyboard])
def test_each_sort_of_machine_is_drawn_and_submitted(hand_class, classroom, new_page, open_as):
    page = new_page(
        **({"viewport": PHONE, "has_touch": True, "is_mobile": True} if hand_class is Finger else {})
    )
    student = classroom.person()
    for number, (sort, (keys, transitions, accepting)) in enumerate(MACHINES.items()):
        classroom.assignment(sort, **keys)
        open_as(page, student, f"/work/{sort}")
        wait_for_controls(page)
        hand = hand_class(page)
        for place in [(0.25, 0.3), (0.75, 0.3), (0.5, 0.7)][: int(accepting[1]) + 1]:
            hand.add(*place)
        for source, target, label in (transition.split(" ", 2) for transition in transitions):
            hand.connect(f"q{source}", f"q{target}", label)
        hand.accept(accepting)
        expect(submitted(hand, classroom)).to_have_attribute("data-verdict", "correct")
        expect(page.locator("machine-viewer [data-state]")).to_have_count(int(accepting[1]) + 1)
        if number == [Mouse, Finger, Keyboard].index(hand_class):  # axe is slow, so each sort gets it once
            assert_accessible(page)
            assert_fits_a_phone(page)


def test_text_and_drawing_stay_in_step(classroom, page, open_as):
    task = classroom.assignment("dfa", **MACHINES["dfa"][0])
    student = classroom.person()
    open_as(page, student, "/work/dfa")
    wait_for_controls(page)
    hand, box = Mouse(page), page.get_by_label("Your automaton")
    faults, states = hand.editor.locator("[data-faults]"), hand.editor.locator("[data-state]")

    box.fill("start: p\np -a")
    expect(hand.editor.locator("[data-lock]")).to_contain_text("Line 2")
    hand.add(0.5, 0.5)
    expect(box).to_have_value("start: p\np -a")

    box.fill(TYPED)
    expect(states).to_have_count(2)
    expect(box).to_have_value(TYPED)
    hand.drag(hand.state("q"), hand.spot(0.8, 0.3))
    hand.drag(hand.label("p", "q"), hand.spot(0.4, 0.1))
    moved = box.input_value()
    assert without_layout(moved).strip() == TYPED
    assert read_layout(moved).places["q"].imag < read_layout(moved).places["p"].imag
    assert read_layout(moved).bends["p", "q"] > 60

    # Edits go on while replies are held back, and those replies then change nothing.
    held = []
    page.route("**/preview", lambda route: held.append(route))
    with page.expect_request(lambda request: 'name="drawing"' in (request.post_data or "")):
        hand.connect("p", "q", "a")
    hand.double_tap(hand.state("q"))
    hand.write("{x, y'}")
    for route in held:
        route.continue_()
    page.unroute("**/preview")
    expect(faults).to_contain_text("p has a choice between “a” to p and “a” to {x, y'}")
    assert read_automaton(box.input_value()).automaton.states == ("p", "{x, y'}")
    assert set(read_layout(box.input_value()).places) == {"p", "{x, y'}"}
    assert box.input_value().startswith("# Mine\n")
    hand.press("Undo")
    hand.press("Undo")
    expect(box).to_have_value(moved)
    hand.press("Redo")
    expect(box).not_to_have_value(moved)
    hand.press("Undo")

    hand.select("p")
    hand.press("Start")
    expect(faults).to_contain_text("There is no start state.")
    page.reload()
    expect(faults).to_contain_text("There is no start state.")
    hand.select("p")
    hand.press("Start")
    hand.connect("q", "q", "c")
    expect(faults).to_have_text("c is not in the alphabet {a, b}.")
    hand.press("Label")
    page.keyboard.press("Control+a")
    hand.write("a")
    expect(faults).to_be_empty()

    for name, opening in (("JFLAP", "structure"), ("SVG", "{http://www.w3.org/2000/svg}svg")):
        with page.expect_download() as saved:
            hand.press(name)
        assert ElementTree.parse(saved.value.path()).getroot().tag == opening

    expect(submitted(hand, classroom)).to_have_attribute("data-verdict", "incorrect")
    place = read_layout(moved).places["q"]
    assert read_layout(box.input_value()).places["q"] == place
    viewer = page.locator("machine-viewer")
    viewer.get_by_role("button", name="Replay the missing word bb").click()
    expect(viewer.locator("[data-run=told]")).to_have_text("Step 2 of 2. Read b. Now in p.")
    expect(viewer.locator("[data-state].active")).to_have_text("p")

    hand.spot(0, 0)
    hand.tap(hand.label("q", "p"))
    hand.drag(hand.centre("[data-handle=target]"), hand.state("q"))
    assert "q -> q: a, b\n" in box.input_value()
    hand.press("Tidy")
    expect(hand.editor.locator("[data-status]")).to_have_text("Tidied the layout.")
    assert len({at.imag for at in read_layout(box.input_value()).places.values()}) == 1

    number = classroom.grade(task, student).counted_submission_id
    open_as(page, classroom.person("instructor"), f"/results/dfa/submissions/{number}")
    expect(viewer.locator("[data-state=q] circle").first).to_have_attribute("cx", f"{place.real:.0f}")


def test_keys_crossings_odd_names_and_an_open_label(classroom, page, open_as):
    classroom.assignment("pda", accept="any", **MACHINES["pda"][0])
    open_as(page, classroom.person(), "/work/pda")
    wait_for_controls(page)
    box = page.get_by_label("Your automaton", exact=True)
    box.fill(
        "start: p\nfinal: r\naccept by: both\np -> q: a,Z/Z\nq -> r: b,Z/Z\n# layout: p=0,0 q=200,0 r=0,200"
    )
    expect(page.locator("[data-state]")).to_have_count(3)
    page.get_by_label("Accept by").select_option("empty stack")
    page.get_by_role("application").focus()
    down, right = "ArrowDown", "ArrowRight"
    for key in (right, f"Shift+{down}", down, "r", right, "Enter", f"Shift+{right}", right, "Delete"):
        page.keyboard.press(key)
    header = "start: p\nfinal: r\naccept by: empty stack\n"
    expect(box).to_have_value(f"{header}p -> r: a, Z → Z\n# layout: p=0,20 r=0,200 p:r=30\n")
    page.keyboard.press("Control+z")
    expect(page.locator("[data-state]")).to_have_count(3)

    # These arrows cross in their middles.
    crossing = "start: p\nfinal: r\naccept by: both\np -> q: a,Z/Z\nr -> s: b,Z/Z\n"
    box.fill(crossing + "# layout: p=0,0 q=300,200 r=0,200 s=300,0")
    expect(page.locator("[data-state]")).to_have_count(4)
    hand = Mouse(page)
    assert dist(hand.label("p", "q"), hand.label("r", "s")) > 80

    for typed, name in (("s", "&amp;"), ("r", "r\N{RIGHT SINGLE QUOTATION MARK}")):
        hand.spot(0, 0)
        hand.double_tap(hand.state(typed))
        hand.write(name)
    expect(page.locator("[data-faults]")).to_contain_text("The name &amp; is not read as it is written.")

    # Safari on a phone sends the form without taking the focus from a label.
    hand.double_tap(hand.label("p", "q"))
    page.keyboard.insert_text("b, Z -> ZZ")
    with page.expect_request("**/work/pda") as sent:
        box.evaluate("box => box.form.requestSubmit()")
    assert "p -> q: b, Z -> ZZ\r\nr' -> " in sent.value.post_data


def test_an_instructor_draws_the_given_machine(classroom, page, open_as):
    open_as(page, classroom.person("instructor"), "/manage/new?kind=decide")
    page.get_by_label("Start from").select_option("automaton")
    page.locator("summary:visible", has_text="Draw the machine").click()
    hand = Mouse(page)
    expect(hand.canvas).to_be_visible()
    hand.add(0.3, 0.2)
    hand.drag(hand.centre("[data-handle=q0]"), hand.spot(0.3, 0.7))
    hand.write("a")
    hand.accept("q1")
    hand.editor.get_by_label("Run a word").fill("a")
    hand.press("Run")
    expect(hand.editor.locator("[data-run=outcome]")).to_have_text("It accepts a.")

    page.locator("[name=key-alphabet]").fill("b, c")
    expect(hand.editor.locator("[data-faults]")).to_have_text("a is not in the alphabet {b, c}.")
    page.locator("[name=key-alphabet]").fill("")

    page.locator("[name=key-title]").fill("Drawn")
    page.locator("[name=key-ask]").select_option("member")
    page.locator("[name=key-word]").fill("a")
    page.get_by_role("button", name="Save the draft").click()
    expect(page.get_by_text("Version 1 is saved")).to_be_visible()
    assert "q0 -> q1: a" in find_assignment(classroom.session, classroom.course, "drawn").source
    circles = page.locator("#students-view circle[r='21']")
    expect(circles).to_have_count(2)
    above, below = (circle.bounding_box() for circle in circles.all())
    assert abs(above["x"] - below["x"]) < 10 < below["y"] - above["y"]

    open_as(page, classroom.person("instructor"), "/manage/new?kind=pda")
    solution = page.locator("[name=key-solution]")
    for fold in ("ancestor::details/summary", "following::summary[1]"):
        solution.locator(f"xpath={fold}").click()
    solution.fill("start: p\nfinal: none\np -> p: a, $ -> ε")
    page.locator("[name=key-accept]").select_option("empty-stack")
    hand = Mouse(page)
    hand.editor.get_by_label("Run a word").fill("a")
    for bottom, outcome in (("X", "It rejects a."), ("$", "It accepts a.")):
        page.locator("[name=key-stack_start]").fill(bottom)
        hand.press("Run")
        expect(hand.editor.locator("[data-run=outcome]")).to_contain_text(outcome)
