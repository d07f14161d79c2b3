"""In CI, only the want of ../shared excuses a test."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT

TESTS = {
    "test_real.py": "def test_real(shared): ...",
    "test_tool.py": "import pytest\ndef test_tool(): pytest.skip('needs a tool')",
    "test_module.py": "import pytest\npytest.importorskip('no_such_library')",
}


@pytest.mark.parametrize(
    ("has_shared", "outcome"),
    [(False, "1 failed, 1 skipped, 1 error"), (True, "1 failed, 1 passed, 1 error")],
)
def test_any_other_skip_fails(tmp_path, has_shared, outcome):
    tests = tmp_path / "clone" / "tests"
    tests.mkdir(parents=True)
    for name in ("__init__.py", "conftest.py", "support.py"):
        shutil.copyfile(ROOT / "tests" / name, tests / name)
    for name, text in TESTS.items():
        (tests / name).write_text(text, encoding="utf-8")
    if has_shared:
        (tmp_path / "shared").mkdir()
    out = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "--continue-on-collection-errors", "tests"],
        cwd=tests.parent,
        env=os.environ | {"CI": "true", "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
    ).stdout
    assert outcome in out
    assert ("1 in tests/test_real.py" in out) != has_shared
