"""The error for a request that is understood but cannot be granted."""


class RefusalError(Exception):
    """A refused request. The message is for the person who asked; `code` is a stable name for programs."""

    def __init__(self, message: str, code: str = "invalid") -> None:
        super().__init__(message)
        self.code = code


class FieldError(RefusalError):
    """A refusal caused by one value, so that a form can mark its field."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field
