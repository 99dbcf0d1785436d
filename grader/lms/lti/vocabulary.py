"""The names that the LTI specifications fix."""

VERSION = "1.3.0"
ALGORITHM = "RS256"

_SPEC = "https://purl.imsglobal.org/spec/"
CLAIM = _SPEC + "lti/claim/"
DEEP_LINKING_CLAIM = _SPEC + "lti-dl/claim/"
GRADES_CLAIM = _SPEC + "lti-ags/claim/endpoint"
ROSTER_CLAIM = _SPEC + "lti-nrps/claim/namesroleservice"
TOOL_CONFIGURATION = _SPEC + "lti-tool-configuration"
PLATFORM_CONFIGURATION = _SPEC + "lti-platform-configuration"

SCORE_SCOPE = _SPEC + "lti-ags/scope/score"
COLUMNS_SCOPE = _SPEC + "lti-ags/scope/lineitem"
READ_COLUMNS_SCOPE = _SPEC + "lti-ags/scope/lineitem.readonly"
ROSTER_SCOPE = _SPEC + "lti-nrps/scope/contextmembership.readonly"
SCOPES = (SCORE_SCOPE, COLUMNS_SCOPE, READ_COLUMNS_SCOPE, ROSTER_SCOPE)

SCORE_TYPE = "application/vnd.ims.lis.v1.score+json"
COLUMN_TYPE = "application/vnd.ims.lis.v2.lineitem+json"
COLUMNS_TYPE = "application/vnd.ims.lis.v2.lineitemcontainer+json"
ROSTER_TYPE = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
