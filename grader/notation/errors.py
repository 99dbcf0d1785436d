"""The one error that every reader raises."""


class NotationError(ValueError):
    """Text that cannot be read, or could be read in two ways. The cause says how to write it."""

    def __init__(self, cause: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(cause, line, column)
        self.cause, self.line, self.column = cause, line, column

    def __str__(self) -> str:
        if self.line is None:
            return self.cause
        place = f"Line {self.line}" if self.column is None else f"Line {self.line}, column {self.column}"
        return f"{place}: {self.cause}"
