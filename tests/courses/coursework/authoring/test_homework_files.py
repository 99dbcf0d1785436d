"""Homework as folders and zips."""

import io
import zipfile

import pytest
from click.testing import CliRunner

import grader
from grader.cli.validate import validate
from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.authoring import arranging, inspection
from grader.courses.coursework.authoring.exchange import as_zip, read_uploads
from grader.courses.coursework.authoring.importing import import_folder, import_uploads
from grader.courses.coursework.authoring.sources import with_keys
from grader.courses.coursework.homework import homeworks_of, save_homework
from grader.courses.errors import FieldError, RefusalError
from grader.courses.grades.terms import terms_of
from grader.courses.lookup import find_course
from tests.support.classroom import RIGHT, Classroom, source
from tests.support.homework import homework_source

DATES = {"due": "2027-03-01", "closes": "2027-03-08"}
FILES = {
    "w1/_homework.toml": "# Ours.\n" + homework_source(**DATES, attempts=2, introduction="Read $a^n$."),
    "w1/b.toml": source(late_penalty=20),
    "w1/a.toml": source(attempts=5),
    "w2/_homework.toml": homework_source(title="Week 2"),
    "w2/c.toml": source(),
    "alone.toml": source(),
}


@pytest.fixture(autouse=True)
def checks_in_process(monkeypatch):
    monkeypatch.setattr(inspection, "run_bounded", lambda function, *arguments: function(*arguments))


@pytest.fixture
def folder_of(tmp_path_factory):
    def write(files):
        folder = tmp_path_factory.mktemp("course")
        for name, text in files.items():
            if text is not None:
                (folder / name).parent.mkdir(exist_ok=True)
                (folder / name).write_text(text)
        return folder

    return write


def outline(session, slug="theory"):
    session.commit()
    listed = assignments_of(session, find_course(session, slug))
    return " ".join(f"{one.homework.slug}/{one.slug}" if one.homework else one.slug for one in listed)


def test_a_subfolder_is_a_homework_whose_parts_may_differ(session, folder_of):
    folder = folder_of(FILES | {"notes/old.toml": "not read"})
    import_folder(session, "theory", folder)
    assert outline(session) == "w1/a w1/b w2/c alone"
    listed = assignments_of(session, find_course(session, "theory"))
    assert [
        (terms.due and terms.due.day, terms.attempts, terms.late_penalty) for terms in map(terms_of, listed)
    ] == [
        (1, 5, 0),
        (1, 2, 20),
        (None, None, 0),
        (None, None, 0),
    ]
    assert all(one.published for one in listed)
    assert {one.effect for one in import_folder(session, "theory", folder)} == {"unchanged"}


def test_numbers_in_names_are_ordered_by_value(session, folder_of):
    files = {f"{week}/_homework.toml": homework_source() for week in ("w10", "w9")}
    files |= {f"{name}.toml": source() for name in ("w10/a", "w9/p10", "w9/P3", "w9/p02")}
    import_folder(session, "theory", folder_of(files))
    assert outline(session) == "w9/p02 w9/P3 w9/p10 w10/a"


@pytest.mark.parametrize("is_unpacked", [False, True])
def test_an_export_loses_nothing(session, classroom, folder_of, tmp_path, is_unpacked):
    import_folder(session, "theory", folder_of(FILES))
    course, other = classroom.course, Classroom(session, "other").course
    arranging.move(session, course, ["b"], -1)
    arranging.move_homework(session, homeworks_of(session, course)[1], -1)
    archive = as_zip(assignments_of(session, course), homeworks_of(session, course))
    if is_unpacked:
        zipfile.ZipFile(io.BytesIO(archive)).extractall(tmp_path / "unpacked")
        import_folder(session, "other", tmp_path / "unpacked")
    else:
        import_uploads(session, other, read_uploads([("all.zip", archive)]), None, replace=False)
    assert outline(session, "other") == outline(session) == "w2/c w1/b w1/a alone"
    for listing in (homeworks_of, assignments_of):
        assert [one.source for one in listing(session, other)] == [
            one.source for one in listing(session, course)
        ]
    again = import_uploads(session, course, read_uploads([("all.zip", archive)]), None, replace=False)
    assert {one.effect for one in again} == {"unchanged"}


def test_importing_again_keeps_what_was_set_in_the_browser(session, classroom, folder_of):
    import_folder(session, "theory", folder_of(FILES))
    first = homeworks_of(session, classroom.course)[0]
    save_homework(session, first, with_keys(first.source, {"feedback": "none", "attempts": 3}), None)
    arranging.move(session, classroom.course, ["b"], -1)
    newer = {"w1/_homework.toml": homework_source(**DATES, attempts=4), "w1/a0.toml": source()}
    assert import_folder(session, "theory", folder_of(FILES | newer))[0].sentences == [
        "Changed: attempts (from 3 to 4), introduction (removed).",
        "Kept as set in the browser: feedback.",
    ]
    assert outline(session) == "w1/b w1/a w1/a0 w2/c alone"


