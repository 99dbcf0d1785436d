"""The error for a request that is understood but cannot be granted."""


class RefusalError(Exception):
    """The message is for the person who asked; `code` is a stable name for programs."""

    def __init__(self, message: str, code: str = "invalid") -> None:
        super().__init__(message)
        self.code = code


class FieldError(RefusalError):
    """One value is at fault, so a form can mark its field."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field
