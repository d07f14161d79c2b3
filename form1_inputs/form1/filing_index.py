"""The filings that a user's files and archives hold."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from form1_inputs.common import limits
from form1_inputs.form1.filing import Candidate, Form1Filing, plain_text, wrong_form
from form1_inputs.form1.xbrl import read_xbrl
from form1_inputs.form1.xbrl_cover import HEAD_BYTES, read_identifier, read_legal_name
from statements import Finding, InputError, refuse

# An archive of another form has hundreds of members with the same fault.
MOST_LISTED = 10
_ZIP = b"PK"
_INSTANCE_SUFFIXES = (".xbrl", ".xml")
# How the yearly XBRL archives name a member: the respondent, and the second that it was filed.
ARCHIVED_NAME = re.compile(r"(.+)_form\d{1,3}_Q[1-4]_(\d{1,12})\.xbrl", re.IGNORECASE | re.ASCII)
_DBF_NAME = re.compile(r"F(\d+)_\w+\.DB[FC]")


@dataclass
class FilingIndex:
    """Lists the filings found. `skipped` says why each member that looked like one is not."""

    candidates: list[Candidate] = field(default_factory=list)
    skipped: list[Finding] = field(default_factory=list)
    _inner_bytes: int = 0

    def add_file(self, path: Path, stack: ExitStack) -> None:
        if path.is_dir():
            raise wrong_form(str(path), "This is a folder, and not a Form 1 or an archive of them.")
        with limits.open_file(path, limits.MAX_ARCHIVE_BYTES) as stream:
            head = stream.read(HEAD_BYTES)
        if not head.startswith(_ZIP):
            self._add_instance(plain_text(path.name), head, partial(limits.read_bytes, path))
            return
        found, skipped = len(self.candidates), len(self.skipped)
        self._add_archive(stack.enter_context(limits.open_archive(path)), depth=1)
        if len(self.candidates) == found:
            refuse(self.skipped[skipped:][:MOST_LISTED])
            raise wrong_form(path.name, "The archive holds no Form 1, as XBRL or as DBF tables.")

    def _add_archive(self, archive: limits.Archive, depth: int) -> None:
        if "[Content_Types].xml" in archive.names:
            raise wrong_form(archive.name, "This is an Excel or Word file, and not a Form 1.")
        folders: dict[str, dict[str, Callable[[], bytes]]] = {}
        for member in archive.names:
            folder, _, name = plain_text(member).replace("\\", "/").rpartition("/")
            if name.startswith("._"):  # macOS adds one of these for each file that it packs
                continue
            if _DBF_NAME.fullmatch(name.upper()):
                read = partial(archive.read, member, limits.MAX_FILE_BYTES)
                folders.setdefault(folder, {})[name.upper()] = read
            else:
                self._add_member(archive, member, name, depth)
        for members in folders.values():
            self._add_database(archive.name, members)

    def _add_member(self, archive: limits.Archive, member: str, name: str, depth: int) -> None:
        try:
            if name.lower().endswith(".zip"):
                self._add_archive(self._inner_archive(archive, member, name, depth), depth + 1)
            else:
                read = partial(archive.read, member, limits.MAX_FILE_BYTES)
                self._add_instance(name, archive.head(member, HEAD_BYTES), read)
        except InputError as error:
            # An archive's index, schemas and read-me files are no fault.
            if name.lower().endswith((*_INSTANCE_SUFFIXES, ".zip", ".pdf", ".html")):
                self.skipped += error.problems

    def _inner_archive(
        self, archive: limits.Archive, member: str, name: str, depth: int
    ) -> limits.Archive:
        if depth == limits.MAX_ARCHIVE_NESTING:
            raise limits.over_limit(name, "archives nested too deeply", f"{depth} levels")
        # Inner archives stay in memory, so one limit covers them all.
        self._inner_bytes += archive.size(member)
        limits.check_size(name, self._inner_bytes, limits.MAX_MEMBER_BYTES, " unpacked")
        return limits.Archive(archive.read(member), name)

    def _add_instance(self, name: str, head: bytes, content: Callable[[], bytes]) -> None:
        identifier = read_identifier(head, name)

        def read() -> Form1Filing:
            return read_xbrl(content(), name)

        def legal_name() -> str:
            return read_legal_name(content()) or name

        if match := ARCHIVED_NAME.fullmatch(name):
            candidate = Candidate(match[1].replace("_", " "), identifier, name, read, legal_name)
        else:
            candidate = Candidate(legal_name(), identifier, name, read)
        self.candidates.append(candidate)

    def _add_database(self, name: str, members: dict[str, Callable[[], bytes]]) -> None:
        from form1_inputs.form1.dbf import DbfArchive

        forms = {match[1] for member in members if (match := _DBF_NAME.fullmatch(member))}
        if "1" not in forms:
            raise wrong_form(
                name, f"This is the DBF archive of FERC Form {min(forms)}, not Form 1."
            )
        self.candidates += DbfArchive(name, members).candidates()


@contextmanager
def open_filing_index(paths: Sequence[Path]) -> Iterator[FilingIndex]:
    """Find who filed what, leaving the archives open so that a chosen filing can be read."""
    index = FilingIndex()
    problems: list[Finding] = []
    with ExitStack() as stack:
        for path in dict.fromkeys(paths):
            try:
                index.add_file(path, stack)
            except InputError as error:
                problems += error.problems
        refuse(problems)
        yield index
