"""Names in other scripts, on a machine with no fonts."""

import os
import subprocess
import sys

import pytest
from pypdf import PdfReader

from reports.pdf import typefaces
from tests.reports.pdf.documents import texts
from tests.support import ROOT

SCRIPT = """
import sys
from decimal import Decimal
from pathlib import Path
from reports.writing import write_document
from statements import Chart, Series
from tests.reports.pdf.documents import one_line
document = one_line(sys.argv[2])
document.statements[0].chart(Chart("bars", "Chart", [sys.argv[2]], [Series("", [Decimal(1)])]))
print(*write_document(document, Path(sys.argv[1]), ["pdf"]).warnings, end="")
"""


@pytest.fixture
def write(renderer, no_fonts, tmp_path):
    def warnings_and_text(name):
        environment = os.environ | no_fonts | {"PYTHONUTF8": "1"}
        command = [sys.executable, "-c", SCRIPT, tmp_path, name]
        done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, check=True)
        assert done.stderr == b""
        return done.stdout.decode(), texts(PdfReader(tmp_path / "test.pdf"))[0]

    return warnings_and_text


def test_greek_cyrillic_and_east_asian_names_are_in_tables_and_charts(write):
    warnings, text = write("Ρεύμα Сеть 東京でん 한국")
    assert warnings == ""
    assert text.replace(" ", "").count("ΡεύμαСеть東京でん한국") == 2


def test_a_character_that_no_font_has_is_named(write):
    warnings, _ = write("Thai ไฟ Ж")
    assert warnings.startswith("No font here has ฟ (U+0E1F), ไ (U+0E44), so the PDF shows a box")


def test_the_large_font_is_loaded_only_for_its_scripts():
    assert typefaces.needed_for(["é Ж → \u200d\ufe0f"]) == ([typefaces.REGULAR, typefaces.BOLD], [])
    assert typefaces.needed_for(["東", "ไ"]) == (list(typefaces.FACES), ["ไ"])
