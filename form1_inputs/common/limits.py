"""Limits on what is read, set well above real use, and ways to open files within them."""

from __future__ import annotations

import io
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING

from statements import InputError, Source, problem
from statements.atomic import note_read

if TYPE_CHECKING:
    from zipfile import ZipInfo

MB = 1_000_000
MAX_SETTINGS_BYTES = 1 * MB  # case.toml and a journal's mapping
MAX_TABLE_BYTES = 50 * MB  # a CSV or xlsx table
MAX_WORKBOOK_UNPACKED_BYTES = 200 * MB
MAX_FILE_BYTES = 200 * MB  # one XBRL filing
MAX_MEMBER_BYTES = 1_000 * MB  # one member of an archive, unpacked
MAX_ARCHIVE_BYTES = 2_000 * MB
MAX_UNPACKED_BYTES = 20_000 * MB  # all the members of an archive
MAX_JOURNAL_BYTES = 50_000 * MB
MAX_MEMBERS = 20_000
MAX_ROWS = 500_000
MAX_COLUMNS = 1_000
MAX_CELLS = 10_000_000
MAX_FAULTY_ROWS = 1_000  # after which a table is not read further
MAX_NESTING = 100  # elements within elements
MAX_ARCHIVE_NESTING = 2  # an archive, and archives within it
# Real filings and DBF tables pack at most some hundreds to one; a zip bomb packs 1,000 to one.
MAX_PACKING_RATIO = 500
_RATIO_APPLIES_FROM = 100 * MB


def refusal(name: str, message: str, cure: str, check: str = "file") -> InputError:
    return InputError(problem(check, Source(name), message, cure))


def over_limit(name: str, what: str, limit: str) -> InputError:
    """Make the error for a file past a limit. `what` completes "It has ..."."""
    cure = "Check that it is the right file, and remove what is not needed."
    return refusal(name, f"It has {what}: the limit is {limit}.", cure, "limit")


def check_size(name: str, size: int, limit: int, state: str = "") -> None:
    if size > limit:
        what = f"too large a size{state}, {size / MB:,.1f} MB"
        raise over_limit(name, what, f"{limit // MB:,} MB")


@contextmanager
def open_file(path: Path, limit: int = MAX_FILE_BYTES) -> Iterator[IO[bytes]]:
    """Open an ordinary file that is neither empty nor too large, or raise InputError."""
    name = path.name or str(path)
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or a pipe"
            raise refusal(name, f"It is {kind}, not a file.", "Name the file itself.")
        if not status.st_size:
            raise refusal(name, "The file is empty.", "Save or download it again.")
        check_size(name, status.st_size, limit)
        stream = path.open("rb")
    except FileNotFoundError:
        raise refusal(str(path), "There is no such file.", "Check its name and folder.") from None
    except (OSError, ValueError) as error:
        message = f"It cannot be read: {getattr(error, 'strerror', None) or error}."
        cure = "Close it if it is open in another program, and check that you may read it."
        raise refusal(name, message, cure) from None
    note_read(path)
    with stream:
        yield stream


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    with open_file(path, limit) as stream:
        return stream.read()


class Archive:
    """A zip whose members are read into memory, never onto the disk. Raises InputError."""

    def __init__(
        self, content: IO[bytes] | bytes, name: str, unpacked_limit: int = MAX_UNPACKED_BYTES
    ) -> None:
        import zipfile

        self.name = name
        with self._guard():
            self._zip = zipfile.ZipFile(
                io.BytesIO(content) if isinstance(content, bytes) else content
            )
        members = self._zip.infolist()
        if len(members) > MAX_MEMBERS:
            raise over_limit(name, "too many members", f"{MAX_MEMBERS:,}")
        check_size(name, sum(each.file_size for each in members), unpacked_limit, " unpacked")
        self._members = {each.filename: each for each in members if not each.is_dir()}

    @property
    def names(self) -> list[str]:
        return list(self._members)

    def size(self, member: str) -> int:
        return self._members[member].file_size

    def read(self, member: str, limit: int = MAX_MEMBER_BYTES) -> bytes:
        check_size(f"{self.name}, {member}", self.size(member), limit, " unpacked")
        self._check_packing(self._members[member])
        return self.head(member, self.size(member) + 1)

    def head(self, member: str, size: int) -> bytes:
        """The first `size` bytes of a member, without unpacking the rest."""
        import zipfile

        entry = self._members[member]
        if entry.flag_bits & 1:
            raise refusal(self.name, "It is protected by a password.", "Save it without one.")
        # Python unpacks other methods without a bound on memory.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            message = "It is packed by an unusual method."
            raise refusal(self.name, message, "Pack it again as an ordinary zip.")
        with self._guard(), self._zip.open(entry) as stream:
            return stream.read(size)

    def _check_packing(self, entry: ZipInfo) -> None:
        if entry.file_size > max(_RATIO_APPLIES_FROM, entry.compress_size * MAX_PACKING_RATIO):
            what = "too large a size unpacked for its packed size"
            raise over_limit(f"{self.name}, {entry.filename}", what, f"{MAX_PACKING_RATIO} to 1")

    @contextmanager
    def _guard(self) -> Iterator[None]:
        import zipfile
        import zlib

        try:
            yield
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError):
            message = "It is truncated or damaged, or is not the kind of file that its name says."
            raise refusal(self.name, message, "Save or download it again.") from None


@contextmanager
def open_archive(path: Path) -> Iterator[Archive]:
    with open_file(path, MAX_ARCHIVE_BYTES) as stream:
        yield Archive(stream, path.name)
