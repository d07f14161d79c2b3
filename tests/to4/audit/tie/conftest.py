import pytest

from tests.support import REFERENCE


@pytest.fixture(scope="session")
def statements():
    return REFERENCE / "workbooks" / "formula-rates" / "statements.xlsx"
