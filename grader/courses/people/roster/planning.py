"""What a roster would do to a course. Planning changes nothing, so staff can look first."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from hashlib import sha256
from itertools import islice
from typing import Literal

from sqlalchemy import ColumnElement, exists, select
from sqlalchemy.orm import Session

from grader.courses.errors import FieldError
from grader.courses.people.accounts import is_address_in_doubt, is_email, is_unproven
from grader.courses.people.enrolment_changes import DETAILS, LONGEST_DETAIL
from grader.courses.people.enrolments import COMES_FROM_LMS, ROLE_NAMES
from grader.courses.people.named_students import IS_UNCLAIMED
from grader.courses.people.recovery import accounts_managed_by
from grader.courses.people.roster.headings import words_in
from grader.courses.people.roster.reading import Row
from grader.courses.people.searching import squashed
from grader.store.tables.merges import OtherId
from grader.store.tables.people import Course, Enrolment, User
from grader.store.tables.work import Grade

Action = Literal["add", "restore", "update", "keep", "skip"]

# Passing a placeholder's work to its account takes several queries, so a request does only so many.
MOST_PLACEHOLDERS = 50

_LABELS = {**DETAILS, "email": "E-mail", "name": "Name"}
_GETS_ANSWERS = "Gets the answers that the API received for this address."
_IDS = ("external_id", "lms_id", "login")


@dataclass
class Step:
    row: Row
    action: Action
    note: str = ""
    user: User | None = None
    enrolment: Enrolment | None = None
    """For someone who is added: their placeholder, or their visit as an administrator."""
    changes: dict[str, str] = field(default_factory=dict)
    is_doubtful: bool = False
    """The account may belong to someone other than the person on this row."""
    replaces: Enrolment | None = None
    """An unused enrolment from an earlier roster, whose student has since joined with their own account."""


@dataclass
class Plan:
    steps: list[Step]
    absent: list[Enrolment]
    """Students of the course whom the roster does not list as current, and whom no LMS has sent."""

    def digest(self) -> str:
        """A short text that differs between plans that would do different things."""
        steps = [
            (*vars(step.row).values(), step.action, step.note, step.is_doubtful, step.user and step.user.id)
            for step in self.steps
        ]
        return sha256(repr((steps, sorted(enrolment.id for enrolment in self.absent))).encode()).hexdigest()


def plan_roster(session: Session, course: Course, rows: Sequence[Row], actor: User, domain: str = "") -> Plan:
    """Plan a step for each row. With a `domain`, a row with a login and no address gets login@domain."""
    domain = domain.strip().lower().removeprefix("@")
    if domain and not is_email(f"login@{domain}"):
        raise FieldError("domain", "Give the part after the @, such as school.example.")
    rows = [
        replace(row, email=f"{row.login.lower()}@{domain}") if domain and row.login and not row.email else row
        for row in rows
    ]
    everyone = session.scalars(select(Enrolment).filter_by(course_id=course.id)).all()
    enrolments = [enrolment for enrolment in everyone if not enrolment.is_visit]

    def those(condition: ColumnElement[bool]) -> set[Enrolment]:
        ids = set(session.scalars(select(Enrolment.id).filter_by(course_id=course.id).where(condition)))
        return {enrolment for enrolment in enrolments if enrolment.id in ids}

    users = {user.email: user for enrolment in enrolments if (user := enrolment.user).email}
    outsiders = session.scalars(
        select(User).where(User.email.in_({row.email for row in rows} - users.keys()))
    )
    accounts = [*users.values(), *outsiders]
    # Only an address that the roster lacks can be replaced, so the others need not be looked into.
    listed = {row.email for row in rows}
    correctable = accounts_managed_by(
        session,
        actor,
        [e.user for e in enrolments if e.user.email not in listed and not e.user.password_hash],
    )
    from_lms, working = those(COMES_FROM_LMS), those(exists().where(Grade.enrolment_id == Enrolment.id))
    unused = {e for e in enrolments if e.user in correctable and e.user.email is None} - from_lms - working
    other_ids = session.scalars(select(OtherId).filter_by(course_id=course.id)).all()
    unclaimed = those(IS_UNCLAIMED)
    visits = {enrolment.user: enrolment for enrolment in everyone if enrolment.is_visit}
    planner = _Planner(rows, enrolments, accounts, correctable, unused, unclaimed, working, other_ids, visits)
    steps = _rationed([planner.step_for(row) for row in rows])
    # A row that is left out for a fault still shows that its student is in the class.
    left_out = (step.row for step in steps if step.action == "skip" and not step.row.has_left)
    staying = from_lms.union(planner.meant_by(left_out), *((s.enrolment, s.replaces) for s in steps))
    current = {row.email for row in rows if row.email and not row.has_left}
    staying |= {placeholder for placeholder in unclaimed if placeholder.external_id in current}
    return Plan(steps, [e for e in enrolments if e not in staying and e.active and e.role == "student"])


def _rationed(steps: list[Step]) -> list[Step]:
    for step in [step for step in steps if step.action == "add" and step.enrolment][MOST_PLACEHOLDERS:]:
        step.action, step.is_doubtful = "skip", False
        step.note = f"One upload passes on the API’s answers for {MOST_PLACEHOLDERS} people. Upload again."
    return steps


def _identifiers(row: Row) -> list[tuple[str, str]]:
    """The row's address and ids, as (key, value) pairs."""
    return [(key, value) for key in ("email", *_IDS) if (value := getattr(row, key))]


