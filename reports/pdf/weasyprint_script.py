"""Render HTML files with WeasyPrint, each to a PDF beside it: `SCRIPT STYLESHEET PAGE...`.

This runs as a process of its own and imports nothing of the project, so that no folder of the
user's can stand in for one of ours.
"""

import gc
import sys
from pathlib import Path


def render(stylesheet: Path, *pages: Path) -> None:
    # Collecting while the boxes are being built takes a third of the time, and frees nothing.
    gc.disable()
    from weasyprint import CSS, HTML
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher

    fonts = FontConfiguration()
    # The stylesheet loads the packaged fonts. Pages hold users' text, and may load nothing.
    files, nothing = URLFetcher(allowed_protocols=["file"]), URLFetcher(allowed_protocols=())
    sheet = CSS(string=stylesheet.read_text("utf-8"), font_config=fonts, url_fetcher=files)
    for page in pages:
        html = HTML(string=page.read_text("utf-8"), url_fetcher=nothing)
        html.write_pdf(page.with_suffix(".pdf"), font_config=fonts, stylesheets=[sheet])
        gc.collect(0)


if __name__ == "__main__":
    render(*map(Path, sys.argv[1:]))
