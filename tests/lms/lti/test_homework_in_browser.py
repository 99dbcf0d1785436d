"""A homework from start to finish in Chromium, all of it inside the LMS's frame."""

from playwright.sync_api import expect

from tests.support.classroom import RIGHT
from tests.support.marking import PROOF


def test_a_homework_is_built_answered_and_marked_and_leaves_one_score_in_the_gradebook(page, campus):
    def press(name):
        tool.get_by_role("button", name=name, exact=True).click()

    def follow(name):
        tool.get_by_role("link", name=name).first.click()

    def launch(person, link):
        page.goto(lms.page_url(course, person, link))

    def submit(answer, verdict):
        tool.locator("textarea[data-answer]").fill(answer)
        with page.expect_response(
            lambda response: response.request.method == "POST" and "preview" not in response.url
        ):
            press("Submit")
        campus.classroom.work_off_queue()
        expect(tool.get_by_text(verdict).first).to_be_visible()

    def gradebook():
        campus.do_chores()
        return [(column.maximum, column.scores, column.comments) for _, column in lms.columns.values()]

    lms, course, tool = campus.lms, campus.course, page.frame_locator("[name=tool]")
    campus.classroom.assignment(points=4)
    campus.connect()
    campus.serve()
    ada, menu = course.add("Ada"), course.links[0]

    launch(campus.teacher, menu)
    follow("Assignments")
    follow("New homework")
    tool.get_by_label("Title").fill("Week 1")
    press("Create the homework")
    follow("Add assignments")
    tool.get_by_label("To CNF", exact=True).check()
    press("Add the ticked ones")
    follow("Write a new one")
    follow("Written answer")
    tool.get_by_label("Title").fill("Why it works")
    tool.locator("[name=key-prompt]").fill("Prove that your grammar has the same language.")
    for number, text in enumerate(("The base case", "The step"), start=1):
        tool.get_by_label(f"Item {number}: points").fill("5")
        tool.get_by_label(f"Item {number}: text").fill(text)
    press("Save the draft")
    press("Publish")
    expect(tool.get_by_role("button", name="Make it a draft")).to_be_visible()

    launch(campus.teacher, None)
    tool.get_by_label("Week 1", exact=True).check()
    press("Add to the LMS")
    expect(tool.get_by_text("Links added: 1")).to_be_visible()
    sheet = course.links[-1]

    launch(ada, sheet)
    expect(tool.get_by_role("heading", level=1)).to_have_text("Week 1")
    follow("Start")
    submit(RIGHT, "Correct")
    follow("Next")
    expect(tool.get_by_role("heading", level=1)).to_contain_text("Why it works")
    submit(PROOF, "Handed in")
    so_far = [(14, {ada.id: 4}, {ada.id: "Not final: 1 problem is still to be marked or released."})]
    assert gradebook() == so_far

    launch(campus.teacher, menu)
    follow("Marking")
    # The overview has a link of the same name, and a click does not wait for the frame's next page.
    expect(tool.get_by_role("heading", level=1)).to_have_text("Marking")
    follow("Why it works")
    press("Start marking")
    tool.get_by_label("The base case").check()
    tool.get_by_role("button", name="Save and next").click()
    expect(tool.get_by_role("button", name="Release 1 mark")).to_be_visible()
    assert gradebook() == so_far
    press("Release 1 mark")
    expect(tool.get_by_text("Released 1 mark")).to_be_visible()
    assert gradebook() == [(14, {ada.id: 9}, {ada.id: None})]

    launch(ada, sheet)
    expect(tool.locator("#total")).to_contain_text("9 / 14")
