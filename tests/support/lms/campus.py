"""The application in this process, registered with a test platform, and people who click in that platform."""

import re
import shutil
from contextlib import ExitStack
from dataclasses import replace
from html import unescape
from urllib.parse import parse_qsl, urlsplit

import pytest
from sqlalchemy import select, update

from grader.lms.lti.linking import issue_code
from grader.lms.lti.platforms import Registration, save_platform
from grader.lms.lti.upkeep import catch_up_next_column, sync_next_context
from grader.store.settings import Settings
from grader.store.tables.base import Table, now
from grader.store.tables.integrations import Delivery
from grader.store.tables.lti import LtiColumn, LtiContext, LtiFailure, LtiIdentity, LtiKey, LtiMember
from grader.web.app import create_app
from tests.support.classroom import Classroom
from tests.support.lms.platform import INSTRUCTOR, VENDORS, serving
from tests.support.lms.services import Lms
from tests.support.receiver import allowing_loopback, deliver_what_is_due

on_every_lms = pytest.mark.parametrize("vendor", VENDORS)


def tool_at(site):
    return {"login": f"{site}/lti/login", "launch": f"{site}/lti/launch", "keys": f"{site}/lti/jwks"}


def registration_form(lms):
    return {
        "name": f"Test {lms.vendor}",
        "vendor": lms.vendor,
        "sites": lms.url,
        "client_id": lms.client_id,
        "deployments": lms.deployment,
        "authorization_url": f"{lms.url}/authorize",
        "token_url": f"{lms.url}/token",
        "keys_url": f"{lms.url}/keys",
    }


def register(session, settings, lms):
    platform = save_platform(session, settings, Registration.with_preset(registration_form(lms)))
    session.commit()
    return platform


def text_of(response):
    return " ".join(unescape(re.sub("<[^>]*>", " ", response.text)).split())


class Visitor:
    """One browser."""

    def __init__(self, app, lms):
        self.client, self.lms = app.test_client(), lms

    def log_in(self, course, person, link, method="POST", **changes):
        """The authentication request that the browser is sent to the platform with."""
        parameters = {
            k: v for k, v in (self.lms.login_parameters(course, person, link) | changes).items() if v
        }
        place = "data" if method == "POST" else "query_string"
        begun = self.client.open("/lti/login", method=method, **{place: parameters})
        onward = self.client.get(begun.location).location
        assert onward.startswith(f"{self.lms.url}/authorize?")
        return dict(parse_qsl(urlsplit(onward).query))

    def present(self, query, token):
        return self.client.post(
            "/lti/launch", data={"state": query["state"], "id_token": token}, follow_redirects=True
        )

    def launch(self, course, person, link, claims=None):
        """The page that they end on. `claims` replace the platform's own."""
        query = self.log_in(course, person, link)
        return self.present(query, self.lms.sign(self.lms.claims_for(query) | (claims or {})))

    def send(self, page, **form):
        return self.client.post(page.request.path, data=form, follow_redirects=True)

    def return_to_lms(self, page):
        url, token = re.search(r'action="(.*?)".*name="JWT" value="(.*?)"', page.text, re.DOTALL).groups()
        return self.lms.app.test_client().post(url, data={"JWT": token})


class Campus:
    def __init__(self, app, stack, vendor):
        service = app.extensions["grader"]
        self.app, self.settings, self.database, self._stack = app, service.settings, service.database, stack
        self.session = stack.enter_context(self.database.session())
        self.classroom = Classroom(self.session)
        app.config.update(TESTING=True, WTF_CSRF_ENABLED=False)
        self.lms = self.start_lms(vendor)
        self.platform = register(self.session, self.settings, self.lms)
        self.course = self.lms.course()
        self.teacher = self.course.add("Teacher", INSTRUCTOR)

    def start_lms(self, vendor):
        lms = Lms(vendor)
        lms.url, lms.tool = (
            self._stack.enter_context(serving(lms.app, "localhost")),
            tool_at("http://localhost"),
        )
        lms.fetch = lambda url: self.app.test_client().get(url).json
        return lms

    def serve(self):
        """Put the application on loopback, for a real browser or another program. Returns its address."""
        self.app.config["WTF_CSRF_ENABLED"] = True
        site = self._stack.enter_context(serving(self.app))
        self.lms.tool = tool_at(site)
        return site

    def visitor(self, lms=None):
        return Visitor(self.app, lms or self.lms)

    def signed_in(self, enrolment):
        client = self.app.test_client()
        with client.session_transaction() as cookie:
            cookie["_user_id"] = enrolment.user.session_key
        return client

    def connect(self, course=None, owner=None, *, own=False):
        """Connect an LMS course to the classroom's. Returns the teacher's browser."""
        course, owner = course or self.course, owner or self.classroom.person("instructor")
        code = issue_code(self.session, self.classroom.course, owner.user, own=own)
        self.session.commit()
        visitor = self.visitor()
        page = visitor.send(visitor.launch(course, self.teacher, self.lms.link(course)), code=code)
        assert page.request.path.startswith(f"/courses/{self.classroom.course.slug}/"), text_of(page)
        return visitor

    def enrolment_of(self, person):
        self.session.expire_all()
        member = self.session.scalar(select(LtiMember).join(LtiIdentity).filter_by(subject=person.id))
        return member and member.enrolment

    def student(self, name, link):
        """Someone new in the LMS course, who has opened the link."""
        person = self.course.add(name)
        self.visitor().launch(self.course, person, link)
        return person, self.enrolment_of(person)

    def column_id(self):
        return self.session.scalar(select(LtiColumn.id))

    def last_refusal(self):
        return self.session.scalar(select(LtiFailure.cause).order_by(LtiFailure.id.desc()).limit(1))

    def do_chores(self):
        """Do in this process what the sweeper would."""
        with self.database.session() as session:
            while sync_next_context(session, self.settings) or catch_up_next_column(session):
                pass
        deliver_what_is_due(self.settings, self.database)
        self.session.expire_all()

    def sync(self):
        self.session.execute(update(LtiContext).values(sync_due_at=now()))
        self.session.commit()
        self.do_chores()

    def hasten_deliveries(self):
        self.session.execute(update(Delivery).filter_by(state="pending").values(due_at=now()))
        self.session.commit()


@pytest.fixture
def vendor():
    return "moodle"


@pytest.fixture(scope="session")
def campus_app(migrated_sqlite_folder, tmp_path_factory):
    """One application for all tests: compiling its routes, templates and queries costs more than a test."""
    folder = shutil.copytree(migrated_sqlite_folder, tmp_path_factory.mktemp("campus") / "data")
    app = create_app(Settings(data=folder, allow_private_urls=True))
    yield app
    app.extensions["grader"].database.engine.dispose()


@pytest.fixture
def campus(request, campus_app, backend, vendor, monkeypatch):
    service = campus_app.extensions["grader"]
    if backend == "postgresql":
        settings = allowing_loopback(request.getfixturevalue("settings"))
        _, database = request.getfixturevalue("migrated_postgres")
        monkeypatch.setitem(
            campus_app.extensions, "grader", replace(service, settings=settings, database=database)
        )
    else:
        with service.database.engine.begin() as connection:
            for table in reversed(Table.metadata.sorted_tables):
                if table is not LtiKey.__table__:  # a new key is slow to make
                    connection.execute(table.delete())
    with ExitStack() as stack:
        yield Campus(campus_app, stack, vendor)
