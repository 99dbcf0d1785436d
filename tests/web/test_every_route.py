"""Every route, asked for by every kind of visitor. The table here is a second statement of the rules."""

import re
from fnmatch import fnmatch
from functools import wraps
from html import unescape

import pytest
from sqlalchemy import select

from grader.courses.integrations.tokens import create_token
from grader.courses.integrations.webhooks import add_webhook
from grader.store.tables.base import Table
from grader.store.tables.integrations import ApiToken, Delivery
from grader.web.access import Who, rule_of
from grader.web.stale_forms.table import ENDPOINTS, NoFacts, dependence_of
from grader.web.stale_forms.typed import SECRET_NAME
from grader.web.stale_forms.version import sent_version
from tests.support.classroom import WRONG, Classroom
from tests.support.homework import make_homework

ADMIN = {"administrator"}
INSTRUCTORS = ADMIN | {"instructor"}
STAFF = INSTRUCTORS | {"assistant"}
MEMBERS = STAFF | {"student"}
SIGNED_IN = MEMBERS | {"outsider", "former instructor"}
EVERYONE = SIGNED_IN | {"visitor"}
PROGRAMS = set()  # a cookie opens none of these

# The first pattern that matches "METHOD address" says who gets in. C is /courses/<course>.
RULES = [
    ("* /admin/*", ADMIN),
    ("GET /api/v1/openapi.json", EVERYONE),
    ("* /api/*", PROGRAMS),
    ("GET /metrics", PROGRAMS),
    *((f"* C/{area}*", MEMBERS) for area in ("work/", "homework/", "practice")),
    ("GET C/", MEMBERS),
    ("* C/results/*/regrade*", INSTRUCTORS),
    ("POST C/marking/*/delete-item", INSTRUCTORS),
    *((f"* C/{area}/*", STAFF) for area in ("overview", "results", "review", "marking")),
    *((f"GET C/{page}", STAFF) for page in ("gradebook/", "students/*", "people/", "people/<int:number>")),
    *((f"POST C/people/<int:number>/{action}", STAFF) for action in ("link", "confirm")),
    *(
        (f"* C/{area}/*", INSTRUCTORS)
        for area in ("audit", "gradebook", "integrations", "manage", "people", "settings", "students")
    ),
    *((f"* {page}", SIGNED_IN) for page in ("/", "/account*", "/new-course")),
    *((f"* /{door}", EVERYONE) for door in ("sign-*", "setup/*", "forgot-password", "password/*", "join*")),
    *((f"GET /{page}", EVERYONE) for page in ("healthz", "readyz", "help/*", "static/*")),
    ("* /lti/*", EVERYONE),
]
MARKUP = '<script>alert("x")</script><svg onload=x>'


def routes(app):
    rules = app.url_map.iter_rules()
    found = [(method, rule) for rule in rules for method in rule.methods - {"HEAD", "OPTIONS"}]
    return sorted(found, key=lambda route: (route[0], route[1].rule))


def admitted_to(method, rule):
    route = f"{method} {re.sub('^/courses/<course>', 'C', rule.rule)}"
    stated = [who for pattern, who in RULES if fnmatch(route, pattern)]
    assert stated, f"{route} has no rule in this test"
    return stated[0]


def everything_stored(session):
    session.commit()
    return {table.name: session.execute(select(table)).all() for table in Table.metadata.sorted_tables}


class World:
    """A course with one of everything, and markup wherever a person can type."""

    def __init__(self, app, classroom):
        session, course = classroom.session, classroom.course
        course.title = MARKUP
        self.elsewhere = Classroom(session, "elsewhere")
        self.elsewhere.assignment()
        self.people = {
            role: classroom.person(role, MARKUP) for role in ("student", "assistant", "instructor")
        }
        self.people |= {
            "administrator": Classroom(session, "third").person(admin=True),
            "outsider": self.elsewhere.person("instructor"),
            "former instructor": classroom.person("instructor"),
            "visitor": None,
        }
        self.people["former instructor"].active = False
        create_token(session, course, MARKUP, None)
        webhook = add_webhook(session, course, "http://127.0.0.1:9/", None)
        assignment, student = classroom.assignment(title=MARKUP, prompt=MARKUP), self.people["student"]
        make_homework(classroom, [assignment], "cnf", title=MARKUP, introduction=MARKUP)
        submission = classroom.graded(assignment, student, f"{WRONG}Z -> '<svg onload=x>' // {MARKUP}")
        submission.staff_score, submission.staff_comment = 0.5, MARKUP
        session.commit()
        self._addresses = app.url_map.bind("localhost")
        self._numbers = {"submissions": submission.id, "/admin/people": student.user_id, "people": student.id}
        self._values = {
            "slug": "cnf",
            "filename": "icon.svg",
            "id": submission.id,
            "key": submission.mistake,
            "student": student.id,
            "webhook_id": webhook.id,
            "token_id": session.scalar(select(ApiToken.id)),
            "delivery_id": session.scalar(select(Delivery.id)),
        }

    def address(self, method, rule, course="theory"):
        number = next((found for word, found in self._numbers.items() if word in rule.rule), 1)
        values = self._values | {"course": course, "number": number}
        arguments = {name: values.get(name, "unknown") for name in rule.arguments}
        return self._addresses.build(rule.endpoint, arguments, method)


