"""The fonts that come with the package, and the characters that they lack.

Liberation Sans has Arial's widths, with Greek, Cyrillic and Hebrew. WenQuanYi Micro Hei has
Chinese, Japanese and Korean. Other scripts are left to the machine's own fonts.
"""

import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from reports.typesetting import MEASURED_CHARACTERS

_FOLDER = Path(__file__).resolve().with_name("fonts")
_MOST_NAMED = 8


class Face(NamedTuple):
    """A packaged font. Its family has a name that no font of the machine's can answer to."""

    family: str
    weight: str
    path: Path


REGULAR = Face("Packaged Sans", "normal", _FOLDER / "LiberationSans-Regular.ttf")
BOLD = Face("Packaged Sans", "bold", _FOLDER / "LiberationSans-Bold.ttf")
EAST_ASIAN = Face("Packaged East Asian", "normal", _FOLDER / "WenQuanYiMicroHei.ttf")
FACES = (REGULAR, BOLD, EAST_ASIAN)
FAMILIES = f"{REGULAR.family},{EAST_ASIAN.family},sans-serif"


def needed_for(texts: Iterable[str]) -> tuple[list[Face], list[str]]:
    """The faces that the texts need, and their visible characters that no face has."""
    faces = [REGULAR, BOLD]
    rest = set().union(*texts).difference(MEASURED_CHARACTERS, "\n")
    if rest and (rest := rest - _characters(REGULAR)) and rest & _characters(EAST_ASIAN):
        faces.append(EAST_ASIAN)
        rest -= _characters(EAST_ASIAN)
    return faces, sorted(filter(_is_visible, rest))


def sample_pages(characters: Sequence[str]) -> str:
    """HTML with each character on a page of its own."""
    return "".join(f"<section>{each}</section>" for each in characters)


def undrawn(characters: Sequence[str], samples: bytes) -> list[str]:
    """The characters for which, going by their rendered `sample_pages`, no font was found."""
    from pypdf import PdfReader

    pages = zip(characters, PdfReader(BytesIO(samples)).pages, strict=True)
    # The box that stands in for a character does not read back as that character.
    return [each for each, page in pages if each not in page.extract_text()]


def missing_message(characters: Sequence[str]) -> str:
    named = ", ".join(f"{each} (U+{ord(each):04X})" for each in characters[:_MOST_NAMED])
    more = f" and {len(characters) - _MOST_NAMED} more" if characters[_MOST_NAMED:] else ""
    return (
        f"No font here has {named}{more}, so the PDF shows a box for each. "
        "Install a font that has them, and write the PDF again."
    )


@cache
def _characters(face: Face) -> frozenset[str]:
    from fontTools.ttLib import TTFont

    with TTFont(face.path, lazy=True) as font:
        return frozenset(map(chr, font.getBestCmap()))


def _is_visible(character: str) -> bool:
    is_selector = unicodedata.name(character, "").startswith("VARIATION SELECTOR")
    return not is_selector and unicodedata.category(character) not in ("Cf", "Zs")
