import pytest


@pytest.fixture
def no_fonts(tmp_path):
    """The environment of a process that finds no font on the machine."""
    path = tmp_path / "fonts.conf"
    path.write_text("<fontconfig></fontconfig>", encoding="utf-8")
    return {"FONTCONFIG_FILE": str(path)}
