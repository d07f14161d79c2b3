import os
import shutil
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from tests.support import EXAMPLE, SHARED, need

settings.register_profile("seeded", derandomize=True, max_examples=25, deadline=None, database=None)
settings.load_profile("seeded")
# The quicker renderer, except in the tests that ask for each.
os.environ.setdefault("TO4_PDF_RENDERER", "plutoprint")


SHARED_FILES = "the real filings, load files and source documents in ../shared"


def wants_shared(report):
    return not SHARED.is_dir() and SHARED_FILES in str(report.longrepr)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return fail_a_skip_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return fail_a_skip_in_ci((yield))


def fail_a_skip_in_ci(report):
    is_skip = report.skipped and not hasattr(report, "wasxfail")
    if is_skip and os.environ.get("CI") and not wants_shared(report):
        report.outcome = "failed"
        report.longrepr = f"In CI a test may skip only for want of ../shared: {report.longrepr}"
    return report


def pytest_terminal_summary(terminalreporter):
    skipped = filter(wants_shared, terminalreporter.stats.get("skipped", []))
    if files := Counter(report.nodeid.partition("::")[0] for report in skipped):
        terminalreporter.section(f"{files.total()} skipped for want of ../shared")
        for file, count in sorted(files.items()):
            terminalreporter.line(f"{count:3} in {file}")


@pytest.fixture(scope="session")
def shared():
    need(SHARED.is_dir(), SHARED_FILES)
    return SHARED


@pytest.fixture(scope="session")
def soffice():
    return need(shutil.which("soffice") or shutil.which("libreoffice"), "LibreOffice")


@pytest.fixture(scope="session")
def chromium():
    return need(shutil.which("chromium") or shutil.which("chromium-browser"), "Chromium")


@pytest.fixture(scope="session")
def pango():
    try:
        import weasyprint  # noqa: F401
    except OSError:
        pytest.skip("needs the Pango library, for WeasyPrint")


@pytest.fixture(scope="module", params=["weasyprint", "plutoprint"])
def renderer(request):
    """Run a test with each PDF renderer."""
    if request.param == "weasyprint":
        request.getfixturevalue("pango")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TO4_PDF_RENDERER", request.param)
        yield request.param


@pytest.fixture
def example(tmp_path):
    """A copy of the packaged example that a test may edit."""
    return Path(shutil.copytree(EXAMPLE, tmp_path / "example"))


@dataclass
class Run:
    status: int
    out: str
    err: str


@pytest.fixture
def run(capsys):
    """Run the command line in this process: run("calc", case, "--json")."""
    from to4.cli.main import main

    def invoke(*arguments):
        capsys.readouterr()
        status = main([str(argument) for argument in arguments])
        return Run(status, *capsys.readouterr())

    return invoke
