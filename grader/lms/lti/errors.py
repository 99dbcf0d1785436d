"""Errors for a refused launch and for a failed call to the LMS."""

from grader.courses.errors import RefusalError
from grader.lms.outgoing import Reply
from grader.store.tables.lti import LtiPlatform

OPEN_AGAIN = "Go back to your course and open the link again."
TELL_STAFF = "The connection between your LMS and this service needs an administrator. Tell your instructor."


class LaunchError(Exception):
    """A refused launch. The message is the cause, for the administrator. `advice` is for the visitor."""

    def __init__(self, cause: str, advice: str = TELL_STAFF, platform: LtiPlatform | None = None) -> None:
        super().__init__(cause)
        self.advice, self.platform = advice, platform


class PlatformError(RefusalError):
    """A call to the LMS failed. `reply` is set if the LMS answered with an error status."""

    def __init__(self, message: str, reply: Reply | None = None) -> None:
        super().__init__(message, "lms-failed")
        self.reply = reply
