"""Putting the template, styles, scripts and data into one file."""

import hashlib
import json
import re
from base64 import b64encode
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from reports.document import Document
from reports.page.export import export
from reports.page.layout import PageLayout

_FOLDER = Path(__file__).parent
_STYLES = ("frame", "statements", "panel", "narrow", "print")
# They share one scope, and each uses only what comes before it until the page has started.
_SCRIPTS = (
    "decimal", "units", "book", "evaluation", "elements", "wording", "typed", "what_if", "fields",
    "figures", "charts", "line_panel", "changes_panel", "search", "scrolling", "navigation",
    "start",
)  # fmt: skip
_UNPRINTABLE = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
)


def render(document: Document) -> bytes:
    script = _script()
    page = _template().render(
        document=document,
        layout=PageLayout(document),
        styles=_joined("styles", _STYLES, "css"),
        running_notice=_css_string(" ".join(document.notices)),
        script=script,
        script_digest=b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        # With no "<" in it, no text can end the element that holds it.
        data=json.dumps(export(document), separators=(",", ":")).replace("<", "\\u003c"),
    )
    return _UNPRINTABLE.sub(" ", page).encode()


@cache
def _template() -> Template:
    environment = Environment(
        loader=FileSystemLoader(_FOLDER / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("page.html")


def _script() -> str:
    """Join the scripts. They mark the page as live at once, and start when it has loaded."""
    return (
        '"use strict";\ndocument.documentElement.classList.add("live");\n'
        f'addEventListener("DOMContentLoaded", () => {{\n{_joined("scripts", _SCRIPTS, "js")}}});'
    )


def _joined(folder: str, names: tuple[str, ...], suffix: str) -> str:
    return "\n".join((_FOLDER / folder / f"{name}.{suffix}").read_text("utf-8") for name in names)


def _css_string(text: str) -> str:
    escaped = re.sub(r"[^A-Za-z0-9 .,]", lambda match: f"\\{ord(match[0]):x} ", text)
    return f'"{escaped}"'
