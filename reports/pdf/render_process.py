"""Rendering parts in this process and, where one can be had, in a second."""

import contextlib
import os
import subprocess
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from pathlib import Path
from threading import Thread
from typing import Self

from reports.pdf import renderer
from reports.writing import PdfUnavailableError

_WHAT_TO_INSTALL = (
    "A PDF needs WeasyPrint and its Pango library, which could not be loaded. "
    "On Windows, install MSYS2 (msys2.org) and run in its shell: "
    "pacman -S mingw-w64-x86_64-pango; if it is not in C:\\msys64, set "
    "WEASYPRINT_DLL_DIRECTORIES to its mingw64\\bin folder. "
    "On macOS: brew install pango. "
    "On Debian or Ubuntu: sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 "
    "fonts-liberation."
)


class RenderProcesses:
    """Shares the parts between two processes. What the second fails to do, the first does.

    The second is a plain subprocess: multiprocessing would run the user's script over again.
    """

    def __init__(self, *, wants_second: bool) -> None:
        self._process = _start() if wants_second else None
        self._sender: Thread | None = None
        self._stylesheet = ""
        self._parts: Sequence[str] = ()
        self._waiting: deque[int] = deque()
        self._rendered: dict[int, bytes] = {}
        self._is_second_ready = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._process is None:
            return
        self._process.kill()
        if self._sender is not None:
            self._sender.join()
        with contextlib.suppress(OSError), self._process:
            pass  # Leaving closes its pipes.
        self._process.wait()

    def begin(self, stylesheet: str, parts: Sequence[str]) -> None:
        """Set the second process to work, and return at once."""
        self._stylesheet, self._parts = stylesheet, parts
        # The largest first, so that neither process is left waiting long for the other.
        self._waiting.extend(sorted(range(len(parts)), key=lambda index: -len(parts[index])))
        if self._process is not None:
            sender = Thread(target=self._send_parts, args=[self._process], daemon=True)
            with contextlib.suppress(RuntimeError):
                sender.start()
                self._sender = sender

    def finish(self) -> list[bytes]:
        try:
            own = renderer.Renderer(self._stylesheet)
        except (OSError, ImportError) as error:
            raise PdfUnavailableError(_WHAT_TO_INSTALL) from error
        for index in self._take():
            self._rendered[index] = own.render(self._parts[index])
        if self._sender is not None and self._is_second_ready:
            self._sender.join()
        return [self._rendered.get(i) or own.render(part) for i, part in enumerate(self._parts)]

    def _take(self) -> Iterator[int]:
        with contextlib.suppress(IndexError):
            while True:
                yield self._waiting.popleft()

    def _send_parts(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdin is not None
        assert process.stdout is not None
        with contextlib.suppress(OSError, EOFError):
            renderer.send(process.stdin, self._stylesheet.encode())
            # A site's start-up scripts may print before it does.
            if not any(line.endswith(renderer.READY) for line in process.stdout):
                return
            self._is_second_ready = True
            for index in self._take():
                renderer.send(process.stdin, self._parts[index].encode())
                self._rendered[index] = renderer.receive(process.stdout)


def _start() -> subprocess.Popen[bytes] | None:
    # In a program that embeds Python, sys.executable is that program.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    if _cores() < 2 or not is_python:
        return None
    try:
        return subprocess.Popen(
            [sys.executable, "-P", renderer.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
