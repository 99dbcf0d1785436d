import io
import zipfile

import pytest

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.authoring.library import library
from tests.support.classroom import RIGHT, Classroom, source
from tests.support.databases import on_both_databases
from tests.support.forms import error_at, words_of

pytestmark = pytest.mark.usefixtures("checks_in_process")

MANAGE = "/courses/theory/manage"


def listed(classroom):
    classroom.session.expire_all()
    return {assignment.slug: assignment for assignment in assignments_of(classroom.session, classroom.course)}


def zipped(files):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as writing:
        for name, text in files.items():
            writing.writestr(name, text)
    return archive.getvalue()


def upload(client, files, url=MANAGE, **fields):
    data = {"files": [(io.BytesIO(content), name) for name, content in files.items()], **fields}
    return client.post(f"{url}/import", data=data)


def test_order_publishing_and_solutions(client, classroom):
    for slug in "abcd":
        classroom.assignment(slug, publish=False)
    for action, slugs, order in [
        ("down", "a", "bacd"),
        ("up", "b", "bacd"),
        ("top", "cd", "cdba"),
        ("bottom", "c", "dbac"),
    ]:
        client.post(f"{MANAGE}/arrange", data={"action": action, "slug": list(slugs)})
        assert "".join(listed(classroom)) == order
    # A row's own button wins over the ticks.
    client.post(f"{MANAGE}/arrange?action=publish&slug=a", data={"action": "release", "slug": ["b"]})
    client.post(f"{MANAGE}/arrange", data={"action": "release", "slug": ["c"]})
    assert [slug for slug, one in listed(classroom).items() if one.published] == ["a"]
    assert [slug for slug, one in listed(classroom).items() if one.solution_released] == ["c"]


@on_both_databases
def test_only_an_assignment_without_students_work_can_be_deleted(client, classroom, teacher):
    classroom.submit(classroom.assignment("answered"), classroom.person(), RIGHT)
    classroom.graded(classroom.assignment("tried"), teacher, RIGHT)
    assert "would be lost" in words_of(client.post(f"{MANAGE}/delete/answered", follow_redirects=True))
    client.post(f"{MANAGE}/delete/tried")
    assert list(listed(classroom)) == ["answered"]


def test_adding_the_whole_library_leaves_an_edited_copy_alone(client, classroom):
    first = next(iter(library()))
    client.post(f"{MANAGE}/library", data={"publish": first})
    classroom.assignment(first, title="Edited")
    client.post(f"{MANAGE}/library", data={"slug": list(library())})
    present = listed(classroom)
    assert list(present) == list(library())
    assert [one.title for one in present.values() if one.published] == ["Edited"]


def test_export_and_import_keep_every_byte_and_the_order(client, classroom, session, client_for):
    texts = {
        "zeta": "# Für später\r\n" + source().replace("\n", "\r\n"),
        "Übung.1": source(title="ε") + "# end",
    }
    upload(client, {f"{slug}.toml": text.encode() for slug, text in texts.items()})
    assert client.get(f"{MANAGE}/export/Übung.1").data == texts["Übung.1"].encode()
    other = Classroom(session, "other")
    colleague = client_for(other.person("instructor"))
    upload(colleague, {"all.zip": client.get(f"{MANAGE}/export").data}, "/courses/other/manage")
    assert [(slug, one.source, one.published) for slug, one in listed(other).items()] == [
        (slug, text, False) for slug, text in texts.items()
    ]


def test_a_zip_from_a_desktop(client, classroom):
    files = {
        "hw/HW 2.toml": source().encode("utf-16"),
        "hw/HW 1.TOML": source(),
        "__MACOSX/hw/._HW 1.toml": "\0",
        "hw/a.pdf": "",
    }
    upload(client, {"hw.zip": zipped(files), "3.toml.txt": source().encode()})
    assert list(listed(classroom)) == ["hw-1", "hw-2", "3"]


def test_one_bad_file_imports_nothing(client, classroom):
    for name, content, message in [
        ("bad.toml", source(grammar="S -> a S").encode(), "bad.toml: The grammar derives no word"),
        ("bad.toml", source(pints=3).encode(), "Did you mean 'points'"),
        ("bad.pdf", b"%PDF-1.4", "bad.pdf: This is a PDF"),
        ("bad.zip", b"not a zip", "cannot be opened"),
        ("bad.zip", zipped({"x/good.toml": source()}), "has the same name"),
        ("bad.zip", zipped({"huge.toml": " " * 10**7}), "too large"),
    ]:
        assert message in words_of(upload(client, {"good.toml": source().encode(), name: content}))
    assert listed(classroom) == {}


def test_an_import_replaces_an_assignment_only_when_told(client, classroom):
    classroom.assignment("cnf")
    files = {"cnf.toml": source(title="Newer").encode()}
    assert "cnf" in error_at(upload(client, files), "replace")
    upload(client, files, replace="on")
    assert (listed(classroom)["cnf"].title, listed(classroom)["cnf"].version) == ("Newer", 2)
