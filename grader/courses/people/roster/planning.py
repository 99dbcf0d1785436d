"""What a roster would do to a course. Planning changes nothing, so staff can look first."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from grader.courses.errors import FieldError
from grader.courses.people.accounts import is_email, is_unproven
from grader.courses.people.enrolment_changes import DETAILS, LONGEST_DETAIL
from grader.courses.people.enrolments import COMES_FROM_LMS, ROLE_NAMES
from grader.courses.people.named_students import IS_UNCLAIMED
from grader.courses.people.recovery import accounts_managed_by
from grader.courses.people.roster.reading import Row
from grader.courses.people.searching import squashed
from grader.store.tables.people import Course, Enrolment, User
from grader.store.tables.work import Grade

Action = Literal["add", "restore", "update", "keep", "skip"]

_IDS = ("external_id", "lms_id", "login")


@dataclass
class Step:
    row: Row
    action: Action
    note: str = ""
    user: User | None = None
    enrolment: Enrolment | None = None
    changes: dict[str, str] = field(default_factory=dict)
    is_doubtful: bool = False
    """The account may belong to someone other than the person on this row."""
    replaces: Enrolment | None = None
    """An unused enrolment from an earlier roster, whose student has since joined with their own account."""


@dataclass
class Plan:
    steps: list[Step]
    absent: list[Enrolment]
    """Students of the course whom the roster does not list, and whom no LMS has sent."""


def plan_roster(session: Session, course: Course, rows: Sequence[Row], actor: User, domain: str = "") -> Plan:
    """Plan a step for each row. With a `domain`, a row with a login and no address gets login@domain."""
    domain = domain.strip().lower().removeprefix("@")
    if domain and not is_email(f"login@{domain}"):
        raise FieldError("domain", "Give the part after the @, such as school.example.")
    rows = [
        replace(row, email=f"{row.login.lower()}@{domain}") if domain and row.login and not row.email else row
        for row in rows
    ]
    in_course = select(Enrolment).filter_by(course_id=course.id)
    enrolments = session.scalars(in_course).all()
    accounts = session.scalars(select(User).where(User.email.in_({row.email for row in rows}))).all()
    correctable = accounts_managed_by(
        session, actor, [e.user for e in enrolments if e.user.password_hash is None]
    )
    from_lms = set(session.scalars(in_course.where(COMES_FROM_LMS)))
    idle = session.scalars(in_course.where(~exists().where(Grade.enrolment_id == Enrolment.id)))
    unused = {e for e in idle if e.user in correctable and e.user.email is None} - from_lms
    unclaimed = session.scalars(in_course.where(IS_UNCLAIMED)).all()
    planner = _Planner(rows, enrolments, accounts, correctable, unused, unclaimed)
    steps = [planner.step_for(row) for row in rows]
    staying = from_lms.union(*map(planner.identified, rows), (step.enrolment for step in steps))
    return Plan(steps, [e for e in enrolments if e.active and e.role == "student" and e not in staying])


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
        unclaimed: Sequence[Enrolment],
    ) -> None:
        self._accounts = {user.email: user for user in accounts}
        self._correctable, self._unused = correctable, unused
        self._stand_ins = {enrolment.external_id: enrolment for enrolment in unclaimed}
        self._by_identifier = {(key, _value_of(e, key)): e for e in enrolments for key in ("email", *_IDS)}
        self._by_name = defaultdict(list)
        spoken_for = {enrolment for row in rows for enrolment in self.identified(row)}
        for enrolment in enrolments:
            if enrolment not in spoken_for and enrolment.external_id not in self._accounts:
                self._by_name[squashed(enrolment.user.name)].append(enrolment)
        self._seen: dict[object, Row] = {}

    def identified(self, row: Row) -> set[Enrolment]:
        return {self._by_identifier[pair] for pair in _identifiers(row) if pair in self._by_identifier}

    def step_for(self, row: Row) -> Step:
        if fault := row.fault or _fault_in(row):
            return Step(row, "skip", fault)
        by_identifier = self.identified(row)
        replaced = self._replaced(row, by_identifier)
        by_identifier -= {replaced}
        found = by_identifier or self._namesakes(row)
        if len(found) > 1:
            names = " and ".join(sorted(enrolment.user.name for enrolment in found))
            return Step(row, "skip", f"This row fits more than one person in the course: {names}.")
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
            step.replaces, step.note = replaced, f"{step.note} Replaces an earlier roster’s unused entry."
        return step

    def _replaced(self, row: Row, by_identifier: set[Enrolment]) -> Enrolment | None:
        unused = by_identifier & self._unused
        successors = (by_identifier - unused) or self._namesakes(row)
        is_clear = len(unused) == len(successors) == 1 and all(e.role == "student" for e in successors)
        return unused.pop() if is_clear and all(e.user.password_hash for e in successors) else None

    def _namesakes(self, row: Row) -> set[Enrolment]:
        """Enrolments with the row's name and no conflicting id or address. Canvas gives no addresses."""
        return {
            enrolment
            for enrolment in self._by_name.get(squashed(row.name), [])
            if row.name and all(_value_of(enrolment, key) is None for key, _ in _identifiers(row))
        }

    def _new(self, row: Row) -> Step:
        user = self._accounts.get(row.email)
        if user is None:
            return Step(row, "add")
        stand_in, is_doubtful = self._stand_ins.get(row.email), is_unproven(user)
        note = "Has an account already."
        if is_doubtful:
            note = f"The account of {user.name} has this address, but its holder never proved it."
        if stand_in:
            note += " Gets the answers that the API received for this address."
        return Step(row, "add", note, user, stand_in, is_doubtful=is_doubtful)

    def _known(self, row: Row, enrolment: Enrolment, *, by_name: bool) -> Step:
        user = enrolment.user
        if enrolment.role != "student":
            return Step(row, "keep", f"Stays {ROLE_NAMES[enrolment.role]}.", user, enrolment)
        changes = {k: new for k in DETAILS if (new := getattr(row, k)) and new != getattr(enrolment, k)}
        notes = []
        if row.email and row.email != user.email:
            if user in self._correctable and row.email not in self._accounts:
                changes["email"] = row.email
            else:
                notes.append(
                    f"Keeps the address {user.email}." if user.email else "This address is not saved."
                )
        if changes:
            notes.insert(0, f"Sets: {', '.join({**DETAILS, 'email': 'E-mail'}[key] for key in changes)}.")
        is_doubtful = (by_name and bool(changes)) or (
            enrolment.self_joined and (by_name or is_unproven(user))
        )
        if is_doubtful:
            how = "Only the name matches" if by_name else "Joined with the code, and never proved the address"
            notes.insert(0, f"{how}: {user.name}{f', {user.email}' if user.email else ''}.")
        action: Action = "restore" if not enrolment.active else "update" if changes or is_doubtful else "keep"
        return Step(row, action, " ".join(notes), user, enrolment, changes, is_doubtful)


def _fault_in(row: Row) -> str:
    if row.email and not (is_email(row.email) and row.email == row.email.lower()):
        return f"“{row.email[:LONGEST_DETAIL]}” is not an e-mail address."
    if any(len(getattr(row, key)) > LONGEST_DETAIL for key in ("name", *DETAILS)):
        return f"A value is longer than {LONGEST_DETAIL} characters."
    return "" if row.name.strip() or _identifiers(row) else "This line names nobody."
