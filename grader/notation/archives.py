"""Reads an uploaded zip without trusting the sizes that it states."""

import io
import zlib
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

MOST_ENTRIES = 5_000

_ENTRY_SIGNATURE = b"PK\x01\x02"
_FAULTS = (BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError, OverflowError)
_DAMAGED = "it is damaged, or has a password."


class ArchiveError(ValueError):
    """The message completes "... cannot be opened: "."""


class Archive:
    def __init__(self, data: bytes) -> None:
        if data.count(_ENTRY_SIGNATURE) > MOST_ENTRIES:
            raise ArchiveError(f"it has more than {MOST_ENTRIES:,} entries.")
        try:
            self._zip = ZipFile(io.BytesIO(data))
        except _FAULTS as error:
            raise ArchiveError(_DAMAGED) from error
        self.entries = self._zip.infolist()
        self.comment = self._zip.comment

    def read(self, entry: ZipInfo, most_bytes: int) -> bytes:
        """Unpack one file, and refuse it if it is larger than `most_bytes`."""
        # With bzip2 or LZMA, zipfile unpacks a whole block however little is asked for.
        if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise ArchiveError("it uses an unusual compression. Zip it again with the usual one, Deflate.")
        if entry.file_size > most_bytes:
            raise ArchiveError(
                f"{entry.filename[:200]} is too large: the limit is {most_bytes // 1000:,} KB."
            )
        try:
            with self._zip.open(entry) as member:
                return member.read(most_bytes + 1)
        except _FAULTS as error:
            raise ArchiveError(_DAMAGED) from error
