"""For each endpoint that takes a POST, the facts that its form depends on, or why there are none."""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from flask import request

from grader.web.stale_forms import facts, homework_facts, locks, marking_facts
from grader.web.stale_forms.facts import Target
from grader.web.stale_forms.version import Fact


class Depends(NamedTuple):
    facts: Callable[[Target], list[Fact]]
    lock: Callable[[Target], None] | None
    when: Callable[[], bool] = lambda: True  # false for a button that changes nothing, such as Preview
    checked_by_view: bool = False  # the view calls `require_current`, and shows the changes on its own page


class NoFacts(Enum):
    CHANGES_NOTHING = auto()
    ONLY_ADDS = auto()  # nothing that someone else did can be lost
    NAMES_ITS_OUTCOME = auto()  # as "Revoke this token" does, which means the same whatever has happened
    NEEDS_A_SECRET = auto()  # a password or a one-time link, which is checked as it stands now
    NOT_OUR_FORM = auto()  # sent by a program or an LMS, or before a launch has a session


def _action_is(*actions: str) -> Callable[[], bool]:
    return lambda: request.values.get("action") in actions


def _roster_acts_on_others() -> bool:
    return "save" in request.form and ("remove_absent" in request.form or "doubts" in request.form)


_EDITOR = Depends(facts.edited_assignment, locks.course, _action_is("save", "publish"), checked_by_view=True)

