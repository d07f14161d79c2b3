"""HTML in, PDF out, with WeasyPrint.

The second process runs this file as a script, so it imports nothing else of the project: no
folder of the user's can then stand in for one of ours.
"""

import contextlib
import gc
import io
import re
import sys
from typing import IO, Any

READY = b"ready\n"
# Widths in ems, in bold Arial.
_SAMPLES = {"0123456789": 5.562, "Transmission Revenue Requirement": 17.338}
_SAMPLE_SIZE = 20
_DRAWN_SIZE = re.compile(r'(?<= font-size=")[\d.]+')


class Renderer:
    """Renders HTML as PDF. Raises OSError or ImportError if WeasyPrint cannot be loaded."""

    def __init__(self, stylesheet: str) -> None:
        # WeasyPrint prints advice of its own before it raises.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
            from weasyprint.text.fonts import FontConfiguration
            from weasyprint.urls import URLFetcher

        self._weasyprint = weasyprint
        # WeasyPrint's default styles give each element six pseudo-elements, and ours need none.
        unstyled: dict[str, object] = {"_ua_stylesheets": lambda *arguments, **options: []}
        self._unstyled_html = type("UnstyledHTML", (weasyprint.HTML,), unstyled)
        self._fetcher = URLFetcher(allowed_protocols=())
        self._fonts = FontConfiguration()
        self._sheets = [self._sheet(stylesheet)]
        self._scale = self._measure_font()
        self._sheets.append(self._sheet(f"html {{ font-size: {10 * self._scale}pt }}"))

    def render(self, html: str) -> bytes:
        # Collecting while the boxes are being built takes a third of the time, and frees nothing.
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return bytes(self.lay_out(html).write_pdf())
        finally:
            gc.collect(0)
            if was_collecting:
                gc.enable()

    def lay_out(self, html: str) -> Any:
        html = _DRAWN_SIZE.sub(lambda size: f"{float(size[0]) * self._scale:g}", html)
        return self._lay_out(self._unstyled_html, html)

    def _measure_font(self) -> float:
        """The scale at which the font at hand fits lines that were broken for Arial."""
        style = f"font-size:{_SAMPLE_SIZE}px;font-weight:bold;white-space:pre"
        html = "".join(f'<p style="{style}">{text}<a id="{text}"></a></p>' for text in _SAMPLES)
        probe = self._lay_out(self._weasyprint.HTML, f"<style>@page{{margin:0}}</style>{html}")
        ends = probe.pages[0].anchors
        shares = (ems * _SAMPLE_SIZE / max(ends[text][0], 1) for text, ems in _SAMPLES.items())
        return round(float(min(1, *shares)), 2)

    def _sheet(self, css: str) -> Any:
        return self._weasyprint.CSS(string=css, url_fetcher=self._fetcher)

    def _lay_out(self, parser: Any, html: str) -> Any:
        source = parser(string=html, url_fetcher=self._fetcher)
        return source.render(self._fonts, stylesheets=self._sheets)


def send(stream: IO[bytes], message: bytes) -> None:
    stream.write(len(message).to_bytes(8) + message)
    stream.flush()


def receive(stream: IO[bytes]) -> bytes:
    size = int.from_bytes(stream.read(8))
    message = stream.read(size)
    if not message or len(message) < size:
        raise EOFError
    return message


def _serve(requests: IO[bytes], answers: IO[bytes]) -> None:
    """Render what is sent, until the first process closes the pipe or ends."""
    sys.stdout = sys.stderr
    import weasyprint  # noqa: F401 (loaded while the first process lays out the pages)

    renderer = Renderer(receive(requests).decode())
    answers.write(READY)
    answers.flush()
    with contextlib.suppress(EOFError):
        while True:
            send(answers, renderer.render(receive(requests).decode()))


if __name__ == "__main__":
    _serve(sys.stdin.buffer, sys.stdout.buffer)
