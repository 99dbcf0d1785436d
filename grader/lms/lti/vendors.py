"""Everything in which one LMS differs from another."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

_CANVAS = "https://canvas.instructure.com"
_BLACKBOARD = "https://developer.blackboard.com/api/v1"

SLOW_DOWN = "The LMS asks us to slow down."
COLUMN_IS_GONE = "The column no longer exists in the LMS. Add the assignment there again."


class Refusal(NamedTuple):
    """An error reply, known by its status and by words in its body."""

    status: int
    words: str
    meaning: str
    remedy: Literal["retry", "slow down", "give up", "not as an attempt"] = "retry"


class TeacherSign(NamedTuple):
    """A custom parameter that shows a teacher, where their LTI roles are those of an assistant."""

    parameter: str
    variable: str
    value: str


@dataclass(frozen=True)
class Vendor:
    name: str
    # What `product_family_code` holds in Dynamic Registration.
    family_codes: tuple[str, ...] = ()
    # The usual addresses. {site} stands for the LMS's own and {client_id} for ours there.
    preset: dict[str, str] = field(default_factory=dict)
    # Whether its schools share an issuer, which is then not the address of any of them.
    shares_issuer: bool = False
    # Whether one client id serves many schools, which only the deployment id tells apart.
    shares_client_ids: bool = False
    # Whether the `authorization_server` of its configuration is the audience of token requests.
    names_token_audience: bool = True
    # What Dynamic Registration adds to the tool's description, and to each of its types of message.
    tool_extras: dict[str, Any] = field(default_factory=dict)
    message_extras: dict[str, dict[str, Any]] = field(default_factory=dict)

    teacher_sign: TeacherSign | None = None
    # Whether a launch names an assistant an Instructor, and a teacher who has switched role a Learner.
    launches_blur_roles: bool = False
    # Whether the names in its roster are HTML.
    escapes_roster: bool = False

    # If set, a new column's points must be a whole number from 1 to this.
    most_whole_points: int | None = None
    # Whether a link may come without a column, which the tool is then expected to create.
    leaves_columns_to_us: bool = False
    # What instructors must know of its columns, and we cannot read from it.
    column_advice: str = ""
    # The extension of a score that says whether it is a new submission. Left out, every score is one.
    submission_extension: str | None = None
    # Whether it shows a score that is PendingManual. Moodle erases one, and others may ignore it.
    keeps_pending_scores: bool = False
    refusals: tuple[Refusal, ...] = ()

    def column_points(self, points: float) -> float:
        """The points to ask for in a new column. The LMS scales our scores to them."""
        return min(math.ceil(points), self.most_whole_points) if self.most_whole_points else points


_NOT_A_STUDENT = "The LMS does not count this person as a student of the course."
_CANVAS_TEACHER = TeacherSign("canvas_roles", "$Canvas.membership.roles", "TeacherEnrollment")

VENDORS = {
    "canvas": Vendor(
        "Canvas",
        family_codes=("canvas",),
        preset={
            "issuer": _CANVAS,
            "authorization_url": "https://sso.canvaslms.com/api/lti/authorize_redirect",
            "token_url": "{site}/login/oauth2/token",
            "keys_url": "https://sso.canvaslms.com/api/lti/security/jwks",
        },
        shares_issuer=True,
        names_token_audience=False,  # it gives a bare host name, and takes the token address
        tool_extras={
            f"{_CANVAS}/lti/privacy_level": "public",
            "custom_parameters": {_CANVAS_TEACHER.parameter: _CANVAS_TEACHER.variable},
        },
        message_extras={
            "LtiDeepLinkingRequest": {"placements": ["assignment_selection", "link_selection"]},
            "LtiResourceLinkRequest": {
                "placements": ["course_navigation"],
                f"{_CANVAS}/lti/course_navigation/default_enabled": False,
            },
        },
        teacher_sign=_CANVAS_TEACHER,
        column_advice="Do not display a grade as Complete/Incomplete: Canvas then passes any score above 0.",
        submission_extension=f"{_CANVAS}/lti/submission",
        keeps_pending_scores=True,
        refusals=(
            Refusal(403, "rate limit exceeded", SLOW_DOWN, "slow down"),
            Refusal(404, "", "The course has concluded in Canvas, or the assignment was deleted there."),
            Refusal(422, "allowed attempts", "Canvas allows no more attempts.", "not as an attempt"),
            Refusal(422, "unpublished", "The assignment is not published in Canvas."),
            Refusal(422, "concluded", "The course has concluded in Canvas."),
            Refusal(422, "not a student", f"{_NOT_A_STUDENT} Or the course is not published in Canvas."),
            Refusal(
                400,
                "before last updated",
                "Canvas holds a score with a later time. Check this server's clock.",
            ),
        ),
    ),
    "moodle": Vendor(
        "Moodle",
        family_codes=("moodle",),
        preset={
            "issuer": "{site}",
            "authorization_url": "{site}/mod/lti/auth.php",
            "token_url": "{site}/mod/lti/token.php",
            "keys_url": "{site}/mod/lti/certs.php",
        },
        launches_blur_roles=True,
        escapes_roster=True,
        most_whole_points=100,  # the default of its setting gradepointmax
        refusals=(
            Refusal(400, "", _NOT_A_STUDENT),
            Refusal(404, "grade item", COLUMN_IS_GONE, "give up"),
        ),
    ),
    "blackboard": Vendor(
        "Blackboard Learn",
        family_codes=("blackboardlearn", "blackboard"),
        preset={
            "issuer": "https://blackboard.com",
            "authorization_url": f"{_BLACKBOARD}/gateway/oidcauth",
            "token_url": f"{_BLACKBOARD}/gateway/oauth2/jwttoken",
            "keys_url": f"{_BLACKBOARD}/management/applications/{{client_id}}/jwks.json",
        },
        shares_issuer=True,
        shares_client_ids=True,
        refusals=(Refusal(400, "user", _NOT_A_STUDENT),),
    ),
    "brightspace": Vendor(
        "D2L Brightspace",
        family_codes=("desire2learn", "brightspace"),
        preset={
            "issuer": "{site}",
            "authorization_url": "{site}/d2l/lti/authenticate",
            "token_url": "https://auth.brightspace.com/core/connect/token",
            "token_audience": "https://api.brightspace.com/auth/token",
            "keys_url": "{site}/d2l/.well-known/jwks",
        },
        leaves_columns_to_us=True,
        refusals=(Refusal(403, "user", _NOT_A_STUDENT), Refusal(404, "user", _NOT_A_STUDENT)),
    ),
    "other": Vendor("Another LMS"),
}


def vendor_of_family(code: str) -> str:
    return next((key for key, vendor in VENDORS.items() if code.lower() in vendor.family_codes), "other")