ENDPOINTS: dict[str, Depends | NoFacts] = {
    "accounts.profile": Depends(facts.own_name, locks.own_account),
    "accounts.setup": NoFacts.NEEDS_A_SECRET,
    "accounts.sign_in": NoFacts.NEEDS_A_SECRET,
    "accounts.sign_in_to_demo": NoFacts.NAMES_ITS_OUTCOME,
    "accounts.sign_out": NoFacts.NAMES_ITS_OUTCOME,
    "admin.add": NoFacts.ONLY_ADDS,
    "admin.erase": Depends(facts.account, locks.account),
    "admin.export": NoFacts.CHANGES_NOTHING,
    "admin.link": NoFacts.NAMES_ITS_OUTCOME,
    "admin.person": Depends(facts.account, locks.account),
    "api.get_task": NoFacts.NOT_OUR_FORM,
    "api.receive_webhook": NoFacts.NOT_OUR_FORM,
    "api.submit_answer": NoFacts.NOT_OUR_FORM,
    "course_settings.copy": Depends(facts.first_date, locks.course),
    "course_settings.delete": Depends(facts.course_contents, locks.course),
    "course_settings.index": Depends(facts.course_settings, locks.course),
    "course_settings.joining": Depends(facts.join_code, locks.course),
    "dashboards.allowance": Depends(facts.allowance, locks.students_grade),
    "dashboards.apply_regrade": Depends(facts.proposed_regrade, locks.assignment),
    "dashboards.discard_regrade": Depends(facts.proposed_regrade, locks.assignment),
    "dashboards.grade_again": NoFacts.NAMES_ITS_OUTCOME,
    "dashboards.grade_failed_again": NoFacts.NAMES_ITS_OUTCOME,
    "dashboards.override": Depends(facts.override, locks.students_grade),
    "dashboards.propose_regrade": Depends(facts.proposed_regrade, locks.assignment),
    "dashboards.score_mistake": Depends(facts.group_scores, locks.groups_grades),
    "dashboards.score_submission": Depends(facts.staff_score, locks.authors_grade),
    "home.new_course": NoFacts.ONLY_ADDS,
    "integrations.add_webhook": NoFacts.ONLY_ADDS,
    "integrations.create_token": NoFacts.ONLY_ADDS,
    "integrations.remove_inbound": Depends(facts.inbound, locks.course),
    "integrations.remove_webhook": NoFacts.NAMES_ITS_OUTCOME,
    "integrations.renew_inbound": Depends(facts.inbound, locks.course),
    "integrations.resend": NoFacts.NAMES_ITS_OUTCOME,
    "integrations.resend_failing": NoFacts.NAMES_ITS_OUTCOME,
    "integrations.revoke_token": NoFacts.NAMES_ITS_OUTCOME,
    "integrations.switch_webhook": NoFacts.NAMES_ITS_OUTCOME,
    "integrations.test_webhook": NoFacts.ONLY_ADDS,
    "joining.enter_code": NoFacts.CHANGES_NOTHING,
    "joining.finish": NoFacts.NEEDS_A_SECRET,
    "joining.join": NoFacts.NEEDS_A_SECRET,
    "lti.admin.add": NoFacts.ONLY_ADDS,
    "lti.admin.check": NoFacts.CHANGES_NOTHING,
    "lti.admin.edit": Depends(facts.platform, locks.platform),
    "lti.admin.make_invitation": NoFacts.ONLY_ADDS,
    "lti.admin.remove": NoFacts.NAMES_ITS_OUTCOME,
    "lti.admin.rotate_keys": NoFacts.NAMES_ITS_OUTCOME,
    "lti.admin.switch": NoFacts.NAMES_ITS_OUTCOME,
    "lti.course.confirm_leavers": NoFacts.NAMES_ITS_OUTCOME,
    "lti.course.confirm_matches": NoFacts.NAMES_ITS_OUTCOME,
    "lti.course.disconnect": NoFacts.NAMES_ITS_OUTCOME,
    "lti.course.forget_column": NoFacts.NAMES_ITS_OUTCOME,
    "lti.course.make_code": NoFacts.ONLY_ADDS,
    "lti.course.sync": NoFacts.NAMES_ITS_OUTCOME,
    "lti.launching.launch": NoFacts.NOT_OUR_FORM,
    "lti.launching.login": NoFacts.NOT_OUR_FORM,
    "lti.registration.page": NoFacts.NOT_OUR_FORM,
    "lti.setting_up.connect": NoFacts.NOT_OUR_FORM,
    "lti.setting_up.pick": NoFacts.NOT_OUR_FORM,
    "manage.add_from_library": NoFacts.ONLY_ADDS,
    "manage.add_parts": Depends(homework_facts.terms_and_state, homework_facts.hold),
    "manage.arrange": Depends(facts.what_students_would_see, locks.course, _action_is("publish", "release")),
    "manage.arrange_homework": Depends(
        homework_facts.whole, homework_facts.hold, _action_is("publish", "release")
    ),
    "manage.arrange_part": Depends(homework_facts.whole, homework_facts.hold),
    "manage.dates": Depends(facts.dates, locks.course),
    "manage.delete": Depends(facts.whole_assignment, locks.assignment),
    "manage.delete_homework": Depends(homework_facts.whole, homework_facts.hold),
    "manage.edit": _EDITOR,
    "manage.edit_homework": Depends(homework_facts.settings, homework_facts.hold),
    "manage.grant_on_homework": Depends(homework_facts.allowance, homework_facts.hold),
    "manage.import_files": Depends(facts.course_contents, locks.course, lambda: "replace" in request.form),
    "manage.new": _EDITOR,
    "marking.delete_rubric_item": Depends(marking_facts.rubric, locks.course),
    "marking.leave": NoFacts.NAMES_ITS_OUTCOME,
    "marking.release": Depends(marking_facts.marks_to_release, locks.assignment),
    "marking.save": Depends(marking_facts.rubric_mark, locks.authors_grade),
    "marking.show_names": NoFacts.NAMES_ITS_OUTCOME,
    "marking.take_next": NoFacts.NAMES_ITS_OUTCOME,
    "manage.new_homework": Depends(homework_facts.time_zone, locks.course),
    "passwords.change": NoFacts.NEEDS_A_SECRET,
    "passwords.choose": NoFacts.NEEDS_A_SECRET,
    "passwords.forgot": NoFacts.ONLY_ADDS,
    "people.add": NoFacts.ONLY_ADDS,
    "people.change": Depends(facts.enrolment, locks.course),
    "people.confirm": Depends(facts.students, locks.course, _roster_acts_on_others),
    "people.confirm_place": NoFacts.NEEDS_A_SECRET,
    "people.invite": NoFacts.ONLY_ADDS,
    "people.link": NoFacts.NAMES_ITS_OUTCOME,
    "people.merge": Depends(facts.merged_students, locks.course),
    "people.sheet_of_links": NoFacts.NAMES_ITS_OUTCOME,
    "people.upload": NoFacts.CHANGES_NOTHING,
    "machines.preview": NoFacts.CHANGES_NOTHING,
    "practice.page": NoFacts.CHANGES_NOTHING,
    "student.preview": NoFacts.CHANGES_NOTHING,
    # No lock is needed: the submission is stored for the very version that was checked.
    "student.send": Depends(facts.task, None, checked_by_view=True),
}


def dependence_of(endpoint: str | None) -> Depends | None:
    found = ENDPOINTS.get(endpoint or "")
    return found if isinstance(found, Depends) else None
