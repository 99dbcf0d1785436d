"""The operator's settings, from `GRADER_*` environment variables."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Literal, Self
from urllib.parse import urlsplit

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

PREFIX = "GRADER_"


class ServiceError(Exception):
    """The service cannot start or go on. The message is one line for the operator."""


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True)

    data: Path = Field(Path("grader-data"), validate_default=True)
    database_url: str | None = None
    broker_url: str | None = Field(None, pattern=r"^(redis|rediss|redis\+socket)://")
    secret_key: str | None = Field(None, min_length=16)
    public_url: str | None = Field(None, pattern=r"^https?://[^/\s]+/?$")
    proxies: int = Field(0, ge=0)
    allow_private_urls: bool = False
    smtp_url: str | None = Field(None, pattern=r"^(smtp|smtp\+starttls|smtps)://.")
    mail_from: str | None = None
    web_processes: int = Field(2, ge=1)
    worker_processes: int = Field(min(os.cpu_count() or 2, 8), ge=1)
    task_seconds: int = Field(30, ge=1)
    task_megabytes: int = Field(1024, ge=256)
    metrics_token: str | None = Field(None, min_length=16)
    log_level: Literal["info", "warning", "error"] = "info"

    @field_validator("data")
    @classmethod
    def _absolute(cls, folder: Path) -> Path:
        return folder.expanduser().resolve()

    @field_validator("public_url")
    @classmethod
    def _without_final_slash(cls, url: str | None) -> str | None:
        return url and url.rstrip("/")

    @field_validator("broker_url", "smtp_url")
    @classmethod
    def _with_readable_port(cls, url: str | None) -> str | None:
        try:
            _ = urlsplit((url or "").partition(";redis")[0]).port  # Celery takes fallbacks after a ;
        except ValueError:  # its message may quote a part of the password
            raise ValueError("Its host or port cannot be read. Percent-encode any password") from None
        return url

    @property
    def is_https(self) -> bool:
        return (self.public_url or "").startswith("https:")

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> Self:
        given = {name: environment.get(PREFIX + name.upper()) for name in cls.model_fields}
        try:
            return cls.model_validate({name: value for name, value in given.items() if value})
        except ValidationError as error:
            fault = error.errors()[0]
            message = fault["msg"].removeprefix("Value error, ")
            raise ServiceError(f"{PREFIX}{str(fault['loc'][0]).upper()}: {message}.") from None

    def as_environment(self) -> dict[str, str]:
        """The settings as variables for a child process. Unset ones are blank, to mask inherited values."""
        return {PREFIX + name.upper(): "" if value is None else str(value) for name, value in self}

    def make_data_folder(self) -> Path:
        try:
            self.data.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise ServiceError(f"Cannot use {self.data} as the data folder: {error.strerror}.") from error
        return self.data
