"""Putting the template, styles, scripts and data into one file."""

import hashlib
import json
import re
import zlib
from base64 import b64encode
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from reports.document import Document
from reports.page.export import export
from reports.page.layout import PageLayout, SheetPageLayout
from reports.page.sheet_export import export_sheets
from reports.page.sheets import ShownWorkbook

_FOLDER = Path(__file__).parent
_STYLES = ("frame", "statements", "panel", "narrow", "print")
_SHEET_STYLES = ("frame", "statements", "panel", "narrow", "sheets")
# They share one scope, and each uses only what comes before it until the page has started.
_SHARED_SCRIPTS = (
    "decimal", "units", "lines", "evaluation", "elements", "wording", "typed", "what_if", "fields",
    "panel", "search_box",
)  # fmt: skip
_SCRIPTS = (
    "book", "saving", "entries", "figures", "charts", "line_panel", "changes_panel", "search",
    "scrolling", "navigation", "start",
)  # fmt: skip
_SHEET_SCRIPTS = (
    "sheets/cells", "saving", "sheets/values", "sheets/number_formats", "sheets/wording",
    "sheets/geometry", "sheets/grid", "sheets/cell_panel", "sheets/changes_panel", "sheets/frame",
    "sheets/search", "sheets/navigation", "sheets/start",
)  # fmt: skip
# A spreadsheet's data is compressed if it has more characters, so that the page can be mailed.
_MOST_UNPACKED = 1_000_000
_UNPRINTABLE = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
)


def render(document: Document) -> bytes:
    data = _json(export(document))
    return _page("page.html", _STYLES, _SCRIPTS, document, layout=PageLayout(document), data=data)


def render_sheets(document: Document, workbook: ShownWorkbook) -> bytes:
    """The page of a spreadsheet. The document gives its title, notices and findings."""
    data = _json(export_sheets(document, workbook))
    if len(data) > _MOST_UNPACKED:
        data = b64encode(zlib.compress(data.encode())).decode()
    layout = SheetPageLayout(document, workbook)
    return _page("sheets.html", _SHEET_STYLES, _SHEET_SCRIPTS, document, layout=layout, data=data)


def _page(
    template: str,
    styles: tuple[str, ...],
    scripts: tuple[str, ...],
    document: Document,
    **more: Any,
) -> bytes:
    script = _script(_SHARED_SCRIPTS + scripts)
    page = _template(template).render(
        document=document,
        styles=_joined("styles", styles, "css"),
        running_notice=_css_string(" ".join(document.notices)),
        script=script,
        script_digest=b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        **more,
    )
    return _UNPRINTABLE.sub(" ", page).encode()


def _json(data: object) -> str:
    # With no "<" in it, no text can end the element that holds it.
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


@cache
def _template(name: str) -> Template:
    environment = Environment(
        loader=FileSystemLoader(_FOLDER / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(name)


def _script(names: tuple[str, ...]) -> str:
    """Join the scripts. They mark the page as live at once, and start when it has loaded."""
    scripts = _joined("scripts", names, "js")
    return (
        '"use strict";\ndocument.documentElement.classList.add("live");\n'
        f'addEventListener("DOMContentLoaded", async () => {{\n{scripts}}});'
    )


def _joined(folder: str, names: tuple[str, ...], suffix: str) -> str:
    return "\n".join((_FOLDER / folder / f"{name}.{suffix}").read_text("utf-8") for name in names)


def _css_string(text: str) -> str:
    escaped = re.sub(r"[^A-Za-z0-9 .,]", lambda match: f"\\{ord(match[0]):x} ", text)
    return f'"{escaped}"'
