"""Working out what each column of a roster holds, from its heading or else from its cells."""

import re
from collections.abc import Callable, Sequence
from typing import Literal

from grader.courses.people.roster.sheets import Line
from grader.courses.people.searching import squashed

Column = Literal["name", "first", "last", "email", "external_id", "lms_id", "id", "login", "section", "role"]
Columns = dict[Column, int]

_PART = r"[^@\s<>,;:|\"()]"
ADDRESS = re.compile(f"(?<!{_PART}){_PART}+@{_PART}+")

# Headings in `squashed` form, likeliest first. Moodle translates them, hence the languages.
_HEADINGS: dict[Column, str] = {
    "name": "fullname studentname name student displayname sortablename participant names students "
    "vollstandigername nomcomplet nombrecompleto nomecompleto naam lastfirst lastnamefirstname",
    "first": "firstname first givenname givennames forename forenames firstnames vorname prenom nombre nome "
    "voornaam imie fornamn",
    "last": "lastname last surname familyname nachname familienname nom nomdefamille apellido apellidos "
    "cognome sobrenome apelido achternaam nazwisko efternamn",
    "email": "email emailaddress mail studentemail emailid emailadresse adressedecourriel courriel "
    "adresseemail direcciondecorreo correo correoelectronico indirizzoemail enderecodeemail emailadres",
    "external_id": "sisuserid studentsisid sisid idnumber studentnumber studentno matrikelnummer idnummer "
    "matriculationnumber numerodidentification numerodeid codiceidentificativo numerodeidentificacao "
    "rollnumber rollno",
    "lms_id": "canvasuserid canvasid lmsid",
    "id": "studentid id userid",
    "login": "sisloginid loginid login username netid anmeldename benutzername nomdutilisateur "
    "nombredeusuario gebruikersnaam",
    "section": "section sections sectionname group groups gruppe gruppen groupes grupos gruppi groepen",
    "role": "role roles rolle rollen",
}


def columns_named_in(line: Line) -> Columns:
    """The columns whose headings this line holds. Empty if the line is not a header."""
    if any(ADDRESS.search(cell) for cell in line.cells):
        return {}
    headings = [squashed(re.sub(r"\(.*\)", "", cell)) for cell in line.cells]
    columns: Columns = {}
    for column, spellings in _HEADINGS.items():
        if places := [headings.index(spelling) for spelling in spellings.split() if spelling in headings]:
            columns[column] = places[0]
    # In "Name, Vorname" and "Name, Surname", "Name" is the half of the name that the other column lacks.
    if "name" in columns and headings[columns["name"]] in ("name", "naam"):
        if "first" in columns and "last" not in columns:
            columns["last"] = columns.pop("name")
        elif "last" in columns and "first" not in columns:
            columns["first"] = columns.pop("name")
    # Canvas has an ID of its own beside the institution's.
    if "id" in columns:
        is_canvas = any(heading.startswith(("sis", "studentsis")) for heading in headings)
        columns.setdefault("lms_id" if is_canvas else "external_id", columns.pop("id"))
    return columns if columns.keys() & {"name", "first", "last", "email", "login"} else {}


def with_columns_found_in(lines: Sequence[Line], named: Columns) -> Columns:
    """Add columns recognised by their cells: addresses and, if there is no header, names and numbers."""
    addresses = [place for place in _places_of(ADDRESS.search, lines) if place != named.get("login")]
    if "email" in named or not addresses:
        return named
    columns: Columns = {**named, "email": addresses[0]}
    if named:
        return columns
    if numbers := _places_of(re.compile(r"[A-Za-z]{0,3}\d{5,}").fullmatch, lines):
        columns["external_id"] = numbers[0]
    match _places_of(re.compile(r"[^\d@]{2,}").fullmatch, lines):
        case [first, last, *_] if last == first + 1 and first not in _places_of(_has_several_words, lines):
            columns["first"], columns["last"] = first, last
        case [name, *_]:
            columns["name"] = name
    return columns


def _has_several_words(cell: str) -> bool:
    return " " in cell


def _places_of(fits: Callable[[str], object], lines: Sequence[Line]) -> list[int]:
    """The indexes of the columns in which most non-empty cells satisfy `fits`."""
    places = []
    for place in range(max((len(line.cells) for line in lines), default=0)):
        cells = [cell for line in lines for cell in line.cells[place : place + 1] if cell]
        if 2 * sum(bool(fits(cell)) for cell in cells) > len(cells):
            places.append(place)
    return places
