import io
import zipfile

import pytest

from form1_inputs.common import limits
from form1_inputs.tables import DOLLARS, TEXT, Field, read_sheets, read_table
from statements import InputError
from tests.form1_inputs.saving import said, saved, xlsx_bytes

SHEET = "xl/worksheets/sheet1.xml"
ROWS = [["name", "cost"], *[["a", n] for n in range(20)]]


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def workbook_with(change):
    with zipfile.ZipFile(io.BytesIO(xlsx_bytes(ROWS))) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    return zipped(members | {SHEET: change(members[SHEET])})


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (
            lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml[xml.index(b"<worksheet") :],
            "entities",
        ),
        (lambda xml: b"<a>" * 200 + b"</a>" * 200, "nested too deeply"),
        (lambda xml: xml[:-200], "truncated or damaged"),
        (lambda xml: xml.replace(b"<v>3</v>", b"<v>x</v>"), "truncated or damaged"),
        (lambda xml: xml.replace(b'r="21"', b'r="999999999"'), "too many rows"),
    ],
)
def test_unsound_workbooks_are_refused(tmp_path, change, cause):
    with pytest.raises(InputError, match=cause):
        read_sheets(saved(tmp_path, "t.xlsx", workbook_with(change)))


def test_rows_beyond_a_wrongly_stated_size_are_read(tmp_path):
    content = workbook_with(lambda xml: xml.replace(b"A1:B21", b"A1:A2"))
    assert read_sheets(saved(tmp_path, "t.xlsx", content))[0].cell(21, 2) == 19


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (xlsx_bytes(ROWS)[:900], "truncated"),
        (zipped({"a.txt": "x"}), "not an xlsx workbook"),
        (b"name,cost\n", "not an Excel workbook"),
    ],
    ids=["cut", "zip", "text"],
)
def test_files_of_the_wrong_form(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_sheets(saved(tmp_path, "t.xlsx", content))


@pytest.mark.parametrize(
    ("limit", "name", "cause"),
    [
        ("MAX_TABLE_BYTES", "t.csv", "too large"),
        ("MAX_ROWS", "t.csv", "too many rows"),
        ("MAX_CELLS", "t.csv", "too many cells"),
        ("MAX_COLUMNS", "t.csv", "too many columns"),
        ("MAX_FAULTY_ROWS", "t.csv", "Reading stopped"),
        ("MAX_ROWS", "t.xlsx", "too many rows"),
        ("MAX_CELLS", "t.xlsx", "too many cells"),
        ("MAX_MEMBERS", "t.xlsx", "too many members"),
        ("MAX_WORKBOOK_UNPACKED_BYTES", "t.xlsx", "unpacked"),
    ],
)
def test_each_limit_is_a_clear_refusal(tmp_path, monkeypatch, limit, name, cause):
    monkeypatch.setattr(limits, limit, 1)
    content = xlsx_bytes(ROWS) if name.endswith("xlsx") else "name,cost\n" + "a,1x\n" * 5
    table = read_table(
        saved(tmp_path, name, content), [Field("name", TEXT), Field("cost", DOLLARS)]
    )
    assert cause in said(table.problems)


def test_an_archive_is_read_in_memory_and_within_bounds(tmp_path):
    path = saved(tmp_path, "a.zip", zipped({"../out.txt": "x" * 100}))
    with limits.open_archive(path) as archive:
        assert archive.read("../out.txt") == b"x" * 100
        assert archive.head("../out.txt", 3) == b"xxx"
        with pytest.raises(InputError, match="too large"):
            archive.read("../out.txt", limit=99)
    assert list(tmp_path.iterdir()) == [path]
    assert not (tmp_path.parent / "out.txt").exists()
