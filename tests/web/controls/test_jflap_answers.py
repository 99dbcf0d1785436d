"""The result page of an answer that was sent as a JFLAP file."""

from grader.courses.coursework.assignments import save_assignment
from grader.notation.machines.pushdown.reading import read_pda
from tests.support.documented import documented_example
from tests.support.pdas import TEXTBOOK, jflap_seven


def test_the_file_is_folded_away_so_that_the_findings_come_first(classroom, client_for):
    book = TEXTBOOK["a^n b^n"]
    save_assignment(
        classroom.session, classroom.course, "pda", documented_example("pda").source, None, publish=True
    )
    classroom.session.commit()
    client = client_for(classroom.person())
    pages = []
    for answer in (jflap_seven(read_pda(book.answer).pda), book.answer):
        receipt = client.post("/courses/theory/work/pda", data={"answer": answer})
        classroom.work_off_queue()
        pages.append(client.get(receipt.location).text)
    assert ["<details><summary>A JFLAP file</summary>" in page for page in pages] == [True, False]
