from playwright.sync_api import expect

from tests.support.api import serving
from tests.support.browser import assert_accessible, assert_fits_a_phone, sign_in
from tests.support.marking import BASE, ESSAY, PROOF, SLIP, STEP


def test_a_class_is_marked_by_keyboard(app, classroom, page):
    task = classroom.assignment(**ESSAY)
    students = [classroom.person(name=name) for name in ("First", "Second", "Third")]
    for student in students:
        classroom.graded(task, student, PROOF)

    def press(*keys, then):
        for key in keys:
            page.keyboard.press(key)
        expect(page.locator("h1")).to_have_text(then)
        page.wait_for_load_state()

    with serving(app) as url:
        sign_in(page, classroom.person("instructor", password=True), f"{url}/courses/theory/marking/cnf")
        page.get_by_role("button", name="Start marking").focus()
        press("Enter", then="First")
        press("2", "3", "c", then="First")
        page.keyboard.type("See step 1")  # keys in a field are only text
        expect(page.locator("output")).to_have_text("5")
        press("Control+Enter", then="Second")
        press("s", then="Third")
        assert_accessible(page)
        assert_fits_a_phone(page)
        press("1", "r", "s", "t", "e", "p", "Enter", then="Third")
        expect(page.get_by_label("Comment, which")).to_have_value("See step 1")
        press("Enter", then="Second")
        press("p", then="Third")
        press("a", "1", "Enter", then="Second")
        press("1", "2", "Enter", then="A task")
        page.get_by_role("button", name="Release 3 marks").click()
        expect(page.get_by_text("Released 3 marks.")).to_be_visible()
        assert [classroom.grade(task, student).score for student in students] == [0.5, 1, 0.5]

        page.get_by_role("link", name="Edit the rubric").click()
        page.get_by_label("Move row 2 up").click()
        page.get_by_label("Item 1: text").fill("The step")
        page.get_by_label("Item 1: points").fill("16")
        page.get_by_role("button", name="Save", exact=True).click()
        expect(page.get_by_text("version 2").first).to_be_visible()

        for points, text in [("", ""), ("1", "Something else")]:
            page.get_by_label("Item 2: points").fill(points)
            page.get_by_label("Item 2: text").fill(text)
        page.get_by_role("button", name="Save", exact=True).click()
        expect(page.get_by_text("no longer has the item").first).to_be_visible()
    assert [classroom.grade(task, student).score for student in students] == [0.75, 1, 0.25]
    assert STEP not in task.source
    assert task.source.index("The step") < task.source.index(BASE) < task.source.index(SLIP)
