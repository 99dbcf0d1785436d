"""A homework as its student sees it: in the list, as a sheet, and on paper."""

import re
from datetime import timedelta
from html import unescape

import pytest

from grader.courses.grades.adjustments import grant_allowance
from grader.courses.integrations.tokens import create_token
from grader.store.tables.base import now
from grader.web.views import homework as views
from tests.support import costly_requests as costly
from tests.support.classroom import RIGHT, WRONG
from tests.support.homework import make_homework
from tests.support.marking import BASE, ESSAY, PROOF, give_mark, release
from tests.support.markup import Parsed
from tests.support.reviews import undecided

COURSE = "/courses/theory"
SHEET = f"{COURSE}/homework/week-1"
PRINT = f"{SHEET}/print"
DAY = timedelta(days=1)


def problems(classroom, *keys):
    return [classroom.assignment(f"p{n}", title=f"Part {n}", **own) for n, own in enumerate(keys, 1)]


def read(client, url):
    reply = client.get(url)
    assert reply.status_code == 200
    return Parsed(reply.text.partition("<main")[2]).text


def printed(client, url):
    """Each reply, following the link to the rest as print.js does."""
    while url:
        reply = client.get(url)
        assert (reply.status_code, len(reply.data) < 1_000_000) == (200, True)
        yield Parsed(reply.text).text
        link = re.search(r'id="remaining".*?href="([^"]+)"', reply.text, re.DOTALL)
        url = link and unescape(link[1])


def test_the_list_leads_to_what_is_due_first_and_the_sheet_adds_up(classroom, client_for):
    make_homework(classroom, [classroom.assignment("later")], "week-2", title="Later", due=now() + 9 * DAY)
    parts = problems(classroom, {}, {"points": 5}, {"due": now() + 3 * DAY})
    make_homework(classroom, parts, due=now() + 2 * DAY, introduction="Read **this** first.")
    classroom.assignment("alone", title="Alone")
    student = classroom.person()
    classroom.graded(parts[0], student, RIGHT)
    undecided(classroom, parts[2], student)
    client = client_for(student)

    listed = read(client, f"{COURSE}/work/")
    assert "Up next Week 1 Part 2" in listed
    assert "1 of 3 solved 1 problem not marked yet 1 2 3 10 / 25" in listed
    assert "Other assignments 0 of 1 solved 1 Alone" in listed
    sheet = read(client, SHEET)
    assert "Read this first." in sheet
    assert "Solved 10 / 10" in sheet
    assert re.search(r"Part 2 Unsent draft – / 5 points 3 Part 3 Due .* Awaits marking – / 10", sheet)
    assert "Total so far1 problem not marked yet 10 / 25" in sheet
    links = re.findall(r'rel="(\w+)" href="[^"]*/(\w+)"', client.get(f"{COURSE}/work/p2").text)
    assert links == [("prev", "p1"), ("next", "p3")]


def test_no_page_tells_a_hidden_score_from_another(classroom, client_for):
    [part] = problems(classroom, {})
    make_homework(classroom, [part], feedback="none", due=now() + DAY)
    seen = []
    for answer in (RIGHT, WRONG):
        student = classroom.person()
        classroom.graded(part, student, answer)
        classroom.submit(part, student, "S -> z")  # it could only change the wrong one's grade
        seen.append([read(client_for(student), url) for url in (f"{COURSE}/work/", SHEET)])
    assert seen[0] == seen[1]
    assert "1 result not shown yet – / 10" in seen[0][1]


def test_a_written_part_joins_the_total_once_its_mark_is_released(classroom, client_for, session):
    automatic, essay = problems(classroom, {}, ESSAY | {"solution": "By **induction**."})
    make_homework(classroom, [automatic, essay])
    student, marker = classroom.person(), classroom.person("instructor")
    classroom.graded(automatic, student, RIGHT)
    sent = classroom.graded(essay, student, PROOF)
    give_mark(classroom, sent, marker, BASE)
    client, staff = client_for(student), client_for(marker)
    token = {"Authorization": f"Bearer {create_token(session, classroom.course, '', None)}"}
    session.commit()

    def elsewhere():
        row = staff.get(f"{COURSE}/gradebook/export.csv?by=homework").text.splitlines()[1]
        rubric = staff.get(f"/api/v1/submissions/{sent.id}/feedback", headers=token).json["rubric"]
        return row.split(",")[4:], rubric and [line["ticked"] for line in rubric]

    assert "Awaits marking – / 10 points Total so far1 problem not marked yet 10 / 20" in read(client, SHEET)
    assert "Up next" not in read(client, f"{COURSE}/work/")
    assert elsewhere() == (["", "", "1"], None)
    release(classroom, essay)
    assert "Marked 4 / 10 points Total 14 / 20" in read(client, SHEET)
    assert "Up next" not in read(client, f"{COURSE}/work/")
    assert f"✓ {BASE}" in read(client, f"{COURSE}/work/p2")
    assert elsewhere() == (["14", "14", "0"], [True, False])
    for solutions in ("answers", "worked"):
        assert " ".join(printed(staff, f"{PRINT}?solutions={solutions}")).count("By induction.") == 1


