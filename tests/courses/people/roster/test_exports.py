"""Sheets shaped like those that LMSs and registrars write. Everyone in them is made up."""

import io
from zipfile import ZIP_BZIP2

import pytest
from openpyxl import Workbook
from openpyxl.styles import Font

from grader.courses.errors import RefusalError
from grader.courses.people.roster.reading import read_roster
from tests.support.workbooks import workbook

ADDRESSES = {"z": "zoe@school.invalid", "b": "ben@school.invalid", "x": "xan@school.invalid"}
CLASS = [("Zoë Müller", "zoe@school.invalid", "0070011"), ("Ben King", "ben@school.invalid", "0070012")]

SHEETS = {
    "Brightspace": "OrgDefinedId,Username,Last Name,First Name,Email,End-of-Line Indicator\n"
    "#0070011,#zoe,Müller,Zoë,{z},#\n#0070012,#{b},King,Ben,,#\n#9,#demo,ZZStudent,ZZDemo,{x},#",
    "Blackboard": "Last Name\tFirst Name\tUsername\tStudent ID\tLast Access\tAvailability\n"
    "Müller\tZoë\t{z}\t0070011\t\tYes\nKing\tBen\t{b}\t0070012\t\tYes\nRoe\tXan\t{x}\t0070013\t\tNo\n"
    "Doe_PreviewUser\tPat\tpdoe_previewuser\t\t\tYes",
    "Gradescope": "Full Name,SID,Email,Role\nZoë Müller,0070011,{z},Student\nBen King,0070012,{b},Student\n"
    "Xan Roe,,{x},TA",
    "Banner": "Student Name,ID,Registration Status,Student E-mail\n"
    '"Müller, Zoë",0070011,**Web Registered**,{z}\n"King, Ben",0070012,Registered,{b}\n'
    '"Roe, Xan",0070013,Wait Listed,{x}',
    "a note on leavers": "Emplid,Name,Email,Status Note\n0070011,Zoë Müller,{z},\n0070012,Ben King,{b},\n"
    "0070013,Xan Roe,{x},Withdrawn",
    "a date of leaving": "ID,Name,Email,Drop Date\n0070011,Zoë Müller,{z},\n0070012,Ben King,{b},\n"
    "0070013,Xan Roe,{x},2027-02-01",
    "a status under any heading": "ID,Name,Email,Reg\n0070011,Zoë Müller,{z},\n0070012,Ben King,{b},\n"
    "0070013,Xan Roe,{x},dropped 2 Feb",
    "a remark by the name": "ID,Name,Email\n0070011,Zoë Müller,{z}\n0070013,Xan Roe (dropped),{x}\n"
    "0070012,Ben King,{b}",
    "a waiting list below": "ID,Name,Email\n0070011,Zoë Müller,{z}\n0070012,Ben King,{b}\n\nWaiting list\n"
    "0070013,Xan Roe,{x}",
    "others' addresses": "Name (Advisor),Email (Advisor),Name,Student ID,Personal Email,School Email\n"
    "Xan Roe,{x},Zoë Müller,0070011,z@home.invalid,{z}\nXan Roe,{x},Ben King,0070012,b@home.invalid,{b}",
    "German": "Matr.-Nr.;Name;Vorname;E-Mail;Anmeldestatus\n0070011;Müller;Zoë;{z};angemeldet\n"
    "0070012;King;Ben;{b};zugelassen\n0070013;Roe;Xan;{x};nicht zugelassen",
    "French": "N° étudiant;Nom;Prénom;Courriel;Statut\n0070011;Müller;Zoë;{z};Inscrite\n"
    "0070012;King;Ben;{b};Inscrit\n0070013;Roe;Xan;{x};Liste d’attente",
    "Spanish": "NIA;Apellidos;Nombre;Correo;Estado\n0070011;Müller;Zoë;{z};Matriculada\n"
    "0070012;King;Ben;{b};Matriculado\n0070013;Roe;Xan;{x};Baja",
    "Chinese": "学号,姓名,邮箱\n0070011,Zoë Müller,{z}\n0070012,Ben King,{b}",
    "a web page": "<HTML><table><tr><td colspan=3>Theory</table><TABLE><TR><TH>ID<TH>Name<TH>Email"
    "<tr><td>0070011<td>M&uuml;ller,&nbsp;Zo&#235;<td><a href='mailto:{z}'>{z}</a>\n"
    "<tr><td>0070012</td><td>King,<br>Ben</td><td>{b}</td></tr></TABLE>Printed today",
}


def enrolled(data):
    return [(row.name, row.email, row.external_id) for row in read_roster(data) if not row.fault]


@pytest.mark.parametrize("source", SHEETS)
def test_exactly_the_current_students_are_read(source):
    assert enrolled(SHEETS[source].format(**ADDRESSES).encode()) == CLASS


