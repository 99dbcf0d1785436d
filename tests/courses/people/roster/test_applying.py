import pytest

from grader.courses.errors import FieldError, RefusalError
from grader.courses.people.joining import sign_up
from grader.courses.people.listing import list_enrolments
from grader.courses.people.named_students import enrol_named
from grader.courses.people.recovery import first_links, open_link, without_password
from grader.courses.people.roster.applying import apply_roster
from grader.courses.people.roster.planning import plan_roster
from grader.courses.people.roster.reading import read_roster
from tests.support.classroom import PASSWORD, RIGHT, Classroom
from tests.support.databases import on_both_databases
from tests.support.lms_rows import add_lms_identity

CANVAS = 'Student,ID,SIS User ID,SIS Login ID,Section\n"Müller, Zoë",41,007,zm,A\n'


class Rosters:
    def __init__(self, classroom):
        self.session, self.course = classroom.session, classroom.course
        self.actor = classroom.person("instructor").user

    def plan(self, text):
        return plan_roster(self.session, self.course, read_roster(text.encode()), self.actor)

    def apply(self, text, **options):
        summary = apply_roster(self.session, self.course, read_roster(text.encode()), self.actor, **options)
        self.session.commit()
        return summary

    def students(self):
        members = list_enrolments(self.session, self.course)
        return [(m.name, m.email, m.external_id) for m in members if m.role == "student" and m.active]


@pytest.fixture
def rosters(classroom):
    return Rosters(classroom)


@on_both_databases
def test_the_same_roster_twice_changes_nothing(rosters):
    sheet = "Name,Email,ID\nAnn,a@x.invalid,1\nAnn,A@x.invalid,1\nBob,b@x.invalid,1\nCy,,2\nDi,,\nDi,,\n"
    assert [step.note for step in rosters.plan(sheet).steps if step.action == "skip"] == [
        "Repeats row 2.",
        "Has the same address or ID as row 2.",
        "Repeats row 6.",
    ]
    assert rosters.apply(sheet) == "Roster saved: 3 added, 3 left out."
    assert rosters.apply(sheet) == "Roster saved: 3 left out."
    assert rosters.students() == [("Ann", "a@x.invalid", "1"), ("Cy", None, "2"), ("Di", None, None)]


@on_both_databases
def test_a_later_roster_corrects_removes_and_restores(rosters):
    rosters.apply("Name,Email,ID\nAnn,typo@x.invalid,1\nBob,b@x.invalid,2")
    later = f"Name,Email,ID\nAnn,a@x.invalid,1\nMe,{rosters.actor.email},3"
    assert rosters.apply(later, remove_absent=True) == "Roster saved: 1 updated, 1 removed."
    assert rosters.students() == [("Ann", "a@x.invalid", "1")]
    assert rosters.apply("b@x.invalid") == "Roster saved: 1 restored."


def test_a_student_on_a_faulty_row_is_not_taken_for_absent(rosters):
    rosters.apply("Name,Email,ID\nAnn,a@x.invalid,1\nBob,b@x.invalid,2")
    plan = rosters.plan("Name,Email,ID\nAnn,a@x.invalid,2")
    assert "more than one person" in plan.steps[0].note
    assert plan.absent == []


def test_a_roster_moves_no_address_of_someone_with_standing_elsewhere(rosters, session):
    victim = Classroom(session, "other").person("instructor", "Vic").user
    address = victim.email
    rosters.apply(f"Email,ID\n{address},1")
    rosters.apply("Email,ID\nmine@x.invalid,1", doubts="accept")
    assert rosters.students() == [("Vic", address, "1")]


@pytest.mark.parametrize("where", ["theory", "other"])
def test_someone_who_signed_up_with_a_rostered_address_is_not_taken_on_trust(rosters, session, where):
    sign_up(session, Classroom(session, where).course, "Sam Squatter", "ann@x.invalid", PASSWORD)
    sheet = "Name,Email,ID\nAnn,ann@x.invalid,1"
    assert "Sam Squatter" in rosters.plan(sheet).steps[0].note
    with pytest.raises(FieldError, match="need a look"):
        rosters.apply(sheet)
    assert rosters.apply(sheet, doubts="skip") == "Roster saved: 1 left out."
    rosters.apply(sheet, doubts="accept")
    assert rosters.students() == [("Sam Squatter", "ann@x.invalid", "1")]
    assert rosters.apply(sheet) == "Roster saved: nothing has changed."


@on_both_databases
@pytest.mark.parametrize("uploaded_before", [False, True])
def test_canvas_ids_reach_a_student_who_joined_by_link(rosters, session, uploaded_before):
    if uploaded_before:
        rosters.apply(CANVAS)
    sign_up(session, rosters.course, "zoe muller", "z@x.invalid", PASSWORD)
    assert rosters.plan(CANVAS).steps[0].is_doubtful
    rosters.apply(CANVAS, doubts="accept")
    assert rosters.students() == [("zoe muller", "z@x.invalid", "007")]


