"""Folders that ship with the product."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).parent.parent


def shipped_folder(name: Literal["assignments", "migrations"]) -> Path:
    """Find the folder: inside the package when installed from a wheel, and beside it in a checkout."""
    return _PACKAGE / name if (_PACKAGE / name).is_dir() else _PACKAGE.parent / name
