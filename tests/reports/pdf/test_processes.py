"""The second process changes nothing but the time, and missing libraries are explained."""

import gc
import json
import os
import subprocess
import sys
from io import BytesIO

import pytest
from pypdf import PdfReader

from reports import pdf
from reports.pdf import layout, markup, render_process, renderer
from reports.writing import write_document
from statements import Book
from tests.reports.pdf.documents import add_table, document, one_line
from tests.support import EXAMPLE, ROOT

pytestmark = pytest.mark.usefixtures("pango")

UNGUARDED_SCRIPT = """
from pathlib import Path
from reports import pdf
from tests.reports.pdf.test_processes import in_parts
print("ran")
Path("out.pdf").write_bytes(pdf.render(in_parts()))
"""


def in_parts():
    book = Book()
    add_table(book.statement("A", "Additions"), "Projects", 110, 5)
    return document(book)


@pytest.fixture(scope="module")
def alone():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(render_process, "_cores", lambda: 1)
        return pdf.render(in_parts())


@pytest.fixture
def started(monkeypatch):
    """The processes that are started, on a machine taken to have two cores."""
    processes, start = [], render_process._start
    monkeypatch.setattr(render_process, "_cores", lambda: 2)
    monkeypatch.setattr(
        render_process, "_start", lambda: processes.append(start()) or processes[-1]
    )
    return processes


def python(*arguments, cwd, **environment):
    command = [sys.executable, *map(str, arguments)]
    environment = os.environ | environment
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)


def test_the_second_process_renders_the_same_bytes_among_a_users_packages(
    started, tmp_path, monkeypatch
):
    for name in ("reports", "statements", "weasyprint"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "__init__.py").write_text("raise SystemExit(9)", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    parts = markup.parts(in_parts(), layout.lay_out(in_parts()))
    with render_process.RenderProcesses(wants_second=True) as processes:
        processes.begin(markup.stylesheet(), parts)
        processes._sender.join()
        theirs = dict(processes._rendered)
    own = renderer.Renderer(markup.stylesheet())
    assert len(parts) > 1
    assert theirs == {index: own.render(part) for index, part in enumerate(parts)}


def test_a_script_without_a_main_guard_runs_once_and_gives_the_same_bytes(alone, tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED_SCRIPT, encoding="utf-8")
    done = python("script.py", cwd=tmp_path, PYTHONPATH=str(ROOT), PYTHONHASHSEED="17")
    assert (done.stdout, done.stderr) == ("ran\n", "")
    assert (tmp_path / "out.pdf").read_bytes() == alone


@pytest.mark.parametrize("executable", ["python-that-is-not-there", "excel.exe", "", None])
def test_one_process_does_it_where_a_second_cannot_start(alone, started, monkeypatch, executable):
    monkeypatch.setattr(sys, "executable", executable)
    assert pdf.render(in_parts()) == alone
    assert started == [None]


def test_a_part_that_the_second_process_drops_is_rendered_by_the_first(alone, started, monkeypatch):
    receive = renderer.receive
    monkeypatch.setattr(renderer, "receive", lambda pipe: started[0].kill() or receive(pipe))
    with pdf.rendering(in_parts()) as finish:
        started[0].wait()
        assert finish() == alone
    assert gc.isenabled()


def test_an_interruption_leaves_no_process_and_no_file(started, tmp_path):
    def interrupt(step):
        if "json" in step:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_document(in_parts(), tmp_path, ["pdf", "json"], interrupt)
    assert started[0].returncode is not None
    assert list(tmp_path.iterdir()) == []


def test_the_second_process_ends_when_its_pipe_closes(started):
    with render_process._start() as process:
        renderer.send(process.stdin, markup.stylesheet().encode())
        process.stdin.close()
        assert process.stdout.read() == renderer.READY
        assert process.wait() == 0


def test_a_small_document_starts_no_process(started):
    assert pdf.render(one_line()).startswith(b"%PDF")
    assert started == []


def test_fonts_are_embedded_under_distinct_names_and_nothing_is_dated(alone):
    reader = PdfReader(BytesIO(alone))
    fonts = {
        font.idnum: font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]
        for page in reader.pages
        for font in page["/Resources"]["/Font"].values()
    }
    assert all("/FontFile2" in font for font in fonts.values())
    assert len({font["/FontName"] for font in fonts.values()}) == len(fonts) > 2
    assert set(reader.metadata) == {"/Title", "/Creator", "/Producer"}


def test_without_pango_the_rest_is_written_and_the_json_stays_clean(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import cffi\ndef absent(*arguments): raise OSError('none')\ncffi.FFI.dlopen = absent\n",
        encoding="utf-8",
    )
    out = tmp_path / "out"
    arguments = "-m", "to4", "build", EXAMPLE, "--out", out, "--json"
    done = python(*arguments, cwd=ROOT, PYTHONPATH=str(tmp_path))
    assert done.returncode == 0
    assert "btrr_eu" in json.loads(done.stdout)["figures"]
    assert {path.suffix for path in out.iterdir()} == {".xlsx", ".html", ".json", ".csv"}
    for words in ("filing.pdf was not written", "pacman -S", "brew install", "apt install"):
        assert words in done.stderr
    assert "Traceback" not in done.stderr