@pytest.fixture
def world(app, classroom):
    return World(app, classroom)


def test_each_route_admits_exactly_those_whom_its_rule_names(app, world, client_for):
    with app.app_context():
        stated = {endpoint: rule_of(endpoint) for endpoint in app.view_functions}
    assert [endpoint for endpoint, who in stated.items() if who is None] == []
    for endpoint, view in app.view_functions.items():
        if stated[endpoint] is not Who.CALLER:  # these check their caller themselves
            app.view_functions[endpoint] = wraps(view)(lambda **_: ("reached", 299))

    clients = {name: client_for(person) for name, person in world.people.items()}
    for method, rule in routes(app):
        address, expected = world.address(method, rule), admitted_to(method, rule)
        statuses = {name: client.open(address, method=method).status_code for name, client in clients.items()}
        assert {name for name, status in statuses.items() if status == 299} == expected, (method, address)
        assert set(statuses.values()) <= {299, 302, 401, 403, 404}, (method, address, statuses)


def test_a_route_without_a_rule_is_closed(app, classroom, client_for):
    app.add_url_rule("/forgotten", "forgotten", lambda: "open")
    assert client_for(classroom.person(admin=True)).get("/forgotten").status_code == 403


def test_no_address_in_ones_own_course_reaches_another_courses_rows(app, world, client_for, session):
    client, before = client_for(world.people["outsider"]), everything_stored(session)
    form = {"points": "1", "score": "1", "comment": "x", "role": "instructor", "extra_attempts": "1"}
    for method, rule in routes(app):
        if rule.rule.startswith("/courses/") and rule.arguments - {"course", "slug"}:
            address = world.address(method, rule, "elsewhere")
            reply = client.open(address, method=method, data=form)
            assert reply.status_code in ((404,) if method == "GET" else (302, 303, 400, 404)), address
            assert everything_stored(session) == before, address


def test_each_route_that_takes_a_form_says_what_the_form_depends_on(app):
    """A new one needs a line in grader/web/stale_forms/table.py."""
    posted = {rule.endpoint: rule.rule for method, rule in routes(app) if method != "GET"}
    assert set(posted) == set(ENDPOINTS)
    for endpoint, address in posted.items():
        assert (ENDPOINTS[endpoint] is NoFacts.NOT_OUR_FORM) == address.startswith(("/api/", "/lti/")), (
            address
        )


def assert_forms_have_versions(app, reply):
    """Each posted form has one signed version, with the facts of its endpoint. No password could be kept."""
    page = reply.request.path
    for tag, content in re.findall(r"(<form[^>]*>)(.*?)</form>", reply.text, re.DOTALL):
        if 'method="post"' not in tag.lower() or page.startswith("/lti/"):
            continue
        signed = re.findall(r'name="form_version" value="([^"]+)"', content)
        assert len(signed) == 1, (page, tag)
        path = re.split("[?#]", unescape(re.search(r'action="([^"]*)"', tag)[1]))[0] or page
        with app.test_request_context(path, method="POST", data={"form_version": signed[0]}) as sent:
            facts = sent_version().facts[path]
            assert bool(facts) == bool(dependence_of(sent.request.endpoint)), (page, tag)
        for name in re.findall(r'<input type="password"[^>]* name="([^"]+)"', content):
            assert SECRET_NAME.search(name), (page, name)


@pytest.mark.parametrize("role", ["student", "administrator"])
def test_no_page_crashes_lets_markup_through_or_has_a_form_without_a_version(app, world, client_for, role):
    shown = 0
    for method, rule in routes(app):
        if role in admitted_to(method, rule) and rule.endpoint != "health.ready":
            reply = client_for(world.people[role]).open(world.address(method, rule), method=method)
            assert reply.status_code < 500, (method, rule)
            assert "default-src 'none'" in reply.headers["Content-Security-Policy"], rule
            if reply.mimetype == "text/html":
                assert "<script>alert" not in reply.text, rule
                assert "<svg onload" not in reply.text, rule
                shown += "&lt;script&gt;alert" in reply.text
                assert_forms_have_versions(app, reply)
    assert shown > 5


def test_every_form_needs_its_csrf_token(app, world, client_for):
    app.config["WTF_CSRF_ENABLED"] = True
    client = client_for(world.people["administrator"])
    for method, rule in routes(app):
        if method != "GET" and not rule.rule.startswith(("/api/", "/lti/")):
            reply = client.open(world.address(method, rule), method=method)
            assert (reply.status_code, "This form has expired" in reply.text) == (400, True), rule
