"""The manual's commands run, its links lead somewhere, and its reference is current."""

import inspect
import re
import shlex

import pytest

import to4.api
from docs.make_reference import PAGE, reference
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
REVIEWS_OF_FAULTS = {"README.md", "reviewing.md", "auditing.md"}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def commands(page):
    lines = (line for block in blocks(page, "console") for line in block.splitlines())
    return [line for line in lines if line.startswith("to4 ")]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-") for text in headings}


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda p: p.name)
def test_a_pages_commands_run(page, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = ""
    for line in commands(page):
        finds_an_error = line.startswith("to4 review ") and page.name in REVIEWS_OF_FAULTS
        result = run(*shlex.split(line)[1:])
        assert result.status == int(finds_an_error), f"{line}\n{result.err}"
        printed += result.out
    if page.name == "README.md":
        amounts = re.findall(r"\$([\d,]+\.\d\d)\b", page.read_text("utf-8"))
        assert amounts
        assert [each for each in amounts if each not in printed] == []
    for program in blocks(page, "python") if page.name == "python.md" else ():
        exec(program, {})
        assert (tmp_path / "out" / "filing.xlsx").exists()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text("utf-8")):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_every_picture_is_shown():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    pictures = (ROOT / "docs" / "images").iterdir()
    assert [each.name for each in pictures if f"images/{each.name})" not in text] == []


def test_the_python_page_names_every_function():
    text = (ROOT / "docs" / "python.md").read_text("utf-8")
    functions = [name for name, _ in inspect.getmembers(to4.api, inspect.isfunction)]
    public = [name for name in functions if not name.startswith("_")]
    assert "next" in public
    assert [name for name in public if not re.search(rf"`{name}[`(]", text)] == []


def test_the_reference_is_current():
    assert PAGE.read_text("utf-8") == reference(), "Run `make reference`."
