"""Everything in which one LMS differs from another."""

from dataclasses import dataclass, field
from typing import Any

_CANVAS = "https://canvas.instructure.com"
_BLACKBOARD = "https://developer.blackboard.com/api/v1"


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
    score_extras: dict[str, Any] = field(default_factory=dict)
    tool_extras: dict[str, Any] = field(default_factory=dict)
    placements: dict[str, list[str]] = field(default_factory=dict)
    # A refused score: its status, words in its body, and what that means.
    refusals: tuple[tuple[int, str, str], ...] = ()


_NOT_A_STUDENT = "The LMS does not count this person as a student of the course."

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
        # Without this, each score uses up an attempt, and is marked late by the time of its arrival.
        score_extras={f"{_CANVAS}/lti/submission": {"new_submission": False}},
        tool_extras={f"{_CANVAS}/lti/privacy_level": "public"},
        placements={
            "LtiDeepLinkingRequest": ["assignment_selection", "link_selection"],
            "LtiResourceLinkRequest": ["course_navigation"],
        },
        refusals=(
            (422, "unpublished", "The assignment or the course is not published in Canvas."),
            (422, "concluded", "The course has concluded in Canvas."),
            (422, "not a student", _NOT_A_STUDENT),
            (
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
        refusals=((400, "", _NOT_A_STUDENT),),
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
        refusals=((400, "user", _NOT_A_STUDENT),),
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
        refusals=((403, "user", _NOT_A_STUDENT), (404, "user", _NOT_A_STUDENT)),
    ),
    "other": Vendor("Another LMS"),
}

_ANY_REFUSALS = (
    (401, "", "The LMS does not accept our access token. Its administrator should check the registration."),
    (403, "", "The LMS does not let this tool write to the column. Check that its grade service is on."),
    (404, "", "The column no longer exists in the LMS. Add the assignment there again."),
    (409, "", "The LMS holds a score with a later time. Check this server's clock."),
    (429, "", "The LMS asks us to slow down."),
)


def vendor_of_family(code: str) -> str:
    return next((key for key, vendor in VENDORS.items() if code.lower() in vendor.family_codes), "other")


def explain_refused_score(vendor: str, status: int, body: str) -> str:
    for refused_with, words, meaning in (*VENDORS[vendor].refusals, *_ANY_REFUSALS):
        if status == refused_with and words in body.lower():
            return meaning
    return "The LMS has a problem of its own." if status >= 500 else "The LMS refused the score."
