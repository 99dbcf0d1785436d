import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from grader.courses.errors import RefusalError
from grader.courses.people.roster.reading import Row, read_roster

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (881),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,10.00,(read only)
"Müller, Zoë",4101,00917,zmuller,Lecture A,9.50,95
"King, Jr., Ben",4102,00918,ben@school.invalid,Lecture B,,
"Student, Test",4999,,9f2c41,Lecture A and Lecture B,,
"""
TWO = [("Zoë Müller", "zoe@school.invalid"), ("Ben King", "ben@school.invalid")]


def people(data):
    rows = read_roster(data.encode() if isinstance(data, str) else data)
    return [(row.name, row.email) for row in rows if not row.fault]


def test_a_canvas_gradebook_keeps_the_ids_that_canvas_matches_on():
    zoe, ben, test_student = read_roster(CANVAS.encode())
    assert zoe == Row(4, "Zoë Müller", "", "00917", "4101", "zmuller", "Lecture A")
    assert (ben.name, ben.email) == ("Ben King Jr.", "ben@school.invalid")
    assert "test student" in test_student.fault


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_encodings_separators_and_line_endings(encoding, separator, ending):
    lines = [
        "Theory 2027/",
        "",
        "NAME/E-Mail",
        '"Müller, Zoë"/Zoe@School.invalid',
        "/",
        "Ben King/ben@school.invalid",
    ]
    assert people(ending.join(lines).replace("/", separator).encode(encoding)) == TWO


@pytest.mark.parametrize(
    "sheet",
    [
        "First name,Surname,ID number,Institution,Email address\nZoë,Müller,1,,{z}\nBen,King,2,,{b}",
        "Vorname;Nachname;E-Mail-Adresse;Gruppen\nZoë;Müller;{z};\nBen;King;{b};",
        "Name;Vorname;Mail\nMüller;Zoë;{z}\nKing;Ben;{b}",
        "Name,Surname,Contact\nZoë,Müller,{z}\nBen,King,{b}",
        "sep=;\nName;Email\nMüller, Zoë;{z}\nKing, Ben;{b}",
        "Students\nAsk a@school.invalid\nName,Email\nZoë Müller,{z}\nName,Email\nBen King,{b}\nTotal: 2,",
        "Zoë Müller,{z}\nBen King,{b}",
        "1,Zoë,Müller,{z}\n2,Ben,King,{b}",
        "Zoë Müller <{z}>\nBen King <{b}>",
        "Zoë Müller {z}\nBen King {b}",
        "Zoë Müller <{z}>; Ben King <{b}>",
        "Name,Email\n Zoe\u0308\u00a0Müller ,mailto:{z}\nBen  King,\u200b{b} ",
    ],
)
def test_sheets_as_people_make_them(sheet):
    assert people(sheet.format(z=TWO[0][1], b=TWO[1][1])) == TWO


@pytest.mark.parametrize(
    "sheet", ["a@x.invalid\nb@x.invalid", "a@x.invalid, b@x.invalid", "Email\na@x.invalid\nb@x.invalid"]
)
def test_bare_addresses(sheet):
    assert people(sheet) == [("", "a@x.invalid"), ("", "b@x.invalid")]


def test_a_lone_column_of_sorted_names():
    assert people("Name\nMüller, Zoë\nKing, Ben") == [("Zoë Müller", ""), ("Ben King", "")]


def test_the_encoding_can_be_named():
    assert read_roster("Name\n王芳".encode("gbk"), "gb18030") == [Row(2, "王芳")]
    with pytest.raises(RefusalError, match="encoding that you chose"):
        read_roster(b"Name\n\x81", "cp1252")


def test_numbers_and_totals_from_a_spreadsheet():
    rows = read_roster("Name,ID\nAnn,17.0\nBen,１８\nTotal,35\n```".encode())
    assert [row.external_id for row in rows if not row.fault] == ["17", "18"]


def test_id_is_the_institutions_except_in_canvas():
    (row,) = read_roster(b'ID,Name\n="007",Ben King')
    assert (row.external_id, row.lms_id) == ("007", "")


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ("Ben,ben at school,1,", "not an e-mail address"),
        ("Ben,ben king@school.invalid,1,", "not an e-mail address"),
        ("Ben,ben@school.invalid,1,Teacher", "Listed as Teacher"),
        ("Ben,ben@school.invalid,2.02701E+11,", "rounded"),
    ],
)
def test_a_line_that_cannot_be_trusted_says_why(line, fault):
    (row,) = read_roster(f"Name,Email,ID,Role\n{line}".encode())
    assert fault in row.fault


def test_a_workbook_is_read_from_the_sheet_that_has_the_roster():
    book, file = Workbook(), io.BytesIO()
    book.active.append(["Notes for the term"])
    sheet = book.create_sheet()
    for cells in (
        ["Theory"],
        [],
        ["Name", "Email", "Student number"],
        ["Ben King", "ben@school.invalid", 2.5e10],
    ):
        sheet.append(cells)
    book.save(file)
    assert read_roster(file.getvalue()) == [Row(4, "Ben King", "ben@school.invalid", "25000000000")]


def archive():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as made:
        made.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n,,\n", "empty"),
        (b"Name,Email\n", "nobody is listed"),
        (b"1,2\n3,4", "header row"),
        (b"%PDF-1.7", "PDF file.*Save the roster as CSV"),
        (archive(), "Save the roster as CSV"),
        (b'Name,Email\n"Ben,b@x.invalid\nAl,a@x.invalid\n', "Row 2 opens a quotation mark"),
        (b"a@x.invalid\n" * 5001, "in parts"),
    ],
    ids=range(7),
)
def test_a_file_that_is_no_roster_is_told_what_to_send(data, message):
    with pytest.raises(RefusalError, match=message):
        read_roster(data)


@given(
    st.lists(st.sampled_from([*',;\t\n\r"<> ', "Name", "Email", "ID", "a@b", "c@d", "é", "12345"])).map(
        "".join
    )
)
def test_any_text_is_read_or_refused(text):
    try:
        rows = read_roster(text.encode())
    except RefusalError:
        return
    assert all(row.fault or row.name or row.email or row.external_id for row in rows)