def _value_of(enrolment: Enrolment, key: str) -> str | None:
    value: str | None = getattr(enrolment.user if key == "email" else enrolment, key)
    return value


class _Planner:
    def __init__(
        self,
        rows: Sequence[Row],
        enrolments: Sequence[Enrolment],
        accounts: Sequence[User],
        correctable: set[User],
        unused: set[Enrolment],
        unclaimed: set[Enrolment],
        working: set[Enrolment],
        other_ids: Sequence[OtherId],
        visits: Mapping[User, Enrolment],
    ) -> None:
        self._visits = visits
        self._other_ids = {(other.enrolment_id, other.value) for other in other_ids}
        self._accounts = {user.email: user for user in accounts}
        self._correctable, self._unused, self._working = correctable, unused, working
        self._placeholders = {enrolment.external_id: enrolment for enrolment in unclaimed}
        self._by_identifier = {(key, _value_of(e, key)): e for e in enrolments for key in ("email", *_IDS)}
        for other in other_ids:  # of students who were merged into another
            for key in ("email", "external_id"):
                self._by_identifier.setdefault((key, other.value), other.enrolment)
        self._by_name = defaultdict(list)
        spoken_for = {enrolment for row in rows for enrolment in self._identified(row)}
        for enrolment in enrolments:
            if enrolment not in spoken_for and enrolment.external_id not in self._accounts:
                self._by_name[squashed(enrolment.user.name)].append(enrolment)
        self._namesakes_found: dict[tuple[str, tuple[str, ...]], set[Enrolment]] = {}
        self._seen: dict[object, Row] = {}

    def meant_by(self, rows: Iterable[Row]) -> set[Enrolment]:
        """Everyone whom one of the rows may be about."""
        meant: set[Enrolment] = set()
        names = set()
        for row in rows:
            meant |= (identified := self._identified(row))
            if row.name and not identified:
                names.add(squashed(row.name))
        return meant.union(*(self._by_name.get(name, []) for name in names))

    def _identified(self, row: Row) -> set[Enrolment]:
        return {self._by_identifier[pair] for pair in _identifiers(row) if pair in self._by_identifier}

    def step_for(self, row: Row) -> Step:
        if fault := row.fault or _fault_in(row):
            return Step(row, "skip", fault)
        by_identifier = self._identified(row)
        replaced = self._replaced(row, by_identifier)
        by_identifier -= {replaced}
        found = by_identifier or self._namesakes(row)
        if len(found) > 1:
            names = " and ".join(sorted(enrolment.user.name for enrolment in found))
            advice = "If they are one, merge them and upload again."
            return Step(row, "skip", f"This row fits more than one person in the course: {names}. {advice}")
        keys = [*found, *(_identifiers(row) or [("name", squashed(row.name))])]
        if earlier := next((self._seen[key] for key in keys if key in self._seen), None):
            if _identifiers(earlier) == _identifiers(row):
                return Step(row, "skip", f"Repeats row {earlier.line}.")
            return Step(row, "skip", f"Has the same address or ID as row {earlier.line}.")
        self._seen.update(dict.fromkeys(keys, row))
        if not found:
            return self._new(row)
        step = self._known(row, next(iter(found)), by_name=not by_identifier)
        if replaced:
            step.replaces = replaced
            step.note += f" Replaces an earlier roster’s unused entry for {replaced.user.name}."
            step.is_doubtful |= _names_conflict(
                row.name or next(iter(found)).user.name, replaced.user, replaced
            )
        return step

    def _replaced(self, row: Row, by_identifier: set[Enrolment]) -> Enrolment | None:
        if not (unused := by_identifier & self._unused):
            return None
        successors = (by_identifier - unused) or self._namesakes(row)
        is_clear = len(unused) == len(successors) == 1 and all(e.role == "student" for e in successors)
        return unused.pop() if is_clear and all(e.user.password_hash for e in successors) else None

    def _namesakes(self, row: Row) -> set[Enrolment]:
        """Enrolments with the row's name and no conflicting id or address. Canvas gives no addresses."""
        if not (row.name and self._by_name):
            return set()
        name, keys = squashed(row.name), tuple(key for key, _ in _identifiers(row))
        if (name, keys) not in self._namesakes_found:
            free = (e for e in self._by_name.get(name, []) if all(_value_of(e, key) is None for key in keys))
            self._namesakes_found[name, keys] = set(islice(free, 3))  # two already make the row unclear
        return self._namesakes_found[name, keys]

    def _new(self, row: Row) -> Step:
        user = self._accounts.get(row.email)
        if user is None:
            return Step(row, "add", _GETS_ANSWERS if row.email in self._placeholders else "")
        placeholder, is_doubtful = self._placeholders.get(row.email), is_unproven(user)
        note = "Has an account already."
        if is_doubtful:
            note = f"The account of {user.name} has this address, but its holder never proved it."
        elif _names_conflict(row.name, user):
            note, is_doubtful = "The account with this address has another name.", True
        if placeholder:
            note += f" {_GETS_ANSWERS}"
        place = placeholder or self._visits.get(user)
        return Step(row, "add", note, user, place, _naming(row, user), is_doubtful)

    def _known(self, row: Row, enrolment: Enrolment, *, by_name: bool) -> Step:
        user = enrolment.user
        if enrolment.role != "student":
            return Step(row, "keep", f"Stays {ROLE_NAMES[enrolment.role]}.", user, enrolment)
        changes = {k: new for k in DETAILS if (new := getattr(row, k)) and new != getattr(enrolment, k)}
        notes = []
        if enrolment.external_id and self._is_other_id(enrolment, changes.get("external_id")):
            del changes["external_id"]  # the API may be using both
            notes.append(f"Keeps the student number {enrolment.external_id}, as before the merge.")
        if row.email and row.email != user.email:
            is_free = row.email not in self._accounts
            if (
                user in self._correctable
                and is_free
                and not (user.email and self._is_other_id(enrolment, row.email))
            ):
                changes["email"] = row.email
            else:
                notes.append(
                    f"Keeps the address {user.email}." if user.email else "This address is not saved."
                )
        doubt = self._doubt_about(row, enrolment, changes, by_name=by_name)
        changes |= _naming(row, user, enrolment)
        if changes:
            notes.insert(0, f"Sets: {', '.join(_LABELS[key] for key in changes)}.")
        if (
            row.email == changes.get("email", user.email)
            and self._placeholders.get(row.email, enrolment) is not enrolment
        ):
            notes.append(_GETS_ANSWERS)
        if doubt:
            held = filter(None, [user.name, user.email, enrolment.external_id])
            work = ", who has submitted work" if enrolment in self._working else ""
            notes.insert(0, f"{doubt}: {', '.join(held)}{work}.")
        is_doubtful = bool(doubt)
        action: Action = "restore" if not enrolment.active else "update" if changes or is_doubtful else "keep"
        return Step(row, action, " ".join(notes), user, enrolment, changes, is_doubtful)

    def _is_other_id(self, enrolment: Enrolment, value: str | None) -> bool:
        return (enrolment.id, value) in self._other_ids

    def _doubt_about(self, row: Row, enrolment: Enrolment, changes: dict[str, str], *, by_name: bool) -> str:
        """Why the row may be about someone other than the enrolled person. Empty if it is not in doubt."""
        user = enrolment.user
        if by_name:
            return "Only the name matches" if changes or enrolment.self_joined or not enrolment.active else ""
        if is_address_in_doubt(enrolment) and (enrolment.self_joined or row.email == user.email):
            return "Typed this address, and never proved it"
        by_address = row.email == user.email or self._is_other_id(enrolment, row.email)
        if by_address and enrolment.active and changes.keys() <= {"section"}:
            return ""
        if _names_conflict(row.name, user, enrolment):
            return f"The {'address' if by_address else 'ID'} is held by someone with another name"
        replaces = any(_value_of(enrolment, key) for key in changes.keys() - {"section"})
        if replaces and (enrolment in self._working or not _is_same_name(row.name, user.name)):
            return "Replaces the address or an ID of"
        if row.email and user.email and not (by_address or row.name):
            return "The ID is held by someone with another address"
        return ""