def test_a_file_moved_to_another_folder_takes_its_work_along(session, classroom, folder_of):
    closed = {"w1/_homework.toml": homework_source(due="2020-01-01", closes="2099-01-01", late_penalty=50)}
    import_folder(session, "theory", folder_of(FILES | closed))
    alone, student = assignments_of(session, classroom.course)[-1], classroom.person()
    classroom.graded(alone, student, RIGHT)
    moved = (
        FILES
        | closed
        | {"alone.toml": None, "w1/alone.toml": source(), "w2/c.toml": None, "c.toml": source()}
    )
    uploads = [(name, text.encode()) for name, text in moved.items() if text]
    with pytest.raises(FieldError, match=r"alone \(put in\).*c \(taken out\)"):
        import_uploads(session, classroom.course, read_uploads(uploads), None, replace=False)
    import_folder(session, "theory", folder_of(moved))
    assert outline(session) == "w1/a w1/alone w1/b c"
    assert classroom.grade(alone, student).score == 0


def week(name, **keys):
    """A folder of two numbered problems, with the same titles every week."""
    files = {f"{name}/{n}.toml": source(title=f"Problem {n}", prompt=f"Of {name}.") for n in (1, 2)}
    return files | {f"{name}/_homework.toml": homework_source(**keys)}


def test_a_stem_that_folders_share_gets_its_folders_name(session, folder_of):
    folder = folder_of(week("hw1", order=["2"]) | week("hw2") | {"hw2/3.toml": source(), "1.toml": source()})
    assert CliRunner().invoke(validate, [str(folder)]).exit_code == 0
    import_folder(session, "theory", folder)
    assert outline(session) == "hw1/hw1-2 hw1/hw1-1 hw2/hw2-1 hw2/hw2-2 hw2/3 1"
    course = find_course(session, "theory")
    exported = read_uploads(
        [("all.zip", as_zip(assignments_of(session, course), homeworks_of(session, course)))]
    )
    again = [
        *import_folder(session, "theory", folder),
        *import_folder(session, "theory", folder / "hw2"),
        *import_uploads(session, course, exported, None, replace=False),
    ]
    assert {one.effect for one in again} == {"unchanged"}


@pytest.mark.parametrize("earlier", [{}, week("hw1")], ids=["alone", "with last week's"])
def test_next_weeks_folder_does_not_replace_last_weeks_problems(session, folder_of, earlier):
    import_folder(session, "theory", folder_of(week("hw1")))
    import_folder(session, "theory", folder_of(earlier | week("hw2")))
    assert outline(session) == "hw1/1 hw1/2 hw2/hw2-1 hw2/hw2-2"
    assert {one.version for one in assignments_of(session, find_course(session, "theory"))} == {1}


def test_a_zip_from_notepad_with_an_order_as_people_write_it(session, classroom):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as writing:
        writing.writestr("w/_homework.toml.txt", homework_source(order=[3, "2.toml"]))
        for name in ("w/1.toml", "w/2.toml.txt", "w/3.toml", "w/notes.txt"):
            writing.writestr(name, source())
    bundle = read_uploads([("w.zip", archive.getvalue())])
    import_uploads(session, classroom.course, bundle, None, replace=False)
    assert outline(session) == "w/3 w/2 w/1"


def test_a_homeworks_file_without_its_underscore_is_told_so():
    with pytest.raises(RefusalError, match=r"w/homework\.toml: .* _homework\.toml"):
        read_uploads([("w/homework.toml", homework_source().encode())])


def test_the_python_api_refuses_a_penalty_without_dates_as_it_did():
    with pytest.raises(grader.AssignmentError, match="late_penalty needs due and closes"):
        grader.parse_assignment(source(late_penalty=5))


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("w1/_homework.toml", homework_source(deu="2027-03-01"), "Unknown key 'deu'. Did you mean 'due'?"),
        ("w1/_homework.toml", "due = 2027-03-01", "The key title is missing."),
        ("w1/_homework.toml", homework_source(points=60), "points: a homework is worth the sum"),
        ("w2/_homework.toml", homework_source(late_penalty=5), "late_penalty needs due and closes"),
        (
            "w2/_homework.toml",
            homework_source(order=["cc"]),
            "order: Unknown assignment 'cc'. Did you mean 'c'?",
        ),
        ("w1/a.toml", source(opens="2027-04-01"), "opens: with its homework's dates"),
        ("w2/c.toml", source(late_penalty=5), "late_penalty needs due and closes"),
        ("w2/a.toml", source(late_penalty=5), "late_penalty needs due and closes"),
        ("w2/c.toml", source(attempts="many"), 'attempts: This should be an integer, or "unlimited".'),
        ("alone.toml", source(late_penalty=5), "late_penalty needs due and closes"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_bad_file_is_named_with_its_cause_and_nothing_is_imported(session, folder_of, name, text, cause):
    folder = folder_of(FILES | {name: text})
    with pytest.raises(RefusalError) as refusal:
        import_folder(session, "theory", folder)
    session.rollback()
    assert name in str(refusal.value)
    assert cause in str(refusal.value)
    assert find_course(session, "theory") is None
    checked = CliRunner().invoke(validate, [str(folder)])
    assert checked.exit_code == 1
    assert f"{name}: not sound" in checked.output
    assert cause in " ".join(checked.output.split())


def test_validate_warns_of_a_part_that_tells_more_than_its_homework(folder_of):
    files = {"w2/_homework.toml": homework_source(feedback="none"), "w2/c.toml": source(feedback="location")}
    checked = CliRunner().invoke(validate, [str(folder_of(FILES | files))])
    assert checked.exit_code == 0
    assert "'location' tells more than the homework's 'none'" in checked.output
