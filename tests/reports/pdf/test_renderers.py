"""Which renderer is used, and that the way it is run changes nothing in the file."""

import json
import os
import subprocess
import sys
import tempfile
from io import BytesIO

import pytest
from pypdf import PdfReader

from reports import pdf
from reports.pdf import markup, renderers, typefaces
from reports.writing import write_document
from statements import Book
from tests.reports.pdf.documents import add_table, document, one_line, read, texts
from tests.support import EXAMPLE, ROOT

UNGUARDED_SCRIPT = """
from pathlib import Path
from reports import pdf
from tests.reports.pdf.test_renderers import in_parts
print("ran")
Path("out.pdf").write_bytes(pdf.render(in_parts()))
"""
NO_PANGO = "import cffi\ndef absent(*arguments): raise OSError('none')\ncffi.FFI.dlopen = absent\n"


def in_parts():
    book = Book()
    add_table(book.statement("A", "Additions"), "Projects", 110, 5)
    return document(book)


@pytest.fixture(scope="module")
def alone(renderer):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "cpu_count", lambda: 1)
        return pdf.render(in_parts())


@pytest.fixture
def unchosen(monkeypatch):
    monkeypatch.delenv(renderers.CHOICE)


def python(*arguments, cwd, **environment):
    command = [sys.executable, *map(str, arguments)]
    environment = os.environ | environment
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)


def break_weasyprint(folder, monkeypatch, code):
    (folder / "weasyprint.py").write_text(code, encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(folder))


def test_a_script_without_a_main_guard_runs_once_and_gives_the_same_bytes(alone, tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED_SCRIPT, encoding="utf-8")
    (tmp_path / "weasyprint.py").write_text("raise SystemExit(9)", encoding="utf-8")
    done = python("script.py", cwd=tmp_path, PYTHONPATH=str(ROOT), PYTHONHASHSEED="17")
    assert (done.stdout, done.stderr) == ("ran\n", "")
    assert (tmp_path / "out.pdf").read_bytes() == alone


def test_fonts_are_embedded_under_distinct_names_and_nothing_is_dated(alone, renderer):
    reader = PdfReader(BytesIO(alone))
    fonts = {
        f.idnum: f.get_object() for p in reader.pages for f in p["/Resources"]["/Font"].values()
    }
    inner = [font.get("/DescendantFonts", [font])[0].get_object() for font in fonts.values()]
    assert all("/FontFile2" in font["/FontDescriptor"] for font in inner)
    assert len({font["/FontDescriptor"]["/FontName"] for font in inner}) == len(fonts) > 2
    assert set(reader.metadata) == {"/Title", "/Creator", "/Producer"}
    assert reader.metadata.producer.lower() == renderer


def test_nothing_outside_is_loaded(renderer, tmp_path):
    outside = tmp_path / "outside.css"
    outside.write_text("p { display: none }", encoding="utf-8")
    html = f'<link rel="stylesheet" href="{outside.as_uri()}"><p>Text'
    with renderers.begun(markup.stylesheet([typefaces.REGULAR]), [html]) as finish:
        _, (rendered,) = finish()
    assert texts(PdfReader(BytesIO(rendered))) == ["Text"]


def test_weasyprint_is_used_where_it_loads(pango, unchosen):
    assert read(one_line()).metadata.producer == "WeasyPrint"


@pytest.mark.parametrize(
    "code",
    ["print('advice'); raise AttributeError", "import os; os.write(2, b'crash'); os._exit(139)"],
)
def test_plutoprint_quietly_takes_over(unchosen, code, tmp_path, monkeypatch, capfd):
    break_weasyprint(tmp_path, monkeypatch, code)
    assert read(one_line()).metadata.producer == "plutoprint"
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("executable", ["python-that-is-not-there", "excel.exe", "", None])
def test_plutoprint_does_it_where_no_process_can_start(unchosen, monkeypatch, executable):
    monkeypatch.setattr(sys, "executable", executable)
    assert read(one_line()).metadata.producer == "plutoprint"


def test_an_interruption_leaves_no_process_and_no_file(unchosen, tmp_path, monkeypatch):
    def interrupt(step):
        if "json" in step:
            raise KeyboardInterrupt

    started, start = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1]
    )
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(KeyboardInterrupt):
        write_document(in_parts(), tmp_path, ["pdf", "json"], interrupt)
    assert started
    assert all(process.returncode for process in started)
    assert list(tmp_path.iterdir()) == []


def test_without_pango_or_fonts_all_five_files_are_written_quietly(unchosen, no_fonts, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(NO_PANGO, encoding="utf-8")
    out = tmp_path / "out"
    arguments = "-m", "to4", "build", EXAMPLE, "--out", out, "--json"
    done = python(*arguments, cwd=ROOT, PYTHONPATH=str(tmp_path), **no_fonts)
    assert (done.returncode, done.stderr) == (0, "")
    assert "btrr_eu" in json.loads(done.stdout)["figures"]
    assert {path.suffix for path in out.iterdir()} == {".pdf", ".xlsx", ".html", ".json", ".csv"}
    reader = PdfReader(out / "filing.pdf")
    assert reader.metadata.producer == "plutoprint"
    assert "San Diego Gas & Electric Company" in texts(reader)[0]


def test_a_renderer_that_is_asked_for_is_never_replaced(tmp_path, monkeypatch):
    break_weasyprint(tmp_path, monkeypatch, "raise OSError")
    monkeypatch.setenv(renderers.CHOICE, "WeasyPrint")
    written = write_document(one_line(), tmp_path, ["pdf", "json"])
    assert written.paths == [tmp_path / "test.json"]
    assert "test.pdf was not written. TO4_PDF_RENDERER asks for WeasyPrint" in written.pdf_problem


def test_an_unknown_renderer_is_refused(run, tmp_path, monkeypatch):
    monkeypatch.setenv(renderers.CHOICE, "word")
    done = run("build", EXAMPLE, "--out", tmp_path)
    assert done.status == 2
    assert "Set it to weasyprint or plutoprint" in done.err
    assert list(tmp_path.iterdir()) == []