@pytest.mark.parametrize(
    ("heading", "staying", "leaving"),
    [
        ("Final Grade", "A", "W"),
        ("Enrl Stat", "E", "D"),
        ("Enrollment State", "active", "completed"),
        ("RSTS", "RE", "DD"),
        ("Action", "", "Drop"),
        ("Drop Dt", "", "2027-02-01"),
        ("Notes", "sits in front", "left the course"),
    ],
)
def test_a_registrars_short_sign_of_leaving_is_not_missed(heading, staying, leaving):
    sheet = f"Email,Initial,{heading}\n{{b}},W,{staying}\n{{x}},W,{leaving}"
    assert enrolled(sheet.format(**ADDRESSES).encode()) == [("", ADDRESSES["b"], "")]


def test_canvas_without_sis_columns_has_no_student_number():
    (row,) = read_roster(b'Student,ID,Section,Quiz (7)\n  Points Possible,,,10\n"King, Ben",4102,A,9')
    assert (row.external_id, row.lms_id) == ("", "4102")


@pytest.mark.parametrize(
    "sheet",
    [
        "Name,Email 1,Email 2\nBen King,{b},{x}",
        "{z},{x}\n{b},{x}",
        "Name,Contact\nZoë Müller,{x}\nBen King,{x}",
        "Name,Student ID,Campus ID\nBen King,0070012,555",
        "Name,Email,Kód\nBen King,{b},0070012",
        "Student,ID,Section\nBen King,4102,A",
        "ID,Name\n1,Al\n2,Bo\n3,Cy\n4,Di\n5,Ed",
        "Ben King,{b},5550100123",
        "Nafn,Netfang\nBen King,{b}",
    ],
)
def test_a_column_that_could_be_two_things_is_not_guessed(sheet):
    with pytest.raises(RefusalError, match="which column is meant"):
        read_roster(sheet.format(**ADDRESSES).encode())


def test_a_long_line_of_recipients_loses_nobody():
    addresses = [f"s{n}@school.invalid" for n in range(700)]
    assert [row.email for row in read_roster(", ".join(addresses).encode())] == addresses


def test_a_workbook_is_read_as_excel_shows_it():
    book, file = Workbook(), io.BytesIO()
    book.active.title = "Dropped"
    book.active.append(["Email"])
    book.active.append([ADDRESSES["x"]])
    sheet = book.create_sheet("Class")
    sheet.append(["Name", None, "Email", "Student number"])
    for name, email, number in [
        *CLASS,
        ("Struck", "s@school.invalid", "1"),
        ("Hidden", "h@school.invalid", "2"),
    ]:
        sheet.append([name, None, email, int(number)])
        sheet.cell(sheet.max_row, 4).number_format = "0000000"
    sheet["A4"].font, sheet.row_dimensions[5].hidden = Font(strike=True), True
    book.save(file)
    assert enrolled(file.getvalue()) == CLASS


COSTLY = {
    "styles": (lambda: workbook(styles=f"<cellXfs>{'<xf/>' * 400_000}</cellXfs>"), "160,000 XML elements"),
    "unpacked size": (lambda: workbook(" " * 8_000_001), "8 MB"),
    "attributes": (lambda: workbook("<row" + "".join(f' a{n}=""' for n in range(600)) + "/>"), "too many"),
    "bzip2": (lambda: workbook(method=ZIP_BZIP2), "cannot be read"),
    "entities": (lambda: workbook(prolog='<!DOCTYPE a [<!ENTITY b "c">]>'), "cannot be read"),
    "a far column": (lambda: workbook('<row><c r="XFD1"><v>1</v></c></row>'), "500 columns"),
    "one string repeated": (
        lambda: workbook('<row><c t="s"><v>0</v></c></row>' * 99, strings=f"<si><t>{'a' * 10**5}</t></si>"),
        "1,500,000 characters",
    ),
    "empty lines": (lambda: b"Name" + b"\n" * 60_000, "50,000 lines"),
}


@pytest.mark.parametrize("case", COSTLY)
def test_a_costly_file_is_refused_with_the_limit(case):
    make, limit = COSTLY[case]
    with pytest.raises(RefusalError, match=limit):
        read_roster(make())


def test_full_width_letters_in_a_status_or_an_address():
    sheet = "Email,Status\nｂｅｎ＠school.invalid,Ｅｎｒｏｌｌｅｄ\nxan@school.invalid,Ｄｒｏｐｐｅｄ"
    assert enrolled(sheet.encode()) == [("", ADDRESSES["b"], "")]


def test_the_encoding_of_a_long_file_shows_only_at_its_end():
    sheet = "Name,ID\n" + "".join(f"{'Made Up ' * 9},x{n}\n" for n in range(500)) + "Zoë Müller,y"
    assert read_roster(sheet.encode("cp1252"))[-1].name == "Zoë Müller"
