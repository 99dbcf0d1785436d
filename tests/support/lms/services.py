"""The test platform's services: access tokens, scores, grade columns, the roster and Dynamic Registration."""

import re
from datetime import UTC, datetime, timedelta
from html import escape
from secrets import token_hex

from flask import abort, make_response, request

from tests.support.lms.platform import LEARNER, LIS, SCOPES, Column, Platform, framing_page, require

SCORE, COLUMNS, READ_COLUMNS, ROSTER = SCOPES
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
CANVAS = "https://canvas.instructure.com/lti/"

_TIMESTAMP = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d+(Z|[+-]\d\d:\d\d)")
_FAMILIES = {"blackboard": "BlackboardLearn", "brightspace": "desire2learn"}
_UNKNOWN_USER = {
    "canvas": (422, "User not found in course or is not a student"),
    "moodle": (400, "Incorrect score received"),
    "blackboard": (400, "User could not be found"),
    "brightspace": (403, "User in requested score is not enrolled in the org unit"),
}
THROTTLED = ("403 Forbidden (Rate Limit Exceeded)\n", 403)  # Canvas


class Lms(Platform):
    page_size = 50
    when_concluded = (422, "This course has concluded")  # an older Canvas does not find the course: 404

    def __init__(self, vendor):
        super().__init__(vendor)
        self.access_tokens, self.assertion_ids = {}, set()
        self.score_requests = []
        self.is_in_every_menu = False
        # Brightspace gives none, and asks for none.
        self.registration_token = None if vendor == "brightspace" else token_hex(8)
        self.app.post("/token")(self._grant_token)
        self.app.post("/columns/<int:number>" + "/lineitem" * (vendor == "moodle") + "/scores")(
            self._take_score
        )
        self.app.get("/courses/<course>/columns")(self._columns)
        self.app.post("/courses/<course>/columns")(self._create_column)
        self.app.get("/courses/<course>/roster")(self._roster)
        self.app.get("/configuration")(self._configuration)
        self.app.post("/registrations")(self._register)
        self.app.get("/install")(self._install_page)

    def _grant_token(self):
        form = request.form
        require(form["grant_type"] == "client_credentials", 400, "unsupported_grant_type")
        require(
            form["client_assertion_type"] == "urn:ietf:params:oauth:client-assertion-type:jwt-bearer", 400, ""
        )
        claims = self.read_tool_token(form["client_assertion"], self.token_audience)
        require(claims["sub"] == self.client_id and claims["jti"] not in self.assertion_ids, 401, "Replayed")
        require(set(form["scope"].split()) <= set(SCOPES), 400, "invalid_scope")
        self.assertion_ids.add(claims["jti"])
        self.access_tokens[token := token_hex(8)] = form["scope"].split()
        return {"access_token": token, "token_type": "Bearer", "expires_in": 3600, "scope": form["scope"]}

    def _authorise(self, *scopes):
        granted = self.access_tokens.get(request.headers.get("Authorization", "").removeprefix("Bearer "), [])
        require(set(granted) & set(scopes), 401, "Invalid access token")
        require(self.vendor != "moodle" or "scores" not in request.path or request.args["type_id"], 400, "")

    def _require(self, condition, status, message):
        if not condition and self.vendor == "moodle":
            abort(make_response({"status": status, "reason": message, "request": {"method": "POST"}}, status))
        require(condition, status, message)

    def _take_score(self, number):
        self._authorise(SCORE)
        require(request.headers["Content-Type"] == "application/vnd.ims.lis.v1.score+json", 400, "Media type")
        missing = f"Not Found: Grade item {number} doesn't exist." if self.vendor == "moodle" else "Not found"
        self._require(number in self.columns, 404, missing)
        self.score_requests.append(score := request.get_json())
        course, column = self.columns[number]
        require(
            {"userId", "timestamp", "activityProgress", "gradingProgress"} <= score.keys(), 400, "Missing"
        )
        require(_TIMESTAMP.fullmatch(score["timestamp"]), 400, "The timestamp needs fractions and an offset")
        require("scoreGiven" not in score or score["scoreGiven"] >= 0 < score["scoreMaximum"], 422, "Range")
        person, stamp = course.people.get(score["userId"]), datetime.fromisoformat(score["timestamp"])
        require(person or self.vendor != "brightspace", 404, "User in requested score does not exist")
        is_student = person and LEARNER in person.roles and person.status == "Active"
        self._require(is_student and course.published, *_UNKNOWN_USER[self.vendor])
        last = column.stamps.get(person.id)
        if self.vendor == "canvas":
            self._check_as_canvas(course, column, score, last, stamp)
        elif self.vendor == "moodle":
            is_later = not last or int(stamp.timestamp()) > int(last.timestamp())
            self._require(is_later, 409, "Refusing score with an earlier timestamp")
        elif last and stamp < last:
            return "", 204  # the specification lets a platform ignore it
        column.stamps[person.id] = stamp
        column.comments[person.id] = score.get("comment")
        # Canvas keeps a score that is PendingManual. The others are modelled on Moodle, which erases it.
        is_pending = score["gradingProgress"] == "PendingManual" and self.vendor == "canvas"
        (column.needs_grading.add if is_pending else column.needs_grading.discard)(person.id)
        counts = "scoreGiven" in score and (is_pending or score["gradingProgress"] == "FullyGraded")
        share = score["scoreGiven"] / score["scoreMaximum"] if counts else None
        if share and self.vendor == "brightspace":
            share = min(share, 1)
        column.scores[person.id] = share and round(share * column.maximum, 4)
        return "", 200 if self.vendor == "canvas" else 204

    def _check_as_canvas(self, course, column, score, last, stamp):
        require(not course.concluded, *self.when_concluded)
        require(column.published, 422, "This assignment is still unpublished")
        require(not last or stamp >= last, 400, "Provided timestamp before last updated timestamp")
        if submitted := score.get("submission", {}).get("submittedAt"):
            require(
                datetime.fromisoformat(submitted) < datetime.now(UTC) + timedelta(minutes=1), 400, "Future"
            )
        extension = score.get(CANVAS + "submission", {})
        assert not extension.get("prioritize_non_tool_grade"), "it would keep the tool's own first score"
        if extension.get("new_submission", True):
            used = column.attempts.get(score["userId"], 0)
            require(used != column.attempts_allowed, 422, "The maximum number of allowed attempts")
            if score["activityProgress"] in ("Submitted", "Completed"):
                column.attempts[score["userId"]] = used + 1
                column.submitted_at[score["userId"]] = datetime.fromisoformat(submitted or score["timestamp"])

    def _page_of(self, items):
        """The next page's address has capitals, a comma and an escape, which must come back unaltered."""
        start = int(request.args.get("Bookmark", "From,0/").removeprefix("From,").removesuffix("/"))
        links = [f'<{request.base_url}>; rel="first"']
        if start + self.page_size < len(items):
            links.append(f'<{request.base_url}?Bookmark=From,{start + self.page_size}%2F>; rel="next"')
        return items[start : start + self.page_size], {"Link": ", ".join(links)}

    def _columns(self, course):
        self._authorise(COLUMNS, READ_COLUMNS)
        require(
            request.headers["Accept"] == "application/vnd.ims.lis.v2.lineitemcontainer+json", 406, "Accept"
        )
        return self._page_of(
            [
                {
                    "id": self.column_url(number),
                    "scoreMaximum": column.maximum,
                    "resourceId": column.resource_id,
                }
                for number, (owner, column) in self.columns.items()
                if owner.id == course
            ]
        )

    def _create_column(self, course):
        self._authorise(COLUMNS)
        require(
            request.headers["Content-Type"] == "application/vnd.ims.lis.v2.lineitem+json", 415, "Media type"
        )
        asked, course = request.get_json(), self.courses[course]
        require(asked["label"] and asked["scoreMaximum"] > 0, 400, "A label and a maximum are required")
        link = course.links[int(asked["resourceLinkId"].removeprefix("link-"))]
        self.add_column(course, link, Column(asked["scoreMaximum"], asked.get("resourceId")))
        return asked | {"id": self.column_url(link.column)}, 201

    def _roster(self, course):
        self._authorise(ROSTER)
        require(
            request.headers["Accept"] == "application/vnd.ims.lti-nrps.v2.membershipcontainer+json", 406, ""
        )
        prefix = f"{LIS}membership#" if self.vendor == "moodle" else ""  # Moodle sends the short forms
        members = [
            {
                "user_id": one.id,
                "status": one.status,
                "roles": [role.removeprefix(prefix) for role in one.roster_roles or one.roles],
            }
            | self.personal_details(one)
            for one in self.courses[course].people.values()
            if one.status == "Active" or self.vendor != "moodle"
        ]
        for member in members:
            if self.vendor == "moodle" and "name" in member:
                member["name"] = escape(member["name"], quote=False)
        page, headers = self._page_of(members)
        return {"id": request.url, "context": {"id": course}, "members": page}, headers

    def registration_parameters(self):
        token = {"registration_token": self.registration_token} if self.registration_token else {}
        return {"openid_configuration": f"{self.url}/configuration", **token}

    def _install_page(self):
        return framing_page(request.args["url"], self.registration_parameters())

    def _require_registration_token(self):
        expected = self.registration_token and f"Bearer {self.registration_token}"
        require(request.headers.get("Authorization") == expected, 401, "Wrong registration token")

    def _configuration(self):
        self._require_registration_token()
        servers = {"canvas": "canvas.instructure.com", "brightspace": self.token_audience}
        return {
            "issuer": self.issuer,
            "authorization_endpoint": f"{self.url}/authorize",
            "registration_endpoint": f"{self.url}/registrations",
            "jwks_uri": f"{self.url}/keys",
            "token_endpoint": f"{self.url}/token",
            "authorization_server": servers.get(self.vendor),
            "scopes_supported": ["openid", *SCOPES],
            "https://purl.imsglobal.org/spec/lti-platform-configuration": {
                "product_family_code": _FAMILIES.get(self.vendor, self.vendor)
            },
        }

    def _register(self):
        self._require_registration_token()
        asked = request.get_json()
        tool = asked[TOOL]
        fixed = {
            "application_type": "web",
            "response_types": ["id_token"],
            "token_endpoint_auth_method": "private_key_jwt",
        }
        require(asked.items() >= fixed.items() and asked["client_name"], 400, "invalid_client_metadata")
        require(set(asked["grant_types"]) == {"client_credentials", "implicit"}, 400, "grant_types")
        require(set(asked["scope"].split()) <= set(SCOPES), 422, "scopes cannot contain openid")
        require(tool["domain"] in tool["target_link_uri"] and "/" not in tool["domain"], 400, "domain")
        require("LtiDeepLinkingRequest" in [message["type"] for message in tool["messages"]], 400, "messages")
        self.tool = {
            "login": asked["initiate_login_uri"],
            "launch": asked["redirect_uris"][0],
            "keys": asked["jwks_uri"],
        }
        self.fetch(self.tool["keys"])
        self.sends_names = "name" in tool["claims"] and (
            self.vendor != "canvas" or tool.get(CANVAS + "privacy_level") == "public"
        )
        self.tool_custom = tool.get("custom_parameters", {})
        self.is_in_every_menu = any(
            message.get(CANVAS + "course_navigation/default_enabled", True)
            for message in tool["messages"]
            if "course_navigation" in message.get("placements", ())
        )
        self.registration_token = "spent"
        deployment = {} if self.vendor == "canvas" else {"deployment_id": self.deployment}
        return asked | {"client_id": self.client_id, TOOL: tool | deployment}
