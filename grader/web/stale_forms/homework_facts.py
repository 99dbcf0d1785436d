"""What the forms about a homework depend on, and the rows that they lock."""

from typing import cast

from flask import abort, g, request

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.homework import find_homework, homeworks_of, lock_homework
from grader.courses.grades.homework_allowances import find_allowance
from grader.courses.grades.terms import homework_terms
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.web.assignment_form.shared_terms import terms_in_words
from grader.web.assignment_form.wording import key_label
from grader.web.drawing.times import local_time
from grader.web.stale_forms.facts import Target
from grader.web.stale_forms.version import Fact, digest_of

_LONGEST_QUOTE = 300

_Outline = dict[str, tuple[Homework, list[CourseAssignment]]]


def hold(target: Target) -> None:
    lock_homework(target.session, _homework(target))


def settings(target: Target) -> list[Fact]:
    return _settings_of(_homework(target))


def _settings_of(homework: Homework) -> list[Fact]:
    words = terms_in_words(homework_terms(homework))
    return [
        Fact("Which homework has this address", "", str(homework.id)),
        Fact("Title", homework.title),
        Fact(
            "Introduction", homework.introduction[:_LONGEST_QUOTE].strip(), digest_of(homework.introduction)
        ),
        *(Fact(key_label(key), text) for key, text in words.items()),
        Fact("Time zone", homework.course.time_zone),
    ]


def time_zone(target: Target) -> list[Fact]:
    return [Fact("Time zone", target.course.time_zone)]


def terms_and_state(target: Target) -> list[Fact]:
    return _terms_and_state_of(_homework(target))


def _terms_and_state_of(homework: Homework) -> list[Fact]:
    return [
        *_settings_of(homework),
        Fact("Published", "yes" if homework.published else "no"),
        Fact("Solutions", "released" if homework.solutions_released else "hidden"),
    ]


def whole(target: Target) -> list[Fact]:
    homework, parts = _outline(target).get(target.arguments["slug"]) or abort(404)
    titles = "\n".join(part.title for part in parts)[:_LONGEST_QUOTE]
    states = sorted((part.id, part.version, part.published, part.solution_released) for part in parts)
    return [
        *_terms_and_state_of(homework),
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


def _outline(target: Target) -> _Outline:
    """Each homework with its parts, by slug. A page that has a form for each reads them only once."""
    if request.method == "GET" and "outline" in g:
        return cast(_Outline, g.outline)
    outline: _Outline = {one.slug: (one, []) for one in homeworks_of(target.session, target.course)}
    for part in assignments_of(target.session, target.course):
        if part.homework and part.homework.slug in outline:
            outline[part.homework.slug][1].append(part)
    g.outline = outline
    return outline
