"""A strict LMS on loopback, in the manner of Canvas, Moodle, Blackboard or Brightspace.

It is modelled on their documentation and source, and imports nothing of the product.
"""

import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass, field
from html import escape
from itertools import count
from secrets import token_hex
from urllib.parse import urlencode, urlsplit

import requests
from flask import Flask, abort, make_response, request
from werkzeug.serving import make_server

from tests.support.lms import tokens

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP = "https://purl.imsglobal.org/spec/lti-dl/claim/"
AGS = "https://purl.imsglobal.org/spec/lti-ags/"
NRPS = "https://purl.imsglobal.org/spec/lti-nrps/"
LIS = "http://purl.imsglobal.org/vocab/lis/v2/"
LEARNER, INSTRUCTOR, MENTOR = (f"{LIS}membership#{role}" for role in ("Learner", "Instructor", "Mentor"))
ASSISTANT = f"{LIS}membership/Instructor#TeachingAssistant"
SCOPES = [
    *(f"{AGS}scope/{name}" for name in ("score", "lineitem", "lineitem.readonly")),
    f"{NRPS}scope/contextmembership.readonly",
]

VENDORS = ("canvas", "moodle", "blackboard", "brightspace")
_SHARED_ISSUERS = {"canvas": "https://canvas.instructure.com", "blackboard": "https://blackboard.com"}


def require(condition, status, message):
    if not condition:
        abort(make_response({"errors": {"message": message}}, status))


@dataclass
class Person:
    id: str
    name: str
    roles: list
    email: str | None = None
    status: str = "Active"
    # Where the roster differs from a launch. Moodle asks another capability for it, and of no session.
    roster_roles: list | None = None
    # Canvas's own names for their enrolments. In LTI roles, a Teacher who is also a TA is just a TA.
    canvas_roles: str = "StudentEnrollment"
    student_id: str | None = None


@dataclass
class Column:
    maximum: float
    resource_id: str | None = None
    published: bool = True
    attempts_allowed: int | None = None
    scores: dict = field(default_factory=dict)
    stamps: dict = field(default_factory=dict)
    attempts: dict = field(default_factory=dict)
    submitted_at: dict = field(default_factory=dict)
    comments: dict = field(default_factory=dict)
    needs_grading: set = field(default_factory=set)


@dataclass(eq=False)
class Link:
    custom: dict
    column: int | None = None


@dataclass
class Course:
    id: str
    title: str
    people: dict = field(default_factory=dict)
    links: list = field(default_factory=list)
    published: bool = True
    concluded: bool = False

    def add(self, name, *roles):
        person = Person(
            f"id-{name.lower()}", name, list(roles or [LEARNER]), f"{name.lower()}@school.invalid"
        )
        self.people[person.id] = person
        return person


