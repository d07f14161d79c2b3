"""plutoprint is asked for only where it has a wheel, since elsewhere the install would fail."""

import tomllib

import pytest
from packaging.requirements import Requirement

from tests.support import ROOT


@pytest.mark.parametrize(
    ("system", "machine", "version", "is_asked_for"),
    [
        ("win32", "AMD64", "10.0.22631", True),
        # An x86-64 Python on ARM may report either machine, and its wheel runs there.
        ("win32", "ARM64", "10.0.26100", True),
        ("darwin", "arm64", "Darwin Kernel Version 24.1.0: Thu Oct 10 21:03:15 PDT 2024", True),
        ("darwin", "arm64", "Darwin Kernel Version 23.6.0: Mon Jul 29 21:14:30 PDT 2024", False),
        ("darwin", "arm64", "Darwin Kernel Version 20.6.0: Mon Aug 30 06:12:20 PDT 2021", False),
        ("darwin", "x86_64", "Darwin Kernel Version 24.1.0: Thu Oct 10 21:02:27 PDT 2024", False),
        ("linux", "x86_64", "#1 SMP PREEMPT_DYNAMIC Debian 6.1.112-1", True),
        ("linux", "aarch64", "#1 SMP Debian 6.1.112-1", False),
    ],
)
def test_plutoprints_marker(system, machine, version, is_asked_for):
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    (marker,) = (each.marker for each in map(Requirement, needed) if each.name == "plutoprint")
    place = {"sys_platform": system, "platform_machine": machine, "platform_version": version}
    assert marker.evaluate(place) is is_asked_for
