"""What the heading of a roster's column says about it, in the languages of the usual exports."""

import re
import unicodedata
from typing import Literal

from grader.courses.people.enrolment_changes import DETAILS

Meaning = Literal["name", "first", "last", "email", "external_id", "lms_id", "login", "section", "status"]
MEANINGS: dict[Meaning, str] = {
    "name": "Name",
    "first": "First name",
    "last": "Last name",
    "email": "E-mail",
    "external_id": DETAILS["external_id"],
    "lms_id": DETAILS["lms_id"],
    "login": DETAILS["login"],
    "section": DETAILS["section"],
    "status": "Status or role",
}
# A bare "ID" can be the institution's, Canvas's or the row's. A second surname is added to the first.
Hint = Meaning | Literal["id", "second_last"]

# Headings as `key_of` gives them, likeliest first.
_SPELLINGS: dict[Hint, str] = {
    "name": "fullname studentname studentfullname name student displayname sortablename participant names "
    "students preferredname vollstandigername nomcomplet nombrecompleto nomecompleto naam lastfirst "
    "lastnamefirstname nomprenom nometprenom nombreyapellidos apellidosynombre cognomeenome etudiant alumno "
    "estudiante aluno studente namn navn imieinazwisko adsoyad фио 姓名 氏名 이름 성명",
    "first": "firstname first givenname givennames forename forenames firstnames preferredfirstname vorname "
    "prenom nombre nombres nome voornaam imie fornamn fornavn etunimi jmeno имя 名",
    "last": "lastname last surname familyname nachname familienname nom nomdefamille apellido apellidos "
    "primerapellido apellido1 apellidopaterno cognome sobrenome apelido achternaam nazwisko efternamn "
    "etternavn efternavn sukunimi prijmeni фамилия 姓",
    "second_last": "segundoapellido apellido2 apellidomaterno",
    "email": "email emailaddress mail emailid emailadresse adressedecourriel courriel adresseemail "
    "adressemail direcciondecorreo correo correoelectronico indirizzoemail enderecodeemail emailadres "
    "adresemail epost epostadress sahkoposti адресэлектроннойпочты 邮箱 电子邮件 メールアドレス 이메일",
    "external_id": "sisuserid studentsisid sisid idnumber studentnumber studentno studentid sid emplid "
    "orgdefinedid bannerid universityid campusid uid uin puid matrikelnummer matrikelnr matrnr mtknr "
    "idnummer matriculationnumber matricno registrationnumber regno numerodidentification numeroetudiant "
    "numerodetudiant noetudiant netudiant codeetudiant matricule numerodeid matricula matricola nia "
    "codiceidentificativo numerodeidentificacao studentnummer nralbumu numeralbumu numerindeksu "
    "opiskelijanumero rollnumber rollno 学号 學號 学籍番号 학번",
    "lms_id": "canvasuserid canvasid lmsid",
    "id": "id userid",
    "login": "sisloginid loginid login username netid anmeldename benutzername nomdutilisateur "
    "nombredeusuario gebruikersnaam логин",
    "section": "section sections sectionname sectionmembership group groups gruppe gruppen groupe groupes "
    "grupo grupos gruppo gruppi groep groepen turma grupa группа",
    "status": "role roles rolle rollen rol ruolo papel availability available active isactive enrolled "
    "registered statut etat estado stato situacao situacion статус 状态",
}
_HINTS = {
    spelling: (hint, rank)
    for hint, spellings in _SPELLINGS.items()
    for rank, spelling in enumerate(spellings.split())
}
_OTHER_PERSON = re.compile(
    "advis|parent|guardian|instructor|teacher|lecturer|professor|tutor|supervis|mentor|emergency|manager|"
    "sponsor|partner|counsel|coach|faculty|marker|grader|betreuer|dozent|eltern|enseignant|tuteur|responsa|profesor|asesor|docent|"
    "orientador|^ta(?:e?mail|name)"
)
_SECOND_CHOICE = re.compile("personal|personnel|priva|alternat|second|home|other|backup")
_OTHER_STATUS = re.compile("marital|visa|residen|fee|pay|aid|submission|grad|citizen|veteran")
_SHORT_STATUS = re.compile("stat|rsts(code)?|(enrl|enroll?(ment)?|reg(istration)?)(stat|state|sts|type)")
_ACCENTS = re.compile("[\u0300-\u036f]")
_FULL_WIDTH = re.compile("[\uff01-\uff5e].*")
_WORD = re.compile(r"[^\W_]+")


def words_in(text: str) -> list[str]:
    """The text's words, in lower case and without accents."""
    if not text.isascii():
        text = _FULL_WIDTH.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
        text = unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFD", text)))
    return _WORD.findall(text.lower())


def key_of(text: str) -> str:
    return "".join(words_in(text[:80]))


def hint_of(heading: str) -> tuple[Hint, int] | None:
    """What the heading stands for, and a rank that is lower for a likelier spelling."""
    if not heading or is_about_someone_else(heading):
        return None
    key = key_of(heading.partition("(")[0])
    if found := _HINTS.get(key) or _HINTS.get(key.removeprefix("student")):
        return found
    is_status = _SHORT_STATUS.fullmatch(key) or ("status" in key and not _OTHER_STATUS.search(key))
    return ("status", 0) if is_status else None


def is_about_someone_else(heading: str) -> bool:
    return _OTHER_PERSON.search(key_of(heading)) is not None


def is_second_choice(heading: str) -> bool:
    """Whether the heading is like "Personal e-mail", which gives way to the institution's address."""
    return _SECOND_CHOICE.search(key_of(heading)) is not None