class Platform:
    """`tool` is what it knows of the tool: the addresses `login`, `launch` and `keys`."""

    _numbers = count(1)

    def __init__(self, vendor):
        self.vendor, self.client_id, self.deployment = vendor, f"client-{next(self._numbers)}", "deployment-1"
        self.url = self.tool = None
        self.key_names, self.sends_names = ["first"], True
        self.tool_custom = {}  # the parameters that the tool registered, which every launch carries
        self.courses, self.columns, self.hints = {}, {}, {}
        self.fetch = lambda url: requests.get(url, timeout=10).json()
        # Every request's path; and a function that may answer in the platform's place.
        self.requests, self.interfere = [], lambda: None
        self.app = Flask(__name__)
        self.app.before_request(self._receive)
        for rule, view in {
            "/keys": self._key_set,
            "/courses/<course>/as/<person>/links/<link>": self._course_page,
            "/authorize": self._authorize,
        }.items():
            self.app.get(rule)(view)
        self.app.post("/courses/<course>/deep-links")(self._take_deep_links)

    @property
    def issuer(self):
        return _SHARED_ISSUERS.get(self.vendor, self.url)

    @property
    def token_audience(self):
        return (
            "https://api.brightspace.com/auth/token" if self.vendor == "brightspace" else f"{self.url}/token"
        )

    def course(self, title="Formal Languages"):
        course = Course(f"course-{len(self.courses) + 1}", title)
        self.courses[course.id] = course
        return course

    def link(self, course, slug=None, *, maximum=None, resource_id=None, **custom):
        """With a `maximum`, the link has a grade column."""
        link = Link(({"assignment": slug} if slug else {}) | custom)
        if maximum is not None:
            self.add_column(course, link, Column(maximum, resource_id))
        course.links.append(link)
        return link

    def add_column(self, course, link, column):
        link.column = max(self.columns, default=0) + 1
        self.columns[link.column] = (course, column)

    def column(self, link):
        return self.columns[link.column][1]

    def column_url(self, number):
        return f"{self.url}/columns/{number}" + ("/lineitem?type_id=7" if self.vendor == "moodle" else "")

    def login_parameters(self, course, person, link):
        """`link` None asks for Deep Linking, and `person` None is an anonymous visitor."""
        hint = token_hex(8) + " +/&="
        self.hints[hint] = (course, person, link)
        return {
            "iss": self.issuer,
            "client_id": self.client_id,
            "lti_deployment_id": self.deployment,
            "login_hint": person.id if person else "nobody",
            "lti_message_hint": hint,
            "target_link_uri": self.tool["launch"],
        }

    def page_url(self, course, person, link):
        number = course.links.index(link) if link else "new"
        return f"{self.url}/courses/{course.id}/as/{person.id}/links/{number}"

    def claims_for(self, query):
        """Checks an authentication request, and spends its hint."""
        fixed = {
            "scope": "openid",
            "response_type": "id_token",
            "response_mode": "form_post",
            "prompt": "none",
        }
        fixed |= {"client_id": self.client_id, "redirect_uri": self.tool["launch"]}
        assert {name: query.get(name) for name in fixed} == fixed
        assert query["state"] != query["nonce"]
        course, person, link = self.hints.pop(query["lti_message_hint"])
        assert query["login_hint"] == (person.id if person else "nobody")
        issued = int(time.time()) + (5 if self.vendor == "brightspace" else 0)  # its clock runs ahead
        claims = {
            "iss": self.issuer,
            "aud": [self.client_id] if self.vendor == "blackboard" else self.client_id,
            "iat": issued,
            "exp": issued + 300,
            "nonce": query["nonce"],
            CLAIM + "version": "1.3.0",
            CLAIM + "deployment_id": self.deployment,
            CLAIM + "target_link_uri": self.tool["launch"],
            CLAIM + "context": {"id": course.id, "title": course.title},
            CLAIM + "roles": person.roles if person else [],
            AGS + "claim/endpoint": {
                "scope": SCOPES[:3],
                "lineitems": f"{self.url}/courses/{course.id}/columns",
            },
            NRPS + "claim/namesroleservice": {
                "context_memberships_url": f"{self.url}/courses/{course.id}/roster"
            },
        }
        if person:
            claims |= {"sub": person.id, **self.personal_details(person)}
        if self.vendor == "canvas":
            # A variable that has no value is sent as it is written.
            student_id = (person and person.student_id) or "$Person.sourcedId"
            claims |= {"azp": self.client_id, CLAIM + "lis": {"person_sourcedid": student_id}}
            known = {"$Canvas.membership.roles": person.canvas_roles} if person else {}
            claims[CLAIM + "custom"] = {
                name: known.get(text, text) for name, text in self.tool_custom.items()
            }
        return self._with_link(claims, course, link) if link else claims | self._deep_linking(course)

    def personal_details(self, person):
        return {"name": person.name, "email": person.email} if self.sends_names else {}

    def _with_link(self, claims, course, link):
        if link.column:
            claims[AGS + "claim/endpoint"]["lineitem"] = self.column_url(link.column)
        custom = claims.get(CLAIM + "custom", {}) | link.custom
        custom |= {"due": "$Canvas.assignment.dueAt"} if self.vendor == "canvas" else {}
        return claims | {
            CLAIM + "message_type": "LtiResourceLinkRequest",
            CLAIM + "resource_link": {"id": f"link-{course.links.index(link)}"},
            CLAIM + "custom": custom or ([] if self.vendor == "moodle" else {}),
        }

    def _deep_linking(self, course):
        settings = {
            "deep_link_return_url": f"{self.url}/courses/{course.id}/deep-links",
            "accept_types": ["ltiResourceLink"],
            "accept_presentation_document_targets": ["iframe"],
            "accept_multiple": self.vendor != "canvas",  # as where Canvas fills in one assignment
            "data": f"opaque {course.id}",
        }
        return {CLAIM + "message_type": "LtiDeepLinkingRequest", DEEP + "deep_linking_settings": settings}

    def sign(self, claims, key_name=None, **header):
        header = {"alg": "RS256", "kid": self.key_names[-1]} | header
        return tokens.encode(header, claims, tokens.signer(key_name or self.key_names[-1]))

    def read_tool_token(self, token, audience):
        header = tokens.header_of(token)
        keys = [key for key in self.fetch(self.tool["keys"])["keys"] if key["kid"] == header.get("kid")]
        require(header["alg"] == "RS256" and keys, 401, "No such key")
        require(
            (keys[0].get("alg"), keys[0].get("use")) == ("RS256", "sig"), 401, "The JWK needs alg and use"
        )
        require("d" not in keys[0], 401, "The JWK is private")
        claims = tokens.verified_claims(token, keys[0])
        require((claims["iss"], claims["aud"]) == (self.client_id, audience), 401, "Wrong issuer or audience")
        clock = time.time() - (5 if self.vendor == "brightspace" else 0)  # another of its clocks runs behind
        require(claims["iat"] <= clock < claims["exp"], 401, "jwt not active")
        return claims

    def _receive(self):
        self.requests.append(request.path)
        require(request.user_agent.string and "urllib" not in request.user_agent.string, 403, "No User-Agent")
        return self.interfere()

    def _key_set(self):
        extras = {} if self.vendor == "brightspace" else {"alg": "RS256", "use": "sig"}
        return {"keys": [tokens.public_jwk(name) | extras for name in self.key_names]}

    def _course_page(self, course, person, link):
        course = self.courses[course]
        link = None if link == "new" else course.links[int(link)]
        form = posted_form(
            self.tool["login"], self.login_parameters(course, course.people[person], link), "tool"
        )
        return framing_page("about:blank") + form

    def _authorize(self):
        token = self.sign(self.claims_for(request.args))
        return posted_form(request.args["redirect_uri"], {"id_token": token, "state": request.args["state"]})

    def _take_deep_links(self, course):
        claims = self.read_tool_token(request.form["JWT"], self.issuer)
        expected = {
            CLAIM + "message_type": "LtiDeepLinkingResponse",
            CLAIM + "version": "1.3.0",
            CLAIM + "deployment_id": self.deployment,
            DEEP + "data": f"opaque {course}",
        }
        require(claims["nonce"] and claims.items() >= expected.items(), 400, "Not a response to our request")
        require(self.vendor != "blackboard" or claims.get("sub") == self.client_id, 400, "sub is required")
        self.deep_links = items = claims[DEEP + "content_items"]
        require(len(items) <= 1 or self.vendor != "canvas", 400, "Only one item is accepted")
        for item in items:
            require(item["type"] == "ltiResourceLink", 400, "That type is not accepted")
            require(
                urlsplit(item["url"]).netloc == urlsplit(self.tool["launch"]).netloc, 400, "Another domain"
            )
            require(all(isinstance(value, str) for value in item["custom"].values()), 400, "Not a string")
            column = item.get("lineItem", {})
            maximum, resource_id = column.get("scoreMaximum"), column.get("resourceId")
            if column and self.vendor == "moodle":
                require(maximum in range(1, 101), 400, "Invalid grade value. This must be an integer")
            self.link(self.courses[course], maximum=maximum, resource_id=resource_id, **item["custom"])
        return f"<p>Links added: {len(items)}</p>"


def framing_page(url, parameters=None):
    address = escape(f"{url}?{urlencode(parameters)}" if parameters else url)
    return f"""<!doctype html><title>LMS</title>
        <script>onmessage = (event) => (document.title = event.data.subject)</script>
        <iframe name="tool" src="{address}" style="width: 98vw; height: 95vh"></iframe>"""


def posted_form(url, fields, target="_self"):
    inputs = "".join(
        f'<input type="hidden" name="{name}" value="{escape(value)}">' for name, value in fields.items()
    )
    form = f'<form method="post" action="{escape(url)}" target="{target}">{inputs}</form>'
    return f"{form}<script>document.forms[0].submit()</script>"


@contextmanager
def serving(app, host="127.0.0.1"):
    """The address of a WSGI application on loopback. To a browser, localhost is another site."""
    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
    try:
        yield f"http://{host}:{server.port}"
    finally:
        server.shutdown()
        server.server_close()
