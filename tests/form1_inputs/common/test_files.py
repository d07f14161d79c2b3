from pathlib import Path

import pytest

from form1_inputs.common.files import expand
from statements import InputError

FILES = "a.csv b.csv ~$a.csv a[1].csv a1.csv 2016/x.zip 2017/x.zip Load[v2]/c.csv old.csv/d"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for path in map(Path, FILES.split()):
        path.parent.mkdir(exist_ok=True)
        path.touch()


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("*.csv", "a.csv a1.csv a[1].csv b.csv"),
        (Path("?.csv"), "a.csv b.csv"),
        ("[ab].csv", "a.csv b.csv"),
        ("a[1].csv", "a[1].csv"),
        ("201?/*.zip", "2016/x.zip 2017/x.zip"),
        ("**/*.zip", "2016/x.zip 2017/x.zip"),
        ("Load[v2]/*.csv", "Load[v2]/c.csv"),
        ("201*", "2016 2017"),
        (["b.csv", "~$a.csv", "missing.csv"], "b.csv missing.csv"),
    ],
)
def test_patterns_are_expanded_in_order_without_lock_files(given, expected):
    assert expand(given, "files") == list(map(Path, expected.split()))


@pytest.mark.parametrize(
    ("given", "words"), [("*.xlsx", r"No file matches \*.xlsx"), ("~$a.csv", "only the lock file")]
)
def test_naming_no_real_file_is_refused(given, words):
    with pytest.raises(InputError, match=words):
        expand(["b.csv", given] if "*" in given else given, "files")