def _is_same_name(one: str, other: str) -> bool:
    return one == other or set(words_in(one)) == set(words_in(other))


def _is_nameless(user: User, enrolment: Enrolment | None) -> bool:
    """Whether an address or id stands in place of the name."""
    ids = [getattr(enrolment, key, None) for key in _IDS]
    return user.name in (user.email, (user.email or "").partition("@")[0], *ids)


def _naming(row: Row, user: User, enrolment: Enrolment | None = None) -> dict[str, str]:
    """The change that gives the row's name to an account that nobody has named."""
    may_be_chosen = user.password_hash and user.name != user.email
    takes_name = row.name and row.name != user.name and not may_be_chosen
    return {"name": row.name} if takes_name and _is_nameless(user, enrolment) else {}


def _names_conflict(name: str, user: User, enrolment: Enrolment | None = None) -> bool:
    """Whether each name has a word that the other lacks."""
    if name == user.name or _is_nameless(user, enrolment):
        return False
    listed, held = set(words_in(name)), set(words_in(user.name))
    return not (listed <= held or held <= listed)


def _fault_in(row: Row) -> str:
    if row.email and not (is_email(row.email) and row.email == row.email.lower()):
        return f"“{row.email[:LONGEST_DETAIL]}” is not an e-mail address."
    if any(len(getattr(row, key)) > LONGEST_DETAIL for key in ("name", *DETAILS)):
        return f"A value is longer than {LONGEST_DETAIL} characters."
    return "" if row.name.strip() or _identifiers(row) else "This line names nobody."