def test_what_has_not_opened_stays_out_of_every_page(classroom, client_for, session):
    parts = problems(classroom, {}, {"opens": now() + DAY, "points": 77}, {}, {"points": 88})
    make_homework(classroom, parts)
    parts[3].published = False
    make_homework(classroom, [classroom.assignment("a")], "draft", title="Secret", publish=False)
    make_homework(classroom, [classroom.assignment("b")], "future", title="Secret", opens=now() + DAY)
    client, staff = client_for(classroom.person()), client_for(classroom.person("assistant"))

    pages = [client.get(url).text for url in (f"{COURSE}/work/", SHEET, f"{COURSE}/work/p1")]
    for page in [*pages, *printed(client, PRINT), *printed(client, f"{PRINT}?from=2")]:
        assert not re.search(r"Part [24]|/p[24]\b|Secret", page)
    assert re.search(r"1 more problem from .* – / 20 points", read(client, SHEET))
    assert 'rel="next" href="/courses/theory/work/p3"' in pages[2]
    for path in ("draft", "future", "draft/print", "future/print"):
        assert client.get(f"{COURSE}/homework/{path}").status_code == 404
        assert "Secret" in read(staff, f"{COURSE}/homework/{path}")


def test_solutions_are_printed_only_as_each_is_open_to_the_student(classroom, client_for, session):
    parts = problems(classroom, {}, {})
    make_homework(classroom, parts, due=now() - DAY)
    student, extended, teacher = classroom.person(), classroom.person(), classroom.person("instructor")
    for part in parts:
        grant_allowance(session, part, extended, due=now() + DAY, extra_attempts=0, actor=teacher.user)
    session.commit()

    def paper(person, solutions):
        return " ".join(printed(client_for(person), f"{PRINT}?solutions={solutions}"))

    assert client_for(student).get(f"{PRINT}?solutions=worked").status_code == 404
    assert paper(teacher, "worked").count("The working") == 2
    parts[0].solution_released = True
    session.commit()
    assert client_for(extended).get(f"{PRINT}?solutions=answers").status_code == 404
    counts = {
        solutions: [paper(student, solutions).count(words) for words in ("A model answer", "The working")]
        for solutions in ("", "answers", "worked")
    }
    assert counts == {"": [0, 0], "answers": [1, 0], "worked": [1, 1]}
    assert "Its solution is not open to you yet" in paper(student, "answers").partition("2. Part 2")[2]


def test_a_student_prints_their_own_variant(classroom, client_for):
    keys = {"kind": "transform", "forms": ["cnf"], "generate": {"difficulty": "easy"}}
    make_homework(classroom, problems(classroom, keys))
    grammars = []
    for client in (client_for(classroom.person()), client_for(classroom.person())):
        on_paper, on_screen = (
            re.search(r'<div class="grammar">.*?</figure>', client.get(url).text, re.DOTALL)[0]
            for url in (PRINT, f"{COURSE}/work/p1")
        )
        assert on_paper == on_screen
        grammars.append(on_paper)
    assert grammars[0] != grammars[1]


@pytest.mark.parametrize(("seconds", "keys"), [(0, {}), (999, {"grammar": costly.long_rules(4)})])
def test_a_heavy_sheet_comes_whole_in_several_replies(classroom, client_for, monkeypatch, seconds, keys):
    monkeypatch.setattr(views, "CPU_SECONDS", seconds)
    monkeypatch.setattr(views, "WALL_SECONDS", seconds)
    make_homework(classroom, problems(classroom, *[keys] * 4))
    replies = list(printed(client_for(classroom.person()), PRINT))
    assert len(replies) > 1
    assert re.findall(r"\d\. Part (\d)", " ".join(replies)) == list("1234")
    assert "too large" not in " ".join(replies).lower()