def test_a_student_from_an_lms_is_neither_absent_nor_waiting_for_a_password(rosters, classroom, session):
    launched, other = classroom.person(), classroom.person()
    add_lms_identity(session, launched, "subject")
    assert rosters.plan("new@x.invalid").absent == [other]
    assert [member for member in without_password(session, rosters.course) if member.role == "student"] == [
        other
    ]


def test_namesakes_with_different_ids_are_different_people(rosters):
    rosters.apply("Name,ID\nLi Wei,1")
    rosters.apply("Name,ID\nLi Wei,2")
    assert rosters.students() == [("Li Wei", None, "1"), ("Li Wei", None, "2")]


def test_a_rostered_student_gets_the_work_of_their_placeholder(rosters, classroom, session):
    user = Classroom(session, "other").person(name="Ann").user
    placeholder, task = enrol_named(session, rosters.course, user.email), classroom.assignment()
    classroom.graded(task, placeholder, RIGHT)
    rosters.apply(f"Email,ID\n{user.email},1", remove_absent=True)
    assert rosters.students() == [("Ann", user.email, "1")]
    assert classroom.grade(task, placeholder).enrolment.user is user


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("Alice Roe,alice@x.invalid,1", "Zoe Roe,zoe@x.invalid,1"),
        ("Alice Roe,alice@x.invalid,1", ",zoe@x.invalid,1"),
        ("Alice Roe,,1", "Zoe Roe,zoe@x.invalid,1"),
        ("Alice Roe,alice@x.invalid,1", "Zoe Roe,alice@x.invalid,2"),
        ("Alice Roe,alice@x.invalid,", "Zoe Roe,alice@x.invalid,2"),
    ],
)
def test_an_id_or_address_passes_to_another_name_only_if_staff_say_so(rosters, earlier, later):
    rosters.apply(f"Name,Email,ID\n{earlier}")
    before = rosters.students()
    assert "Alice Roe" in rosters.plan(f"Name,Email,ID\n{later}").steps[0].note
    with pytest.raises(FieldError, match="need a look"):
        rosters.apply(f"Name,Email,ID\n{later}")
    rosters.apply(f"Name,Email,ID\n{later}", doubts="skip", remove_absent=True)
    assert rosters.students() == before


def test_an_entry_is_not_replaced_unasked_by_an_account_with_another_name(rosters, classroom):
    rosters.apply("Name,ID\nAlice,1")
    zoe = classroom.person(name="Zoe", password=True).user
    assert rosters.plan(f"Name,Email,ID\nZoe,{zoe.email},1").steps[0].is_doubtful


def test_the_address_of_a_student_with_work_is_not_replaced_unasked(rosters, classroom):
    student = classroom.person(name="Li Wei")
    rosters.apply(f"Name,Email,ID\nLi Wei,{student.user.email},1")
    classroom.submit(classroom.assignment(), student, RIGHT)
    (step,) = rosters.plan("Name,Email,ID\nLi Wei,other@x.invalid,1").steps
    assert step.is_doubtful
    assert "submitted work" in step.note


def test_a_dropped_student_is_offered_for_removal_and_never_restored(rosters):
    rosters.apply("Name,ID\nAnn,1\nBob,2")
    later = "Name,ID,Section,Status\nAnn,1,A,Dropped\nAnn,1,B,Enrolled\nBob,2,A,Dropped"
    assert rosters.apply(later, remove_absent=True) == "Roster saved: 1 updated, 1 removed, 2 left out."
    rosters.apply(later)
    assert rosters.students() == [("Ann", None, "1")]


@on_both_databases
def test_a_first_address_ends_the_links_made_before_it(rosters, session):
    rosters.apply("Name,ID\nAnn,1\nBob,2")
    links = {e.user.name: token for e, token in first_links(session, rosters.course, rosters.actor).items()}
    rosters.apply("Name,Email,ID\nAnn,a@x.invalid,1")
    session.expire_all()
    assert rosters.students() == [("Ann", "a@x.invalid", "1"), ("Bob", None, "2")]
    assert open_link(session, links["Bob"])[1].name == "Bob"
    with pytest.raises(RefusalError):
        open_link(session, links["Ann"])


def test_no_namesake_of_an_unclear_row_is_taken_for_absent(rosters):
    rosters.apply("Name,ID\n" + "".join(f"Li Wei,x{n}\n" for n in range(5)))
    plan = rosters.plan("Name\nLi Wei")
    assert (plan.steps[0].action, plan.absent) == ("skip", [])
