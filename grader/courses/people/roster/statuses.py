"""Whether a status, a role or a note says that its row is a current student."""

import re
from collections.abc import Collection

from grader.courses.people.roster.headings import key_of, words_in

# These are clear enough to be looked for in any column. All are written as `words_in` gives them.
_LEFT = (
    "dropped withdrawn withdrew withdrawal waitlist waitlisted waiting unenrolled unenroled deregistered "
    "unregistered inactive suspended cancelled canceled abgemeldet warteliste storniert exmatrikuliert "
    "zuruckgetreten desinscrit desinscrite demissionnaire attente retirado retirada anulado anulada espera "
    "cancelado cancelada trancado trancada desistente ritirato ritirata uitgeschreven afgemeld wachtlijst "
    "skreslony skreslona отчислен отчислена 退课 退選"
)
# These count only in a column of statuses.
_NOT_CURRENT = (
    "drop withdraw wait wl w wd dd dw dc left removed deleted concluded expired unavailable disabled denied "
    "rejected no not non nicht nein nee niet nao false baja abandon annule inactif inactivo inaktiv gesperrt"
)
_CURRENT = (
    "enrolled enroled registered active current available confirmed admitted student students learner "
    "yes y true ja oui si sim e re rw web angemeldet zugelassen aktiv eingeschrieben teilnehmer teilnehmerin "
    "studierende studierender in inscrit inscrite actif etudiant etudiante matriculado matriculada activo "
    "activa ativo inscrito inscrita estudiante estudante alumno aluno iscritto iscritta attivo studente "
    "ingeschreven actief"
)
_LEFT_WORDS, _CURRENT_WORDS = set(_LEFT.split()), set(_CURRENT.split())
_NOT_CURRENT_WORDS = _LEFT_WORDS | set(_NOT_CURRENT.split())
_STAFF = re.compile(
    r"teach|instruct|\bta\b|assist|tutor|design|observ|manager|grader|trainer|dozent|enseignant|profes|"
    r"docent|guest|builder"
)
_ABOUT_LEAVING = re.compile(
    r"(is|has|date|student)?(drop(ped)?|withdraw(n|al)?|withdrew|waitlist(ed)?|inactive|suspended|abgemeldet)"
    r"(date|dt|on|pos|position)?"
)
_NOTES = re.compile(r"(note|comment|remark|bemerkung|kommentar|anmerkung|remarque|observa)")
# These count as a whole cell of any column, and as a word of a note.
_MAY_HAVE_LEFT = {"drop", "dropping", "withdraw", "withdrawing", "deleted", "removed", "left", "quit"}
# A registrar marks a withdrawal with a grade. In other columns a W is an initial, a weekday or a gender.
_GRADES = re.compile(r"(final|official|course|roster|letter)?grade|final")
_WITHDRAWAL_GRADES = {"w", "wd", "wf", "wp", "wn", "wu", "dr"}


def speaks_of_leaving(text: str) -> bool:
    words = words_in(text)
    return not _LEFT_WORDS.isdisjoint(words) or ("wait" in words and "wait list" in " ".join(words))


def may_list_leavers(heading: str, values: Collection[str]) -> bool:
    """Whether a column that is not headed as a status still says that someone may have left."""
    text = " ".join(values)
    if _NOTES.match(key_of(heading)):
        return _hints_at_leaving(text)
    codes = _WITHDRAWAL_GRADES if _GRADES.fullmatch(key_of(heading)) else _MAY_HAVE_LEFT
    return speaks_of_leaving(text) or not codes.isdisjoint(map(str.lower, values))


def _hints_at_leaving(note: str) -> bool:
    return speaks_of_leaving(note) or not _MAY_HAVE_LEFT.isdisjoint(words_in(note))


def is_about_leaving(heading: str) -> bool:
    """Whether the heading is like "Dropped" or "Withdrawal date", where an entry means that someone left."""
    return _ABOUT_LEAVING.fullmatch(key_of(heading)) is not None


def is_staff(value: str) -> bool:
    return _STAFF.search(" ".join(words_in(value))) is not None


def verdicts_on(heading: str, values: set[str]) -> dict[str, bool | None]:
    """For each value: True for a current student, False for anyone else, None if staff must say."""
    if is_about_leaving(heading):
        return {value: key_of(value) in ("", "no", "n", "nein", "false", "0") for value in values}
    if _NOTES.match(key_of(heading)):
        return {value: None if _hints_at_leaving(value) else True for value in values}
    if _GRADES.fullmatch(key_of(heading)):
        return {v: None if v.lower() in _WITHDRAWAL_GRADES or speaks_of_leaving(v) else True for v in values}
    verdicts = {value: _verdict_on(value) for value in values if value}
    # A blank is the normal case, unless the column has a word for that.
    return verdicts | ({"": None if any(verdicts.values()) else True} if "" in values else {})


def _verdict_on(value: str) -> bool | None:
    words = words_in(value[:80])
    if not _NOT_CURRENT_WORDS.isdisjoint(words) or _STAFF.search(" ".join(words)):
        return False
    return True if words and _CURRENT_WORDS.issuperset(words) else None
