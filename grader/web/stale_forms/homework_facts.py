"""What the forms about a homework depend on, and the rows that they lock."""

from flask import abort

from grader.courses.coursework.homework import find_homework, lock_homework, parts_of
from grader.courses.grades.homework_allowances import find_allowance
from grader.courses.grades.terms import homework_terms
from grader.store.tables.assignments import Homework
from grader.web.assignment_form.shared_terms import terms_in_words
from grader.web.assignment_form.wording import key_label
from grader.web.drawing.times import local_time
from grader.web.stale_forms.facts import Target
from grader.web.stale_forms.version import Fact, digest_of

_LONGEST_QUOTE = 300


def hold(target: Target) -> None:
    lock_homework(target.session, _homework(target))


def settings(target: Target) -> list[Fact]:
    homework = _homework(target)
    words = terms_in_words(homework_terms(homework))
    return [
        Fact("Which homework has this address", "", str(homework.id)),
        Fact("Title", homework.title),
        Fact(
            "Introduction", homework.introduction[:_LONGEST_QUOTE].strip(), digest_of(homework.introduction)
        ),
        *(Fact(key_label(key), text) for key, text in words.items()),
        *time_zone(target),
    ]


def time_zone(target: Target) -> list[Fact]:
    return [Fact("Time zone", target.course.time_zone)]


def terms_and_state(target: Target) -> list[Fact]:
    homework = _homework(target)
    return [
        *settings(target),
        Fact("Published", "yes" if homework.published else "no"),
        Fact("Solutions", "released" if homework.solutions_released else "hidden"),
    ]


def whole(target: Target) -> list[Fact]:
    parts = parts_of(target.session, _homework(target))
    titles = "\n".join(part.title for part in parts)[:_LONGEST_QUOTE]
    states = sorted((part.id, part.version, part.published, part.solution_released) for part in parts)
    return [
        *terms_and_state(target),
        Fact("Its assignments", titles, digest_of([part.id for part in parts])),
        Fact("Their text, or what students see of them", "", digest_of(states)),
    ]


def allowance(target: Target) -> list[Fact]:
    homework, zone = _homework(target), target.course.time_zone
    given = find_allowance(target.session, homework, target.enrolment("student").id)
    words = terms_in_words(homework_terms(homework))
    return [
        Fact("Extension until", local_time(given.extended_due, zone) if given and given.extended_due else ""),
        Fact("Extra attempts", str(given.extra_attempts if given else 0)),
        Fact("The class’s due date", words["due"]),
        Fact("The class’s attempts", words["attempts"]),
        *time_zone(target),
    ]


def _homework(target: Target) -> Homework:
    return find_homework(target.session, target.course, target.arguments["slug"]) or abort(404)
